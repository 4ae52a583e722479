"""The 3D FS of a critical circle, over the lengths of its cylinder and of its ends."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import InputError, sure
from ..geometry.fields import Raster
from ..methods.result import Options, Result
from .critical_slope import CriticalSlope
from .end_effects import finite_body
from .summaries import lowest


@dataclass(frozen=True, eq=False)
class EndEffect:
    """One body, with lc/H as `cylinder` and ls/H as `end`. One that could not be built has only its `problem`."""

    cylinder: float
    end: float
    result: Result | None = None
    volume: float | None = None
    notes: Sequence[str] = ()
    problem: str = ""

    @property
    def fs(self) -> float | None:
        return None if self.result is None else self.result.fs

    def warnings(self) -> list[str]:
        status = self.problem if self.result is None else self.result.status
        texts = [*self.notes, status] if self.fs is None else self.notes
        return [f"lc/H {self.cylinder:g}, ls/H {self.end:g}: {text}" for text in texts]


def end_effect(slope: CriticalSlope, cylinder: float, end: float, options: Options) -> tuple[EndEffect, Raster]:
    """Also the body's slip surface, which is apart so that a long sweep need not keep them all."""
    circle = slope.search.circle
    body = finite_body(slope.terrain, circle, cylinder * slope.height, end * slope.height)
    result = body.slide.solve(slope.search.result.method, replace(options, azimuth=circle.azimuth))
    return EndEffect(
        cylinder, end, result.summary(), body.slide.body.volume, body.slide.warnings()
    ), body.surface.raster


def end_warnings(effects: Sequence[EndEffect]) -> list[str]:
    """The method's own warnings are much alike for all bodies, so only the first one's are given."""
    first = next((each for each in effects if each.result is not None), None)
    warnings = []
    for effect in effects:
        warnings += effect.warnings()
        if effect is first:
            warnings += [f"In 3D: {text}" for text in sure(effect.result).warnings]
    return warnings


def lowest_3d(effects: Sequence[EndEffect]) -> float | None:
    """The lowest FS. At least one body must have been built."""
    results = [each.result for each in effects if each.result is not None]
    if not results:
        raise InputError(effects[-1].problem)
    return lowest(results).fs
