"""The critical surface of any shape on each section, beside the best circle and the other modes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.body.section_lines import section_lines
from ...engine.search.free_section.critical_line import LineSearch
from ...engine.search.section.searched_sections import SearchedSection
from ...engine.search.section.slip_line import SlipLine
from ...engine.site.description import Site
from ..figures.section_view import WEAKEST_DRAWN, rivals_figure
from ..formats import bearing, factor
from ..page import Report
from .bodies import headline_fs
from .circles import draw_sections_in_plan
from .free_search import describe_search, headline_check, runs_through
from .makeup import describe_base
from .methods import describe_methods
from .site import describe_site
from .supports import describe_holding

_MARGIN = 0.12  # of all that is drawn
_MODE_COLUMNS = ("Mode", "FS", "Length (m)", "Depth (m)", "Direction", "Mostly in", "On a limit")


def describe_lines(report: Report, site: Site, sections: Sequence[SearchedSection[LineSearch]]) -> None:
    """`sections` all have a result, and the weakest is first."""
    name, weakest = sections[0].name, sections[0].search
    headline_fs(report, weakest.result, "Lowest FS")
    headline_check(report, weakest.check)
    circle = "Best circle" if len(sections) == 1 else "Best circle on that section"
    report.headline((circle, factor(_circle_fs(weakest))), ("Section", name), fs=weakest.result.fs)
    if len(sections) > 1:
        report.table(("Section", "FS", "Check", "Best circle", "Mostly in"), [_row(site, each) for each in sections])
    for each in sections[:WEAKEST_DRAWN]:
        _describe_section(report, site, each.name, each.search)
    describe_search(report, weakest.history, weakest.result, ("Best circle", _circle_fs(weakest)))
    report.heading("The sections")
    draw_sections_in_plan(
        report, site, {each.name: each.search.modes[0].line for each in sections}, "Critical surfaces"
    )
    describe_holding(report, site, weakest.result)
    describe_base(report, site, weakest.result, f"the surface on section {name}")
    describe_site(report, site)
    describe_methods(report, [weakest.result.method, weakest.check.method])


def _circle_fs(search: LineSearch) -> float | None:
    return None if search.circle is None else search.circle.result.fs


def _row(site: Site, section: SearchedSection[LineSearch]) -> tuple[Any, ...]:
    search = section.search
    values = search.result.fs, search.check.fs, _circle_fs(search)
    return section.name, *map(factor, values), runs_through(site, search.result)


def _describe_section(report: Report, site: Site, name: str, search: LineSearch) -> None:
    best, *others = search.modes
    rivals = {f"Mode {rank}, {factor(each.fs)}": each.line for rank, each in enumerate(others, start=2)}
    if search.circle is not None and search.circle.circle is not best.line:
        rivals = {f"Best circle, {factor(search.circle.result.fs)}": search.circle.circle, **rivals}
    drawn = {label: _seen_from(best.line, line) for label, line in rivals.items()}
    every, length = np.hstack([_seen_from(best.line, best.line), *drawn.values()])[0], best.line.exit - best.line.head
    reach = max(best.line.head - every.min(), every.max() - best.line.exit) + _MARGIN * np.ptp(every)
    report.heading(f"Section {name}")
    report.figure(
        rivals_figure(section_lines(site, best.line.section, reach / length), drawn),
        f"The critical surface in red, with FS {factor(best.fs)}, to true scale.",
    )
    rows = [
        (
            rank,
            factor(result.fs),
            f"{line.exit - line.head:.1f}",
            f"{line.greatest_depth:.2f}",
            bearing(line.azimuth),
            runs_through(site, result),
            " ".join(limits).replace("The critical ", "The "),
        )
        for rank, (line, result, limits) in enumerate(search.modes, start=1)
    ]
    report.table(_MODE_COLUMNS, rows)


def _seen_from(first: SlipLine, line: SlipLine) -> Any:
    """Rows of a line's stations on another's transect, and of its elevations."""
    station, z = line.vertices()
    offsets = np.column_stack(line.transect.place(station)) - first.transect.start
    return np.array([offsets @ first.transect.direction, z])
