"""Seepage through Processing: closed forms, drains, and the site that it gives."""

import json
import math
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException
from support import drained_slope
from support.qgis_run import read, run
from support.sweeps import sweep
from support.water_cases import SOIL, YEAR, K, across, level_ground, section_site, seep


def flows(found):
    return {row["name"]: float(row["outflow"]) - float(row["inflow"]) for row in found.rows("OUTPUT_FLOWS")}


def test_the_rectangular_dam_between_ponds(files):
    ground = [(-3, 0), (0, 0), (0, 10), (5, 10), (5, 0), (8, 0)]
    site = section_site(files, {"ground": ground, "floor": [(-3, 0), (8, 0)]})
    heads = files.table({"station": -3, "to": 0, "head": 10}, {"station": 5, "to": 8, "head": 5})
    found = seep(files, SITE=site, HEADS=[heads], OUTPUT_SEEPAGE=files.path(".gpkg"))
    assert found["FLOW"] == pytest.approx(K * 7.5, rel=0.02)
    (face,) = found.rows("OUTPUT_SEEPAGE")
    assert face["highest"] == pytest.approx(6.62, rel=0.04) and face["lowest"] == pytest.approx(5, abs=0.2)


def test_the_rectangular_dam_in_3d(files):
    bounds = (0, 0, 5, 2)
    job = SOIL | {"DEM": files.raster(lambda x, y: 10, bounds, 0.1), "FLOOR": files.raster(lambda x, y: 0, bounds, 0.1)}
    found = seep(
        files, job, HEADS=across(files, 90, {0: 10, 5: 5}), CELL_SIZE=0.2, OUTPUT_WATER_TABLE=files.path(".tif")
    )
    assert found["FLOW"] == pytest.approx(2 * K * 7.5, rel=0.005)
    assert read(found["OUTPUT_WATER_TABLE"])[0][:, 24:26].mean() == pytest.approx(8.92, rel=0.02)


@pytest.mark.parametrize("kind", sweep(["trench", "bored", "blanket", "well"], 1))
def test_a_drains_effect_hardly_depends_on_the_cells(files, kind):
    drain = {
        "trench": files.one("line", [(62, 22), (71, 57)], depth=9),
        "bored": files.one("line", [(24, 33, 100.5), (85, 46, 103)]),
        "blanket": files.one("polygon", [(48, 25), (63, 27), (61, 55), (47, 51)], elevation=101),
        "well": files.one("line", [(66, 21), (69, 58)], type="well", spacing=9, depth=15),
    }[kind]
    job = drained_slope.job(files) | {"DRAINS": [drain]}
    coarse, fine = (seep(files, job, CELL_SIZE=each)["DRAIN_FLOW"] for each in (3, 1.8))
    assert coarse == pytest.approx(fine, rel=0.05) and fine > 1e-5


def test_a_seam_thinner_than_a_cell_holds_up_perched_water(files):
    """The rain passes the seam where R = K·(depth + thickness)/thickness, and the sand below stays dry."""
    lines = {
        "ground": [(0, 20), (30, 20)],
        "sand": [(0, 15), (30, 15)],
        "clay": [(0, 14.9), (30, 14.9)],
        "floor": [(0, 0), (30, 0)],
    }
    site = section_site(
        files, lines, {"name": "sand"}, {"name": "clay", "permeability": 1e-9}, {"name": "gravel", "permeability": 1e-4}
    )
    tips = [((15, 0, z), {"name": f"P{z}", "head": 17}) for z in (15.01, 10, 1)]
    found = seep(
        files, SITE=site, DRAINS=[files.table({"station": 0, "to": 30, "elevation": 3})], RECHARGE=2.1e-8 * YEAR * 1000,
        PIEZOMETERS=files.vector("point", [(f"POINT Z ({x} {y} {z})", each) for (x, y, z), each in tips], epsg=None),
        OUTPUT_PIEZOMETERS=files.path(".gpkg"), REPORT=files.path(".html"),
    )  # fmt: skip
    assert [row["computed"] for row in found.rows("OUTPUT_PIEZOMETERS")] == pytest.approx([17, 10, 3], abs=0.03)
    assert found["MISFIT"] == pytest.approx(math.sqrt((7**2 + 14**2) / 3), rel=0.01) and "P15.01" in found.text()


