"""The batched kernels against the ordinary path, with each part of the site model."""

import numpy as np
import pytest
from slope3d import Grid, Material, Raster, Site
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.geometry.terrain import Terrain
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.search.landscape.lowest_bodies import critical_surfaces
from slope3d.slope3d_plugin.engine.search.landscape.painting import StabilityMap
from slope3d.slope3d_plugin.engine.search.landscape.workers import threads
from slope3d.slope3d_plugin.engine.search.section.circle import Circle
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.screening import Screen
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.search.volume.request import Search
from slope3d.slope3d_plugin.engine.site.loads import Load
from slope3d.slope3d_plugin.engine.studies.end_effects import Embankment
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import ellipsoid_surface
from support.bodies import SOIL

GRID = Grid(-50, 50, 2, 50, 50)
X, Y = GRID.centres()
GROUND = Raster(GRID, 100 - 12 * np.tanh(X / 20) + np.sin(Y / 12))
TERRAIN = Terrain(GROUND, GRID)
FLOOR = Raster(GRID, 91 - 0.25 * X)
SITES = {
    "dry": Site(GROUND, [SOIL]),
    "wet and shaken": Site(GROUND, [Material(10, 25, 18, 21)], water_depth=2, kh=0.15, kv=0.05),
    "ru": Site(GROUND, [SOIL], ru=0.3),
    "pond": Site(GROUND, [SOIL], water_table=99.0),
    "strata": Site(GROUND, [SOIL, Material(14, 18, 21)], [Raster(GRID, GROUND.values - 3)]),
    "loads": Site(
        GROUND,
        [SOIL],
        loads=[
            Load("polygon", polygon(np.array([[-25, -40], [-8, -40], [-8, 40], [-25, 40.0]])), 60),
            Load("line", [np.array([[5, -45], [5, 45.0]])], 80, 270, 15),
        ],
    ),
}


def mapped(search, count=2):
    found = StabilityMap(search)
    with threads(count) as workers:
        return found, np.concatenate([block.fs.ravel() for block in found.blocks(workers)])


def check_winners(search):
    found, _ = mapped(search)
    for body in [each for each in found.bodies if each.fs < 4][::40]:
        surface = ellipsoid_surface(TERRAIN, body.shape, search.floor, seeds=body.anchor[None], columns=10_000)
        assert body.volume == pytest.approx(surface.volume, rel=0.01) and 1500 <= body.volume <= 6000
        assert body.fs == pytest.approx(
            Slide(search.site, surface.bodies[0]).solve(search.method, Options()).fs, rel=0.015
        )
    assert len(found.bodies) > 100


@pytest.mark.parametrize(
    ("name", "method"),
    [
        *((name, "bishop") for name in SITES),
        *((name, method) for name in ("wet and shaken", "loads") for method in ("hovland", "janbu")),
    ],
)
def test_winning_bodies_agree_with_the_ordinary_path(name, method):
    check_winners(Search(SITES[name], TERRAIN, (1500, 6000), method, effort=0.3))


@pytest.mark.parametrize("more", [{"ellipsoids": True}, {"floor": FLOOR, "method": "janbu"}, {"floor": FLOOR}])
def test_ellipsoids_and_floors_agree_with_the_ordinary_path(more):
    check_winners(Search(SITES["dry"], TERRAIN, (1500, 6000), effort=0.3, **more))


def test_a_map_is_the_same_on_any_number_of_threads_and_ellipsoids_never_raise_it():
    spheres = Search(SITES["dry"], TERRAIN, (200, 20_000), effort=0.3)
    one, three = mapped(spheres, 1)[1], mapped(spheres, 3)[1]
    np.testing.assert_array_equal(one, three)
    ellipsoids = mapped(Search(SITES["dry"], TERRAIN, (200, 20_000), ellipsoids=True, effort=0.3))[1]
    assert (ellipsoids <= one)[np.isfinite(one)].all() and np.nanmin(ellipsoids) < np.nanmin(one)


def test_the_critical_ellipsoid_is_no_higher_than_the_critical_sphere():
    with threads() as workers:
        sphere, ellipsoid = (
            critical_surfaces(
                Search(SITES["strata"], TERRAIN, (1500, 6000), ellipsoids=flag), "bishop", Options(), workers
            )
            for flag in (False, True)
        )
    assert ellipsoid[0].result.fs <= sphere[0].result.fs
    assert [each.result.fs for each in sphere] == sorted(each.result.fs for each in sphere)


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
