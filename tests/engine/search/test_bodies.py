"""Screened bodies against the ordinary path, with each part of the site model."""

import numpy as np
import pytest
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.parallel.workers import threads
from slope3d.slope3d_plugin.engine.search.landscape.lowest_bodies import critical_surfaces
from slope3d.slope3d_plugin.engine.search.landscape.stability_map import StabilityMap
from slope3d.slope3d_plugin.engine.search.volume.request import Search
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import ellipsoid_surface
from support.search_sites import FLOOR, SITES, TERRAIN
from support.sweeps import sweep


def mapped(search, count=2):
    found = StabilityMap(search)
    with threads(count) as workers:
        return found, np.concatenate([block.layers["fs"].ravel() for block in found.blocks(workers)])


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
        *sweep(((name, "bishop") for name in SITES), 2),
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