@pytest.mark.parametrize(("seam", "around"), [(1e-3, 1e-9), (1e-5, 1e-5)])
def test_a_thin_seam_that_dips_carries_its_flow(files, seam, around):
    """It falls by more than its thickness across each cell. Where it is like the ground around, it changes nothing."""
    lines = {
        "ground": [(0, 40), (60, 40)],
        "upper": [(0, 35), (60, 5)],
        "seam": [(0, 34.9), (60, 4.9)],
        "floor": [(0, 0), (60, 0)],
    }
    strata = [{"name": name, "permeability": k} for name, k in (("upper", around), ("seam", seam), ("lower", around))]
    heads = files.table({"station": 0, "head": 40}, {"station": 60, "head": 30})
    found = seep(files, SITE=section_site(files, lines, *strata), HEADS=[heads], CELL_SIZE=1.5)
    along_seam = (seam - around) * 0.1 / (1 + 0.5**2) * 10 / 60
    assert found["FLOW"] == pytest.approx(along_seam + around * (40**2 - 30**2) / 120, rel=0.01)


def test_anisotropy_is_a_stretch_of_the_section(files):
    def flow(stretch, **material):
        ground = [(s * stretch, z) for s, z in ((0, 5), (20, 5), (40, 15), (45, 15), (65, 5), (85, 5))]
        site = section_site(files, {"ground": ground, "floor": [(0, 0), (85 * stretch, 0)]}, material)
        return seep(files, SITE=site, HEADS=[files.table({"station": 0, "to": 42 * stretch, "head": 13})])["FLOW"]

    assert flow(1, permeability=3 * K, permeability_ratio=1 / 9) == pytest.approx(flow(1 / 3), rel=0.01)


def test_pressures_under_a_slope_that_is_full_are_those_of_parallel_flow(files):
    """A long slope of 20°, whose water rises to the ground: FS is that of the slab with `parallel` water."""
    rise = 400 * math.tan(math.radians(20))
    lines = {
        "ground": [(0, rise), (400, 0)],
        "floor": [(0, rise - 6), (400, -6)],
        "slip": [(170, 0.575 * rise - 5), (230, 0.425 * rise - 5)],
    }
    site = section_site(files, lines)
    wet = seep(
        files, SITE=site, HEADS=[files.table({"station": 0, "head": rise}, {"station": 400, "head": 0})], RECHARGE=50
    )
    for method in ("janbu", "mstab"):
        expected = run("stability2d", SITE=site, WATER_DEPTH=0, WATER_FLOW="parallel", METHODS=[method])["FS"]
        assert run("stability2d", SITE=wet["OUTPUT"], METHODS=[method])["FS"] == pytest.approx(expected, rel=0.015)


SLOPE = {"ground": [(0, 20), (30, 20), (55, 10), (90, 10)], "floor": [(0, 0), (90, 0)]}


@pytest.fixture
def wet_slope(files):
    heads = files.table({"name": "Hill", "station": 0, "head": 19}, {"name": "River", "station": 90, "head": 9.5})
    return seep(files, SITE=section_site(files, SLOPE), HEADS=[heads], RECHARGE=300)["OUTPUT"]


def test_drains_are_added_to_a_site_that_keeps_its_heads_and_rain(files, wet_slope):
    bored = {"name": "Bores", "station": 54, "to": 30, "elevation": 10.2, "to_elevation": 11.5, "spacing": 5}
    drains = files.table(bored, {"name": "High", "station": 10, "depth": 0.3})
    found = seep(files, SITE=wet_slope, DRAINS=[drains], OUTPUT_FLOWS=files.path(".csv"))
    taken = flows(found)
    assert taken["Bores"] > 0 > taken["Hill"] and taken["High"] == 0 and "'High' of DRAINS: dry" in found.warnings
    assert taken["Recharge"] < 0 and sum(taken.values()) == pytest.approx(0, abs=1e-3 * found["FLOW"])
    before, after = (run("critical2d", SITE=each)["FS"] for each in (wet_slope, found["OUTPUT"]))
    assert after > 1.1 * before


def test_a_row_of_bored_drains_is_the_same_on_a_section_as_in_3d(files):
    site = section_site(files, SLOPE, WIDTH=20)
    job = {
        "SITE": site,
        "HEADS": [files.table({"station": 0, "head": 19})],
        "DRAINS": [files.table({"station": 54, "to": 25, "elevation": 10.2, "to_elevation": 11, "spacing": 10})],
    }
    in_2d, in_3d = seep(files, job), seep(files, job, DIMENSIONS="3d", CELL_SIZE=1.1)
    assert in_3d["DRAIN_FLOW"] == pytest.approx(20 * in_2d["DRAIN_FLOW"], rel=0.05)


