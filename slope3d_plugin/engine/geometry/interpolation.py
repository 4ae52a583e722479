"""Reading an array of cells at fractional rows and columns."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import require
from .arrays import Array


def cut(values: Array, row: int, col: int, shape: tuple[int, int], fill: float = np.nan) -> Array:
    """A copy of a window of `values`, with `fill` where it reaches outside."""
    result = np.full(shape, fill, dtype=np.result_type(values.dtype, np.min_scalar_type(fill)))
    top, left = max(row, 0), max(col, 0)
    bottom, right = min(row + shape[0], values.shape[0]), min(col + shape[1], values.shape[1])
    if bottom > top and right > left:
        result[top - row : bottom - row, left - col : right - col] = values[top:bottom, left:right]
    return result


def within(shape: tuple[int, ...], row: Array, col: Array) -> Array:
    """Whether fractional positions lie on an array of cells, its outer edge included."""
    edge = 0.5 + 1e-6
    return (row >= -edge) & (row <= shape[0] - 1 + edge) & (col >= -edge) & (col <= shape[1] - 1 + edge)


def nearest(values: Array, row: Array, col: Array, fill: float = np.nan) -> Array:
    """The value of the cell that holds each position; `fill` outside."""
    rows, cols = values.shape
    flat = clamped_index(row + 0.5, rows - 1) * cols + clamped_index(col + 0.5, cols - 1)
    return np.where(within(values.shape, row, col), values.ravel()[flat], fill)


def clamped_index(position: Array, last: int) -> Array:
    return np.fmin(np.fmax(position, 0), last).astype(np.intp)


def _corners(shape: tuple[int, ...], row: Array, col: Array) -> list[tuple[Array, Array]]:
    """Flat index and bilinear weight of the four cells around each position."""
    rows, cols = shape
    top, left = clamped_index(row, max(rows - 2, 0)), clamped_index(col, max(cols - 2, 0))
    down, right = row - top, col - left
    first, below, beside = top * cols + left, cols * (rows > 1), int(cols > 1)
    both = down * right
    return [
        (first, 1 - down - right + both),
        (first + beside, right - both),
        (first + below, down - both),
        (first + (below + beside), both),
    ]


def bilinear(layers: list[Array], row: Array, col: Array) -> list[Array]:
    """Interpolate arrays of one shape. NaN wherever one of the four cells is NaN; no check of the extent."""
    corners = _corners(layers[0].shape, row, col)
    results = []
    for values in layers:
        flat = values.ravel()
        total = flat[corners[0][0]] * corners[0][1]
        for index, weight in corners[1:]:
            total += flat[index] * weight
        results.append(total)
    return results


def interpolate(values: Array, row: Array, col: Array) -> Array:
    """Bilinear values at fractional positions; NaN exactly where the cell that holds the position is NaN."""
    row, col = np.broadcast_arrays(row, col)
    shape, row, col = row.shape, row.ravel(), col.ravel()
    (result,) = bilinear([values], row, col)
    rows, cols = values.shape
    doubtful = np.flatnonzero(np.isnan(result) | (row < -0.5) | (row > rows - 0.5) | (col < -0.5) | (col > cols - 0.5))
    if doubtful.size:
        row, col = row[doubtful], col[doubtful]
        total, share = np.zeros(doubtful.size), np.full(doubtful.size, 1e-300)
        for index, weight in _corners(values.shape, np.clip(row, 0, rows - 1), np.clip(col, 0, cols - 1)):
            corner = values.ravel()[index]
            total += np.nan_to_num(corner) * weight
            share += np.isfinite(corner) * weight
        result[doubtful] = np.where(np.isnan(nearest(values, row, col)), np.nan, total / share)
    return result.reshape(shape)


def between_nodes(values: Array, *positions: Array) -> Array:
    """Linear along every axis, at fractional indices. Beyond the ends, the nearest value holds."""
    places: Any = np.array(np.broadcast_arrays(*positions))
    found = require("scipy.ndimage").map_coordinates(values, places.reshape(len(places), -1), order=1, mode="nearest")
    return found.reshape(places.shape[1:])  # type: ignore[no-any-return]
