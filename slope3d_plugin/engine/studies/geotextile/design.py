"""The fewest layers of geotextile that bring a slope to a target FS, in 2D and in 3D."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Callable

import numpy as np

from ...geometry.arrays import Array
from ...methods.result import Options, Result
from ...progress import stage
from ...search.section.critical_circle import CircleSearch
from ..critical_slope import CriticalSlope
from ..summaries import cautious_fs
from .judges import Judged, Judges
from .layers import Geotextile, Layers

Judge = Callable[[Layers], Judged]
_LENGTH_MARGINS = (0, 0.1, 0.25, 0.5)  # shares added to the layers' lengths, in turn, until they are enough
_MOST_SEARCHES = 6
_WIDER = 1.5  # the sheets' width, over that of the widest body
_AFTER_2D = 0.2  # of the time


@dataclass(frozen=True, eq=False)
class Design:
    """`count` is None if no number of layers that fits is enough; the rest is then for all that fit.

    It is also None for a design that `is_unsettled`: the search broke each one that it was given.
    """

    count: int | None
    layers: Layers
    judged: Judged
    unreinforced: Result
    one_fewer: Result | None
    is_unsettled: bool = False

    @property
    def result(self) -> Result:
        return self.judged.result

    @property
    def warnings(self) -> tuple[str, ...]:
        of_layers = (*self.judged.search.limits, *_lack_of_room(self.layers)) if self.count else ()
        return tuple(dict.fromkeys((*of_layers, *self.judged.warnings, *self.result.warnings)))


def design_geotextile(
    slope: CriticalSlope,
    fabric: Geotextile,
    target: float,
    options: Options,
    ends: tuple[float, float],
    first_level: float | None = None,
) -> tuple[Design, Design]:
    """The 2D and the 3D design. `ends` is lc and ls (m).

    In 3D, a design is made for the bodies that are known, and a search then tries to break it. Any body that does so
    is known from then on.
    """
    fitting = Layers.fitting(slope.search.circle, fabric, _WIDER * sum(ends), first_level)
    judges = Judges(slope, options, ends)
    with stage(0.0, _AFTER_2D):
        flat = _design(slope.search, fitting, judges.in_2d, target)
    for number in range(_MOST_SEARCHES):
        with stage(*(1 - (1 - _AFTER_2D) * 0.5 ** np.array([number, number + 1]))):
            design = _design(slope.search, fitting, judges.on_known_bodies, target)
            judged = judges.in_3d(design.layers)
        if design.count is None or _reaches(judged.result, target):
            break
    count = design.count if _reaches(judged.result, target) else None
    unreinforced = judges.on_known_bodies(fitting.lowest(0)).result
    return flat, Design(count, design.layers, judged, unreinforced, design.one_fewer, count != design.count)


def _design(plain: CircleSearch, fitting: Layers, judge: Judge, target: float) -> Design:
    """The fewest layers that reach the target, and then the shortest."""
    result_of = cache(lambda count: judge(fitting.lowest(count)).result.summary())
    count = _fewest(result_of, fitting.levels.size, target)
    full = fitting.lowest(fitting.levels.size if count is None else count)
    for layers in _ever_longer(plain, full, target) if count else [full]:
        judged = judge(layers)
        if _reaches(judged.result, target):
            break
    return Design(count, layers, judged, result_of(0), result_of(count - 1) if count else None)


def _ever_longer(plain: CircleSearch, full: Layers, target: float) -> Iterator[Layers]:
    """Full-length layers are the last resort, and are known to be enough."""
    yield from (full.anchored_behind(_rearmost(plain, full, target), margin) for margin in _LENGTH_MARGINS)
    yield full


def _reaches(result: Result, target: float) -> bool:
    return cautious_fs(result) >= target


def _fewest(result_of: Callable[[int], Result], most: int, target: float) -> int | None:
    """Bisect for a count that reaches the target while one fewer does not."""
    if _reaches(result_of(0), target):
        return 0
    if not _reaches(result_of(most), target):
        return None
    low, high = 0, most
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if _reaches(result_of(middle), target) else (middle, high)
    return high


def _lack_of_room(layers: Layers) -> tuple[str, ...]:
    if layers.back.min() > 0.5 * (layers.bare.ground_at(layers.back.min()) - layers.levels[0]):
        return ()
    return (
        "The layers reach nearly to the start of the section, so slips that pass behind them were not all tried, and "
        "FS may be lower. Lengthen the line, or set MAX_LENGTH.",
    )


def _rearmost(plain: CircleSearch, layers: Layers, target: float) -> Array:
    """For each layer, the furthest back that it is crossed by a circle that needs holding."""
    weak = plain.trials[plain.screened <= max(target, plain.screened.min())]
    centre, level, radius, _ = (each[:, None] for each in layers.bare.arcs(weak))
    square = radius**2 - (level - layers.levels) ** 2
    crossing = centre - np.sqrt(np.abs(square))
    is_crossed = (square > 0) & (level > layers.levels) & (crossing >= weak[:, :1])
    return np.minimum(np.where(is_crossed, crossing, np.inf).min(axis=0), layers.face)
