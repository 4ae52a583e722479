"""Each part of the site model on the slab, against a hand calculation."""

import math

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support import sites
from support.qgis_run import run
from support.sites import DIP, SLAB_BOX, SLAB_WEIGHT, block_fs, rectangle, slab_ground

GROUND = slab_ground()
NO_SOIL = dict.fromkeys(("COHESION", "FRICTION", "UNIT_WEIGHT", "SLIP_COHESION", "SLIP_FRICTION"))
ANALYSES = [
    ("hovland3d", {}),
    ("stability3d", {"METHODS": ["janbu"]}),
    ("stability3d", {"METHODS": ["spencer"]}),
    ("mstab3d", {"COHESION_ON": "base"}),
]


def below(files, depth):
    return files.raster(lambda x, y: GROUND(x, y) - depth, SLAB_BOX, 1)


def test_strata_with_saturated_weights_and_a_water_table(files, slab):
    materials = files.materials(("top", 0, 35, 16, 18), ("middle", 5, 15, 20, 22), ("rock", 500, 45, 25, 25))
    found = run(
        "hovland3d",
        slab,
        NO_SOIL,
        MATERIALS=materials,
        LAYER_BASES=[below(files, 2), below(files, 8)],
        WATER_TABLE=below(files, 1),
    )
    assert found["FS"] == pytest.approx(block_fs(1800 * (16 + 18 + 3 * 22), pressure=4 * 9.81))


@pytest.mark.parametrize("weak_above", [True, False])
def test_a_surface_on_a_contact_runs_in_the_weaker_stratum(files, slab, weak_above):
    rows = [("weak", 5, 15, 19), ("strong", 90, 40, 19)][:: 1 if weak_above else -1]
    for name in ("hovland3d", "hovland2d"):
        assert run(name, slab, NO_SOIL, MATERIALS=files.materials(*rows), LAYER_BASES=[below(files, 5)])[
            "FS"
        ] == pytest.approx(block_fs())


def test_a_surface_that_just_misses_a_weak_stratum_is_warned_of(files, slab):
    found = run(
        "hovland3d",
        slab,
        NO_SOIL,
        MATERIALS=files.materials(("weak", 5, 15, 19), ("strong", 90, 40, 19)),
        LAYER_BASES=[below(files, 4.95)],
    )
    assert "just misses a weaker stratum" in found.warnings


def test_strata_that_cross_or_pinch_out(files, slab):
    materials = files.materials(("absent in the north", 0, 30, 10), ("crossed out", 0, 1, 99), ("lowest", 5, 15, 20))
    first = files.raster(lambda x, y: np.where(y > 0, np.nan, GROUND(x, y) - 2), SLAB_BOX, 0.5)
    found = run("hovland3d", slab, NO_SOIL, MATERIALS=materials, LAYER_BASES=[first, below(files, -3)])
    assert found["FS"] == pytest.approx(block_fs(900 * 100 + 900 * 80))
    assert "out of order" in found.warnings


def test_zones_and_property_rasters(files, slab):
    zones = files.vector(
        "polygon",
        [
            (rectangle(-40, 40, side, side + 20), {"cohesion": c, "friction": 15, "unit_weight": 19})
            for side, c in ((-20, 2), (0, 12))
        ],
    )
    assert run("hovland3d", slab, NO_SOIL, MATERIALS=zones)["FS"] == pytest.approx(block_fs(cohesion=7))
    rasters = {
        f"{key}_RASTER": files.raster(values, SLAB_BOX, 5)
        for key, values in (
            ("COHESION", lambda x, y: np.where(y > 0, 2, 12)),
            ("FRICTION", lambda x, y: 15),
            ("UNIT_WEIGHT", lambda x, y: 19),
        )
    }
    assert run("hovland3d", slab, NO_SOIL, rasters)["FS"] == pytest.approx(block_fs(cohesion=7))
    with pytest.raises(QgsProcessingException, match="No polygon of MATERIALS covers.*Look near"):
        run(
            "hovland3d",
            slab,
            NO_SOIL,
            MATERIALS=files.one("polygon", rectangle(-40, 40, 0, 20), cohesion=1, friction=1, unit_weight=19),
        )


