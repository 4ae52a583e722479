"""A ground model of triangular facets, from spot heights and breaklines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError, require
from ..geometry.arrays import Array, expand
from ..geometry.fields import Raster
from ..geometry.grid import Grid
from ..geometry.triangulation import constrained_triangles, plane_slopes
from ..limits import VERTICES, check_count
from ..progress import steps

SAME_HEIGHT = 0.01


@dataclass(frozen=True, eq=False)
class GroundModel:
    """`points` has rows of x, y and z; `triangles` has rows of three indices, anticlockwise."""

    points: Array
    triangles: Array

    @property
    def corners(self) -> Array:
        return self.points[self.triangles]

    def centres(self) -> tuple[Array, Array]:
        """x and y of each facet's centre."""
        x, y, _ = self.corners.mean(axis=1).T
        return x, y

    def facets(self) -> tuple[Array, Array, Array]:
        """Plan area, dip and dip direction (degrees; NaN on a level facet)."""
        area, slope_x, slope_y = plane_slopes(self.corners)
        slope = np.hypot(slope_x, slope_y)
        direction = np.where(slope > 1e-9, np.degrees(np.arctan2(-slope_x, -slope_y)) % 360, np.nan)
        return area, np.degrees(np.arctan(slope)), direction

    def raster(self, grid: Grid) -> Raster:
        """The facets' elevation at each cell centre, by scanning each facet's rows."""
        values = np.full(grid.shape, np.nan)
        batches = np.array_split(self.triangles, 1 + len(self.triangles) // 20_000 + values.size // 2_000_000)
        for batch in steps(batches):
            x, y, z = np.moveaxis(self.points[batch], 2, 0)
            row, col = grid.position(x, y)
            _, by_col, by_row = plane_slopes(np.stack([col, row, z], axis=2))
            facet, line = _whole_numbers(row.min(axis=1), row.max(axis=1), grid.rows)
            start, end = row[facet], np.roll(row, -1, axis=1)[facet]
            share = (line[:, None] - start) / np.where(end == start, np.inf, end - start)
            meets = (np.minimum(start, end) - 1e-7 <= line[:, None]) & (line[:, None] <= np.maximum(start, end) + 1e-7)
            crossing = col[facet] + np.clip(share, 0, 1) * (np.roll(col, -1, axis=1) - col)[facet]
            low, high = np.where(meets, crossing, np.inf).min(axis=1), np.where(meets, crossing, -np.inf).max(axis=1)
            span, place = _whole_numbers(low, high, grid.cols)
            facet, line = facet[span], line[span]
            values[line, place] = (
                z[facet, 0] + by_col[facet] * (place - col[facet, 0]) + by_row[facet] * (line - row[facet, 0])
            )
        return Raster(grid, values)


def _whole_numbers(low: Array, high: Array, size: int) -> tuple[Array, Array]:
    """Every whole number from 0 to `size` − 1 in each range, with the range that it belongs to."""
    first, last = np.clip(np.ceil(low - 1e-7), 0, size), np.clip(np.floor(high + 1e-7), -1, size - 1)
    owner, number = expand(np.maximum(last - first + 1, 0).astype(np.intp))
    return owner, first.astype(np.intp)[owner] + number


def ground_model(spots: Array, breaklines: Sequence[Array] = ()) -> GroundModel:
    """Triangulate rows of x, y and z, so that every segment of the breaklines is an edge."""
    points = np.vstack([np.reshape(spots, (-1, 3)), *breaklines])
    check_count("POINTS with BREAKLINES", len(points), VERTICES, "vertices")
    spread = np.linalg.svd(points[:, :2] - points[:, :2].mean(axis=0), compute_uv=False) if len(points) > 2 else [1, 0]
    if not spread[1] > 1e-6 * spread[0]:
        raise InputError(
            "The points are collinear, or fewer than three, so they make no surface. Add points beside the line."
        )
    last = len(spots) + np.cumsum([len(line) for line in breaklines], dtype=np.intp) - 1
    starts = np.setdiff1d(np.arange(len(spots), len(points)), last)

    pairs = (
        require("scipy.spatial")
        .cKDTree(points[:, :2])
        .query_pairs(1e-6 * np.ptp(points[:, :2], axis=0).max(), output_type="ndarray")
    )
    clash = np.flatnonzero(np.abs(points[pairs[:, 0], 2] - points[pairs[:, 1], 2]) > SAME_HEIGHT)
    if clash.size:
        first, second = points[pairs[clash[0]]]
        raise InputError(
            f"Two points at one place have conflicting elevations, {first[2]:.2f} and {second[2]:.2f}. Correct or "
            "remove one; for a vertical step, move its top and foot a little apart.",
            (first[0], first[1]),
        )
    same = np.arange(len(points))
    np.minimum.at(same, pairs[:, 1], pairs[:, 0])
    while np.any(same[same] != same):
        same = same[same]
    distinct, index = np.unique(same, return_inverse=True)
    segments = np.column_stack([index[starts], index[starts + 1]])
    points = points[distinct]
    triangles = constrained_triangles(points, segments[segments[:, 0] != segments[:, 1]], SAME_HEIGHT)
    first, second = (points[triangles[:, corner], :2] - points[triangles[:, 0], :2] for corner in (1, 2))
    twice_area = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    return GroundModel(points, triangles[twice_area > 1e-9 * ((first**2).sum(axis=1) + (second**2).sum(axis=1))])
