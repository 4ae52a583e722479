"""The course of the algorithms that search each of some sections."""

from __future__ import annotations

from typing import Callable

from ..engine import limits
from ..engine.errors import InputError, NoSolutionError
from ..engine.places import by_name
from ..engine.progress import steps
from ..engine.search.section.searched_sections import Found, SearchedSection, weakest_first
from ..engine.search.section.transect import Transect
from ..engine.site.description import Site
from ..layers.reading.slope import read_transect
from .job import Job


def search_sections(
    job: Job, site: Site, search: Callable[[Transect], Found]
) -> tuple[list[SearchedSection[Found]], list[SearchedSection[Found]]]:
    """All of SECTIONS in their order, and those that have a result with the weakest first. The job is warned."""
    sections: list[SearchedSection[Found]] = []
    for feature in steps(job.features("SECTIONS", ("line",), limit=limits.SECTIONS)):
        try:
            sections.append(SearchedSection(feature.name, search(read_transect(job, site, feature))))
        except (InputError, NoSolutionError) as error:
            sections.append(SearchedSection(feature.name, problem=job.explain(error)))
    solved = weakest_first(sections)
    job.warn_all(by_name("Section", [(each.name, each.warnings()) for each in sections], len(sections)))
    return sections, solved
