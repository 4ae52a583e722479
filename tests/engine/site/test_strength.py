"""A strength model is one file and one row: one that is added here must reach every kind of analysis."""

import math

import numpy as np
import pytest
from slope3d import Grid, InputError, Material, Raster, Site
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.body.side_forces import SideModel
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.geometry.terrain import Terrain
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.parallel.workers import threads
from slope3d.slope3d_plugin.engine.search.landscape.stability_map import StabilityMap
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.search.volume.request import Search
from slope3d.slope3d_plugin.engine.site.strength import STRENGTH_MODELS
from slope3d.slope3d_plugin.engine.site.strength.model import Envelope, StrengthModel
from slope3d.slope3d_plugin.engine.site.table_field import TableField
from slope3d.slope3d_plugin.engine.site.units import RATIO
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import ellipsoid_surface
from support.bodies import COLUMN_METHODS, slide_of
from support.planes import infinite_slope

RATIO_FIELD = TableField("strength_ratio", "Strength over the vertical effective stress", RATIO, low=0, high=2)
WEIGHT, DEPTH, FALL = 19.0, 5.0, 0.4
# On a plane, the strength is 0.3·γ·z and the shear γ·z·sin β·cos β.
PLANE_FS = 0.3 * (1 + FALL**2) / FALL


@pytest.fixture
def clay(monkeypatch):
    def envelope(values, place):
        return Envelope(values["strength_ratio"] * place.vertical_stress, np.zeros(()))

    monkeypatch.setitem(STRENGTH_MODELS, "ratio", StrengthModel("Ratio", (RATIO_FIELD,), envelope))
    return Material.of({"strength_ratio": 0.3, "unit_weight": WEIGHT}, "clay", "ratio")


def plane(x, y):
    return -FALL * x + 0 * y


def slab(site):
    outline = polygon(np.array([[-10, -4], [10, -4], [10, 4], [-10, 4]]))
    return slide_of(site, lambda x, y: plane(x, y) - DEPTH, 0.5, 12, outline=outline)


@pytest.mark.parametrize("method", COLUMN_METHODS)
def test_every_method_has_it_in_3d_and_in_2d(clay, method):
    slide = slab(Site(plane, [clay]))
    found = [solve(method, Options()).fs for solve in (slide.solve, slide.solve_main_section)]
    assert found == pytest.approx([PLANE_FS] * 2)


def test_the_sides_and_the_infinite_slope_have_it(clay):
    site = Site(plane, [clay])
    sides = slab(site).solve("janbu", Options(sides=SideModel(cohesion=True))).details["side_force"]
    assert sides == pytest.approx(2 * 20 * 0.3 * WEIGHT * DEPTH**2 / 2)
    np.testing.assert_allclose(infinite_slope(site, DEPTH, Grid(0, 5, 1, 5, 5)), PLANE_FS)


def test_zones_may_mix_models(clay):
    site = Site(plane, [Material(0, 30, WEIGHT), clay], zones=[lambda x, y: 1.0 * (y > 0)])
    sand = math.tan(math.radians(30)) / FALL
    assert slab(site).solve("hovland", Options()).fs == pytest.approx((sand + PLANE_FS) / 2)


def test_both_searches_screen_by_it(clay):
    grid = Grid(-50, 50, 2, 50, 50)
    ground = Raster(grid, 100 - 12 * np.tanh(grid.centres()[0] / 20))
    site, terrain = Site(ground, [clay]), Terrain(ground, grid)
    circles = critical_circle(Transect(site, np.array([-48.0, 0]), np.array([48.0, 0])), "bishop", Options(), 3.0)
    assert circles.screened.min() == pytest.approx(circles.result.fs, rel=0.005)
    found = StabilityMap(Search(site, terrain, (1500, 6000), effort=0.3))
    with threads(1) as workers:
        list(found.blocks(workers))
    best = found.bodies[0]
    body = ellipsoid_surface(terrain, best.shape, seeds=best.anchor[None], columns=10_000).bodies[0]
    assert best.fs == pytest.approx(Slide(site, body).solve("bishop", Options()).fs, rel=0.015)


def test_its_fields_are_held_to_their_range(clay):
    with pytest.raises(InputError, match="strength_ratio of 'silt' is 3. Give a value from 0 to 2"):
        Material.of({"strength_ratio": 3, "unit_weight": WEIGHT}, "silt", "ratio")
