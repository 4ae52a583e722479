"""From seeds to the lowest chains. All runners on a transect advance in one batch."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...geometry.arrays import Array
from ...progress import steps
from ..distinct import lowest_distinct
from ..free_form.racing import Heat, History, Runner, race
from ..strategy import improved
from .chains import first_steps, links_in, with_links
from .screening import ChainScreen
from .seeds import LINKS, chain_seeds
from .variants import above_supports, slanted_in_seam, with_sheer_head

# A heat's cells are the slices of a whole chain. Its links are doubled from one heat to the next.
HEATS = (
    Heat(runners=10, within=1.6, every_guide=True, population=16, generations=24, spread=1.0, cells=32),
    Heat(runners=4, within=1.12, every_guide=True, population=20, generations=36, spread=0.4, cells=48),
    Heat(runners=2, within=1.03, every_guide=False, population=28, generations=40, spread=0.15, cells=80),
)
# Where the forces between slices are slight, Spencer's root hangs on the moment, and that needs many slices.
CLOSE_HEAT = Heat(runners=3, within=1.06, every_guide=False, population=28, generations=70, spread=0.5, cells=192)
_CLOSER = 4  # times as many slices judge a run's result
_ON_THE_WAY = 6
_VARIED = 2  # of the best runners, which are also tried above the heads of supports
_UNCONFIRMED = 1.06  # on the rough cost of a shape that they refuse: the next heat may mend it
_SEED_SLICES, _SEEDS_PER_GUIDE = 5, 12
_OTHER_SEED, _SAME_ENDS = 0.35, 0.12  # shares of a chord, by which both ends differ in all


def seeded(screens: Sequence[ChainScreen], history: History) -> Iterator[Runner]:
    """The best distinct seeds on each guide."""
    for way, screen in enumerate(screens):
        for number, guide in enumerate(screen.guides):
            genes = chain_seeds(screen.transect, guide)
            cost = screen.cost(genes, np.full(len(genes), number), _SEED_SLICES)
            history.add(len(genes), cost.min(initial=np.inf))

            def differs(best: int, genes: Array = genes) -> Array:
                return _apart(genes, genes[best]) > _OTHER_SEED

            for each in lowest_distinct(cost, differs, _SEEDS_PER_GUIDE):
                yield Runner(genes[each], guide, float(cost[each]), way)


def raced(screens: Sequence[ChainScreen], field: list[Runner], heats: Sequence[Heat], history: History) -> list[Runner]:
    """Each runner as it was after the last heat that it took part in."""

    def run(number: int, entrants: list[Runner]) -> Iterator[Runner]:
        for way in steps(sorted({each.way for each in entrants})):
            own = [each for each in entrants if each.way == way]
            if number == 1:
                own += [variant for each in own[:_VARIED] for variant in above_supports(screens[way], each)]
            own = [_best_slant(screens[way], each, heats[number], LINKS * 2**number) for each in own] if number else own
            yield from _run(screens[way], own, heats[number], LINKS * 2**number, history)

    return race(field, heats, _alike, run)


def rerun(screens: Sequence[ChainScreen], runners: Sequence[Runner], heat: Heat, history: History) -> list[Runner]:
    """The best of some runners, from their last shape that had few links."""
    found: list[Runner] = []
    for runner in steps(heat.entrants(runners, _alike)):
        while runner.earlier is not None and links_in(runner.genes) > 2 * LINKS:
            runner = runner.earlier
        screen = screens[runner.way]
        sheer = [] if found else [runner._replace(genes=each) for each in with_sheer_head(screen, runner, 2 * LINKS)]
        runner = runner._replace(genes=with_links(screen.transect, runner.genes[None], 2 * LINKS)[0])
        found += _run(screen, [runner, *sheer], heat, 2 * LINKS, history)
    return sorted(found, key=lambda each: each.cost)


def _best_slant(screen: ChainScreen, runner: Runner, heat: Heat, links: int) -> Runner:
    """With so many links."""
    shapes = np.vstack(
        [with_links(screen.transect, runner.genes[None], links), *slanted_in_seam(screen, runner, links)]
    )
    if len(shapes) == 1:
        return runner._replace(genes=shapes[0])
    cost = screen.cost(shapes, np.full(len(shapes), screen.guides.index(runner.guide)), _CLOSER * heat.cells // links)
    return runner._replace(genes=shapes[np.argmin(cost)])


def _apart(genes: Array, other: Array) -> Array:
    return np.abs(genes[..., :2] - other[:2]).sum(axis=-1) / (other[1] - other[0])


def _alike(first: Runner, second: Runner) -> bool:
    return first.way == second.way and bool(_apart(first.genes, second.genes) < _SAME_ENDS)


def _run(screen: ChainScreen, runners: Sequence[Runner], heat: Heat, links: int, history: History) -> list[Runner]:
    start = with_links(screen.transect, np.array([each.genes for each in runners]), links)
    guides = np.array([screen.guides.index(each.guide) for each in runners])

    every, leaders = np.arange(len(runners)), []

    def judged(genes: Array, slices: int) -> Array:
        cost = screen.cost(genes.reshape(-1, start.shape[1]), np.repeat(guides, genes.shape[1]), slices // links)
        return cost.reshape(genes.shape[:2])

    def cost_of(genes: Array) -> Array:
        cost = judged(genes, heat.cells)
        history.add(cost.size, float(cost.min()))
        leaders.append(genes[every, cost.argmin(axis=1)])
        return cost

    best, rough = improved(start, heat.spread * first_steps(start), cost_of, heat.population, heat.generations)
    # A run may go on to a root that closer slices do not have, so some of the shapes on its way are judged too.
    shapes = np.stack([best, *leaders[:: math.ceil(len(leaders) / _ON_THE_WAY)]], axis=1)
    close = judged(shapes, _CLOSER * heat.cells)
    close[:, 0] = np.minimum(close[:, 0], _UNCONFIRMED * rough)
    best, lowest = shapes[every, close.argmin(axis=1)], close.min(axis=1)
    return [Runner(genes, each.guide, float(cost), each.way, each) for each, genes, cost in zip(runners, best, lowest)]
