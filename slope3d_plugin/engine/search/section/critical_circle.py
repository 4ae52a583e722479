"""The critical circle on a section.

Circles of all sizes are screened in one batch, the best distinct ones descend to their minima, and the ordinary path
has the last word.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...errors import NoSolutionError, require, sure
from ...geometry.arrays import Array
from ...methods import METHODS, screening_method
from ...methods.result import Options, Result
from ...progress import checkpoint
from ..free_form.weak_layers import IN_2D, idle_weak_surface, weak_layer_warnings
from .circle import Circle
from .descent import RIDGED, Descent, descend, thoroughness_for
from .line_limits import line_limits
from .screening import Screen
from .transect import Transect

# Under a force without width, the least depth is the greater of these shares of the section's relief and length.
_DEPTH_OF_RELIEF, _DEPTH_OF_LENGTH = 0.1, 0.01
# Where another method screened, minima within this factor of the lowest may come out lower by the one that is wanted.
_RIVAL_BY_OTHER_METHOD = 1.1
_NEAR_CRITICAL = 1.15
# Circles look different if their ends differ by this share of the critical one's length, or their half angles so much.
_SHOWN_ENDS, _SHOWN_ANGLE = 0.06, 0.12
# Nelder and Mead's method moves the ends by shares of the chord, and the half angle by shares of this many radians.
_ANGLE_SCALE = 1.5
_SIMPLEX = {"initial_simplex": np.vstack([np.zeros(3), 0.03 * np.eye(3)]), "xatol": 2e-3, "fatol": 2e-4, "maxfev": 120}
_NO_FS = 1e9
_RETREATS = 16
_PASSED_OVER = 0.97
_SAME_MINIMUM = 0.003  # on that same scale
_AGREEMENT = 1.003  # the ordinary path's FS over the screen's


@dataclass(frozen=True, eq=False)
class CircleSearch:
    """The winner, and every admissible trial in its direction with the FS that screened it."""

    circle: Circle
    result: Result
    trials: Array
    screened: Array
    limits: tuple[str, ...]
    passed_over: float = math.inf  # Bishop's FS of a notably lower circle, on which Spencer's method has no solution

    def warnings_of_lower_than(self, fs: float) -> tuple[str, ...]:
        return _unsolved_warnings(self.passed_over, fs)

    def moments(self) -> tuple[float, float]:
        """Resisting and driving moments about the centre (kN·m per metre); their ratio is FS."""
        resisting = float(sure(self.result.resisting).sum()) * self.circle.radius
        return resisting, resisting / max(sure(self.result.fs), 1e-12)

    def near_critical(self, count: int = 25) -> list[tuple[Circle, float]]:
        """Circles of varied shape whose FS is within 15 % of the lowest."""
        order = np.argsort(self.screened)
        order = order[self.screened[order] <= _NEAR_CRITICAL * self.screened[order[0]]]
        shift = _SHOWN_ENDS * (self.circle.exit - self.circle.entry)
        _, distinct = np.unique(np.rint(self.trials[order] / [shift, shift, _SHOWN_ANGLE]), axis=0, return_index=True)
        chosen = order[np.sort(distinct)]
        chosen = chosen[:: max(len(chosen) // count, 1)]
        return [(Circle.of(self.circle.transect, self.trials[each]), float(self.screened[each])) for each in chosen]


def critical_circle(
    transect: Transect,
    method: str,
    options: Options,
    least_depth: float = 0.0,
    *,
    either_way: bool = False,
) -> CircleSearch:
    """The circle of lowest FS. With `either_way`, slides toward both ends of the line are tried."""
    least_depth, notes = depth_under_loads(transect, least_depth)
    ways = [transect, transect.reversed()] if either_way and transect.may_slide_back else [transect]
    screened_by = "spencer" if METHODS[method].rigorous else screening_method(method)
    descents = [descend(Screen(way, screened_by, least_depth)) for way in ways]
    best = _best_finalist(descents, method, replace(options, exact_only=True))
    if best.result.fs is None:
        raise NoSolutionError(f"The method has no solution on the lowest circles. {best.result.reason}")
    passed_over = _passed_over(best)
    limits = (*transect.warnings, *notes, *line_limits(best.circle, least_depth))
    limits += _unsolved_warnings(passed_over, best.fs)
    limits += (*idle_weak_surface(transect.soil), *weak_layer_warnings(transect.soil, IN_2D))
    return CircleSearch(best.circle, best.result, best.descent.trials, best.descent.screened, limits, passed_over)


def _best_finalist(descents: list[Descent], method: str, options: Options) -> _Finalist:
    minima = sorted(((fs, each, trial) for each in descents for trial, fs in each.minima), key=lambda each: each[0])
    if not minima:
        raise NoSolutionError(
            "No circle on this section is driven, deep enough and solvable. Check the line, and MIN_DEPTH."
        )
    by_own_method = descents[0].screen.method == method
    finalists: list[_Finalist] = []
    for fs, descent, trial in minima:
        solved = any(each.result.fs is not None for each in finalists)
        if solved and fs > minima[0][0] * _rival_factor(descent.screen, method):
            break
        if not any(each.descent is descent and _alike(each.start, trial) for each in finalists):
            finalists.append(_Finalist.of(descent, trial, fs, method, options, move=not by_own_method))
            if not solved and finalists[-1].result.fs is None:
                finalists.append(_lowest_solved(finalists[-1], method, options))
    best = min(finalists, key=lambda each: each.fs)
    if by_own_method and best.fs > _AGREEMENT * best.screened:
        # The screen has missed something, such as a zone that is narrower than a slice.
        return _Finalist.of(best.descent, best.start, best.screened, method, options, move=True)
    return best


def _passed_over(best: _Finalist) -> float:
    """Spencer's method has no root on some circles, and these may be the lowest."""
    screen = best.descent.screen
    if screen.method != "spencer":
        return math.inf
    bishop = replace(screen, method="bishop")
    others = bishop.fs(np.vstack([best.start, best.descent.refused]), thoroughness_for(screen).slices)
    return float(others.min()) if others.min() < _PASSED_OVER * others[0] else math.inf