def test_zones_by_stratum(files, slab):
    rows = [
        {"layer": 2, "cohesion": 5, "friction": 15, "unit_weight": 20},
        {"layer": 1, "cohesion": 0, "friction": 40, "unit_weight": 15},
    ]
    zones = files.vector("polygon", [(rectangle(-40, 40, -20, 20), row) for row in rows])
    assert run("hovland3d", slab, NO_SOIL, MATERIALS=zones, LAYER_BASES=[below(files, 2)])["FS"] == pytest.approx(
        block_fs(1800 * 90)
    )


def test_ru_and_seismic_coefficients(files, slab):
    assert run("hovland3d", slab, RU=0.3)["FS"] == pytest.approx(block_fs(pressure=0.3 * 95))
    by_row = files.table({"name": "a", "cohesion": 5, "friction": 15, "unit_weight": 19, "ru": 0.3})
    assert run("hovland3d", slab, NO_SOIL, MATERIALS=by_row)["FS"] == pytest.approx(block_fs(pressure=0.3 * 95))
    assert run("hovland3d", slab, KH=0.2, KV=-0.1)["FS"] == pytest.approx(
        block_fs(0.9 * SLAB_WEIGHT, 0.2 * SLAB_WEIGHT)
    )


def test_a_submerged_slab_is_buoyant(files, slab):
    found = run(
        "stability3d",
        slab,
        WATER_TABLE=files.raster(lambda x, y: 130, SLAB_BOX, 10),
        METHODS=["janbu", "mstab"],
        COHESION_ON="base",
    )
    assert [found["FS_JANBU"], found["FS_MSTAB"]] == pytest.approx([block_fs(9000 * (19 - 9.81))] * 2)
    assert "ponded" in found.warnings


def test_water_presses_on_a_vertical_scarp(files, slab):
    # The water is 4 m deep against the scarp and falls to the base at the toe.
    table = files.raster(lambda x, y: GROUND(x, y) - 5 + 4 * (30 - x) / 60, SLAB_BOX, 1)
    found = run("stability3d", slab, WATER_TABLE=table, METHODS=["hovland", "janbu"])
    expected = block_fs(push=30 * 9.81 * 4**2 / 2, pressure=2 * 9.81)
    assert [found["FS_HOVLAND"], found["FS_JANBU"]] == pytest.approx([expected] * 2, rel=1e-4)
    assert "vertical faces" in found.warnings


@pytest.mark.parametrize(("name", "more"), ANALYSES)
@pytest.mark.parametrize("azimuth", [90, 217])
def test_surcharge_buttress_and_anchors(files, name, more, azimuth):
    slab, back = sites.slab(files, azimuth), (azimuth + 180) % 360
    # Only the 20 by 30 m of the surcharge that stands on the slab counts.
    surcharge = files.one("polygon", rectangle(-45, -10, -25, 25, azimuth), magnitude=50)
    buttress = files.one("line", sites.turned([(28, -15), (28, 15)], azimuth), magnitude=200, azimuth=back, plunge=0)
    anchors = files.vector(
        "point",
        [
            (place, {"magnitude": 2000, "azimuth": back, "plunge": 25})
            for place in sites.turned([(0, -8), (0, 8), (40, 0)], azimuth)
        ],
    )
    pull = 4000 * math.cos(math.radians(25)), 4000 * math.sin(math.radians(25))
    for loads, expected in (
        ([surcharge], block_fs(SLAB_WEIGHT + 30_000)),
        ([buttress], block_fs(push=-6000)),
        ([anchors], block_fs(SLAB_WEIGHT + pull[1], -pull[0])),
    ):
        found = run(name, slab, more, LOADS=loads)
        assert found["FS"] - block_fs() == pytest.approx(expected - block_fs(), rel=0.01)
    assert "1 of the 3 LOADS do not stand on the body" in found.warnings


