"""The surface of lowest FS on a section, whatever its shape, and the other ways in which the slope could fail."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import NoSolutionError, sure
from ...methods import free_form_method
from ...methods.admissible import is_notably_in_tension
from ...methods.result import Options, Result
from ...progress import stage
from ..free_form.racing import History, Runner, each_effort, ranking_fs
from ..free_form.verdict import (
    disagreement,
    distinct_modes,
    is_above,
    is_of_interest,
    is_same_slide,
    lost_runner_warnings,
    lowest_that_holds,
    shared_soil,
)
from ..free_form.weak_layers import idle_weak_surface
from ..section.critical_circle import CircleSearch, depth_under_loads
from ..section.line_limits import is_skin, line_limits
from ..section.long_sections import critical_circle_of_any_size
from ..section.slip_line import SlipLine
from ..section.transect import Transect
from .finalists import SolvedLine, finalists_on
from .heats import CLOSE_HEAT, HEATS
from .polyline import Polyline
from .shape_limits import shape_limits

_AFTER_CIRCLE, _AFTER_HEATS = 0.2, 0.9  # shares of the time
_SPARES, _COMPARED = 3, 400
# A sliver of a face must not hide the slides that matter. These are shares of the relief, and of that depth.
_DEEP, _SLIVER = 0.1, 0.5
_NOTABLY_HIGHER = 1.02
_SMALL_SCALE = 0.25
_NO_SURFACE = "No surface on this section is driven, deep enough and solvable. Check the line, and MIN_DEPTH."


class LineMode(NamedTuple):
    line: SlipLine
    result: Result
    limits: tuple[str, ...]

    @classmethod
    def of(cls, line: SlipLine, result: Result, least_depth: float) -> LineMode:
        return cls(line, result, (*line_limits(line, least_depth), *shape_limits(line, result)))

    @property
    def fs(self) -> float:
        return sure(self.result.fs)


@dataclass(frozen=True, eq=False)
class LineSearch:
    """The distinct modes in order of FS, the best circle if there is one, and the winner by a second method."""

    modes: list[LineMode]
    circle: CircleSearch | None
    check: Result
    history: History
    notes: tuple[str, ...]

    @property
    def result(self) -> Result:
        return self.modes[0].result

    @property
    def limits(self) -> tuple[str, ...]:
        return (*self.notes, *self.modes[0].limits, *disagreement(self.result, self.check))


def critical_line(
    transect: Transect, method: str, options: Options, least_depth: float = 0.0, effort: float = 1.0, count: int = 5
) -> LineSearch:
    """With up to `count` modes, toward either end of the section."""
    circle, history = None, History()
    with stage(0.0, _AFTER_CIRCLE), suppress(NoSolutionError):
        circle = critical_circle_of_any_size(transect, method, options, least_depth)
    least_depth, notes = depth_under_loads(transect, least_depth, "surfaces")
    runners: list[Runner] = []

    def searched(depth: float, circle: CircleSearch | None) -> list[LineMode]:
        return [mode for each in each_effort(effort) for mode in raced(depth, circle, each)]

    def raced(depth: float, circle: CircleSearch | None, effort: float) -> list[LineMode]:
        heats = [heat.with_effort(effort) for heat in HEATS]
        finalists = finalists_on(transect, free_form_method(method), depth, circle, heats, history)
        runners.extend(finalists.credible(options))
        solved = finalists.solved(count + _SPARES, method, options)
        if _hangs_on_moment(solved, finalists.runners):
            with stage(1.0, 1.0):
                solved += finalists.after(CLOSE_HEAT.with_effort(effort), history).solved(_SPARES, method, options)
        return [LineMode.of(*each, least_depth) for each in solved]

    with stage(_AFTER_CIRCLE, _AFTER_HEATS):
        found = searched(least_depth, circle)
    arcs = [] if circle is None else [LineMode.of(circle.circle, circle.result, least_depth)]
    if not (found or arcs):
        raise NoSolutionError(_NO_SURFACE)
    best, deep = min([*found, *arcs], key=lambda each: each.fs), _DEEP * float(np.ptp(transect.ground))
    if not least_depth and best.line.greatest_depth < _SLIVER * deep:
        with stage(_AFTER_HEATS, 1.0):
            found += (deeper := searched(deep, None))
        notes += tuple(_beyond_sliver(best, deeper, deep))
    modes, check = _modes(found, arcs, options, count)
    notes += (*idle_weak_surface(transect.soil), *lost_runner_warnings(runners, modes[0].result))
    notes += () if circle is None else circle.warnings_of_lower_than(modes[0].fs)
    return LineSearch(modes, circle, check, history, (*transect.warnings, *notes))


def _hangs_on_moment(solved: Sequence[SolvedLine], runners: Sequence[Runner]) -> bool:
    """Whether the lowest has the small λ of a body that is partly in tension, or a lower one had no root."""
    if not solved:
        return bool(runners)
    best = min((each.result for each in solved), key=lambda each: sure(each.fs))
    is_level = best.details.get("lambda", math.inf) < _SMALL_SCALE and is_notably_in_tension(
        sure(best.columns), sure(best.normal)
    )
    return is_level or is_above(best, _NOTABLY_HIGHER * runners[0].cost)


def _modes(found: list[LineMode], arcs: list[LineMode], options: Options, count: int) -> tuple[list[LineMode], Result]:
    """With the winner's check. A circle is a mode only if it wins."""
    ranked = sorted(
        [*found, *arcs], key=lambda each: ranking_fs(each.result) if isinstance(each.line, Polyline) else each.fs
    )

    def solve(mode: LineMode, other: str) -> Result:
        return mode.line.analysis(other, options).run()

    best, check = sure(lowest_that_holds(ranked, solve))
    if arcs and arcs[0].fs < best.fs:
        best, check = sure(lowest_that_holds(arcs, solve))
    others = [each for each in found if each.fs > best.fs and is_of_interest(each.fs, best.fs)]
    return distinct_modes([best, *sorted(others, key=lambda each: each.fs)], _is_same, count), check


def _beyond_sliver(sliver: LineMode, deeper: Sequence[LineMode], depth: float) -> Iterator[str]:
    lowest = min((each.fs for each in deeper), default=sliver.fs)
    if lowest > _NOTABLY_HIGHER * sliver.fs:
        yield (
            f"The critical surface is only {sliver.line.greatest_depth:.2g} m deep. Of those that are at least "
            f"{depth:.2g} m deep, the lowest has an FS of {lowest:.3f}. To make that the result, set MIN_DEPTH."
        )


def _is_same(one: LineMode, other: LineMode) -> bool:
    """Slides toward opposite ends are different, whatever soil they share. Skins on one face are all one."""
    first, second, direction = one.line, other.line, one.line.transect.direction
    if direction @ second.transect.direction < 0:
        return False
    if is_skin(first) and is_skin(second):
        return True
    shift = float((second.transect.start - first.transect.start) @ direction)
    station = np.linspace(min(first.head, second.head + shift), max(first.exit, second.exit + shift), _COMPARED)
    return is_same_slide(shared_soil(first.depth(station), second.depth(station - shift)), one.result, other.result)
