"""The last word on the runners: their bodies by the ordinary path, the winner among them, and the other modes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...analysis.slide import Slide
from ...body.shape import Body
from ...errors import InputError, NoSolutionError, sure
from ...geometry.grid import Grid, overlap
from ...geometry.terrain import COLUMNS
from ...methods.result import Options, Result
from ...progress import stage, steps
from ...surfaces.slip_raster import SlipSurface
from ..free_form.racing import Runner, ranking_fs
from ..free_form.verdict import (
    is_of_interest,
    is_same_slide,
    lowest_that_holds,
    shared_soil,
    with_fallbacks,
)
from ..volume.request import Search
from .body_limits import body_limits
from .written import Trimmed

# A body this far above the lowest cannot win, and is analysed on fewer columns.
_RIVAL, _FEWER_COLUMNS = 1.04, 30_000
_RANKING, _WINNER = 0.35, 0.8  # of the time to confirm
_COMPARED = 60  # cells along the box that two bodies share
# On a uniform slope one slide can lie anywhere along it. Copies agree this well in FS, in depth and in direction.
_SAME_FS, _SAME_SIZE, _SAME_WAY = 0.02, 0.12, 0.97


@dataclass(frozen=True, eq=False)
class BodyMode:
    surface: SlipSurface
    slide: Slide
    result: Result
    limits: tuple[str, ...]

    @property
    def fs(self) -> float:
        return sure(self.result.fs)


def confirmed(
    search: Search,
    runners: Sequence[Runner],
    method: str,
    options: Options,
    count: int = 1,
    rival: BodyMode | None = None,
    columns: int = COLUMNS,
) -> tuple[list[BodyMode], Result] | None:
    """The lowest distinct runners by the ordinary path, and the winner's check. A `rival` counts only if it wins.

    They are ranked on few columns, and then analysed on more. A root that the screen had may just be lost there; the
    nearest balance then stands, with its warning.
    """
    with stage(0.0, _RANKING):
        bowls = _roughly(search, runners, method, options)
    ranked = sorted(bowls, key=lambda each: ranking_fs(each.result))

    def finer(roughs: Iterable[BodyMode], columns: int) -> Iterator[BodyMode]:
        for each in roughs:
            with suppress(InputError, NoSolutionError):
                yield _mode(search, bowls[each].surface(columns), method, options)

    def solve(mode: BodyMode, other: str) -> Result:
        return mode.slide.solve(other, options)

    found = lowest_that_holds(finer(ranked, columns), solve)
    if rival is not None and (found is None or rival.fs < found[0].fs):
        found = lowest_that_holds([rival], solve)
    if found is None:
        return None
    modes = [found[0]]
    with stage(_WINNER, 1.0):
        for each in steps([each for each in ranked if is_of_interest(each.fs, modes[0].fs)]):
            if len(modes) < count and not any(_is_same(each, lower) for lower in modes):
                wanted = columns if each.fs < _RIVAL * modes[0].fs else _FEWER_COLUMNS
                modes += [mode for mode in finer([each], wanted) if mode.fs >= modes[0].fs]
    return sorted(modes, key=lambda each: each.fs), found[1]


def _roughly(search: Search, runners: Sequence[Runner], method: str, options: Options) -> dict[BodyMode, Trimmed]:
    bowls: dict[BodyMode, Trimmed] = {}

    def analysed(runner: Runner) -> BodyMode | None:
        with suppress(InputError, NoSolutionError):
            bowl = Trimmed.of(search, runner.genes, runner.guide)
            mode = _mode(search, bowl.rough, method, options)
            bowls[mode] = bowl
            return mode
        return None

    return {mode: bowls[mode] for runner in steps(runners) for mode in with_fallbacks(runner, analysed)}


def _mode(search: Search, surface: SlipSurface, method: str, options: Options) -> BodyMode:
    slide = Slide(search.site, surface.bodies[0])
    result = slide.solve(method, options)
    if result.fs is None:
        raise NoSolutionError(result.reason)
    return BodyMode(surface, slide, result, body_limits(search, slide, result))


def _is_same(first: BodyMode, second: BodyMode) -> bool:
    one, other = first.slide.body, second.slide.body
    is_same_size = abs(math.log(one.depth.max() / other.depth.max())) < _SAME_SIZE
    is_same_way = math.cos(math.radians(sure(first.result.azimuth) - sure(second.result.azimuth))) > _SAME_WAY
    is_copy = is_same_size and is_same_way and abs(first.fs / second.fs - 1) < _SAME_FS
    return is_same_slide(1.0 if is_copy else _soil_in_common(one, other), first.result, second.result)


def _soil_in_common(one: Body, other: Body) -> float:
    """Only where the smaller lies, as a slide that is just narrower than another is the same mode."""
    common = overlap(one.grid.bounds, other.grid.bounds)
    if common is None:
        return 0.0
    grid = Grid.covering(common, max(common[2] - common[0], common[3] - common[1]) / _COMPARED, common[:2])
    depths = np.array([each.depth_at(*(axis.ravel() for axis in grid.centres())) for each in (one, other)])
    smaller = min((0, 1), key=lambda number: (one, other)[number].volume)
    under = depths[smaller] > 0
    return shared_soil(*depths[:, under]) * depths[smaller].sum() * grid.cell**2 / (one, other)[smaller].volume