def _unsolved_warnings(passed_over: float, fs: float) -> tuple[str, ...]:
    if passed_over >= _PASSED_OVER * fs:
        return ()
    return (
        f"Spencer's method has no solution on some circles to which Bishop's gives an FS as low as {passed_over:.3f}. "
        "Search by Bishop's too, or give a tension crack.",
    )


class _Finalist(NamedTuple):
    """A minimum of the screen, by the ordinary path."""

    descent: Descent
    start: Array
    screened: float
    circle: Circle
    result: Result

    @property
    def fs(self) -> float:
        return math.inf if self.result.fs is None else self.result.fs

    @classmethod
    def of(cls, descent: Descent, start: Array, fs: float, method: str, options: Options, *, move: bool) -> _Finalist:
        screen = descent.screen
        circle = Circle.of(screen.transect, _at_own_minimum(screen, start, method, options) if move else start)
        return cls(descent, start, fs, circle, circle.analysis(method, options).run())


def _lowest_solved(unsolved: _Finalist, method: str, options: Options) -> _Finalist:
    """A minimum may lie at the edge of the circles that have a root, and just beyond it on fine slices."""
    descent, order = unsolved.descent, np.argsort(unsolved.descent.screened)
    for trial in order[np.unique(np.geomspace(1, order.size, _RETREATS).astype(np.intp)) - 1]:
        found = _Finalist.of(descent, descent.trials[trial], descent.screened[trial], method, options, move=False)
        if found.result.fs is not None:
            return found
    return unsolved


def _alike(first: Array, second: Array) -> bool:
    """Whether two starts have descended to the same minimum."""
    return bool(np.all(np.abs(first - second) < _SAME_MINIMUM * _scale(first)))


def _scale(trial: Array) -> Array:
    chord = trial[1] - trial[0]
    return np.array([chord, chord, _ANGLE_SCALE])


def depth_under_loads(transect: Transect, least_depth: float, plural: str = "circles") -> tuple[float, tuple[str, ...]]:
    """A force without width overwhelms any circle that is small enough, so it calls for a least depth."""
    if least_depth or all(load.kind == "polygon" for load in transect.site.loads):
        return least_depth, ()
    depth = max(_DEPTH_OF_RELIEF * float(np.ptp(transect.ground)), _DEPTH_OF_LENGTH * transect.length)
    return depth, (
        f"Under line or point loads, {plural} less than {depth:.3g} m deep are not tried: check bearing capacity "
        "apart, or set MIN_DEPTH.",
    )


def _rival_factor(screen: Screen, method: str) -> float:
    care = thoroughness_for(screen)
    return care.rival if screen.method == method or care is RIDGED else _RIVAL_BY_OTHER_METHOD


def _at_own_minimum(screen: Screen, trial: Array, method: str, options: Options) -> Array:
    """Move a circle to its minimum by the ordinary path."""
    scale = _scale(trial)
    # Hovland has an FS for any circle that is driven, so this tells only whether one is admissible.
    admits = replace(screen, method="hovland")

    def fs_of(step: Array) -> float:
        checkpoint()
        moved = trial + step * scale
        if np.isinf(admits.fs(moved[None], thoroughness_for(screen).slices)[0]):
            return _NO_FS
        return Circle.of(screen.transect, moved).analysis(method, options).run().fs or _NO_FS

    found = require("scipy.optimize").minimize(fs_of, np.zeros(3), method="Nelder-Mead", options=_SIMPLEX)
    return trial + scale * found.x
