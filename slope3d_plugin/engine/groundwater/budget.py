"""Where the water comes from, and where it goes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Array
from ..site.flow_conditions import POND, Drain, FixedHead
from .cells import THINNEST
from .conduction import DRAINING
from .network import Network
from .surface import SEEPAGE_FACES

RECHARGE = "Recharge"
_STILL = 1e-9  # m: a difference in head that is only rounding


class Exchange(NamedTuple):
    """What a fixed head, a drain or the ground's surface gives to the model and takes from it (m³/s)."""

    inflow: float
    outflow: float


class Budget(NamedTuple):
    """`exchanges` are by owner, of those that reach the model.

    By tile, `seeping` is what leaves the ground (m³/s), between the two rows of `exit_levels`.
    """

    exchanges: dict[object, Exchange]
    seeping: Array
    exit_levels: Array
    is_seeping: Array  # by cell

    @property
    def drained(self) -> float:
        return sum((each.outflow for owner, each in self.exchanges.items() if isinstance(owner, Drain)), 0.0)

    @property
    def highest_exit(self) -> float | None:
        return float(self.exit_levels[1, self.seeping > 0].max()) if self.seeping.any() else None

    @property
    def inflow(self) -> float:
        return sum(each.inflow for each in self.exchanges.values())

    @property
    def outflow(self) -> float:
        return sum(each.outflow for each in self.exchanges.values())

    @property
    def imbalance(self) -> float:
        """As a share of the flow."""
        return abs(self.inflow - self.outflow) / max(self.inflow, self.outflow) if self.inflow or self.outflow else 0.0


def described(owner: object) -> tuple[str, str]:
    """The name and the type of what gives or takes water."""
    if isinstance(owner, (Drain, FixedHead)):
        return owner.name, owner.type or "boundary"
    return str(owner), {RECHARGE: "recharge", SEEPAGE_FACES: "seepage"}.get(str(owner), "pond")


def budget_of(network: Network, heads: Array, flow: Array) -> Budget:
    cells = network.cells
    cell, place, leaving = network.outflows(flow)
    is_flowing = np.abs(leaving) > _STILL * network.conductance[~network.is_inner]
    exchanges = _by_owner(network, place, leaving if is_flowing.any() else 0 * leaving)
    # Rain on ground that is full runs off: it neither enters nor seeps out.
    is_to_air = place == network.owners.index(SEEPAGE_FACES)
    to_air = np.bincount(cell, leaving * is_to_air * is_flowing.any(), len(cells))
    net = np.bincount(cells.tile, to_air - network.recharge, cells.tiling.count)
    exchanges[SEEPAGE_FACES] = Exchange(0.0, float(np.maximum(net, 0).sum()))
    if network.recharge.any():
        exchanges[RECHARGE] = Exchange(float(np.maximum(-net, 0).sum()), 0.0)

    # Above its own head, a wall is a seepage face too.
    is_wall = np.array([isinstance(each, FixedHead) and each.type != POND for each in network.owners])[place]
    sill, height = network.outer_openings()
    is_wetted = heads[cell] - sill > DRAINING * height
    is_exit = (leaving > 0) & is_wetted & is_flowing & (is_to_air | (is_wall & (sill >= network.outer_heads[place])))
    from_walls = np.bincount(cells.tile[cell], leaving * (is_exit & is_wall), cells.tiling.count)
    wetted = np.where(height > THINNEST, np.minimum(heads[cell], sill + height), cells.top[cell])
    levels = np.array([np.full(cells.tiling.count, np.inf), np.full(cells.tiling.count, -np.inf)])
    np.minimum.at(levels[0], cells.tile[cell[is_exit]], sill[is_exit])
    np.maximum.at(levels[1], cells.tile[cell[is_exit]], wetted[is_exit])
    return Budget(exchanges, (np.maximum(net, 0) + from_walls) * np.isfinite(levels[0]), levels, to_air > 0)


def _by_owner(network: Network, place: Array, leaving: Array) -> dict[object, Exchange]:
    given, taken = (np.bincount(place, np.maximum(way * leaving, 0), len(network.owners)) for way in (-1, 1))
    exchanges: dict[object, Exchange] = {}
    for number in np.unique(place).tolist():
        inflow, outflow = exchanges.get(network.owners[number], (0.0, 0.0))
        exchanges[network.owners[number]] = Exchange(inflow + float(given[number]), outflow + float(taken[number]))
    return exchanges
