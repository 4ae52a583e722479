import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from slope3d import Grid, InputError, Raster, Site
from slope3d.slope3d_plugin.engine.geometry.fields import on_grid
from slope3d.slope3d_plugin.engine.geometry.poisson import Poisson
from slope3d.slope3d_plugin.engine.geometry.polygons import contains, coverage, parts, polygon, ring_area, trace
from slope3d.slope3d_plugin.engine.surfaces.ground_model import ground_model
from slope3d.slope3d_plugin.engine.surfaces.sweep import station_offset
from support.bodies import SOIL, slide_of

seeds = st.integers(0, 10_000)
GRID = Grid(-10, 10, 0.5, 40, 40)


@given(seeds)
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


@given(seeds)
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


def test_a_vertical_step_is_not_base():
    slide = slide_of(Site(lambda x, y: -x / 2, [SOIL]), lambda x, y: -x / 2 - np.where(y > 0, 2, 9), 0.5, 10)
    assert slide.body.bases.true_area.sum() == pytest.approx(400 * np.hypot(1, 0.5))
    assert "vertical steps" in " ".join(slide.warnings())


def test_the_membrane_under_an_ellipse_is_a_paraboloid():
    angle, grid = np.linspace(0, 2 * np.pi, 400, endpoint=False), Grid(-10, 10, 0.1, 200, 200)
    rings = polygon(np.column_stack([9 * np.cos(angle), 5 * np.sin(angle)]))
    mask = contains(rings, *grid.centres())
    x, y = (each[mask] for each in grid.centres())
    poisson = Poisson(rings, grid, mask)
    np.testing.assert_allclose(poisson.bubble(), 1 - (x / 9) ** 2 - (y / 5) ** 2, atol=1e-3)
    np.testing.assert_allclose(poisson.membrane(lambda x, y: x * y), x * y, atol=1e-3)


def test_stations_do_not_jump_inside_a_bend():
    x = np.linspace(-20, 60, 2001)
    station, _ = station_offset(np.array([[-10.0, 0], [20, 0], [45, 15]]), x, np.full(x.size, 8.0))
    assert np.abs(np.diff(station)).max() < 0.1


@given(seeds, st.booleans())
def test_breaklines_are_edges_and_a_plane_is_exact(seed, on_lattice):
    random = np.random.default_rng(seed)

    def plane(points):
        return np.column_stack([points, 7 + 0.3 * points[:, 0] - 0.8 * points[:, 1]])

    spots = np.vstack(
        [
            random.integers(-10, 11, (150, 2)) if on_lattice else random.uniform(-10, 10, (150, 2)),
            [[-10, -10], [10, -10], [10, 10], [-10, 10]],
        ]
    )
    lines = [
        np.column_stack([[-9, random.uniform(-5, 5), 9], level + random.uniform(-1, 1, 3)]) for level in (-6, -2, 6)
    ] + [np.array([[-8, 2], [8, 2]])]
    model = ground_model(plane(spots), [plane(line) for line in lines])
    area, dip, direction = model.facets()
    assert area.min() > 0 and area.sum() == pytest.approx(400)
    np.testing.assert_allclose(dip, np.degrees(np.arctan(np.hypot(0.3, 0.8))))
    np.testing.assert_allclose(direction, np.degrees(np.arctan2(-0.3, 0.8)) % 360)
    np.testing.assert_allclose(
        model.raster(GRID).values, 7 + 0.3 * GRID.centres()[0] - 0.8 * GRID.centres()[1], atol=1e-9
    )
    start, end = model.corners[:, :, :2].reshape(-1, 2), np.roll(model.corners, 1, axis=1)[:, :, :2].reshape(-1, 2)
    for first, last in (pair for line in lines for pair in zip(line, line[1:])):
        length = np.hypot(*(last - first))
        on_it = [np.hypot(*(each - first).T) + np.hypot(*(each - last).T) < length + 1e-13 for each in (start, end)]
        assert np.hypot(*(end - start)[on_it[0] & on_it[1]].T).sum() == pytest.approx(2 * length)


SQUARE = np.array([[0, 0, 1], [10, 0, 1], [10, 10, 1], [0, 10, 1.0]])


@pytest.mark.parametrize(
    ("spots", "lines", "cause"),
    [
        ([[0, 0, 1], [1, 1, 2], [3, 3, 1]], [], "collinear"),
        ([[0, 0, 1], [1, 1, 2]], [], "fewer than three"),
        ([*SQUARE, [0, 0, 2]], [], "conflicting"),
        (SQUARE, [[[1, 1, 1], [9, 9, 1]], [[1, 9, 2], [9, 2, 2]]], "cross"),
        ([*SQUARE, [5, 5, 3]], [[[1, 1, 1], [9, 9, 1]]], "lies on a breakline"),
    ],
)
def test_bad_ground_data_is_refused(spots, lines, cause):
    with pytest.raises(InputError, match=cause):
        ground_model(np.array(spots, float), [np.array(line, float) for line in lines])
