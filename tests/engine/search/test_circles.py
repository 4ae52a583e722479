"""Screened circles against the ordinary path, a brute-force search and charts."""

import numpy as np
import pytest
from slope3d import Material, Site
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.search.section.circle import Circle
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.long_sections import critical_circle_of_any_size
from slope3d.slope3d_plugin.engine.search.section.screening import Screen
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.site.loads import Load
from slope3d.slope3d_plugin.engine.studies.embankment import Embankment
from support.bodies import brute_force
from support.search_sites import SITES


@pytest.mark.parametrize("top", [-2.0, -6.1])
def test_the_critical_circle_finds_a_thin_seam(top):
    bank, soil = Embankment(10, 2), Material(30, 30, 19)
    transect = bank.transect(Site(bank, [soil, Material(0, 8, 19), soil], [top, top - 0.5]), None)
    assert critical_circle(transect, "hovland", Options()).result.fs <= 1.01 * brute_force(transect)


@pytest.mark.parametrize("name", SITES)
@pytest.mark.parametrize("method", ["hovland", "bishop", "janbu"])
def test_circles_agree_with_the_ordinary_path_and_none_is_lower_than_the_critical(name, method):
    transect = Transect(SITES[name], np.array([-48.0, 3]), np.array([48.0, 3]))
    trials = np.random.default_rng(0).uniform([10, 50, 0.2], [46, 85, 0.9], (3000, 3))
    screened = Screen(transect, method).fs(trials, 100)
    for number in np.argsort(screened)[:1000:200]:
        assert screened[number] == pytest.approx(
            Circle.of(transect, trials[number]).analysis(method, Options()).run().fs, rel=0.005
        )
    assert critical_circle(transect, method, Options()).result.fs <= screened.min() * 1.002


def test_the_critical_circle_matches_taylors_chart_and_the_infinite_slope():
    steep = Embankment(10, 1 / np.tan(np.radians(60)))
    # Taylor's stability number for a toe circle in a 60° slope with φ = 0 is 0.191.
    found = critical_circle(steep.transect(Site(steep, [Material(50, 0, 20)]), 0), "bishop", Options())
    assert found.result.fs == pytest.approx(50 / (0.191 * 200), rel=0.005)
    sand = Embankment(10, 2)
    found = critical_circle(sand.transect(Site(sand, [Material(0, 35, 20)]), None), "bishop", Options())
    assert found.result.fs == pytest.approx(2 * np.tan(np.radians(35)), rel=0.005) and "MIN_DEPTH" in found.limits[0]


def test_a_distant_line_load_does_not_hide_a_small_face_on_a_long_section():
    def lowest(*loads):
        site = Site(lambda x, y: np.interp(x, [1000, 1002], [4, 0]) + 0 * y, [Material(10, 25, 20)], loads=loads)
        transect = Transect(site, np.array([0.0, 0]), np.array([2000.0, 0]))
        return critical_circle_of_any_size(transect, "bishop", Options(), 0.0).result.fs

    assert lowest(Load("line", [np.array([[100.0, -50], [100.0, 50]])], 1.0)) == pytest.approx(lowest(), rel=0.01)
