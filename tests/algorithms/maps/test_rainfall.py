"""Against runs of TRIGRS 2.1, and closed forms."""

import csv
import math

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from slope3d.slope3d_plugin.engine.files.seepage_file import read_seepage
from slope3d.slope3d_plugin.engine.files.site_file import read_site_file
from support import data
from support.planes import SOAKING, SOIL, STORM, plane, plane_fs, storm_table
from support.qgis_run import TEMPORARY, read, run


@pytest.fixture
def slope(files):
    return {**SOAKING, "DEM": plane(files, 35), "STORM": storm_table(files)}


@pytest.mark.parametrize("model", ["infinite", "finite", "finite_late", "finite_capped"])
def test_heads_and_fs_on_one_slope(slope, tmp_path, model):
    with open(data("rain/slope_saturated", ".csv")) as file:
        rows = [row for row in csv.DictReader(file) if row["model"] == model]
    # TRIGRS's own series is faulty at late times, where the table has a second solution.
    source = "numpy" if model == "finite_late" else "trigrs"
    slope |= {"BASE": "infinite" if model == "infinite" else "impermeable", "OUTPUT_SITE": tmp_path / "storm.json"}
    for time in list(dict.fromkeys(row["time_h"] for row in rows))[::2]:
        own = [row for row in rows if row["time_h"] == time]
        found = run("rainfallmap", slope, TIME=float(time), WATER_DEPTH=0.5 if model == "finite_capped" else 1.5)
        assert found["FS"] == pytest.approx(min(float(row[f"{source}_fs"]) for row in own), rel=0.002)
        stored = read_seepage(read_site_file(tmp_path / "storm.json", "SITE").seepage).seepage
        pressure = stored.heads[:, 1, 1] - np.linspace(*stored.contacts[:, 1, 1], 11)
        assert pressure == pytest.approx([float(row[f"{source}_head_m"]) for row in own], abs=0.001)


@pytest.mark.parametrize(("base", "name"), [("infinite", "infinite"), ("impermeable", "finite")])
def test_a_quarter_of_a_million_cells(slope, base, name):
    theirs = read(data(f"rain/tujunga_trigrs_fs_{name}_26h", ".tif"))[0] / 1000
    ours = run("rainfallmap", slope, DEM=data("rain/tujunga_dem", ".tif"), TIME=26, BASE=base).array()
    compared = np.pad(theirs[1:-1, 1:-1] < 9.9, 1)
    assert compared.mean() > 0.9 and np.abs(ours - theirs)[compared].max() < 0.006
    assert np.abs(ours / theirs - 1)[compared].max() < 0.002


def test_over_all_time_with_the_time_and_depth_of_failure(slope, files):
    """Long after steady rain begins, the head on a base rises as I/Ks·(D·t/L − L/6). It ends at I/Ks·D·t/L."""
    slope |= {"BASE": "impermeable", "DIFFUSIVITY": 1e-4, "STEADY_INFILTRATION": 0, "WATER_DEPTH": 2}
    slope |= {"DEM": plane(files, 33), "STORM": storm_table(files, [(400, 0.4)])}
    found = run("rainfallmap", slope, OUTPUT_TIME=TEMPORARY, OUTPUT_DEPTH=TEMPORARY, OUTPUT_CURVE=TEMPORARY)
    share, hourly = 0.4 / 36, 1e-4 / math.cos(math.radians(33)) ** 2 * 3600 / 2
    failing_head = (plane_fs(33, 2) - 1) / (plane_fs(33, 2) - plane_fs(33, 2, 1))
    hours = (failing_head / share + 2 / 6) / hourly
    assert found["FS"] == pytest.approx(plane_fs(33, 2, share * hourly * 400), rel=0.002)
    np.testing.assert_allclose(found.array("OUTPUT_TIME"), hours, rtol=0.002)
    np.testing.assert_allclose(found.array("OUTPUT_DEPTH"), 2)
    curve = found.rows("OUTPUT_CURVE")
    assert [row["area"] for row in curve] == [1600 * (row["hours"] > hours) for row in curve] and curve[-1][
        "rain"
    ] == 160


