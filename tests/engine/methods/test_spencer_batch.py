"""Spencer's method in batches, against the ordinary path on the same circles."""

from dataclasses import replace

import numpy as np
import pytest
from slope3d import Site
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.search.section.circle import Circle
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.screening import Screen
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from support.bodies import material
from support.search_sites import GROUND, SITES

ENDS = np.array([[-48.0, 0], [48, 0]])
MORE = {
    "cracked": replace(SITES["wet and shaken"], crack_depth=2.0, crack_water=1.0),
    "curved": Site(GROUND, [material("power", power_a=2.2, power_b=0.7, unit_weight=19)], water_depth=3.0),
}


@pytest.mark.parametrize("name", [*SITES, *MORE])
def test_a_batch_has_the_fs_of_the_ordinary_path(name):
    transect = Transect({**SITES, **MORE}[name], *ENDS)
    trials = np.random.default_rng(0).uniform([15, 62, 0.3], [32, 80, 0.7], (8, 3))
    ordinary = [Circle.of(transect, each).analysis("spencer", Options()).run().fs for each in trials]
    assert Screen(transect, "spencer").fs(trials, 200) == pytest.approx(ordinary, rel=0.002)


def test_on_a_steep_face_the_search_keeps_to_circles_that_have_a_root():
    """Baker's face of 76°, on which the best plane has 1.352 by the closed form."""
    site = Site(lambda x, y: np.clip(-4 * x, 0, 10) + 0 * y, [material(cohesion=30, friction=30, unit_weight=20)])
    found = critical_circle(Transect(site, np.array([-20.0, 0]), np.zeros(2)), "spencer", Options())
    assert found.result.fs < 1.352 and "moment_fs" not in found.result.details
    assert found.result.fs == pytest.approx(found.circle.analysis("bishop", Options()).run().fs, rel=0.02)
