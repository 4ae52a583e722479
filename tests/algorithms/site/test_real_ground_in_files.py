"""Strength models, confined water, cracks and weak surfaces pass through a site file whole."""

import json
from pathlib import Path

import numpy as np
import pytest
from slope3d import Grid, InputError, Raster, analyse, open_site
from support import sites
from support.qgis_run import EAST, NORTH, run
from support.strength_cases import HOEK_BROWN, PLAIN, below_slab_ground, slab_of

GROUND = sites.slab_ground()


def heads(files, field):
    def value(x):
        return GROUND(x, 0) + 1 if field == "head" else 9.81 * 11

    places = [(x, y) for x in (-50, 50) for y in (-50, 50)]
    return files.vector("point", [((x, y, GROUND(x, y) - 10), {field: value(x)}) for x, y in places])


SITES = {
    "model": (HOEK_BROWN, lambda f: {}, 2.9266),
    "curve": ({"model": "curve", "envelope": "0 5; 200 58.59"}, lambda f: {}, 0.8999),
    "flow": (PLAIN, lambda f: {"WATER_DEPTH": 2, "WATER_FLOW": "parallel"}, 0.6719),
    "confined": (PLAIN | {"water": 1}, lambda f: {"PIEZOMETRIC_SURFACES": [below_slab_ground(f, -1)]}, 0.3834),
    "heads": (PLAIN, lambda f: {"HEADS_3D": heads(f, "head")}, 0.3834),
    "pressures": (PLAIN, lambda f: {"HEADS_3D": heads(f, "pressure")}, 0.3834),
    "crack": (PLAIN, lambda f: {"CRACK_DEPTH": 4, "CRACK_WATER": 1}, sites.block_fs(push=30 * 9.81 * 8)),
    "weak": (
        HOEK_BROWN,
        lambda f: {
            "WEAK_SURFACE": f.raster(lambda x, y: 5.0, sites.SLAB_BOX, 2),
            "WEAK_KIND": "depth",
            "WEAK_COHESION": 5,
            "WEAK_FRICTION": 15,
        },
        0.8999,
    ),
}


@pytest.mark.parametrize("kind", SITES)
def test_in_qgis_and_in_python(files, kind):
    material, more, fs = SITES[kind]
    given = slab_of(files, **material) | more(files)
    body = {key: given.pop(key) for key in ("SLIP_SURFACE", "OUTLINE")}
    first = run("definesite", given, OUTPUT=files.path(".json"))["OUTPUT"]
    second = run("definesite", SITE=first, COPY_LAYERS=True, OUTPUT=files.path(".json"))["OUTPUT"]
    grid = Grid(EAST - 50, NORTH + 50, 1, 100, 100)
    slip = Raster(grid, GROUND(grid.centres()[0] - EAST, 0) - 5)
    outline = np.add(sites.rectangle(-30, 30, -15, 15), [EAST, NORTH])
    for path in (first, second):
        assert run("hovland3d", body, SITE=path)["FS"] == pytest.approx(fs, rel=1e-3)
        assert analyse(open_site(path), slip, outline=outline).fs == pytest.approx(fs, rel=1e-3)


def test_a_section_has_piezometric_lines_a_weak_line_and_a_crack(files):
    def line(name, depth, reach=50):
        return [{"line": name, "station": x, "elevation": GROUND(x, 0) - depth} for x in (-reach, reach)]

    table = files.table(*line("ground", 0), *line("Piezometric line 1", -1), *line("weak", 5, 40), *line("slip", 5, 30))
    materials = files.table({"name": "rock", "unit_weight": 19, "water": 1, **HOEK_BROWN})
    more = {"WEAK_COHESION": 5, "WEAK_FRICTION": 15, "CRACK_DEPTH": 3, "REPORT": files.path(".html")}
    site = run("sectionsite", more, TABLE=table, MATERIALS=materials, OUTPUT=files.path(".json"))["OUTPUT"]
    assert run("stability2d", SITE=site, METHODS=["janbu"])["FS"] == pytest.approx(0.3834, rel=1e-3)
    assert {"piezometric_1", "weak"} <= set(
        run("crosssections", SITE=site, OUTPUT_STATIONS="memory:").rows("OUTPUT_STATIONS")[0]
    )
    opened = open_site(site)
    assert opened.crack_depth == 3 and np.isnan(opened.weak_surface(np.array([45.0]), np.zeros(1)))


def test_a_bad_edit_of_a_material_names_its_place(files):
    site = Path(
        run("definesite", slab_of(files, **HOEK_BROWN), SLIP_SURFACE=None, OUTLINE=None, OUTPUT=files.path(".json"))[
            "OUTPUT"
        ]
    )
    content = json.loads(site.read_text(encoding="utf-8"))
    content["materials"][0]["jrc"] = 4
    site.write_text(json.dumps(content), encoding="utf-8")
    with pytest.raises(InputError, match=r"materials\[1\] has jrc, which the model hoek_brown does not use"):
        open_site(site)
