import math

import numpy as np
import pytest
from support.embankments import FILL, embankment_dem, profile
from support.qgis_run import run


def test_the_critical_circle_on_drawn_sections(files):
    sections = files.vector("line", [([(30, 0), (-50, 0)], {}), ([(10, -20), (30, 20)], {}), ([(-500, 0), (0, 0)], {})])
    site = {"DEM": embankment_dem(files), "SECTIONS": sections, "COHESION": 3, "FRICTION": 19.6, "UNIT_WEIGHT": 20}
    found = run("criticalcircle", site)
    good, level, outside = found.rows()
    # pyslope 1.4 finds 0.991 in 5,000 trials.
    assert 0.975 < found["FS"] <= 0.991 and good["resisting_moment"] / good["driving_moment"] == pytest.approx(
        found["FS"]
    )
    assert "No circle" in level["status"] and "runs off the DEM" in outside["status"]
    vertex = list(good["geometry"].vertices())[100]
    assert math.hypot(vertex.x() - found["CENTER_X"], vertex.z() - found["CENTER_Z"]) == pytest.approx(found["RADIUS"])
    deep = run("criticalcircle", site, MIN_DEPTH=7, METHOD="spencer")
    assert deep["FS"] > found["FS"] and "MIN_DEPTH" in deep.warnings


def test_the_critical_circle_falls_steadily_with_a_line_load_and_warns_of_a_skewed_section(files):
    site = {
        "DEM": embankment_dem(files),
        "SECTIONS": files.one("line", [(-55, 0), (35, 0)]),
        "COHESION": 10,
        "FRICTION": 28,
        "UNIT_WEIGHT": 19,
    }
    found = [
        run("criticalcircle", site, LOADS=[files.one("line", [(-24, -50), (-24, 50)], magnitude=load)])
        for load in (20, 50, 75, 100, 200)
    ]
    assert np.all(np.diff([each["FS"] for each in found]) < 0) and "bearing capacity" in found[0].warnings
    assert (
        "off the ground's fall line"
        in run("criticalcircle", site, SECTIONS=files.one("line", [(-50, -40), (30, 40)])).warnings
    )


def test_circles_warn_of_ponded_and_of_distant_water(files):
    assert "ponded" in run("geotextile", FILL, HEIGHT=6, SLOPE=1.5, WATER_LEVEL=5).warnings
    site = profile(files, [-40, -9, 0, 30], [6, 6, 0, 0])
    for level, words in ((4, "ponded"), (-500, "far below")):
        water = files.raster(lambda x, y, level=level: level, (-50, -50, 50, 50), 10)
        assert words in run("criticalcircle", site, WATER_TABLE=water).warnings
