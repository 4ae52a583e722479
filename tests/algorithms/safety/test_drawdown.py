"""Rapid drawdown through Processing: a closed form, the searches, and a design case."""

import math
import re

import pytest
from qgis.core import QgsProcessingException
from support.published_sections import FOLDER
from support.qgis_run import run
from support.sweeps import exhaustive_only, sweep

ANGLE, DEPTH, WEIGHT, WATER = math.radians(18), 4, 20, 9.81
BOX = (-60, -45, 60, 45)
DAM = {"SITE": FOLDER / "vp096.json"}


def slab(files, azimuth, **material):
    """A slab under a deep pond, which is drawn down to below it."""

    def plane(x, y):
        return 100 - math.tan(ANGLE) * (x * math.sin(math.radians(azimuth)) + y * math.cos(math.radians(azimuth)))

    soil = {"name": "clay", "cohesion": 0, "friction": 30, "unit_weight": 17, "sat_unit_weight": WEIGHT} | material
    return {
        "DEM": files.raster(plane, BOX, 1),
        "SLIP_SURFACE": files.raster(lambda x, y: plane(x, y) - DEPTH, BOX, 1),
        "OUTLINE": files.one("polygon", [(-30, -30), (30, -30), (30, 30), (-30, 30)]),
        "MATERIALS": files.table(soil),
        "WATER_TABLE": files.raster(lambda x, y: 130, BOX, 5),
        "DRAWDOWN_TABLE": files.raster(lambda x, y: 60, BOX, 5),
    }


def undrained_fs(d, psi):
    """By hand, with the equations of USACE EM 1110-2-1902, appendix G, and c′ = 0."""
    sine, cosine, tangent = 0.5, math.sqrt(0.75), math.tan(math.radians(30))
    normal = (WEIGHT - WATER) * DEPTH * math.cos(ANGLE) ** 2
    shear = normal * math.tan(ANGLE)
    ratio = (normal + shear * (sine + 1) / cosine) / (normal + shear * (sine - 1) / cosine)
    strength = ((3 - ratio) * (d + normal * math.tan(math.radians(psi))) + (ratio - 1) * normal * tangent) / (3 - 1)
    return strength / (WEIGHT * DEPTH * math.sin(ANGLE) * math.cos(ANGLE))


@pytest.mark.parametrize("azimuth", sweep([90, 200], 1))
@pytest.mark.parametrize("method", ["janbu", "bishop"])
def test_the_slab_in_3d_and_on_a_section(files, method, azimuth):
    job = slab(files, azimuth, drawdown_d=25, drawdown_psi=15) | {"METHODS": [method], "REPORT": files.path(".html")}
    for name in ("stability3d", "stability2d"):
        found = run(name, job)
        assert found["FS"] == pytest.approx(undrained_fs(25, 15), rel=0.005)
        assert (
            f"{math.tan(math.radians(30)) / math.tan(ANGLE):.3f}" in found.text()
            and "Before the drawdown" in found.text()
        )


def test_each_stage_is_that_of_another_program(files):
    """XSLOPE 1.1.1, on the circle of USACE EM 1110-2-1902, appendix G."""
    found = run("stability2d", DAM, METHODS=["spencer"], REPORT=files.path(".html"))
    stages = re.findall(r"<td>\d\. [^<]+ the drawdown[^<]*</td><td[^>]*>([\d.]+)<", found.text())
    assert list(map(float, stages)) == pytest.approx([2.2017, 1.5129, 1.4342], rel=0.002)


def test_the_drained_strength_holds_where_it_is_lower(files):
    drained = math.tan(math.radians(30)) / math.tan(ANGLE)
    assert undrained_fs(200, 15) > drained
    found = run("stability3d", slab(files, 90, drawdown_d=200, drawdown_psi=15), METHODS=["janbu"])
    assert found["FS"] == pytest.approx(drained, rel=0.005)


def test_soil_that_is_left_to_drain_is_named(files):
    assert "No material has drawdown_d and drawdown_psi" in run("hovland3d", slab(files, 90)).warnings
    assert "'clay' would drain fully" in run("hovland3d", slab(files, 90, permeability=1e-9)).warnings


def test_a_design_case_factors_the_undrained_strength(files):
    job = slab(files, 90, drawdown_d=25, drawdown_psi=15)
    cases = [
        {"name": "Full", "target": 1.5},
        {"name": "Drawdown", "target": 1.2, "drawdown_level": 60},
        {"name": "Factored", "standard": "ec7_da1_c2", "drawdown_level": 60},
    ]
    found = run(
        "designcheck", job, DRAWDOWN_TABLE=None, CASES=files.table(*cases), METHOD="janbu", REPORT=files.path(".html")
    )
    expected = [math.tan(math.radians(30)) / math.tan(ANGLE), undrained_fs(25, 15), undrained_fs(25, 15) / 1.4]
    assert [row["fs"] for row in found.rows()] == pytest.approx(expected, rel=0.005)
    assert "After the drawdown, undrained" in found.text()
    full = run("designcheck", job, CASES=files.table({"target": 1.5, "drawdown": "no"}), METHOD="janbu")
    assert full["FS"] == pytest.approx(expected[0], rel=0.005)


@exhaustive_only
def test_the_searches_find_less_than_the_published_circle():
    """That has 1.443 in 2D. A body has its ends too, so it lies between the two and the full pond's FS."""
    given, circle, any_shape = (
        run(name, DAM, METHOD="spencer", METHODS=["spencer"])["FS"]
        for name in ("stability2d", "criticalcircle", "critical2d")
    )
    assert 0.9 * given < any_shape <= circle <= given
    volumes = {"MIN_VOLUME": 20_000, "MAX_VOLUME": 60_000, "EFFORT": "quick"}
    sphere, body = (run(name, DAM, volumes, METHOD="spencer")["FS"] for name in ("criticalsurface", "critical3d"))
    assert any_shape < body < sphere < 1.25 * any_shape


def test_what_cannot_be_drawn_down_is_refused(files):
    job = slab(files, 90, drawdown_d=25, drawdown_psi=15)
    with pytest.raises(QgsProcessingException, match="there is none before it. Give WATER_TABLE"):
        run("hovland3d", job, WATER_TABLE=None)
    with pytest.raises(QgsProcessingException, match="Give both drawdown_d and drawdown_psi"):
        run("hovland3d", slab(files, 90, drawdown_d=25))
    with pytest.raises(QgsProcessingException, match="infinite slope cannot take DRAWDOWN_TABLE"):
        run("infiniteslope", job, SLIP_SURFACE=None, OUTLINE=None, DEPTH=2, OUTPUT=files.path(".tif"))
    assert "nothing is drawn down" in run("hovland3d", job, DRAWDOWN_TABLE=job["WATER_TABLE"]).warnings
