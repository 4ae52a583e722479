import math

import numpy as np
import pytest
from support import sites
from support.qgis_run import EAST, NORTH, run
from support.sites import DIP, SLAB_BOX, SLAB_WEIGHT, along, block_fs, rectangle, slab_ground

TAN_30 = math.tan(math.radians(30))
ONE_SIDE = 0.5 * TAN_30 * 19 * 5**2 / 2 * 60  # at rest


@pytest.mark.parametrize("azimuth", [90, 135, 200])
@pytest.mark.parametrize("points", ["centroid", "columns"])
def test_side_faces_at_any_azimuth(files, azimuth, points):
    found = run(
        "sideresistance", sites.slab(files, azimuth), SIDE_K="k0", SIDE_POINTS=points, OUTPUT_SIDES="TEMPORARY_OUTPUT"
    )
    faces = {row["side"]: row for row in found.rows("OUTPUT_SIDES")}
    for side, offset in (("left", -15), ("right", 15)):
        ((x, y),) = sites.turned([(0, offset)], azimuth)
        row = faces[side]
        assert [row[name] for name in ("area", "force", "centroid_z")] == pytest.approx([300, ONE_SIDE, 97.5])
        assert (row["centroid_x"] - EAST, row["centroid_y"] - NORTH) == pytest.approx((x, y), abs=1e-3)
    assert [found[key] for key in ("FS", "FS_3D", "FS_2D")] == pytest.approx([1.0473, 0.8999, 0.8999], rel=1e-4)
    assert "written for 2D" in found.warnings


@pytest.mark.parametrize("azimuth", [90, 120, 135])
def test_sides_without_an_outline_are_not_the_staircase(files, azimuth):
    depth = files.raster(
        lambda x, y: 5.0 * (np.abs(along(x, y, azimuth)) < 30) * (np.abs(along(x, y, azimuth + 90)) < 15), SLAB_BOX, 0.5
    )
    found = run(
        "sideresistance", sites.slab(files, azimuth), OUTLINE=None, SLIP_SURFACE=depth, SLIP_KIND="depth", SIDE_K="k0"
    )
    assert found["SIDE_FORCE"] == pytest.approx(2 * ONE_SIDE, rel=0.015)


def test_sides_through_strata_and_water_with_a_given_k_and_cohesion(files, slab):
    site = {
        **dict.fromkeys(("COHESION", "FRICTION", "UNIT_WEIGHT")),
        "MATERIALS": files.materials(("sand", 0, 30, 18), ("clay", 4, 20, 20)),
        "LAYER_BASES": [files.raster(lambda x, y: slab_ground()(x, y) - 2, SLAB_BOX, 1)],
    }
    stress = 36, 56, 56 + 2 * (20 - 9.81)  # effective, at 2, 3 and 5 m
    per_metre = (
        0.4 * (TAN_30 * stress[0] + math.tan(math.radians(20)) * ((stress[0] + stress[1]) / 2 + stress[1] + stress[2]))
        + 4 * 3
    )
    assert run("sideresistance", slab, site, WATER_DEPTH=3, SIDE_K_VALUE=0.4, SIDE_COHESION=True)[
        "SIDE_FORCE"
    ] == pytest.approx(120 * per_metre)


def test_a_tapered_outline_counts_along_the_slide_and_its_scarp_not_at_all(files, slab):
    outline = files.one("polygon", [(-34, 0), (-30, -10), (30, -18), (30, 18), (-30, 10)])
    assert run("sideresistance", slab, OUTLINE=outline, SIDE_K="k0")["SIDE_FORCE"] == pytest.approx(2 * ONE_SIDE)


@pytest.mark.parametrize(
    "method", ["hovland", "bishop", "janbu", "spencer", "morgenstern_price", "mstab", "perturbations"]
)
def test_sides_that_outweigh_the_driving_force(files, slab, method):
    narrow = {
        **slab,
        "OUTLINE": files.one("polygon", rectangle(-30, 30, -1.5, 1.5)),
        "METHOD": method,
        "SIDE_K": "k0",
        "OUTPUT_TABLE": "TEMPORARY_OUTPUT",
    }
    external, mobilised = (
        run("sideresistance", narrow),
        run("sideresistance", narrow, SIDE_MODE="mobilised", SIDE_POINTS="columns"),
    )
    assert external["FS"] is None and "outweigh" in external.rows()[0]["status"]
    plain = 0.8901 if method == "mstab" else block_fs()
    assert mobilised["FS"] == pytest.approx(plain + 2 * ONE_SIDE / (SLAB_WEIGHT / 10 * math.sin(DIP)), rel=0.005)
    assert [row["fs"] is None for row in external.rows("OUTPUT_TABLE")] == [True, False, True, False, False, False]


def test_a_bowl_has_no_sides(files):
    found = run("sideresistance", sites.fredlund_krahn(files))
    assert found["FS"] == pytest.approx(found["FS_3D"], rel=1e-4) and "no near-vertical sides" in found.warnings
