"""Finding the bodies that a slip surface cuts out of the ground."""

from __future__ import annotations

import numpy as np

from ..errors import InputError, refuse_where, require
from ..geometry.arrays import FLOAT32_ROUNDING, Array
from ..geometry.fields import Bounded, Raster, Surface, on_grid
from ..geometry.polygons import Rings, contains, coverage, neighbourhood
from ..site.sampling import GROUND_GAP
from .shape import FEW_COLUMNS, Body

NOT_BELOW_GROUND = (
    "SLIP_SURFACE is nowhere below the ground{}. Check that it has the DEM's vertical datum and unit, and that "
    "SLIP_KIND says whether it holds elevations or depths."
)
_SPECK_COLUMNS = 30
_SPECK_SHARE = 0.002


def sliver_depth(deepest: float, elevation: float) -> float:
    """The depth below which a cell is rounding, from Float32 or from a text grid, and not body."""
    return max(FLOAT32_ROUNDING * elevation, min(1e-3 * deepest, 0.01))


def below_ground(ground: Array, base: Array) -> Array:
    """The cells in which `base` lies below `ground` by more than rounding."""
    depth = ground - base
    deepest = float(np.fmax.reduce(depth, axis=None, initial=0.0))
    highest = max(np.fmax.reduce(ground, axis=None, initial=0.0), -np.fmin.reduce(ground, axis=None, initial=0.0))
    return depth > sliver_depth(deepest, float(highest))


def find_bodies(ground: Surface, slip: Raster, outline: Rings | None = None, *, holes_only: bool = False) -> list[Body]:
    """The bodies above a slip surface, largest first: all that lies in `outline`, or each connected one.

    Specks too small to have a slope of their own are left out, and the largest body notes it. With `holes_only`,
    NoData in the ground is taken as its edge unless the grid encloses it.
    """
    top = on_grid(ground, slip.grid)
    member = below_ground(top, slip.values)
    share = None
    if outline is not None:
        share = coverage(outline, slip.grid)
        cut_cells = (share > 0) & (share < 1)
        centre_inside = share == 1
        centre_inside[cut_cells] = contains(outline, *slip.grid.centre(*np.nonzero(cut_cells)))
        if not centre_inside.any():
            raise InputError("OUTLINE holds no cell of the slip surface. Check its place, or set a smaller CELL_SIZE.")
        member &= centre_inside
    if isinstance(ground, Bounded) and np.isnan(top).any():
        wanted = np.isnan(top) if share is None else share > 0.5
        if holes_only:
            wanted &= require("scipy.ndimage").binary_fill_holes(np.isfinite(top))
        _refuse_gaps(ground, top, slip, member, wanted)
    if not member.any():
        raise InputError(NOT_BELOW_GROUND.format("" if outline is None else " within OUTLINE"))
    if outline is not None:
        body = Body(ground, Raster(slip.grid, np.where(member, slip.values, np.nan)), outline, share)
        missing = float(np.mean(np.isnan(slip.values[centre_inside])))
        if missing > 0.1:
            body.notes.append(
                f"SLIP_SURFACE has no value below the ground in {missing:.0%} of OUTLINE; that part is not in the body."
            )
        return [body]
    return _connected_bodies(ground, slip, member, top)


def _refuse_gaps(ground: Bounded, top: Array, slip: Raster, member: Array, wanted: Array) -> None:
    """Refuse NoData in the DEM that the body runs under. One that it only grazes, or the DEM's edge, is a warning."""
    gap = np.isnan(top) & np.isfinite(slip.values) & wanted
    if member.any():
        depth = np.where(member, top - slip.values, 0.0)
        gap &= neighbourhood(depth > 0.05 * depth.max())
    x, y = slip.grid.centre(*np.nonzero(gap))
    refuse_where(ground.covers(x, y), x, y, GROUND_GAP)


def _connected_bodies(ground: Surface, slip: Raster, member: Array, top: Array) -> list[Body]:
    ndimage = require("scipy.ndimage")
    labels, count = ndimage.label(member, np.ones((3, 3)))
    if count == 1:
        return [Body(ground, Raster(slip.grid, np.where(member, slip.values, np.nan)))]
    cells = np.bincount(labels[member], minlength=count + 1)[1:]
    sizes = np.bincount(labels[member], (top - slip.values)[member], count + 1)[1:]
    kept = (sizes >= _SPECK_SHARE * sizes.max()) & (cells >= min(_SPECK_COLUMNS, cells[np.argmax(sizes)]))
    kept |= cells >= FEW_COLUMNS
    windows = ndimage.find_objects(labels)
    bodies = []
    for number in np.argsort(-sizes, kind="stable"):
        if kept[number]:
            rows, cols = windows[number]
            values = np.where(labels[rows, cols] == number + 1, slip.values[rows, cols], np.nan)
            bodies.append(Body(ground, Raster(slip.grid.window(rows.start, cols.start, *values.shape), values)))
    if not kept.all():
        bodies[0].notes.append(
            f"{int((~kept).sum())} detached specks, {sizes[~kept].sum() / sizes.sum():.2%} of the volume, are too "
            "small to analyse and were left out. To analyse one, give it an OUTLINE."
        )
    return bodies
