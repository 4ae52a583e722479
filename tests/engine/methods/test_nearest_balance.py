"""A sphere in bedded rock, on which Spencer's two curves of FS come close and do not cross."""

import numpy as np
import pytest
from slope3d import Site
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import Ellipsoid
from support.bodies import material, slide_of


@pytest.fixture(scope="module")
def slide():
    beds = {"bedding_dip": 30, "bedding_direction": 90, "bedding_cohesion": 20, "bedding_friction": 22}
    rock = material(cohesion=150, friction=35, unit_weight=25, **beds)
    site = Site(lambda x, y: np.clip(-x, 0, 40) + 0 * y, [rock])
    sphere = Ellipsoid(5, 0, 65, 65, 65)
    return slide_of(site, lambda x, y: np.where(x < 0, sphere(x, y), np.nan), 0.4, reach=70)


def test_it_is_given_with_both_values(slide):
    result = slide.solve("spencer", Options())
    assert result.fs == pytest.approx(1.85, rel=0.005)
    assert result.details["moment_fs"] == pytest.approx(1.8269, rel=0.005)  # Bishop's, by another solver
    assert f"the moment gives {result.details['moment_fs']:.3f}" in result.warnings[0]


def test_a_search_is_not_given_it(slide):
    assert slide.solve("spencer", Options(exact_only=True)).fs is None
