"""Each design case has inputs of its own: the run's, with what its row changes."""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from ..engine import limits
from ..engine.errors import InputError, NoSolutionError
from ..engine.files.site_file import read_site_file
from ..engine.search.volume.request import EFFORTS
from ..engine.site.description import Site
from ..engine.site.supports.support import NO_SUPPORTS
from ..engine.studies.design_check.checking import CheckedCase, Finder, governing_surface
from ..engine.studies.design_check.factored import flooded
from ..engine.studies.design_check.surfaces import given_surfaces, searched_sections, searched_volume
from ..layers.reading.cases import read_bodies
from ..layers.reading.design_cases import GIVEN, IN_2D, IN_3D, CaseRow
from ..layers.reading.inputs import Inputs
from ..layers.reading.search import read_free_search
from ..layers.reading.site import SiteData, read_site
from ..layers.reading.site_source import SiteSource
from ..layers.reading.slope import read_transect
from ..layers.reading.workers import open_workers
from .job import Job
from .keys import method_keys
from .site_values import values_with

AUTO = "auto"
_WAYS_IN_WORDS = {GIVEN: "given, in 3D", IN_2D: "searched in 2D", IN_3D: "searched in 3D"}
_OF_THE_BODY = ("SLIP_SURFACE", "SLIP_KIND", "OUTLINE", "SECTIONS")


class CaseChecks:
    """`ways` are those that the cases have taken so far."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.ways: set[str] = set()

    def checked(self, row: CaseRow) -> CheckedCase:
        inputs = self._job.sibling({})
        try:
            self._fill(inputs, row)
            return self._checked(inputs, row)
        except (InputError, NoSolutionError) as error:
            return CheckedCase(row.case, problem=inputs.explain(error), warnings=tuple(inputs.warnings))

    def _fill(self, inputs: Inputs, row: CaseRow) -> None:
        job = self._job
        file = job["SITE"] and job["SITE"].file if row.site is None else read_site_file(row.site, "its site")
        inputs.values = values_with(
            job.values, job.parameters, SiteSource(file) if file else None, row.numbers, _OF_THE_BODY
        )
        if inputs["DEM"] is None:
            raise InputError("It has no ground. Give SITE or DEM, or a site in CASES.")
        if job["DEM"] is not None or self.ways:
            inputs.frame = job.frame
        job.frame = inputs.frame
        for warning in () if inputs["SITE"] is None else inputs["SITE"].warnings:
            if row.site or warning not in job["SITE"].warnings:
                inputs.warn(warning)
        for each in (each for each in job.parameters if each.key in row.numbers):
            if condition := next((condition for condition in each.unused if condition.holds(inputs)), None):  # type: ignore[arg-type]
                inputs.warn(condition.message(f"Its {each.key.lower()}"))

    def _checked(self, inputs: Inputs, row: CaseRow) -> CheckedCase:
        way = row.way or inputs["SEARCH"]
        if way == AUTO:
            way = GIVEN if inputs["SLIP_SURFACE"] is not None else IN_3D if inputs["SECTIONS"] is None else IN_2D
        self.ways.add(way)
        if way != GIVEN:
            inputs.values |= dict.fromkeys(("SLIP_SURFACE", "SLIP_COHESION", "SLIP_FRICTION", "DIRECTION"))
        data = read_site(inputs)
        site = _changed(data.site, row)
        with ExitStack() as opened:
            find = _finder(inputs, replace(data, site=site), way, opened)
            governed = governing_surface(site, row.case.factors, find, searches=way != GIVEN)
        surface = governed.surface
        of_body = surface.on(site).slide.warnings() if way == GIVEN and surface.slide else ()  # type: ignore[union-attr]
        warnings = map(inputs.placed, (*inputs.warnings, *of_body, *surface.warnings, *surface.result.warnings))
        return CheckedCase(row.case, site, governed, _WAYS_IN_WORDS[way], warnings=tuple(dict.fromkeys(warnings)))


def _changed(site: Site, row: CaseRow) -> Site:
    site = site if row.has_supports else replace(site, supports=NO_SUPPORTS)
    site = site if row.water_level is None else flooded(site, row.water_level)
    if row.drawdown_level is None and row.has_drawdown:
        return site
    return replace(site, drawdown_table=row.drawdown_level)


def _finder(inputs: Inputs, data: SiteData, way: str, opened: ExitStack) -> Finder:
    choices = inputs["METHOD"], method_keys.options(inputs)
    if way == IN_3D:
        search = read_free_search(inputs, data.site, None)
        return partial(searched_volume, search, *choices, opened.enter_context(open_workers(inputs)))
    needed = "SLIP_SURFACE" if way == GIVEN else "SECTIONS"
    if inputs[needed] is None:
        raise InputError(
            f"Its surface is to be {_WAYS_IN_WORDS[way]}, but there is no {needed}. Give that, or change SEARCH."
        )
    if way == IN_2D:
        features = inputs.features("SECTIONS", ("line",), limit=limits.SECTIONS)
        sections = {each.name: read_transect(inputs, data.site, each) for each in features}
        return partial(searched_sections, sections, *choices, inputs["MIN_DEPTH"] or 0.0, EFFORTS[inputs["EFFORT"]])
    bodies = read_bodies(inputs, data)
    if refused := next((each for each in bodies if each.problem), None):
        raise InputError(f"Body {refused.name} was not analysed. {refused.problem}")
    return partial(given_surfaces, {each.name: each.slide for each in bodies}, *choices)
