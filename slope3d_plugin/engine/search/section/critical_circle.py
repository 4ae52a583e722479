"""The critical circle on a section.

A trial is the stations at which it enters and leaves the ground, and half the angle that it subtends. Circles of
all sizes are screened in one batch, the best distinct ones are refined, and the ordinary path has the last word.
"""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from ...errors import NoSolutionError, require, sure
from ...geometry.arrays import Array
from ...methods.batch import kernel_for
from ...methods.result import Options, Result
from ...progress import checkpoint
from ...site.checks import water_warnings
from .circle import Circle
from .reinforcement import Reinforcement
from .transect import FLATTEST_ARC, Transect

_STENCIL = np.array(list(itertools.product((0, -1, 1), repeat=3)), dtype=float)


@dataclass(frozen=True, eq=False)
class CircleSearch:
    """The winner, and every admissible trial in its direction with the FS that screened it."""

    circle: Circle
    result: Result
    trials: Array
    screened: Array
    limits: tuple[str, ...]

    def moments(self) -> tuple[float, float]:
        """Resisting and driving moments about the centre (kN·m per metre); their ratio is FS."""
        resisting = float(sure(self.result.resisting).sum()) * self.circle.radius
        return resisting, resisting / max(sure(self.result.fs), 1e-12)

    def near_critical(self, count: int = 25) -> list[tuple[Circle, float]]:
        """Circles of varied shape whose FS is within 15 % of the lowest."""
        order = np.argsort(self.screened)
        order = order[self.screened[order] <= 1.15 * self.screened[order[0]]]
        size = 0.06 * (self.circle.exit - self.circle.entry)
        _, distinct = np.unique(np.rint(self.trials[order] / [size, size, 0.12]), axis=0, return_index=True)
        chosen = order[np.sort(distinct)]
        chosen = chosen[:: max(len(chosen) // count, 1)]
        return [(Circle.of(self.circle.transect, self.trials[each]), float(self.screened[each])) for each in chosen]


def _seeds(transect: Transect, layered: bool) -> Array:
    """Chords of all sizes, each with arcs of several depths, and with those that touch each boundary below."""
    spans = []
    for chord in transect.length * 0.98 / 1.5 ** np.arange(11):
        entry = np.linspace(0, transect.length - chord, 2 + int(4 * (transect.length - chord) / chord))
        spans.append(np.column_stack([entry, entry + chord]))
    # Long circles need closer ends than their size suggests, to find their way past layers and loads.
    stations = np.linspace(0, transect.length, 31 if layered else 13)
    spans.append(stations[np.column_stack(np.triu_indices(stations.size, 2))])
    ends = np.vstack(spans)
    drop = transect.ground_at(ends[:, 0]) - transect.ground_at(ends[:, 1])
    ends = ends[drop > (-0.05 if transect.site.loads or transect.site.kh else 0.01) * (ends[:, 1] - ends[:, 0])]
    halves = [np.full(len(ends), np.radians(half)) for half in (10, 25, 42, 60)]
    boundaries = [*transect.soil.bottoms[:12], *([] if transect.bottom is None else [transect.bottom])]
    halves += [_touching(transect, ends, boundary) for boundary in boundaries]
    return np.vstack([np.column_stack([ends, half]) for half in halves])


def _touching(transect: Transect, ends: Array, boundary: Array) -> Array:
    """The half angle of the deepest arc on each chord that stays above a boundary; 0 if there is none."""
    station = ends[:, :1] + np.diff(ends) * np.linspace(0.02, 0.98, 48)
    level = boundary[transect.index(station)]
    high, low = transect.ground_at(ends).T[:, :, None]
    # An arc through a point below its chord has a half angle of 180° less the angle that the point subtends.
    to_entry, to_exit = np.arctan2(high - level, station - ends[:, :1]), np.arctan2(low - level, ends[:, 1:] - station)
    return np.maximum(0.998 * (to_entry + to_exit).min(axis=1, initial=np.pi), 0.0)


def _distinct_best(trials: Array, fs: Array, count: int) -> Array:
    chosen: list[int] = []
    alive = np.isfinite(fs) & (fs < 1.5 * fs.min(initial=np.inf))
    while alive.any() and len(chosen) < count:
        best = int(np.argmin(np.where(alive, fs, np.inf)))
        chosen.append(best)
        gap = np.abs(trials - trials[best])
        alive &= (gap[:, :2].sum(axis=1) > 0.4 * (trials[best, 1] - trials[best, 0])) | (gap[:, 2] > 0.4)
    return np.array(chosen, dtype=np.intp)


def critical_circle(
    transect: Transect,
    method: str,
    options: Options,
    least_depth: float = 0.0,
    layers: Reinforcement | None = None,
    *,
    either_way: bool = False,
) -> CircleSearch:
    """The circle of lowest FS. With `either_way`, slides toward both ends of the line are tried."""
    kernel = kernel_for(method)
    layered = bool(transect.soil.bottoms or transect.site.zones or transect.site.loads or layers)
    notes: tuple[str, ...] = ()
    if not least_depth and any(load.kind != "polygon" for load in transect.site.loads):
        # A force without width overwhelms any circle that is small enough.
        least_depth = max(0.1 * float(np.ptp(transect.ground)), 0.01 * transect.length)
        notes = (
            f"Under line or point loads, circles less than {least_depth:.3g} m deep are not tried: check bearing "
            "capacity apart, or set MIN_DEPTH.",
        )
    ways = [transect]
    if either_way and (
        transect.site.loads
        or transect.site.kh
        or np.any(transect.ground > np.minimum.accumulate(transect.ground) + transect.step)
    ):
        ways.append(transect.reversed())
    found = []
    for way in ways:
        trials, fs, finalists = _descend(way, kernel, least_depth, layers, layered)
        found += [(way, trials, fs, trial, value) for trial, value in finalists]
    if not found:
        raise NoSolutionError(
            "No circle on this section is driven, deep enough and solvable. Check the line, and MIN_DEPTH."
        )
    lowest = min(value for *_, value in found)
    searches: list[CircleSearch] = []
    for way, trials, fs, trial, value in sorted(found, key=lambda each: each[-1]):
        if searches and value > lowest * (1.02 if layered else 1.0 if kernel == method else 1.1):
            break
        if kernel != method:
            trial = _polish(way, trial, method, options, least_depth, layers)
        circle = Circle.of(way, trial)
        result = circle.analysis(method, options, layers).run()
        if result.fs is not None:
            searches.append(CircleSearch(circle, result, trials, fs, notes + _limits(circle, trial, least_depth)))
    if not searches:
        raise NoSolutionError(f"The method has no solution on the lowest circles. {result.reason}")
    return min(searches, key=lambda search: search.result.fs or 0.0)


def _descend(
    transect: Transect, kernel: str, least_depth: float, layers: Reinforcement | None, layered: bool
) -> tuple[Array, Array, list[tuple[Array, float]]]:
    """Pattern search from the best distinct seeds, all at once. Returns all trials, their FS, and the minima."""
    seeds = _seeds(transect, layered)
    tried, values = [seeds], [transect.screen(seeds, kernel, 48 if layered else 12, least_depth, layers)]
    best = seeds[_distinct_best(seeds, values[0], 12 if layered else 3)]
    step = np.column_stack([0.12 * (best[:, 1] - best[:, 0])] * 2 + [np.full(len(best), 0.15)])
    every, fs = np.arange(len(best)), np.zeros(0)
    for turn in range(40 if layered else 14 if len(best) else 0):
        checkpoint()
        # Against strata, layers and depth limits the minimum lies on a ridge, which a turning stencil can follow.
        mixing = (
            np.linalg.qr(np.random.default_rng(turn).normal(size=(3, 3)))[0]
            if turn % 2 and (layered or least_depth)
            else np.eye(3)
        )
        trials = (best[:, None] + (_STENCIL @ mixing) * step[:, None]).reshape(-1, 3)
        tried.append(trials)
        values.append(transect.screen(trials, kernel, 100 if layered else 24, least_depth, layers))
        table = values[-1].reshape(len(best), len(_STENCIL))
        choice = table.argmin(axis=1)
        best, fs = trials.reshape(len(best), len(_STENCIL), 3)[every, choice], table[every, choice]
        step *= np.where(choice == 0, 0.6 if layered else 0.4, 1.0)[:, None]
    trials, screened = np.vstack(tried), np.concatenate(values)
    sound = np.isfinite(screened)
    return (
        trials[sound],
        screened[sound],
        [(trial, float(value)) for trial, value in zip(best, fs) if np.isfinite(value)],
    )


def _polish(
    transect: Transect, trial: Array, method: str, options: Options, least_depth: float, layers: Reinforcement | None
) -> Array:
    """Move a circle to the minimum of a method that has no batched kernel."""
    scale = np.array([trial[1] - trial[0]] * 2 + [1.5])

    def fs_of(step: Array) -> float:
        checkpoint()
        moved = trial + step * scale
        if np.isinf(transect.screen(moved[None], "hovland", 48, least_depth, None)[0]):
            return 1e9
        return Circle.of(transect, moved).analysis(method, options, layers).run().fs or 1e9

    settings = {
        "initial_simplex": np.vstack([np.zeros(3), 0.03 * np.eye(3)]),
        "xatol": 2e-3,
        "fatol": 2e-4,
        "maxfev": 120,
    }
    return (
        trial + scale * require("scipy.optimize").minimize(fs_of, np.zeros(3), method="Nelder-Mead", options=settings).x
    )


def _limits(circle: Circle, trial: Array, least_depth: float) -> tuple[str, ...]:
    transect, found = circle.transect, []
    if min(circle.entry, transect.length - circle.exit) < 0.01 * (circle.exit - circle.entry):
        found.append(
            "The critical circle reaches an end of the section, so a lower one may lie beyond. Lengthen the line."
        )
    station = np.linspace(circle.entry, circle.exit, 100)
    depth = float((transect.ground_at(station) - circle.elevation(station)).max())
    found += water_warnings(transect.soil.take(transect.index(station)), circle.elevation(station))
    x, y = transect.place(station)
    right = np.array([transect.direction[1], -transect.direction[0]]) * 0.1 * (circle.exit - circle.entry)
    sideways = np.nan_to_num(
        transect.site.ground(x + right[0], y + right[1]) - transect.site.ground(x - right[0], y - right[1])
    )
    fall = float(np.diff(transect.ground_at(station[[-1, 0]]))[0])
    skew = math.degrees(math.atan2(abs(sideways.mean()) / 0.2, abs(fall)))
    if abs(fall) < 0.1 * depth and transect.site.loads:
        found.append(
            "The critical circle is a bearing failure under a load on level ground. Raise MIN_DEPTH for the slope "
            "itself."
        )
    elif skew > 20:
        found.append(
            f"The section runs {skew:.0f}° off the ground's fall line, which overstates FS. Draw it straight downhill."
        )
    if least_depth and depth < 1.05 * least_depth:
        found.append(
            f"The critical circle is as shallow as MIN_DEPTH allows, {least_depth:.3g} m; shallower slips have a "
            "lower FS."
        )
    elif depth < 8 * transect.step or trial[2] < 1.3 * FLATTEST_ARC:
        found.append(
            "The critical circle is a thin skin, as is usual without cohesion. Set MIN_DEPTH to find deeper slips."
        )
    return tuple(found)
