"""From the cells' heads to those that a site keeps: at even steps down each stratum, with the water table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import require
from ..geometry.arrays import Array, nearest_known
from ..site.seepage import Seepage
from .cells import Cells
from .conduction import DRAINING
from .links import DRY

_MOST_NODES = 64  # in one stratum
_DAMP = 0.02  # of a cell's height: less water than this on the floor is none


class Profile(NamedTuple):
    """By cell: whether it holds water, and the head at its bottom, its centre and its top."""

    cells: Cells
    is_wet: Array
    bottom: Array
    centre: Array
    top: Array

    @classmethod
    def of(cls, cells: Cells, heads: Array, is_seeping: Array) -> Profile:
        """Above the water, the head is that of the water below, as if at rest. It is not carried far past a contact."""
        every, is_lowest = np.arange(len(cells)), np.diff(cells.tile, prepend=-1) > 0
        is_base = is_lowest | (np.diff(cells.stratum, prepend=-1) != 0)
        is_wet = heads - cells.bottom >= np.where(is_lowest, _DAMP, DRAINING) * cells.thickness
        # Water that stands on a tighter stratum is perched, however little of it there is.
        is_wet[1:] |= (is_base & ~is_lowest & (heads - cells.bottom > _DAMP * cells.thickness))[1:] & is_wet[:-1]
        below = np.maximum.accumulate(every * (is_wet | is_lowest))
        base = cells.ground.contacts[cells.stratum + 1, cells.tile] - cells.height
        at_rest = np.maximum(np.where(is_wet[below], np.minimum(heads[below], heads), DRY), base)
        centre = np.where(is_wet, heads, at_rest)
        bottom, top = centre.copy(), centre.copy()

        lower = np.flatnonzero(~is_lowest[1:] & is_wet[1:])
        upper, resistance = lower + 1, cells.half_resistance
        share = resistance[upper] / (resistance[upper] + resistance[lower])
        bottom[upper] = np.maximum(heads[upper] + share * (heads[lower] - heads[upper]), cells.bottom[upper])
        top[lower] = np.where(is_wet[lower], bottom[upper], top[lower])
        cell, pond = cells.uppermost, cells.ground.pond[cells.ground.has_cells]
        open_air = np.where(is_seeping[cell], cells.top[cell], np.minimum(centre[cell], cells.top[cell]))
        top[cell] = np.where(np.isfinite(pond), pond, open_air)
        return cls(cells, is_wet, bottom, centre, top)

    def at_nodes(self, nodes: Array) -> Array:
        """Nodes by tiles. A stratum that is absent has the head of the level at which it would lie."""
        cells, contacts, found = self.cells, self.cells.ground.contacts, []
        tiles = np.flatnonzero(cells.ground.has_cells)
        for number, count in enumerate(nodes.tolist()):
            top, bottom = contacts[number, tiles], contacts[number + 1, tiles]
            z = np.linspace(top, bottom, count)
            inset = 1e-5 * (top > bottom)
            cell = cells.holding(tiles, np.clip(z, bottom + inset, top - inset))
            found.append(self._within(cell, z))
        values = np.zeros((int(nodes.sum()), cells.tiling.count), np.float32)
        values[:, tiles] = np.vstack(found)
        return values

    def _within(self, cell: Array, z: Array) -> Array:
        """Straight from centre to centre, and to the contacts."""
        cells = self.cells
        offset = np.clip((z - cells.centre[cell]) / (0.5 * cells.thickness[cell]), -1, 1)
        edge = np.where(offset > 0, self.top[cell], self.bottom[cell])
        return self.centre[cell] + np.abs(offset) * (edge - self.centre[cell])

    def table(self) -> Array:
        """By tile: the top of the highest water, or a little below the floor."""
        cells = self.cells
        highest = np.maximum.accumulate(np.where(self.is_wet, np.arange(len(cells)), -1))[cells.uppermost]
        tiles, table = cells.tile[cells.uppermost], cells.ground.contacts[-1] - cells.height
        has_water = highest >= cells.starts[tiles]
        tiles, cell = tiles[has_water], highest[has_water]
        above = np.minimum(cell + 1, cells.starts[tiles + 1] - 1)
        table[tiles] = np.minimum(np.maximum(self.centre[cell], self.top[cell]), cells.top[above])
        return table


def seepage_of(profiles: Sequence[Profile]) -> Seepage:
    """Beyond the model's cells, those that are nearest carry on."""
    thickest = np.max([each.cells.ground.thickness.max(axis=1) / each.cells.height for each in profiles], axis=0)
    nodes = np.clip(np.ceil(thickest).astype(np.intp) * 2 + 1, 3, _MOST_NODES)
    parts = []
    for profile in profiles:
        ground, shape = profile.cells.ground, (profile.cells.tiling.rows, profile.cells.tiling.cols)
        filled, known = _nearest(ground.has_cells.reshape(shape)), _nearest(ground.known.reshape(shape))
        ponds = np.nan_to_num(ground.pond, nan=DRY).reshape(shape)
        # A pond's shore lies somewhere in the next tile.
        ponds = np.where(ponds > DRY, ponds, require("scipy.ndimage").maximum_filter(ponds, 3)).ravel()
        arrays = ground.contacts[:, known], profile.at_nodes(nodes)[:, filled], profile.table()[filled], ponds[known]
        parts.append([*arrays, ground.known.reshape(shape)])
    contacts, heads, table, pond, is_modelled = (np.concatenate(each, axis=-2) for each in zip(*parts))
    return Seepage([each.cells.tiling for each in profiles], contacts, nodes, heads, table, pond, is_modelled)


def _nearest(wanted: Array) -> Array:
    """For each tile, the number of the nearest that is wanted."""
    row, col = nearest_known(~wanted)
    return row * wanted.shape[1] + col
