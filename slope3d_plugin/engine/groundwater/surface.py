"""Where the ground meets air or a pond: seepage faces, and recharge.

A sloping ground is a stair of treads and risers. It starts to seep when the water below flows parallel to it, and so
when the pressure at a depth d is d·Kv / (Kv + Kh·slope²).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import Array
from .cells import THINNEST, Ground
from .conduction import Faces
from .links import DRY, Links
from .network import Wiring

SEEPAGE_FACES = "Seepage faces"
SHORE = 0.01  # m: water that stands no further below the ground still covers it


def wire_surface(wiring: Wiring, faces: Sequence[Faces], pond_places: Array, rate: float) -> Array:
    """This gives each cell's recharge (m³/s). `pond_places` is by tile, and −1 where there is no pond."""
    air, slope_square = wiring.outside(SEEPAGE_FACES, DRY), _slope_square(wiring.cells.ground)
    for each in faces:
        _wire_risers(wiring, each, pond_places, air, slope_square)
    return _wire_treads(wiring, pond_places, air, slope_square, rate)


def _slope_square(ground: Ground) -> Array:
    """The gentler of the slopes to either side, so that a cliff does not tilt the ground beside it."""
    levels = np.where(ground.known, ground.contacts[0], np.nan).reshape(ground.tiling.rows, -1)
    total = np.zeros(levels.shape)
    for axis, side in zip((1, 0), ground.tiling.sides):
        behind, ahead = np.diff(levels, axis=axis, prepend=np.nan), np.diff(levels, axis=axis, append=np.nan)
        total += np.nan_to_num(np.fmin(np.abs(behind), np.abs(ahead)) / side) ** 2
    return total.ravel()


def _wire_treads(wiring: Wiring, pond_places: Array, air: Array, slope_square: Array, rate: float) -> Array:
    cells, cell = wiring.cells, wiring.cells.uppermost
    tile, depth, top = cells.tile[cell], 0.5 * cells.thickness[cell], cells.top[cell]
    conductance, is_ponded = cells.tiling.area / cells.half_resistance[cell], pond_places[tile] >= 0
    bed = np.fmin(top, cells.ground.pond[tile]) - THINNEST
    wiring.falling.append(Links.of(pond_places[tile], cell, conductance, bed, THINNEST, depth).take(is_ponded))

    # The ground takes no more than its permeability, and less as it fills: the rest runs off over a lowered sill.
    taken = np.minimum(rate / cells.vertical[cell], 1.0) * ~is_ponded
    flatness = 1 / (1 + slope_square[tile] * cells.horizontal[cell] / cells.vertical[cell])
    sill = cells.centre[cell] + depth * flatness * (1 - taken)
    wiring.falling.append(Links.of(cell, air, conductance, sill, 0.0, 0.0).take(~is_ponded))
    recharge = np.zeros(len(cells))
    recharge[cell] = taken * cells.vertical[cell] * cells.tiling.area
    return recharge


def _wire_risers(wiring: Wiring, faces: Faces, pond_places: Array, air: Array, slope_square: Array) -> None:
    cells, ground = wiring.cells, wiring.cells.ground
    levels = ground.contacts[0]
    is_falling = levels[faces.first] > levels[faces.second]
    upper, lower = np.where(is_falling, [faces.first, faces.second], [faces.second, faces.first])
    face, cell = cells.under(upper)
    sill, top = np.maximum(cells.bottom[cell], levels[lower][face]), np.minimum(cells.top[cell], faces.cut[face])
    exposed = top - sill > THINNEST
    upper, lower, cell, sill, top = (
        upper[face[exposed]],
        lower[face[exposed]],
        cell[exposed],
        sill[exposed],
        top[exposed],
    )
    resistance = faces.length * ground.level_resistivity(upper, lower, 0.5 * (sill + top))
    conductance = (top - sill) * faces.width / resistance

    is_ponded = ground.pond[lower] > sill
    wiring.level.append(Links.of(cell, pond_places[lower], conductance, sill, top - sill, 0.0).take(is_ponded))
    steepness = np.maximum(((levels[upper] - levels[lower]) / faces.length) ** 2, slope_square[upper])
    flatness = 1 / (1 + steepness * cells.horizontal[cell] / cells.vertical[cell])
    raised = sill + flatness * (levels[upper] - sill)
    wiring.level.append(Links.of(cell, air, conductance, raised, (1 - flatness) * (top - sill), 0.0).take(~is_ponded))
