"""Each kind of water, against hand calculations on a slab and against the other kinds."""

import math
from dataclasses import replace

import numpy as np
import pytest
from slope3d import Grid, InputError, Material, Raster, Site
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.site.finished_ground import Stage, with_earthworks
from slope3d.slope3d_plugin.engine.site.head_points import head_field
from support.bodies import SOIL, hill, material, slab
from support.planes import infinite_slope

GRID = Grid(-5, 5, 1, 10, 10)
COS_SQUARED, TAN_25 = 0.8, math.tan(math.radians(25))


def slope(x, y):
    return -x / 2 + 0 * y


def plane_fs(weight, pressure, cohesion=10.0):
    return (cohesion + (weight * COS_SQUARED - pressure) * TAN_25) / (weight * COS_SQUARED / 2)


def linear_head(x, y, z):
    return -0.45 * x + 0.03 * y + 0.1 * z - 2


def points_of(kind):
    random = np.random.default_rng(0)
    if kind == "mesh":
        return random.uniform([-70, -70, -60], [70, 70, 40], (4000, 3))
    if kind == "layers":
        return np.stack(np.meshgrid(*[np.linspace(-70, 70, 15)] * 2, np.linspace(-60, 40, 6)), -1).reshape(-1, 3)
    corners = np.array([[-70, -70], [70, -70], [70, 70], [-70, 70], [3, 8]])
    return np.array([[*corner, z] for corner in corners for z in (-60, -5, 40)], dtype=float)


@pytest.mark.parametrize("kind", ["mesh", "layers", "piezometers"])
def test_heads_that_are_linear_are_met_exactly(kind):
    points = points_of(kind)
    field, (x, y, z) = head_field(points, linear_head(*points.T)), np.random.default_rng(1).uniform(-30, 30, (3, 500))
    np.testing.assert_allclose(field.on_verticals(x, y).at(z), linear_head(x, y, z), atol=1e-4)
    np.testing.assert_allclose(field.on_verticals(x, y).free_surface, linear_head(x, y, 0) / 0.9, atol=1e-4)


def test_heads_on_one_section_hold_along_the_slope():
    station, z = np.random.default_rng(0).uniform([-50, -40], [50, 40], (2000, 2)).T
    field = head_field(np.column_stack([0.6 * station, 0.8 * station, z]), 0.1 * z - 0.3 * station)
    aside = np.array([-200.0, 0.0, 35.0])
    found = field.on_verticals(0.6 * 10 + 0.8 * aside, 0.8 * 10 - 0.6 * aside).at(np.full(3, 5.0))
    np.testing.assert_allclose(found, 0.5 - 3, atol=1e-4)


def test_two_readings_at_one_point_are_refused():
    with pytest.raises(InputError, match="different heads at one point"):
        head_field(np.array([[0.0, 0, 0], [0, 0, 0], [5, 0, 0]]), np.array([3.0, 4, 3]))


@pytest.mark.parametrize("method", ["hovland", "spencer", "perturbations"])
def test_a_table_a_piezometric_surface_and_heads_at_rest_are_alike(method):
    def level(x, y):
        return -0.5 * x - 4.5 + 0 * y

    points, wet = points_of("layers"), replace(SOIL, sat_unit_weight=21)
    sites = [
        {"material": wet, "water_table": level},
        {"material": replace(wet, water=1), "piezometric_surfaces": [level], "water_table": -100.0},
        {"material": wet, "heads_3d": head_field(points, level(*points.T[:2]))},
    ]
    first, *others = (hill(2, cell=1.2, depth=11, **each).solve(method, Options()).fs for each in sites)
    assert first < 0.98 * hill(2, cell=1.2, depth=11).solve(method, Options()).fs
    assert others == pytest.approx([first] * 2, rel=1e-4)


def test_each_stratum_has_its_own_water_and_weight():
    perched, dry = replace(SOIL, sat_unit_weight=22, water=1), replace(SOIL, sat_unit_weight=22, water="dry")
    water = {"piezometric_surfaces": [lambda x, y: slope(x, y) - 1], "water_depth": 0.0}
    site = Site(slope, [perched, dry], [lambda x, y: slope(x, y) - 3], **water)
    np.testing.assert_allclose(infinite_slope(site, 2.0, GRID), plane_fs(19 + 22, 9.81))
    np.testing.assert_allclose(infinite_slope(site, 5.0, GRID), plane_fs(19 + 2 * 22 + 2 * 19, 0))


def test_a_slip_on_a_contact_takes_the_side_that_water_weakens():
    clay, sand = Material(10, 20, 19, water="dry"), Material(10, 25, 19, water=1)
    found = slab([clay, sand], layer_bases=[lambda x, y: slope(x, y) - 5], piezometric_surfaces=[slope])
    assert found.solve("janbu", Options()).fs == pytest.approx(plane_fs(95, 5 * 9.81))


def test_suction_stops_at_its_limit_and_needs_water():
    soil = material(cohesion=10, friction=25, phi_b=15, suction_max=30)
    gain = math.tan(math.radians(15))
    for depth, suction in ((4.0, 19.62), (20.0, 30), (None, 0)):
        found = infinite_slope(Site(slope, [soil], water_depth=depth), 2.0, GRID)
        np.testing.assert_allclose(found, plane_fs(38, 0, 10 + suction * gain))


@pytest.mark.parametrize("b_bar", [0, 0.4, 1])
def test_the_water_takes_its_share_of_new_fill(b_bar):
    wide = Grid(-20, 20, 1, 40, 40)
    fill = [Stage(Raster(wide, slope(*wide.centres()) + 2), Material(0, 40, 21))]
    drained = with_earthworks(Site(slope, [material(cohesion=10, friction=25, b_bar=b_bar)]), fill)
    np.testing.assert_allclose(infinite_slope(drained, 5.0, GRID), plane_fs(42 + 57, b_bar * 42))
    undrained = with_earthworks(Site(slope, [material("undrained", su_ratio=0.3, b_bar=b_bar)]), fill)
    np.testing.assert_allclose(infinite_slope(undrained, 5.0, GRID), 0.3 * (99 - b_bar * 42) / (99 * 0.4))


def test_mstab_lifts_its_base_by_a_confined_head_and_takes_flow_only_once():
    options = Options(cohesion_on_base=True)
    confined = slab([replace(SOIL, water=1)], piezometric_surfaces=[lambda x, y: slope(x, y) + 1])
    assert confined.solve("mstab", options).fs == pytest.approx(plane_fs(95, 6 * 9.81), rel=1e-3)
    flowing = slab([SOIL], water_depth=2.0, water_flow="parallel")
    assert flowing.solve("mstab", options).fs == pytest.approx(plane_fs(95, 3 * 9.81 * COS_SQUARED), rel=1e-3)


def test_su_grows_from_the_top_of_its_material_through_a_lens():
    clay = material("undrained", su=10, su_gradient=4, su_max=45)
    bases = [lambda x, y, depth=depth: slope(x, y) - depth for depth in (1, 3, 4)]
    site = Site(slope, [SOIL, clay], bases, zones=[0, 1, 0, 1])
    np.testing.assert_allclose(infinite_slope(site, 6.0, GRID), (10 + 4 * 5) / (6 * 19 * 0.4))
    np.testing.assert_allclose(infinite_slope(site, 12.0, GRID), 45 / (12 * 19 * 0.4))
