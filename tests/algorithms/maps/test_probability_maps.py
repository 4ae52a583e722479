import numpy as np
import pytest
from scipy.stats import norm
from support.faults import hill_job
from support.planes import SOAKING, SOIL, plane, plane_fs, storm_table
from support.qgis_run import TEMPORARY, run
from support.sweeps import exhaustive_only

MAPS = {"OUTPUT_PROBABILITY": TEMPORARY, "OUTPUT_ERROR": TEMPORARY}


def chance(degrees, depth, head, deviation):
    """FS is straight in c."""
    fs = plane_fs(degrees, depth, head)
    return norm.cdf((1 - fs) / (plane_fs(degrees, depth, head, 4 + deviation) - fs))


def test_a_shallow_map_against_the_normal_distribution(files):
    site = {**SOIL, "DEM": plane(files, 36), "DEPTH": 2, "COHESION_SD": 1.2, "SAMPLES": 1000}
    found, expected = run("infiniteslope", site, MAPS), chance(36, 2, 0, 1.2)
    np.testing.assert_allclose(found.array("OUTPUT_PROBABILITY"), expected, atol=0.002)
    np.testing.assert_allclose(found.array("OUTPUT_ERROR"), 1.96 * np.sqrt(expected * (1 - expected) / 1000), rtol=0.1)
    both = [run("infiniteslope", site, FRICTION_SD=2, SEED=seed)["PROBABILITY"] for seed in (1, 1, 2)]
    assert 0.05 < expected < both[0] == both[1] != both[2]
    fixed = run("infiniteslope", site, MAPS, COHESION_SD=None)
    assert np.isnan(fixed.array("OUTPUT_PROBABILITY")).all() and "nothing varies" in fixed.warnings


def test_in_a_storm_that_fills_the_soil(files):
    site = {**SOAKING, "DEM": plane(files, 22), "STORM": storm_table(files, [(90, 40)]), "BASE": "impermeable"}
    found = run("rainfallmap", site, STEADY_INFILTRATION=0, COHESION_SD=1, SAMPLES=500)
    assert found["PROBABILITY"] == pytest.approx(chance(22, 2, 2 * np.cos(np.radians(22)) ** 2, 1), abs=0.004)
    assert 0.05 < found["PROBABILITY"] < 0.95


@exhaustive_only
def test_a_deep_map_against_the_probability_of_its_lowest_body(files):
    scatter = {"FRICTION_SD": 4, "COHESION_SD": 1.5, "SAMPLES": 400, "METHOD": "bishop"}
    site = hill_job(files, "stabilitymap") | {"FRICTION": 20, "WATER_DEPTH": 4}
    found = run("stabilitymap", site, scatter, MAPS, OUTPUT_BODIES=TEMPORARY)
    body = min(found.rows("OUTPUT_BODIES"), key=lambda row: row["fs"])
    shape = {"CENTER": f"{body['center_x']},{body['center_y']}", "CENTER_Z": body["center_z"], "RADIUS": body["radius"]}
    slip = run("ellipsoidsurface", shape, DEM=site["DEM"])["OUTPUT"]
    soil = {key: site[key] for key in ("DEM", "WATER_DEPTH", *SOIL)}
    alone = run("probability", soil, scatter, SLIP_SURFACE=slip)["PROBABILITY"]
    assert 0.02 < alone - 0.008 < found["PROBABILITY"] < 1.3 * alone + 0.008
    fs, probability = found.array(), found.array("OUTPUT_PROBABILITY")
    assert (np.isnan(fs) == np.isnan(probability)).all() and probability[fs > 2.5].max() < 0.005