def test_what_outdates_or_replaces_the_heads_is_named(files, wet_slope):
    assert "WATER_DEPTH replaces the seepage of SITE" in run("criticalcircle", SITE=wet_slope, WATER_DEPTH=3).warnings
    tighter = files.table({"name": "soil", "cohesion": 5, "friction": 30, "unit_weight": 19, "permeability": 1e-8})
    assert "permeability of 'soil' has changed" in run("criticalcircle", SITE=wet_slope, MATERIALS=tighter).warnings
    berm = files.vector(
        "polygon", [("POLYGON ((45 -99, 60 -99, 60 99, 45 99, 45 -99))", {"elevation": 14, "side_slope": 2})], epsg=None
    )
    built = run("earthworks", SITE=wet_slope, AREAS=berm, FILL="soil", OUTPUT=files.path(".json"))
    assert "Run Seepage on the new site" in built.warnings
    assert "has had earthworks since its seepage" in run("criticalcircle", SITE=built["OUTPUT"]).warnings
    assert "seepage" not in run("criticalcircle", SITE=seep(files, SITE=built["OUTPUT"])["OUTPUT"]).warnings
    flood = run("designcheck", SITE=wet_slope, CASES=files.table({"target": 1, "water_level": 15}))
    assert not flood["PASSES"] and "Run Seepage with that level as a pond" in flood.warnings


def test_a_copy_of_the_site_has_the_same_heads_and_a_damaged_one_is_refused(files, wet_slope):
    copy = run("definesite", SITE=wet_slope, OUTPUT=files.path(".json"))["OUTPUT"]
    assert run("criticalcircle", SITE=copy)["FS"] == pytest.approx(run("criticalcircle", SITE=wet_slope)["FS"])
    heads = files.folder / json.loads(Path(copy).read_text("utf-8"))["seepage"]
    heads.write_bytes(heads.read_bytes()[:2000])
    with pytest.raises(QgsProcessingException, match="is damaged or holds no seepage"):
        run("criticalcircle", SITE=copy)


def test_a_slope_beyond_the_model_is_refused(files):
    job = drained_slope.job(files)
    area = files.one("polygon", [(0, 0), (120, 0), (120, 30), (0, 30)])
    site = seep(files, job, AREA=area, CELL_SIZE=4)["OUTPUT"]
    with pytest.raises(QgsProcessingException, match="Run Seepage on a larger AREA"):
        run("criticalcircle", SITE=site, SECTIONS=files.one("line", [(2, 60), (118, 60)]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda files: {"PERMEABILITY": None}, "'soil' has no permeability"),
        (lambda files: {"HEADS": None}, "No water enters the model"),
        (lambda files: {"HEADS": None, "RECHARGE": 300}, "has no outlet"),
        (lambda files: {"CELL_SIZE": 0.05}, r"the limit is 1,500,000. Set CELL_SIZE to 0\.\d+ m or more"),
        (lambda files: {"CELL_SIZE": 50}, "too coarse"),
        (lambda files: {"DRAINS": [files.one("line", [(0, 0), (9, 9)], name="T1")]}, "'T1' of DRAINS has no level"),
        (
            lambda files: {"DRAINS": [files.one("point", (0, 0), type="trench", depth=2)]},
            "is a point. Draw it as a line",
        ),
        (lambda files: {"HEADS": [files.table({"station": 0, "head": 5})]}, "has no geometry"),
        (lambda files: {"DIMENSIONS": "2d"}, "there are no SECTIONS"),
    ],
)
def test_a_model_that_cannot_be_solved_gives_no_site(files, change, message):
    job = level_ground(files, 10, 50, 2) | {"HEADS": across(files, 90, {-40: 9, 40: 5}), "OUTPUT": files.path(".json")}
    with pytest.raises(QgsProcessingException, match=message):
        run("seepage", job | change(files))
    assert not Path(job["OUTPUT"]).exists() and not list(files.folder.glob("*.npz"))


def test_a_run_that_does_not_converge_gives_no_site(files, monkeypatch):
    monkeypatch.setattr("slope3d.slope3d_plugin.engine.groundwater.balancing.MOST_STEPS", 2)
    with pytest.raises(QgsProcessingException, match="did not converge in 2 steps, so no site is written"):
        seep(files, drained_slope.job(files), CELL_SIZE=5)
    assert not list(files.folder.glob("*.json"))


def test_a_second_run_keeps_the_cells_of_the_first(files, wet_slope):
    coarse = seep(files, SITE=wet_slope, CELL_SIZE=2)
    again = seep(files, SITE=coarse["OUTPUT"])
    assert again["CELLS"] == coarse["CELLS"] < seep(files, SITE=wet_slope)["CELLS"] and "CELL_SIZE" in again.log
