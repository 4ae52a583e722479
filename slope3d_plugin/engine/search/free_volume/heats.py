"""From seeds to the lowest bowls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...geometry.arrays import Array
from ...progress import advance, steps
from ..free_form.guides import Guide
from ..free_form.racing import Heat, History, Runner, race
from ..strategy import Strategy
from ..volume.request import Search
from .arena import Arena
from .bowls import POWERS, Gene, centred, sizes
from .cells import lattice
from .screening import BowlScreen
from .seeds import apart

HEATS = (
    Heat(runners=10, within=1.5, every_guide=True, population=32, generations=30, spread=1.0, cells=12),
    Heat(runners=4, within=1.15, every_guide=True, population=36, generations=70, spread=0.8, cells=16),
    Heat(runners=2, within=1.04, every_guide=False, population=40, generations=110, spread=0.5, cells=20),
)
_STRICTNESS = (0.6, 1.5, 4.0)
_ARENA_CELLS = 12  # for each cell of a lattice
_CLOSER = 2  # times as many cells judge a run's result
_OUTSIDER = 1.3  # a runner this far behind is only wanted as another mode, and gets half a run
_SAME_PLACE = 0.25
_TYPICAL = 4  # the very lowest of a generation may be the lattice's error, so the history shows its lower quartile
_LATE = 8  # the means of so many last generations are judged closely


def raced(search: Search, method: str, field: list[Runner], heats: Sequence[Heat], history: History) -> list[Runner]:
    """Each runner as it was after the last heat that it took part in."""

    def run(number: int, entrants: list[Runner]) -> Iterator[Runner]:
        for each in steps(entrants):
            arena = Arena.around(search, each.genes, each.guide, _ARENA_CELLS * heats[number].cells)
            is_outsider = each.cost > _OUTSIDER * entrants[0].cost
            heat = replace(heats[number], generations=heats[number].generations // (2 if is_outsider else 1))
            yield _run(BowlScreen(arena, each.guide, method, _STRICTNESS[number]), each, heat, history)

    return race(field, heats, lambda first, second: bool(apart(first.genes, second.genes) < _SAME_PLACE), run)


def _run(screen: BowlScreen, runner: Runner, heat: Heat, history: History) -> Runner:
    """The lattice shifts from one generation to the next, so that a run cannot gain from where its lines fall."""
    start, shifts = runner.genes[None], np.random.default_rng(heat.cells)
    strategy = Strategy(start, heat.spread * _first_steps(runner.genes, runner.guide), heat.population, heat.cells)
    late = [runner.genes]
    for generation in range(heat.generations):
        advance(generation / heat.generations)
        genes = strategy.ask()[0]
        cost = screen.cost(genes, lattice(heat.cells, shifts.uniform(-0.5, 0.5, 2).tolist()))
        strategy.tell(cost[None])
        history.add(cost.size, float(np.sort(cost)[cost.size // _TYPICAL]))
        if generation >= heat.generations - _LATE:
            late += [strategy.mean[0], genes[np.argmin(cost)]]
    cost = screen.cost(np.array(late), lattice(_CLOSER * heat.cells))
    return Runner(centred(late[int(np.argmin(cost))]), runner.guide, float(cost.min()), earlier=runner)


def _first_steps(genes: Array, guide: Guide) -> Array:
    (length, width), steps = sizes(genes), np.zeros((1, len(Gene)))
    depth = 0.2 * min(length, width)
    steps[0, [Gene.HEAD, Gene.TOE]], steps[0, [Gene.LEFT, Gene.RIGHT]] = 0.07 * length, 0.08 * width
    steps[0, Gene.AZIMUTH] = 0.1 * min(length / width, 1)
    steps[0, [Gene.APEX_ALONG, Gene.APEX_ACROSS]] = 0.4
    steps[0, [Gene.LEVEL, Gene.RISE_ALONG, Gene.RISE_ACROSS]] = 0.2 * depth, 0.35 * depth / length, 0.25 * depth / width
    steps[0, POWERS], steps[0, Gene.ROUNDNESS] = 0.5, 0.35
    if guide.beds is not None:
        steps[0, [Gene.RISE_ALONG, Gene.RISE_ACROSS, Gene.SINK]] = 0.03, 0.03, 0.3 * depth
    return steps
