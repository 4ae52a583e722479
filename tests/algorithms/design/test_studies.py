import numpy as np
import pytest
from support.qgis_run import run
from support.sites import SLAB_BOX, block_fs, rectangle, slab_ground


@pytest.mark.parametrize(
    ("name", "study"),
    [
        ("backanalysis", {"UNKNOWN": "water_depth", "TARGET_FS": 0.7, "METHOD": "janbu"}),
        ("sensitivity", {"VALUES": "1, 4"}),
    ],
)
def test_a_study_of_water_reports_the_water_that_it_used(files, slab, name, study):
    def section_drawing(found):
        return found.text().split("What the base runs through")[0].split("data:image/png")[-1].split('"')[0]

    found = run(name, slab, study, REPORT=files.path(".html"))
    depth = found["VALUE"] if name == "backanalysis" else 1
    given = run("hovland3d", slab, WATER_DEPTH=depth, DIRECTION=found["AZIMUTH"], REPORT=files.path(".html"))
    assert section_drawing(found) == section_drawing(given) and "the slope is dry" not in found.text()


def test_of_several_bodies_the_one_nearest_failure_governs(files, slab):
    two = {
        **slab,
        "SLIP_SURFACE": files.raster(lambda x, y: slab_ground()(x, y) - np.where(y < 0, 2, 5), SLAB_BOX, 1),
        "OUTLINE": files.vector("polygon", [(rectangle(-30, 30, 5, 35), {}), (rectangle(-30, 30, -35, -5), {})]),
    }
    found = run("probability", two, SLIP_COHESION=20, COHESION_SD=2, SAMPLES=500)
    deviation = block_fs(cohesion=22) - block_fs(cohesion=20)
    assert found["PROBABILITY"] == 0 and found["FS"] == pytest.approx(block_fs(cohesion=20))
    assert found["RELIABILITY"] == pytest.approx((block_fs(cohesion=20) - 1) / deviation, rel=0.01)
    assert block_fs(cohesion=run("sensitivity", two, VARIABLE="cohesion", VALUES="0:12:2")["VALUE"]) == pytest.approx(1)