def test_loads_on_sections_are_per_metre(files, slab):
    surcharge, wall = (
        files.one("polygon", rectangle(-45, -10, -25, 25), magnitude=50),
        files.one("line", [(28, -15), (28, 15)], magnitude=200, azimuth=270, plunge=0),
    )
    found = run("hovland2d", slab, LOADS=[surcharge, wall, files.one("point", (0, 12), magnitude=3000)])
    assert [row["fs"] for row in found.rows()] == pytest.approx([block_fs(SLAB_WEIGHT + 33_000, -6000)] * 3, rel=1e-3)
    assert "spread over the body's whole width" in found.warnings


def test_a_given_direction(slab):
    alpha = math.atan(math.tan(DIP) * math.cos(math.radians(30)))
    found = run("hovland3d", slab, DIRECTION=120)
    assert (found["FS"], found["AZIMUTH"]) == pytest.approx((block_fs() * math.sin(DIP) / math.sin(alpha), 120))
    assert "unbalanced across" in run("stability3d", slab, DIRECTION=120, METHODS=["janbu"]).warnings
    uphill = run("hovland3d", slab, DIRECTION=270)
    assert uphill["FS"] is None and "Nothing drives" in uphill.rows()[0]["status"]


def test_the_column_table_and_local_fs_allow_a_hand_check(files):
    found = run(
        "hovland3d",
        sites.fredlund_krahn(files, "piezometric"),
        CELL_SIZE=2,
        OUTPUT_COLUMNS="TEMPORARY_OUTPUT",
        OUTPUT_FS=files.path(".tif"),
    )
    rows = found.rows("OUTPUT_COLUMNS")
    weight, dip, alpha, area, u = (
        np.array([row[name] for row in rows]) for name in ("weight", "dip", "alpha", "base_area", "u")
    )
    resisting = 600 * area + np.maximum(weight * np.cos(np.radians(dip)) - u * area, 0) * math.tan(math.radians(20))
    driving = weight * np.sin(np.radians(alpha))
    assert found["FS"] == pytest.approx(resisting.sum() / driving.sum())
    local = found.array("OUTPUT_FS")
    np.testing.assert_allclose(
        local[np.isfinite(local)], np.where(driving > 0, np.minimum(resisting / driving, 99), 999), rtol=1e-5
    )


def test_each_connected_body_has_its_own_result(files, slab):
    depth = files.raster(
        lambda x, y: (np.abs(x) < 30) * (np.where((y > 5) & (y < 25), 5, 0) + np.where((y < -5) & (y > -45), 3, 0)),
        SLAB_BOX,
        0.5,
    )
    found = run(
        "hovland3d",
        slab,
        OUTLINE=None,
        SLIP_SURFACE=depth,
        SLIP_KIND="depth",
        OUTPUT_FS=files.path(".tif"),
        REPORT=files.path(".html"),
    )
    assert [(row["volume"], row["fs"]) for row in found.rows()] == [
        pytest.approx((7200, block_fs(SLAB_WEIGHT * 0.6))),
        pytest.approx((6000, block_fs())),
    ]
    assert (found["FS"], found["VOLUME"]) == pytest.approx((block_fs(), 6000))
    assert np.isfinite(found.array("OUTPUT_FS")).sum() == 60 * 60 * 4


@pytest.mark.parametrize("name", ["hovland3d", "hovland2d"])
@pytest.mark.parametrize("azimuth", [90, 217])
def test_a_buttress_snapped_to_the_toe_counts(files, name, azimuth):
    toe = sites.turned([(30, -15), (30, 15)], azimuth)
    wall = files.one("line", toe, magnitude=200, azimuth=azimuth + 180, plunge=0)
    assert run(name, sites.slab(files, azimuth), LOADS=[wall])["FS"] == pytest.approx(block_fs(push=-6000), rel=1e-3)
