"""What each support did, in words and totals."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..body.supported import Holding, State
from ..geometry.arrays import Array
from ..site.checks.supports import named
from ..site.description import Site
from ..site.supports.support import Support

HOLDS = "holds"
_IDLE = {
    State.PUSHED: "the slide would push on it",
    State.TOO_SHORT: "it ends within the body",
    State.OFF_BODY: "it is not on the body",
}
_NO_FORCE = "its limit is 0"
_SHORT_TOE, _SHORT_HEAD = 0.25, 0.1  # of a pile's length
_NOTABLE = 0.1  # of all that are crossed


class Outcome(NamedTuple):
    """Of one support, or of all in a row. `force` is the mean for each that is crossed, and `total` their sum."""

    support: Support
    number: int = 1
    state: State = State.OFF_BODY
    crossed: float = 0.0
    total: float = 0.0
    distance: float | None = None
    head: Array | None = None
    point: Array | None = None
    tip: Array | None = None

    @property
    def force(self) -> float:
        return self.total / self.crossed if self.crossed else 0.0

    @property
    def limit(self) -> str:
        return "" if self.state in _IDLE else self.support.model.limit_names[self.state]

    @property
    def status(self) -> str:
        return HOLDS if self.total else f"does nothing: {_IDLE.get(self.state, _NO_FORCE)}"


def by_support(site: Site, holding: Holding) -> list[Outcome]:
    return _outcomes(site, holding, np.zeros_like(holding.element))


def by_element(site: Site, holding: Holding) -> list[Outcome]:
    """A row is split into its heads, as far as they are near the body."""
    return _outcomes(site, holding, holding.element)


def _outcomes(site: Site, holding: Holding, element: Array) -> list[Outcome]:
    order = np.lexsort((element, holding.owner))
    changes = (np.diff(holding.owner[order]) != 0) | (np.diff(element[order]) != 0)
    found: dict[int, list[Outcome]] = {}
    for own in np.split(order, np.flatnonzero(changes) + 1) if order.size else ():
        owner = int(holding.owner[own[0]])
        found.setdefault(owner, []).append(_outcome(site.supports[owner], int(element[own[0]]) + 1, holding.take(own)))
    return [each for number, support in enumerate(site.supports) for each in found.get(number, [Outcome(support)])]


def _outcome(support: Support, number: int, own: Holding) -> Outcome:
    """Its state is that of most of what holds, and its place that of a strand in the middle of those."""
    holds = own.state < State.PUSHED
    state = np.bincount(own.state[holds], own.count[holds]).argmax() if holds.any() else own.state.min()
    alike = np.flatnonzero(own.state == state)
    shown, is_crossed = alike[alike.size // 2], state <= State.PUSHED
    return Outcome(
        *(support, number, State(int(state)), float(own.count[holds].sum()), float(own.each @ own.count)),
        float(own.distance[shown]) if is_crossed else None,
        *(own.head[shown], own.point[shown] if is_crossed else None, own.tip[shown]),
    )


def support_warnings(site: Site, holding: Holding) -> Iterator[str]:
    def owners(where: Array) -> list[Support]:
        return [site.supports[number] for number in np.unique(holding.owner[where])]

    if not np.any(holding.each > 0):
        yield "None of SUPPORTS holds this slip surface, so its FS is that without them."
    is_pushed = holding.state == State.PUSHED
    if holding.count[is_pushed].sum() > _NOTABLE * holding.count[holding.state <= State.PUSHED].sum():
        yield (
            f"The slide would push on {named(owners(is_pushed))} of SUPPORTS rather than pull, in whole or in part, "
            "and there they hold nothing. A flatter plunge may help."
        )
    is_pile = site.supports.is_pile[holding.owner]
    if short := owners(is_pile & (holding.distance > (1 - _SHORT_TOE) * (holding.head - holding.tip)[:, 2])):
        yield (
            f"Of the piles {named(short)}, less than a quarter lies below the slip surface. Their full force is "
            "counted: check that so short a toe can hold it."
        )
    at_capacity = (
        is_pile & (holding.state == State.CAPACITY) & np.isnan(site.supports.numbers["diameter"])[holding.owner]
    )
    if shallow := owners(at_capacity & (holding.distance < _SHORT_HEAD * (holding.head - holding.tip)[:, 2])):
        yield (
            f"Of the piles {named(shallow)}, less than a tenth lies within the body, and so little soil can hardly "
            "load them to their capacity. FS may be too high: give their diameter too."
        )


def depends_on_soil(site: Site, holding: Holding) -> bool:
    """Whether any force that is crossed comes from the soil's own strength."""
    numbers = site.supports.numbers
    from_soil = ~np.isnan(np.fmin(numbers["interaction"], numbers["diameter"]))[holding.owner]
    return bool(np.any(from_soil & np.isin(holding.state, (State.BEYOND, State.WITHIN))))
