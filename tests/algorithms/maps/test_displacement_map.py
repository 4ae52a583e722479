import csv
import math

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support import data
from support.planes import SOIL, TAN_FRICTION, plane, plane_fs
from support.qgis_run import TEMPORARY, run

COLUMNS = {
    "jibson_2007_magnitude": "j07_eq7_cm",
    "jibson_2007_arias": "j07_eq9_cm",
    "saygili_rathje_2008": "sr08_pga_pgv_cm",
    "rathje_saygili_2009": "rs09_pga_m_cm",
    "bray_macedo_2019": "bm19_cm",
}


def plane_yield(degrees, depth, head=0.0):
    fall = math.tan(math.radians(degrees))
    return (plane_fs(degrees, depth, head) - 1) * fall / (1 + fall * TAN_FRICTION)


@pytest.mark.parametrize("model", COLUMNS)
def test_each_regression_against_pyslammer(files, model):
    """Each row is a cell of a frictionless slope, whose cohesion gives it that row's ky."""
    with open(data("quake/regression_values", ".csv")) as file:
        rows = [row for row in csv.DictReader(file) if float(row["ky"]) < float(row["pga_g"])]

    def raster(values):
        return files.raster(lambda x, y: np.array(values), (0, 0, 10 * len(rows), 20), 10)

    ky, angle = np.array([float(row["ky"]) for row in rows]), math.radians(10)
    shaking = {"PGA": "pga_g", "PGV": "pgv_cm_s", "ARIAS": "arias_m_s", "MAGNITUDE": "M"}
    found = run(
        "displacementmap",
        {f"{key}_RASTER": raster([float(row[name]) for row in rows]) for key, name in shaking.items()},
        DEM=raster(500 - 10 * math.tan(angle) * np.arange(len(rows))),
        COHESION_RASTER=raster(40 * math.cos(angle) ** 2 * (math.tan(angle) + ky)),
        FRICTION=0,
        UNIT_WEIGHT=20,
        DEPTH=2,
        MODEL=model,
    )
    assert found.array()[0] == pytest.approx([float(row[COLUMNS[model]]) for row in rows], rel=0.002)


def test_the_yield_coefficient_and_the_scatter(files):
    site = {**SOIL, "DEM": plane(files, 25), "DEPTH": 2, "WATER_DEPTH": 1.5, "PGA": 0.4, "MAGNITUDE": 7}
    more = dict.fromkeys(("OUTPUT_YIELD", "OUTPUT_LOW", "OUTPUT_HIGH"), TEMPORARY)
    found = run("displacementmap", site, more, MODEL="jibson_2007_magnitude")
    np.testing.assert_allclose(found.array("OUTPUT_YIELD"), plane_yield(25, 2, 0.5), rtol=1e-5)
    np.testing.assert_allclose(found.array("OUTPUT_HIGH") / found.array(), 10**0.454, rtol=1e-5)
    np.testing.assert_allclose(found.array() / found.array("OUTPUT_LOW"), 10**0.454, rtol=1e-5)
    assert found.warnings == "" and run("displacementmap", site, PGA=0.1)["DISPLACEMENT"] == 0
    assert (
        "MAGNITUDE lies outside 5.3 to 7.6"
        in run("displacementmap", site, MODEL="jibson_2007_magnitude", MAGNITUDE=8.5).warnings
    )
    with pytest.raises(QgsProcessingException, match="needs PGV"):
        run("displacementmap", site, MODEL="saygili_rathje_2008")


def test_ground_that_fails_without_shaking(files):
    found = run(
        "displacementmap", SOIL, DEM=plane(files, 45), DEPTH=2, ARIAS=1, OUTPUT_REASON=TEMPORARY, REPORT=TEMPORARY
    )
    assert np.isnan(found.array()).all() and (found.array("OUTPUT_REASON") == 6).all()
    assert found["UNSTABLE_AREA"] == 1600 and "no yield coefficient" in found.warnings
