"""How near the searches of any shape come to the lowest FS that far more work finds, on generated sites.

Usage: true_minimum.py 2d|3d FIRST_SEED COUNT. It prints a line for each site, and then rows for the table.
"""

import sys
import time
from collections.abc import Iterator
from typing import Callable, NamedTuple

import numpy as np
from measure import report
from slope3d.slope3d_plugin.engine.geometry.azimuths import heading
from slope3d.slope3d_plugin.engine.methods.result import Options, Result
from slope3d.slope3d_plugin.engine.parallel.workers import threads
from slope3d.slope3d_plugin.engine.search.free_form.guides import guides_in
from slope3d.slope3d_plugin.engine.search.free_form.racing import Runner
from slope3d.slope3d_plugin.engine.search.free_section.critical_line import critical_line
from slope3d.slope3d_plugin.engine.search.free_section.finalists import Finalists
from slope3d.slope3d_plugin.engine.search.free_section.screening import ChainScreen
from slope3d.slope3d_plugin.engine.search.free_volume.arena import Arena
from slope3d.slope3d_plugin.engine.search.free_volume.bowls import POWERS, Gene
from slope3d.slope3d_plugin.engine.search.free_volume.cells import lattice
from slope3d.slope3d_plugin.engine.search.free_volume.confirming import confirmed
from slope3d.slope3d_plugin.engine.search.free_volume.critical_body import critical_body
from slope3d.slope3d_plugin.engine.search.free_volume.screening import BowlScreen
from support.generated_sites import Generated, generated

LONG_EFFORT = {"2d": 300, "3d": 85}  # some of a search's time does not grow with its effort
LINKS = 8


class Outcome(NamedTuple):
    """The FS of the default search, of its check, of the long search and of the other optimiser; and two times."""

    fs: float
    check: float
    long: float
    other: float
    seconds: float
    long_seconds: float


def evolved(cost_of: Callable[[np.ndarray], np.ndarray], bounds: np.ndarray, generations: int) -> np.ndarray:
    """Differential evolution from random genes within rows of bounds. It shares nothing with the search's strategy."""
    random, size = np.random.default_rng(0), 100
    genes = random.uniform(*bounds.T, (10 * size, len(bounds)))
    genes = genes[np.argsort(np.concatenate([cost_of(each) for each in np.split(genes, 10)]))[:size]]
    cost = cost_of(genes)
    for _ in range(generations):
        leaders = genes[np.argsort(cost)[random.integers(0, size // 6, size)]]
        first, second = genes[random.integers(0, size, (2, size))]
        moved = genes + random.uniform(0.4, 0.9, (size, 1)) * (leaders - genes + first - second)
        trials = np.clip(np.where(random.random(genes.shape) < 0.9, moved, genes), *bounds.T)
        new = cost_of(trials)
        genes[new <= cost], cost[new <= cost] = trials[new <= cost], new[new <= cost]
    return genes[np.argmin(cost)]


def _holds(fs: float, check: Result) -> bool:
    """The other optimiser, like the search, must not win by a root that a second method does not bear out."""
    return check.fs is not None and check.fs <= 1.05 * fs


def other_in_2d(site: Generated) -> Iterator[float]:
    transect = site.transect()
    screen = ChainScreen(transect, "spencer", guides_in(transect.soil), site.least_depth)
    bounds = np.array([(0, transect.path[-1])] * 2 + [(-0.8, 1.4)] * LINKS + [(-2.5, 0)] * LINKS)
    for number, guide in enumerate(screen.guides):
        genes = evolved(lambda each, number=number: screen.cost(each, np.full(len(each), number), 8), bounds, 300)
        if np.isfinite(screen.cost(genes[None], np.array([number]), 8)[0]):
            found = Finalists([screen], [Runner(genes, guide, np.inf)]).solved(1, "spencer", Options())
            yield from (result.fs for _, result in found)


def other_in_3d(site: Generated) -> Iterator[float]:
    search, size = site.search(), max(site.length, site.height)
    guides, lines = guides_in(search.survey.soil), lattice(16)
    arena, bounds = Arena(search, search.grid, guides), np.zeros((len(Gene), 2))
    bounds[[Gene.X, Gene.Y]] = -0.5 * site.length * np.array(heading(site.azimuth))[:, None] + [-1.5 * size, 1.5 * size]
    bounds[Gene.AZIMUTH] = np.radians(site.azimuth) + np.array([-0.9, 0.9])
    bounds[[Gene.HEAD, Gene.LEFT]], bounds[[Gene.TOE, Gene.RIGHT]] = (-2 * size, -0.1 * size), (0.1 * size, 2 * size)
    bounds[[Gene.APEX_ALONG, Gene.APEX_ACROSS, Gene.ROUNDNESS]] = -1.9, 1.6
    bounds[Gene.LEVEL], bounds[POWERS] = (100 - site.height, 100 + site.height), (-3, 3)
    bounds[Gene.RISE_ALONG], bounds[Gene.RISE_ACROSS] = (-1.5, 0.3), (-0.4, 0.4)
    for guide in (each for each in guides if not each.stays_clear):
        screen = BowlScreen(arena, guide, "spencer", 3.0)
        genes = evolved(lambda each, screen=screen: screen.cost(each, lines), bounds, 200)
        found = confirmed(search, [Runner(genes, guide, np.inf)], "spencer", Options())
        if found is not None and _holds(found[0][0].fs, found[1]):
            yield found[0][0].fs


def outcome(site: Generated, kind: str, effort: float) -> Outcome:
    def searched(effort: float) -> tuple[float, float, float]:
        start = time.process_time()
        if kind == "2d":
            found = critical_line(site.transect(), "spencer", Options(), site.least_depth, effort)
        else:
            with threads(1) as workers:
                found = critical_body(site.search(effort), "spencer", Options(), workers)
        return found.modes[0].fs, found.check.fs or np.nan, time.process_time() - start

    (fs, check, seconds), (long, _, long_seconds) = searched(1.0), searched(effort)
    other = min(other_in_2d(site) if kind == "2d" else other_in_3d(site), default=np.inf)
    return Outcome(fs, check, long, other, seconds, long_seconds)


def main(kind: str, first: int, count: int) -> None:
    found = []
    for seed in range(first, first + count):
        found.append(outcome(site := generated(seed), kind, LONG_EFFORT[kind]))
        print(
            seed,
            site.summary,
            *(f"{name} {each:.4g}" for name, each in found[-1]._asdict().items()),
            file=sys.stderr,
            flush=True,
        )
    fs, check, long, other, seconds, long_seconds = np.array(found).T
    excess, name = 100 * (fs / np.minimum(fs, np.minimum(long, other)) - 1), f"`critical{kind}`"
    detail = f"the long search took {long_seconds.sum() / seconds.sum():.0f} times as long"
    report(
        f"{name}: of {count} sites, those within 2 % of the lowest known",
        (excess <= 2).sum(),
        28,
        detail,
        at_least=True,
    )
    report("The worst, in per cent above it", excess.max(), 5, f"median {np.median(excess):.2f}")
    report("The furthest that the second method is, in per cent", 100 * np.abs(check / fs - 1).max(), 5)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
