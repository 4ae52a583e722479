"""Newton's method for the heads at which each cell gives as much water as it gets.

It starts from ground that is full, and drains it: a cell that is dry too soon is wetted again only by its neighbour.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Array
from ..progress import advance
from .equations import Equations
from .links import Flows
from .network import Network

MOST_STEPS = 200
_USUAL_STEPS, _FREE_STEPS = 16, 30
_SETTLED = 1e-3  # m
_UNBALANCED = 1e-5  # of the flow through the model
_ROUNDING = 1e-13  # m
# In one step, a cell keeps this share of its water, and gains no more than these: times it, or of its own thickness.
_KEPT, _GROWTH, _FIRST_WATER = 0.15, 3.0, 0.05
_SHORTER, _LONGER, _SLIGHT = 0.5, 2.0, 1e-4  # the last in m
# Water that is trapped in a hollow has no equation of its own. This share of the tightest cell's conductance holds it.
_INERTIA = 1e-7


class Balanced(NamedTuple):
    """`flow` is by link."""

    heads: Array
    flow: Array
    steps: int
    is_settled: bool


class _Steps:
    """Newton's steps, kept within what is likely.

    A cell that is not full neither empties nor fills at once: its links change too much for one step to know. In a
    model that is slow to settle, a head that swings to and fro across a sill also has its reach shortened.
    """

    def __init__(self, network: Network) -> None:
        cells = network.cells
        self._network, self._equations, self._taken = network, Equations(network), 0
        self.lowest = network.lowest_heads()
        self._highest = max(cells.top.max(), network.outer_heads.max()) + cells.height
        self._inertia = _INERTIA * cells.vertical.min() * cells.tiling.area / cells.height
        self._reach, self._last = np.asarray(np.inf), np.zeros(())

    def after(self, heads: Array, flows: Flows, loss: Array) -> tuple[Array, float]:
        """The next heads, and the most that any would have moved with a full reach."""
        cells, depth, self._taken = self._network.cells, heads - self.lowest, self._taken + 1
        diagonal = self._network.at_cells(flows.by_first, flows.by_second) + self._inertia
        least = self.lowest + _KEPT * np.minimum(depth, cells.thickness)
        most = self.lowest + np.maximum(_GROWTH * depth, _FIRST_WATER * cells.thickness)
        wanted = heads + self._equations.solve(flows, diagonal, -loss)
        step = np.clip(wanted, least, np.where(heads < cells.top, most, self._highest)) - heads
        return heads + (self._within_reach(step) if self._taken > _FREE_STEPS else step), float(np.abs(step).max())

    def _within_reach(self, step: Array) -> Array:
        has_turned = (step * self._last < 0) & (np.abs(self._last) > _SLIGHT)
        self._reach = np.where(has_turned, _SHORTER * np.abs(self._last), _LONGER * self._reach)
        self._last = np.clip(step, -self._reach, self._reach)
        return self._last


def balanced(network: Network) -> Balanced:
    cells, newton = network.cells, _Steps(network)
    heads, change = np.maximum(cells.ground.contacts[0, cells.tile], newton.lowest), np.inf
    noise = _ROUNDING * network.conductance.sum()
    for number in range(MOST_STEPS + 1):
        advance(_share_done(number))
        flows = network.flows(heads)
        loss = network.loss(flows.flow)
        exchanged = np.abs(network.outflows(flows.flow)[2]).sum() + network.recharge.sum()
        is_settled = change < _SETTLED and np.abs(loss).sum() <= _UNBALANCED * exchanged + noise
        if is_settled or number == MOST_STEPS:
            break
        heads, change = newton.after(heads, flows, loss)
    return Balanced(heads, flows.flow, number, bool(is_settled))


def _share_done(steps: int) -> float:
    """Even over the usual number of steps, and then ever slower."""
    usual = 0.9
    return usual * steps / _USUAL_STEPS if steps < _USUAL_STEPS else 1 - (1 - usual) * _USUAL_STEPS / steps
