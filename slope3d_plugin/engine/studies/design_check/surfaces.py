"""The three ways to a case's slip surface: it is given, or searched for on sections, or in 3D."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...analysis.slide import Slide
from ...errors import NoSolutionError
from ...methods.result import Options, Result
from ...parallel.workers import Workers
from ...places import by_name
from ...progress import steps
from ...search.free_section.critical_line import critical_line
from ...search.free_volume.critical_body import critical_body
from ...search.section.slip_line import SlipLine
from ...search.section.transect import Transect
from ...search.volume.request import Search
from ...site.description import Site
from ..summaries import cautious_fs


@dataclass(frozen=True, eq=False)
class Surface:
    """A `line` on a section, or the body of a `slide`, with its result. `name` is the section's or the body's."""

    name: str
    result: Result
    options: Options
    warnings: tuple[str, ...] = ()
    line: SlipLine | None = None
    slide: Slide | None = None

    def on(self, site: Site) -> Surface:
        """The same surface, under other loads."""
        if self.slide is not None:
            slide = Slide(site, self.slide.body)
            return replace(self, slide=slide, result=slide.solve(self.result.method, self.options))
        line: SlipLine = replace(self.line, transect=self.line.transect.with_site(site))  # type: ignore[type-var, union-attr, assignment]
        return replace(self, line=line, result=line.analysis(self.result.method, self.options).run())


def weakest(surfaces: Sequence[Surface]) -> Surface:
    return min(surfaces, key=lambda each: cautious_fs(each.result))


def given_surfaces(slides: dict[str, Slide], method: str, options: Options, site: Site) -> list[Surface]:
    found = []
    for name, slide in steps([(name, Slide(site, each.body)) for name, each in slides.items()]):
        found.append(Surface(name, slide.solve(method, options), options, slide=slide))
    return found


def searched_sections(
    sections: dict[str, Transect], method: str, options: Options, least_depth: float, effort: float, site: Site
) -> list[Surface]:
    found = []
    for name, transect in steps(list(sections.items())):
        try:
            search = critical_line(transect.with_site(site), method, options, least_depth, effort, count=1)
        except NoSolutionError as error:
            raise NoSolutionError(by_name("Section", [(name, [str(error)])], len(sections))[0]) from error
        found.append(Surface(name, search.result, options, search.limits, line=search.modes[0].line))
    return found


def searched_volume(search: Search, method: str, options: Options, workers: Workers, site: Site) -> list[Surface]:
    found = critical_body(replace(search, site=site), method, options, workers, count=1)
    best = found.modes[0]
    warnings = tuple(each for each in found.warnings() if each not in best.result.warnings)
    return [Surface("1", best.result, options, warnings, slide=best.slide)]
