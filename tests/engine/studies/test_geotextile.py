"""Designs against a brute-force search."""

from dataclasses import replace

import numpy as np
from slope3d import Material, Site
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.studies.critical_slope import CriticalSlope
from slope3d.slope3d_plugin.engine.studies.embankment import Embankment
from slope3d.slope3d_plugin.engine.studies.geotextile.design import design_geotextile
from slope3d.slope3d_plugin.engine.studies.geotextile.layers import Geotextile
from support.bodies import brute_force
from support.sweeps import exhaustive_only


def design(terrain, transect, fabric, target):
    plain = critical_circle(transect, "hovland", Options(), 0.5)
    return design_geotextile(CriticalSlope(terrain, plain, 5, 0.5), fabric, target, Options(), (3, 6))[0]


@exhaustive_only
def test_no_circle_passes_behind_the_designed_layers():
    bank = Embankment(5, 2)
    transect = bank.transect(Site(bank, [Material(0, 35, 20), Material(16, 0, 17)], [0.0]), 5)
    found = design(bank.terrain(), transect, Geotextile(80, 0.5, 0.47), 1.3)
    assert found.count and brute_force(found.layers.transect, 0.5) >= 1.3 * 0.995


def test_layers_start_below_a_critical_circle_in_the_upper_bench():
    site = Site(lambda x, y: np.interp(x, [-27, -20, -8, 0], [10, 5, 5, 0]) + 0 * y, [Material(3, 28, 19)])
    terrain = replace(Embankment(10, 2).terrain(), ground=site.ground)
    found = design(terrain, Transect(site, np.array([-55.0, 0]), np.array([20.0, 0])), Geotextile(30, 0.5, 0.47), 1.5)
    assert found.layers.levels[0] == 0 and found.count > 10 and found.result.fs >= 1.5


@exhaustive_only
def test_layers_go_on_above_a_critical_circle_in_the_lower_bench():
    site = Site(lambda x, y: np.interp(x, [-22, -14, -7, 0], [10, 5, 5, 0]) + 0 * y, [Material(3, 28, 19)])
    terrain = replace(Embankment(10, 2).terrain(), ground=site.ground)
    found = design(terrain, Transect(site, np.array([-50.0, 0]), np.array([20.0, 0])), Geotextile(30, 0.5, 0.47), 1.5)
    assert found.count > 10 and found.result.fs >= 1.5
