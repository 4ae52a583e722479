"""Fields: anything that has a value at a point in plan."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, Protocol, Union, runtime_checkable

import numpy as np

from .arrays import Array
from .grid import Grid
from .interpolation import clamped_index, cut, interpolate, nearest, within

Surface = Callable[[Array, Array], Array]  # NaN where it has no value
Field = Union[float, Surface]


@runtime_checkable
class Bounded(Protocol):
    """A surface that knows its extent, so that a gap in it can be told from its outside."""

    def covers(self, x: Array, y: Array) -> Array: ...


@dataclass(frozen=True, eq=False)
class Raster:
    """Values at the cell centres of a grid, NaN where there is none. Calling it interpolates bilinearly."""

    grid: Grid
    values: Array

    def __post_init__(self) -> None:
        if np.shape(self.values) != self.grid.shape:
            raise ValueError(f"The values have the shape {np.shape(self.values)}, but the grid has {self.grid.shape}.")

    def __call__(self, x: Array, y: Array) -> Array:
        return interpolate(self.values, *self.grid.position(x, y))

    def covers(self, x: Array, y: Array) -> Array:
        return within(self.grid.shape, *self.grid.position(x, y))

    def cropped(self, margin: int = 0) -> Raster:
        """The smallest window that holds every value, with `margin` empty cells around it."""
        known = np.isfinite(self.values)
        rows, cols = np.flatnonzero(known.any(axis=1)), np.flatnonzero(known.any(axis=0))
        row, col = int(rows[0]) - margin, int(cols[0]) - margin
        shape = int(rows[-1]) + 1 + margin - row, int(cols[-1]) + 1 + margin - col
        return Raster(self.grid.window(row, col, *shape), cut(self.values, row, col, shape))


@dataclass(frozen=True, eq=False)
class Steps:
    """A raster read without interpolation, for classes and material properties."""

    raster: Raster

    def __call__(self, x: Array, y: Array) -> Array:
        return nearest(self.raster.values, *self.raster.grid.position(x, y))


@dataclass(frozen=True, eq=False)
class Below:
    """The surface that lies a `depth` below the ground."""

    ground: Surface
    depth: Field

    def __call__(self, x: Array, y: Array) -> Array:
        return self.ground(x, y) - Points(x, y).sample(self.depth)


def is_exact(field: Field) -> bool:
    """Whether a field is drawn lines, whose grid only says where it is."""
    return bool(getattr(field, "is_exact", False))


def cell_size(field: Field) -> float:
    """That of the raster behind a field; 0 if it is a number, a formula or drawn lines."""
    grid = getattr(field.depth if isinstance(field, Below) else field, "grid", None)
    return 0.0 if grid is None or is_exact(field) else float(grid.cell)


def on_grid(field: Field, grid: Grid) -> Array:
    """A field's values at every cell of a grid. The result may be a view: do not write to it."""
    raster = field.raster if isinstance(field, Steps) else field
    if isinstance(raster, Raster):
        offset = raster.grid.offset_of(grid)
        if offset is not None:
            row, col = offset
            part = raster.values[max(row, 0) : row + grid.rows, max(col, 0) : col + grid.cols]
            whole = row >= 0 and col >= 0 and part.shape == grid.shape
            return np.asarray(part if whole else cut(raster.values, row, col, grid.shape), dtype=float)
    if isinstance(field, Raster):
        return _resampled(field, grid)
    return np.broadcast_to(field(*grid.centres()) if callable(field) else float(field), grid.shape)


def _resampled(raster: Raster, grid: Grid) -> Array:
    """`interpolate` onto a grid, one axis at a time, which is several times quicker."""
    row, col = raster.grid.position(*grid.centre(np.arange(grid.rows), np.arange(grid.cols)))
    values = np.asarray(raster.values, dtype=float)
    for position, size in ((row, raster.grid.rows), (col, raster.grid.cols)):
        first = clamped_index(position, max(size - 2, 0))
        share = np.where(np.abs(position - 0.5 * (size - 1)) > 0.5 * size + 1e-6, np.nan, position - first)[:, None]
        values = (values[first] * (1 - share) + values[np.minimum(first + 1, size - 1)] * share).T
    values = np.ascontiguousarray(values)
    if np.isnan(raster.values).any():
        rows, cols = np.nonzero(np.isnan(values))
        values[rows, cols] = interpolate(raster.values, row[rows], col[cols])
    return values


@dataclass(frozen=True, eq=False)
class Points:
    """Places in plan. Where they are cell centres, `cells` lets rasters be read without interpolation."""

    x: Array
    y: Array
    cells: tuple[Grid, Array] | None = None  # the grid, and a mask of the cells in row order

    @classmethod
    def on(cls, grid: Grid) -> Points:
        """Every cell's centre, in row order."""
        x, y = grid.centres()
        return cls(np.ravel(x), np.ravel(y), (grid, np.ones(grid.shape, dtype=bool)))

    def sample(self, field: Field) -> Array:
        """The field at each point; a number stays a single number."""
        if not callable(field):
            return np.asarray(float(field))
        if self.cells is not None and isinstance(field, Raster):
            return on_grid(field, self.cells[0])[self.cells[1]]
        return np.asarray(field(self.x, self.y), dtype=float)
