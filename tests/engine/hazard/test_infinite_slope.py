"""The infinite slope against closed forms."""

import math

import numpy as np
import pytest
from slope3d import Grid, Material, Site
from support.planes import infinite_slope


@pytest.mark.parametrize(("water", "share"), [(lambda x, y: -0.4 * x + 1e-3, 20 / 1.16 - 9.81), (50.0, 10.19 / 1.16)])
def test_the_infinite_slope_under_flowing_and_under_still_water(water, share):
    site = Site(lambda x, y: -0.4 * x, [Material(2, 33, 20)], water_table=water)
    shear = 2 * (20 if callable(water) else 10.19) * 0.4 / 1.16
    expected = (2 + 2 * share * math.tan(math.radians(33))) / shear
    np.testing.assert_allclose(infinite_slope(site, 2.0, Grid(0, 5, 1, 5, 5)), expected)
