"""Studies, which change an analysis, against fresh analyses and closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from slope3d import Grid, Material, Site
from slope3d.slope3d_plugin.engine.body.sides import SideModel
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.hazard.infinite_slope import infinite_slope
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.screening import Screen
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.studies.backanalysis import back_analyse, run_with
from slope3d.slope3d_plugin.engine.studies.change import Change, changed
from slope3d.slope3d_plugin.engine.studies.end_effects import Embankment
from slope3d.slope3d_plugin.engine.studies.geotextile import Geotextile, design_geotextile
from support.bodies import hill, slide_of

OUTLINE = polygon(np.array([[-10, -4], [10, -4], [10, 4], [-10, 4]]))


def slab(materials, **site):
    return slide_of(Site(lambda x, y: -x / 2, materials, **site), lambda x, y: -x / 2 - 5, 0.5, 12, outline=OUTLINE)


def test_on_a_contact_the_surface_moves_to_whichever_stratum_becomes_weaker():
    slide = slab([Material(0, 32, 19), Material(0, 28, 19)], layer_bases=[lambda x, y: -x / 2 - 5])
    analysis = slide.analysis("janbu", Options())
    assert run_with(analysis, "friction", 20, 0).fs == pytest.approx(2 * math.tan(math.radians(20)))
    assert back_analyse(analysis, "friction", 1, 0).value == pytest.approx(math.degrees(math.atan(0.5)))


def test_a_raised_reservoir_spreads():
    raised = changed(hill(1, water_table=-3.0).analysis("bishop", Options()), [Change("water_level", lambda z: z + 4)])
    assert raised.run().fs == pytest.approx(hill(1, water_table=1.0).solve("bishop", Options()).fs)


def test_a_root_next_to_values_without_a_solution_is_found():
    soil = Material(25, 35, 19)
    kh = back_analyse(hill(3, cell=2, material=soil).analysis("spencer", Options()), "kh", 1).value
    assert hill(3, cell=2, material=soil, kh=kh).solve("spencer", Options()).fs == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("method", ["hovland", "janbu", "spencer"])
def test_mobilised_sides_hold_a_body_on_a_base_without_strength(method):
    result = slab([Material(0, 30, 19)], slip_friction=0).solve(method, Options(sides=SideModel("k0", mobilised=True)))
    sides = 2 * 20 * 0.5 * math.tan(math.radians(30)) * 19 * 25 / 2
    assert result.fs == pytest.approx(sides / (160 * 95 * math.sin(math.atan(0.5))), rel=1e-3)


def test_maslov_berer_gives_one_at_limit_equilibrium_under_a_horizontal_force():
    slide = slab([Material(0, 35, 19)], kh=math.tan(math.radians(35) - math.atan(0.5)))
    assert slide.solve_main_section("maslov_berer", Options()).fs == pytest.approx(1)


@pytest.mark.parametrize(("water", "share"), [(lambda x, y: -0.4 * x + 1e-3, 20 / 1.16 - 9.81), (50.0, 10.19 / 1.16)])
def test_the_infinite_slope_under_flowing_and_under_still_water(water, share):
    site = Site(lambda x, y: -0.4 * x, [Material(2, 33, 20)], water_table=water)
    shear = 2 * (20 if callable(water) else 10.19) * 0.4 / 1.16
    expected = (2 + 2 * share * math.tan(math.radians(33))) / shear
    np.testing.assert_allclose(infinite_slope(site, 2.0, Grid(0, 5, 1, 5, 5)), expected)


def brute_force(transect, least_depth=0.0, layers=None):
    trials = np.random.default_rng(0).uniform([0, 0, 0.1], [transect.length, transect.length, 1.3], (120_000, 3))
    return min(Screen(transect, "hovland", least_depth, layers).fs(part, 60).min() for part in np.split(trials, 12))


@pytest.mark.parametrize("top", [-2.0, -6.1])
def test_the_critical_circle_finds_a_thin_seam(top):
    bank, soil = Embankment(10, 2), Material(30, 30, 19)
    transect = bank.transect(Site(bank, [soil, Material(0, 8, 19), soil], [top, top - 0.5]), None)
    assert critical_circle(transect, "hovland", Options()).result.fs <= 1.01 * brute_force(transect)


def design(terrain, transect, fabric, target):
    plain = critical_circle(transect, "hovland", Options(), 0.5)
    return design_geotextile(terrain, plain, fabric, target, Options(), (3, 6), 0.5)[0]


def test_no_circle_passes_behind_the_designed_layers():
    bank = Embankment(5, 2)
    transect = bank.transect(Site(bank, [Material(0, 35, 20), Material(16, 0, 17)], [0.0]), 5)
    found = design(bank.terrain(), transect, Geotextile(80, 0.5, 0.47), 1.3)
    assert found.count and brute_force(transect, 0.5, found.layers) >= 1.3 * 0.995


def test_layers_start_below_a_critical_circle_in_the_upper_bench():
    site = Site(lambda x, y: np.interp(x, [-27, -20, -8, 0], [10, 5, 5, 0]) + 0 * y, [Material(3, 28, 19)])
    terrain = replace(Embankment(10, 2).terrain(), ground=site.ground)
    found = design(terrain, Transect(site, np.array([-55.0, 0]), np.array([20.0, 0])), Geotextile(30, 0.5, 0.47), 1.5)
    assert found.layers.levels[0] == 0 and found.count > 10 and found.result.fs >= 1.5


def test_layers_go_on_above_a_critical_circle_in_the_lower_bench():
    site = Site(lambda x, y: np.interp(x, [-22, -14, -7, 0], [10, 5, 5, 0]) + 0 * y, [Material(3, 28, 19)])
    terrain = replace(Embankment(10, 2).terrain(), ground=site.ground)
    found = design(terrain, Transect(site, np.array([-50.0, 0]), np.array([20.0, 0])), Geotextile(30, 0.5, 0.47), 1.5)
    assert found.count > 10 and found.result.fs >= 1.5
