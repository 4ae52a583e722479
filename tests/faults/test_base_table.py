"""Each report shows what the base runs through."""

import re

import pytest
from support.faults import SLAB_BOX, hill_ground, layered_job, slab_fs, slab_shape, taking
from support.qgis_run import run
from support.sweeps import sweep


def base_table(found):
    table = re.search("What the base runs through</h2>\\s*<table>(.*?)</table>", found.text())[1]
    rows = [re.findall("<td[^>]*>(.*?)</td>", row) for row in table.split("<tr>")]
    return {name: [None if cell == "–" else float(cell) for cell in cells] for name, *cells in filter(None, rows)}


def test_the_shares_on_the_slab(files):
    # The base falls from 303.3 to 288.7 m: the lower half is in clay, and the lowest quarter is under water.
    level, water = (files.raster(lambda x, y, z=z: z, SLAB_BOX, 10) for z in (296, 296 - 10 * 0.36397))
    site = {"MATERIALS": files.materials(("sand", 5, 30, 19), ("clay", 20, 0, 19)), "LAYER_BASES": [level]}
    job = slab_shape(files) | site | {"REPORT": files.path(".html")}
    sand = 100 * slab_fs() / (slab_fs() + slab_fs(20, 0))
    assert base_table(run("hovland3d", job)) == {
        "sand": pytest.approx([50, sand, 0], abs=0.06),
        "clay": pytest.approx([50, 100 - sand, 0], abs=0.06),
        "Whole base": [100, 100, 0],
    }
    assert [row[2] for row in base_table(run("hovland3d", job, WATER_TABLE=water)).values()] == [0, 50, 25]


@pytest.mark.parametrize("name", sweep(taking("LAYER_BASES"), 3))
def test_every_report_has_it(files, name):
    job = layered_job(files, name, lambda x, y: hill_ground(x, y) - 30)
    found = run(
        name,
        job,
        WATER_DEPTH=0,
        REPORT=files.path(".html"),
        TARGET_FS=0.5 if name == "backanalysis" else job.get("TARGET_FS"),
    )
    rows = base_table(found)
    assert rows["clay"][::2] == pytest.approx([100, 100], abs=0.5) and rows["rock"][0] == 0
    assert "⟨" not in found.text()
