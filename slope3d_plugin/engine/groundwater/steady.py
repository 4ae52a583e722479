"""Steady flow through a site, from its conditions to its heads and flows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, NoSolutionError
from ..geometry.arrays import Array
from ..progress import stage, steps
from ..site.flow_conditions import POND, FlowConditions
from ..site.seepage import Seepage, permeabilities_of
from .balancing import balanced
from .budget import Budget, budget_of
from .cells import Cells, Ground
from .conduction import dipping_links, faces_of, level_links, vertical_links
from .drains import wire_drain
from .extent import Extent
from .fixed_heads import settled, wire_head, wire_ponds, with_ponds
from .network import Network, Wiring
from .profiles import Profile, seepage_of
from .surface import SHORE, wire_surface

MM_A_YEAR = 1e-3 / (365.25 * 86_400)  # m/s
_OTHER_GROUND = 10  # times a model's tolerance
_CLOSED = 1e-3  # the share of the flow within which what enters must leave
_WIRED = 0.12  # of the time


@dataclass(frozen=True, eq=False)
class Model:
    """One tiling, solved."""

    cells: Cells
    steps: int
    budget: Budget
    profile: Profile


@dataclass(frozen=True, eq=False)
class SteadyFlow:
    """A model for each section, or one in 3D. In `conditions`, each polygon of HEADS has its type."""

    extent: Extent
    conditions: FlowConditions
    models: Sequence[Model]
    seepage: Seepage

    @property
    def main(self) -> Model:
        """That with the greatest flow."""
        return max(self.models, key=lambda each: each.budget.inflow)

    @property
    def imbalance(self) -> float:
        return max(each.budget.imbalance for each in self.models)

    def water_table(self, x: Array, y: Array) -> Array:
        """NaN where the ground is dry to the floor, and away from the model."""
        seepage, ground = self.seepage, self.extent.site.ground
        level = seepage.water_table(ground)(x, y)
        is_own = np.abs(seepage.ground_at(x, y) - ground(x, y)) < _OTHER_GROUND * seepage.tolerance
        is_known = seepage.covers(x, y) & (is_own | (not seepage.is_2d or seepage.alignment is not None))
        return np.where(is_known & (level >= np.minimum(seepage.floor_at(x, y), ground(x, y))), level, np.nan)


def steady_flow(
    extent: Extent, conditions: FlowConditions, size: float | None = None, height: float | None = None
) -> SteadyFlow:
    """`size` and `height` are those of the cells."""
    extent = extent.with_floor()
    tilings, height = extent.sized(size, height)
    grounds = [extent.ground_on(each) for each in tilings]
    conditions = replace(conditions, heads=[settled(each, grounds) for each in conditions.heads])
    models = [_solved(extent, conditions, each, height) for each in steps(grounds)]
    seepage = replace(
        seepage_of([each.profile for each in models]), permeabilities=permeabilities_of(extent.site.materials)
    )
    return SteadyFlow(extent, conditions, models, seepage)


def _solved(extent: Extent, conditions: FlowConditions, ground: Ground, height: float) -> Model:
    with stage(0.0, _WIRED):
        network = _network(extent, conditions, ground, height)
    _check_open(network, conditions)
    with stage(_WIRED, 1.0):
        balance = balanced(network)
    budget = budget_of(network, balance.heads, balance.flow)
    if not balance.is_settled or budget.imbalance > _CLOSED:
        raise NoSolutionError(
            f"The heads did not converge in {balance.steps} steps, so no site is written. Try another CELL_SIZE, or "
            "bring the least and the greatest permeability closer: a ratio of 100,000 already acts as a barrier."
        )
    return Model(network.cells, balance.steps, budget, Profile.of(network.cells, balance.heads, budget.is_seeping))


def _network(extent: Extent, conditions: FlowConditions, ground: Ground, height: float) -> Network:
    ground, pond_owners = with_ponds(ground, conditions.heads)
    wiring, cuts = Wiring(ground.cut(height)), np.full((2, ground.tiling.count), np.inf)
    for head in conditions.heads:
        if head.type != POND:
            wire_head(wiring, head, cuts)
    for drain in conditions.drains:
        wire_drain(wiring, drain, extent.site.ground, cuts)
    faces = list(faces_of(ground, cuts))
    wiring.falling.append(vertical_links(wiring.cells))
    for each in faces:
        wiring.level.append(level_links(wiring.cells, each))
        wiring.falling += dipping_links(wiring.cells, each)
    ponds = wire_ponds(wiring, conditions.heads, pond_owners)
    return wiring.network(wire_surface(wiring, faces, ponds, conditions.recharge * MM_A_YEAR))


def _check_open(network: Network, conditions: FlowConditions) -> None:
    """Water needs a way in, and a way out."""
    cells = network.cells
    cell, place, _ = network.outflows(network.conductance)
    has_heads = np.any(network.outer_heads[place] > cells.bottom[cell])
    if not (has_heads or conditions.recharge):
        raise InputError(
            "No water enters the model: no pond and none of HEADS reaches it above its floor, and RECHARGE is 0. Give "
            "one of them, and check that HEADS has the right CRS and levels."
        )
    has_outlet = any(not isinstance(network.owners[each], str) for each in np.unique(place).tolist())
    if not (has_heads or has_outlet) and np.ptp(cells.top[cells.uppermost]) < SHORE:
        raise InputError(
            "The model has no outlet: its edges are closed, and its ground is level, so RECHARGE would only fill it. "
            "Give HEADS where water leaves, such as a river or a ditch; or DRAINS."
        )
