import numpy as np
import pytest
from qgis.core import QgsProcessingException
from scipy.stats import mannwhitneyu
from support import data
from support.qgis_run import EAST, NORTH, TEMPORARY, read, run

BOX = (0, 0, 200, 100)


@pytest.fixture
def made_up(files):
    values = np.random.default_rng(3).integers(1, 30, (10, 20)).astype(float)
    values[0, 0] = 999
    return {
        "DEM": files.raster(lambda x, y: 100 + x * x / 400, BOX, 10),
        "MAP": files.raster(lambda x, y: values, BOX, 10),
    }


def test_the_slope_angle_at_kvam_and_in_ecuador():
    """The two published values take the slope from eight neighbours and from four, which differ by up to 0.01."""
    dem = data("kvam/dem", ".tif")
    kvam = run("scoremap", DEM=dem, MAP=data("kvam/zmax", ".tif"), INVENTORY_RASTER=data("kvam/source", ".tif"))
    assert kvam["AUC_SLOPE"] == pytest.approx(0.727, abs=0.006)
    dem = data("ecuador/dem", ".tif")
    assert run("scoremap", DEM=dem, MAP=dem, INVENTORY=data("ecuador/points", ".csv"))["AUC_SLOPE"] == pytest.approx(
        0.712, abs=0.006
    )


def test_points_and_polygons_against_mann_and_whitney(made_up, files):
    values, x, y = read(made_up["MAP"])
    inside = (x - EAST > 120) & (x - EAST < 160) & (y - NORTH < 50)
    expected = mannwhitneyu(values[~inside], values[inside]).statistic / (inside.sum() * (~inside).sum())
    points = files.vector("point", [(each, {}) for each in zip(x[inside] - EAST, y[inside] - NORTH)])
    for inventory in (files.one("polygon", [(120, 0), (160, 0), (160, 50), (120, 50)]), points):
        found = run("scoremap", made_up, INVENTORY=inventory, OUTPUT_CURVE=TEMPORARY, REPORT=TEMPORARY)
        assert found["AUC"] == pytest.approx(expected) and "999" not in found.warnings
        # The slides are steeper than twelve columns of cells, as steep as their own, and gentler than four.
        assert found["AUC_SLOPE"] == pytest.approx((120 + 0.5 * 20) / 180)
    assert found.rows("OUTPUT_CURVE")[0]["threshold"] == values[inside].min()
    assert run("scoremap", made_up, INVENTORY=points, HAZARD="high_values")["AUC"] == pytest.approx(1 - expected)
    west = run(
        "scoremap", made_up, INVENTORY=points, AREA=files.one("polygon", [(0, 0), (160, 0), (160, 100), (0, 100)])
    )
    assert west["AUC_SLOPE"] == pytest.approx((120 + 0.5 * 20) / 140)


def test_an_inventory_that_misses_the_map(made_up, files):
    with pytest.raises(QgsProcessingException, match="No slide of INVENTORY lies where MAP"):
        run("scoremap", made_up, INVENTORY=files.one("point", (5000, 5000)))
    partly = run("scoremap", made_up, INVENTORY=files.vector("point", [((5000, 5000), {}), ((55, 55), {})]))
    assert "1 of the 2 slides" in partly.warnings
    with pytest.raises(QgsProcessingException, match="'landslide'.* is 'maybe'"):
        run("scoremap", made_up, INVENTORY=files.one("point", (55, 55), landslide="maybe"))
