"""Polygons, rasters and membranes against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from slope3d import Grid, Raster
from slope3d.slope3d_plugin.engine.geometry.fields import on_grid
from slope3d.slope3d_plugin.engine.geometry.poisson import Poisson
from slope3d.slope3d_plugin.engine.geometry.polygons import contains, coverage, parts, polygon, ring_area, trace

GRID = Grid(-10, 10, 0.5, 40, 40)


@given(st.integers(0, 10_000))
def test_coverage_sums_to_the_polygons_area(seed):
    random = np.random.default_rng(seed)
    angle, radius = np.linspace(0, 2 * np.pi, 12, endpoint=False), random.uniform(4, 9.9, 12)
    rings = polygon(
        np.column_stack([radius * np.cos(angle), radius * np.sin(angle)]), np.array([[-1, -1], [1.3, -1], [0, 2.2]])
    )
    share = coverage(rings, GRID)
    assert share.sum() * 0.25 == pytest.approx(sum(map(ring_area, rings)))
    assert contains(rings, *GRID.centres())[share == 1].all() and not contains(rings, *GRID.centres())[share == 0].any()


def test_coverage_of_a_polygon_larger_than_the_grid():
    assert coverage(polygon(np.array([[-99, -99], [0.25, -99], [0.25, 99], [-99, 99]])), GRID).sum() == 40 * 20.5


@given(st.integers(0, 10_000))
def test_a_traced_mask_holds_exactly_its_own_cells(seed):
    mask = np.random.default_rng(seed).random(GRID.shape) < 0.6
    rings = trace(mask, GRID)
    x, y = GRID.centres()
    assert np.array_equal(contains(rings, x, y + 1e-6), mask)
    assert sum(map(len, parts(rings))) == len(rings)


def test_both_ways_of_interpolating_reproduce_a_plane_to_the_rasters_edge():
    raster, fine = Raster(GRID, 3 + 2 * GRID.centres()[0] - GRID.centres()[1]), Grid(-10.3, 10, 0.1, 200, 203)
    x, y = fine.centres()
    expected = np.where(x < -10, np.nan, 3 + 2 * x - y)
    np.testing.assert_allclose(raster(x, y), expected, atol=1e-9)
    np.testing.assert_allclose(on_grid(raster, fine), expected, atol=1e-9)


def test_the_membrane_under_an_ellipse_is_a_paraboloid():
    angle, grid = np.linspace(0, 2 * np.pi, 400, endpoint=False), Grid(-10, 10, 0.1, 200, 200)
    rings = polygon(np.column_stack([9 * np.cos(angle), 5 * np.sin(angle)]))
    mask = contains(rings, *grid.centres())
    x, y = (each[mask] for each in grid.centres())
    poisson = Poisson(rings, grid, mask)
    np.testing.assert_allclose(poisson.bubble(), 1 - (x / 9) ** 2 - (y / 5) ** 2, atol=1e-3)
    np.testing.assert_allclose(poisson.membrane(lambda x, y: x * y), x * y, atol=1e-3)