def test_properties_as_numbers_zones_and_rasters(slope, files):
    wet, tight = (
        run("rainfallmap", slope, PERMEABILITY=each, DIFFUSIVITY=5 * each, TIME=26)["FS"] for each in (1e-5, 1e-6)
    )
    halves = {
        key: files.raster(lambda x, y, k=k: np.where(x < 0, k, k / 10), (-20, -20, 20, 20), 10)
        for key, k in (("PERMEABILITY_RASTER", 1e-5), ("DIFFUSIVITY_RASTER", 5e-5))
    }
    soil = {key.lower(): value for key, value in SOIL.items()}
    zones = files.vector(
        "polygon",
        [
            (
                [(west, -30), (west + 30, -30), (west + 30, 30), (west, 30)],
                {**soil, "permeability": k, "diffusivity": 5 * k},
            )
            for west, k in ((-30, 1e-5), (0, 1e-6))
        ],
    )
    blank = {"PERMEABILITY": None, "DIFFUSIVITY": None, "TIME": 26}
    for given in (halves, {"MATERIALS": zones, **dict.fromkeys(SOIL)}):
        assert run("rainfallmap", slope, blank, given).array()[1] == pytest.approx([wet, wet, tight, tight], rel=1e-4)
    assert wet < 0.98 * tight
    with pytest.raises(QgsProcessingException, match="no diffusivity. Give DIFFUSIVITY"):
        run("rainfallmap", slope, DIFFUSIVITY=None)


def test_hours_may_be_durations_or_a_clock(slope, files):
    expected, ends = run("rainfallmap", slope, TIME=26), np.cumsum([hours for hours, _ in STORM]).tolist()
    rain = [each for _, each in STORM]
    for rows, reading in ((zip(ends, rain), "ends"), (zip([0, *ends], [*rain, 0]), "starts")):
        found = run("rainfallmap", slope, STORM=storm_table(files, rows), TIME=26)
        assert found["FS"] == pytest.approx(expected["FS"]) and f"each row {reading}" in found.warnings
    assert expected.warnings == ""
    gap = run("rainfallmap", slope, STORM=storm_table(files, [(1, 5), (2, 9), (3, 4), (9, 2), (10, 1)]))
    assert "gap from 3 to 9 hours" in gap.warnings


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(2, 5), (2, -3)], "intensity.*row 2.* is -3"),
        ([(2, 5), (2, None)], "intensity.*row 2.* is empty"),
        ([(0, 5)], "STORM lasts no time"),
        ([(0, 5), (2, 5), (1, 5)], "go from 2 to 1"),
    ],
)
def test_a_faulty_storm(slope, files, rows, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("rainfallmap", slope, STORM=storm_table(files, rows))


def test_the_heads_feed_a_map_of_bodies(files, tmp_path):
    """The rain fills the soil, so the heads are those of flow along the slope with the table at the ground."""
    site = {
        "DEM": plane(files, 25, 150),
        "FLOOR": files.raster(lambda x, y: 2, (-150, -150, 150, 150), 10),
        "FLOOR_KIND": "depth",
    }
    soaked = {
        "DEPTH": None,
        "BASE": "impermeable",
        "STEADY_INFILTRATION": 0,
        "STORM": storm_table(files, [(90, 40)]),
        "TIME": 90,
    }
    shallow = run("rainfallmap", SOAKING, site, soaked, OUTPUT_SITE=tmp_path / "storm.json")
    assert shallow["FS"] == pytest.approx(plane_fs(25, 2, 2 * math.cos(math.radians(25)) ** 2), rel=1e-4)
    volumes = {"MIN_VOLUME": 5000, "MAX_VOLUME": 15000, "EFFORT": "quick"}
    in_storm = run("stabilitymap", volumes, SITE=shallow["OUTPUT_SITE"])
    by_table = run("stabilitymap", volumes, site, SOIL, WATER_DEPTH=0, WATER_FLOW="parallel")
    assert (
        in_storm["FS"] == pytest.approx(by_table["FS"], rel=0.01)
        and shallow["FS"] < in_storm["FS"] < 1.1 * shallow["FS"]
    )


def test_a_gauges_amounts_are_read_as_such_and_an_unstated_unit_is_questioned(slope, files):
    def with_rain(name, *values):
        return run("rainfallmap", slope, STORM=files.table(*({"duration": 3, name: each} for each in values)))

    rates, amounts = with_rain("intensity", 2, 5, 1), with_rain("Rainfall (mm)", 6, 15, 3)
    assert amounts["FS"] == pytest.approx(rates["FS"]) and "STORM" not in amounts.warnings + rates.warnings
    assert "name it 'Rainfall (mm)'" in with_rain("Rainfall", 6, 15, 3).warnings
