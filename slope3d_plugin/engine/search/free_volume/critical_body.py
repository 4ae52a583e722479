"""The body of lowest FS in an area, whatever its shape, and the other ways in which the ground could fail."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from ...analysis.slide import Slide
from ...body.shape import Body
from ...errors import InputError, NoSolutionError
from ...methods import free_form_method
from ...methods.result import Options, Result
from ...parallel.workers import Workers
from ...progress import stage
from ...surfaces.slip_raster import SlipSurface
from ..free_form.guides import guides_in
from ..free_form.racing import History, Runner, each_effort
from ..free_form.verdict import disagreement, lost_runner_warnings
from ..landscape.lowest_bodies import critical_surfaces
from ..volume.request import Search
from ..volume.result_checks import minimum_warnings
from .body_limits import body_limits
from .confirming import BodyMode, confirmed
from .heats import HEATS, raced
from .seeds import seeded, seeded_on
from .written import keeps_to

_AFTER_ELLIPSOID, _AFTER_SEEDS, _AFTER_HEATS = 0.15, 0.25, 0.85  # shares of the time
_FINALISTS = 2


@dataclass(frozen=True, eq=False)
class BodySearch:
    """The distinct modes in order of FS, and the winner by a second method.

    `first` is the result of what the search set out from: the starting body, or else the best ellipsoid.
    """

    modes: list[BodyMode]
    check: Result
    first: Result | None
    history: History
    notes: tuple[str, ...]

    @property
    def first_fs(self) -> float | None:
        return None if self.first is None else self.first.fs

    def warnings(self) -> list[str]:
        best = self.modes[0]
        found = [*minimum_warnings(best.slide, best.result, best.limits), *disagreement(best.result, self.check)]
        found += self.notes
        if self.first_fs is not None and self.first_fs < best.fs:
            found.append(
                f"START itself has a lower FS, {self.first_fs:.3f}. It is not admissible, as it ends in buried faces "
                "that resist nothing, passes below FLOOR, or lies outside the volumes or the area."
            )
        return found


def critical_body(
    search: Search, method: str, options: Options, workers: Workers, count: int = 5, start: Body | None = None
) -> BodySearch:
    """With up to `count` modes. A search from a `start` looks only where that lies."""
    history, screened_by, guides = History(), free_form_method(method), guides_in(search.survey.soil)
    with stage(0.0, _AFTER_ELLIPSOID):
        first = (
            _best_ellipsoid(search, method, options, workers)
            if start is None
            else _of_start(search, start, method, options)
        )
    with stage(_AFTER_ELLIPSOID, _AFTER_SEEDS):
        field = [] if first is None else seeded_on(search, screened_by, guides, first.slide, history)
        field += seeded(search, screened_by, guides, history) if start is None else []
    with stage(_AFTER_SEEDS, _AFTER_HEATS):
        runners = _runners(search, screened_by, field, history)
    is_rival = first is not None and first.result.fs is not None and (start is None or keeps_to(search, start))
    with stage(_AFTER_HEATS, 1.0):
        found = confirmed(search, runners, method, options, count, first if is_rival else None)
    if found is None:
        raise InputError(
            "No body between MIN_VOLUME and MAX_VOLUME fits in the area, is driven and has a solution. Change the "
            "volumes or METHOD, or enlarge AREA or the DEM."
        )
    notes = tuple(lost_runner_warnings(runners, found[0][0].result))
    return BodySearch(*found, None if first is None else first.result, history, notes)


def lowest_body_like(search: Search, method: str, options: Options, like: Slide, columns: int) -> BodyMode:
    """The same search, from seeds of all sizes and from those `like` a body, with no ellipsoid and no other modes."""
    history, screened_by, guides = History(), free_form_method(method), guides_in(search.survey.soil)
    field = [*seeded_on(search, screened_by, guides, like, history), *seeded(search, screened_by, guides, history)]
    runners = _runners(search, screened_by, field, history)
    found = confirmed(search, runners[:_FINALISTS], method, options, columns=columns)
    if found is None:
        raise NoSolutionError("No body of any shape has a solution.")
    return found[0][0]


def _runners(search: Search, method: str, field: list[Runner], history: History) -> list[Runner]:
    found: list[Runner] = []
    for effort in each_effort(search.effort):
        found += raced(search, method, field, [heat.with_effort(effort) for heat in HEATS], history)
    return sorted(found, key=lambda each: each.cost)


def _best_ellipsoid(search: Search, method: str, options: Options, workers: Workers) -> BodyMode | None:
    with suppress(InputError):
        (best,) = critical_surfaces(replace(search, ellipsoids=True), method, options, workers, 1)
        return BodyMode(best.surface, best.slide, best.result, best.limits)
    return None


def _of_start(search: Search, start: Body, method: str, options: Options) -> BodyMode:
    slide = Slide(search.site, start)
    result = slide.solve(method, options)
    return BodyMode(
        SlipSurface(start.slip.raster.cropped(1), [start]), slide, result, body_limits(search, slide, result)
    )
