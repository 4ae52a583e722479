"""Ground models and swept lines."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from slope3d import Grid, InputError
from slope3d.slope3d_plugin.engine.surfaces.ground_model import ground_model
from slope3d.slope3d_plugin.engine.surfaces.sweep import station_offset


def test_stations_do_not_jump_inside_a_bend():
    x = np.linspace(-20, 60, 2001)
    station, _ = station_offset(np.array([[-10.0, 0], [20, 0], [45, 15]]), x, np.full(x.size, 8.0))
    assert np.abs(np.diff(station)).max() < 0.1


@given(st.integers(0, 10_000), st.booleans())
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
    grid = Grid(-10, 10, 0.5, 40, 40)
    area, dip, direction = model.facets()
    assert area.min() > 0 and area.sum() == pytest.approx(400)
    np.testing.assert_allclose(dip, np.degrees(np.arctan(np.hypot(0.3, 0.8))))
    np.testing.assert_allclose(direction, np.degrees(np.arctan2(-0.3, 0.8)) % 360)
    np.testing.assert_allclose(
        model.raster(grid).values, 7 + 0.3 * grid.centres()[0] - 0.8 * grid.centres()[1], atol=1e-9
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
