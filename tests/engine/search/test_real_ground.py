"""A search's screen must see all of the site as the ordinary path does, or it would find the wrong surface."""

from dataclasses import replace

import numpy as np
import pytest
from slope3d import Grid, Material, Raster, Site
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.geometry.terrain import Terrain
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.parallel.workers import threads
from slope3d.slope3d_plugin.engine.search.landscape.stability_map import StabilityMap
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.search.volume.request import Search
from slope3d.slope3d_plugin.engine.site.head_points import head_field
from slope3d.slope3d_plugin.engine.site.impenetrable import floor_with_bedrock
from slope3d.slope3d_plugin.engine.site.loads import Load
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import ellipsoid_surface
from support.bodies import CURVED, SOIL, material
from support.sweeps import sweep

GRID = Grid(-50, 50, 1, 100, 100)
WAY = np.array([0.8, -0.6])  # not along the grid, so that a wrong sign of north shows


def ground(x, y):
    return 100 - 10 * np.tanh((x * WAY[0] + y * WAY[1]) / 14)


def below(depth):
    return Raster(GRID, ground(*GRID.centres()) - depth)


def heads():
    x, y, z = np.stack(np.meshgrid(*[np.linspace(-50, 50, 21)] * 2, np.linspace(60, 112, 5)), -1).reshape(-1, 3).T
    return head_field(np.column_stack([x, y, z]), ground(x, y) - 3 + 0.2 * (ground(x, y) - z))


BEDS = {"bedding_dip": 20, "bedding_direction": 127, "bedding_cohesion": 2, "bedding_friction": 15}
LOAD = Load("polygon", polygon(np.array([[-45, -45], [0, -45], [0, 45], [-45, 45]])), 40)
SITES = {
    **{name: {"materials": [each], "water_depth": 4.0} for name, each in CURVED.items()},
    "undrained": {"materials": [material("undrained", su=15, su_gradient=2, su_ratio=0.1)]},
    "bedding": {"materials": [material(cohesion=25, friction=32, **BEDS)]},
    "suction": {"materials": [material(cohesion=3, friction=25, phi_b=12, suction_max=40)], "water_depth": 6.0},
    "flow": {"materials": [SOIL], "water_depth": 1.0, "water_flow": "parallel"},
    "confined": {
        "materials": [SOIL, replace(SOIL, water=1)],
        "layer_bases": [below(4)],
        "piezometric_surfaces": [below(0.5)],
    },
    "heads": {"materials": [SOIL], "heads_3d": heads()},
    "b_bar": {"materials": [material(cohesion=10, friction=25, b_bar=0.8)], "loads": [LOAD]},
    "dry crack": {"materials": [Material(35, 5, 19)], "crack_depth": 3.0},
    "full crack": {"materials": [Material(35, 5, 19)], "crack_depth": 3.0, "crack_water": 1.0},
    "crack in groundwater": {"materials": [Material(25, 20, 19)], "crack_depth": 3.0, "water_depth": 0.5},
    "impenetrable": {"materials": [SOIL, material("impenetrable")], "layer_bases": [below(4)]},
    "weak": {"materials": [SOIL], "weak_surface": below(4), "weak_cohesion": 2.0, "weak_friction": 14.0},
}
CASES = [(name, method) for name in SITES for method in ("bishop", "hovland", "janbu")]
# On a body that a floor cuts off, Bishop's FS depends on the axis, and a map keeps the sphere's own.
MAP_CASES = [each for each in CASES if each not in (("impenetrable", "bishop"), ("weak", "bishop"))]


@pytest.mark.parametrize(("name", "method"), sweep(CASES, 8))
def test_on_a_section(name, method):
    transect = Transect(Site(below(0), **SITES[name]), -48 * WAY, 48 * WAY)
    found = critical_circle(transect, method, Options(), 2.0)
    assert found.screened.min() == pytest.approx(found.result.fs, rel=0.005)


@pytest.mark.parametrize(("name", "method"), sweep(MAP_CASES, 5))
def test_on_a_map(name, method):
    site = Site(below(0), **SITES[name])
    terrain, floor = Terrain(site.ground, GRID), floor_with_bedrock(site, site.weak_surface)
    area = polygon(np.array([[-12, -12], [12, -12], [12, 12], [-12, 12]]))
    found = StabilityMap(Search(site, terrain, (2000, 5000), method, effort=0.3, floor=floor, area=area))
    with threads(1) as workers:
        list(found.blocks(workers))
    best = found.bodies[0]
    body = ellipsoid_surface(terrain, best.shape, floor, seeds=best.anchor[None], columns=20_000).bodies[0]
    assert best.fs == pytest.approx(Slide(site, body).solve(method, Options()).fs, rel=0.015)
