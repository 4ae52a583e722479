"""What is said of every analysed body: its result, its place among the others, its plan and its main section."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ...engine.analysis.slide import Slide
from ...engine.body.section_lines import section_lines
from ...engine.errors import NoSolutionError
from ...engine.geometry.fields import Raster
from ...engine.methods import METHODS
from ...engine.methods.result import Options, Result
from ..figures.block_view import block_figure
from ..figures.plan import Plan
from ..figures.section_view import section_figure
from ..formats import bearing, cubic_metres, factor, solution
from ..page import Report


class ListedBody(NamedTuple):
    """A body without a `volume` was not analysed."""

    name: str
    status: str
    fs: float | None = None
    volume: float | None = None


def headline_fs(report: Report, result: Result, label: str = "FS") -> None:
    report.headline((f"{label}, {METHODS[result.method].label}", factor(result.fs)))


def headline_body(report: Report, slide: Slide, azimuth: float | None, fs: float | None = None) -> None:
    size = [] if slide.body.is_strip else [("Volume", cubic_metres(slide.body.volume))]
    report.headline(*size, ("Slide direction", bearing(azimuth)), fs=fs)
    picture_body(report, slide, azimuth)


def picture_body(report: Report, slide: Slide, azimuth: float | None) -> None:
    """The report opens with it. Without an azimuth, the body is seen as its weight drives it."""
    if slide.body.is_strip:
        return
    with suppress(NoSolutionError):
        azimuth = slide.direction(Options(azimuth))
        caption = (
            f"The body in its ground, to true scale. It slides to the right, toward {azimuth:.0f}°, and its near "
            "half is taken out."
        )
        report.figure(block_figure(slide, azimuth), caption, first=True)


def describe_bodies(report: Report, bodies: Sequence[ListedBody], governing: str) -> None:
    report.heading("Bodies")
    report.paragraph(
        f"Of the bodies that have a result, body {governing} governs. The rest of this report is about it."
    )
    rows = [
        (each.name, "", "", each.status)
        if each.volume is None
        else (each.name, factor(each.fs), each.volume, each.status)
        for each in bodies
    ]
    report.table(("Body", "FS", "Volume (m³)", "Status"), rows)


def describe_solution(report: Report, result: Result) -> None:
    if result.fs is not None:
        report.paragraph(f"Solution: {solution(result)}.")


def describe_plan_and_section(
    report: Report, slide: Slide, azimuth: float | None, local_fs: Raster | None, method: str
) -> None:
    report.heading("Plan and main section")
    plan = Plan.of_body(report, slide, azimuth)
    caption = "The body and its direction."
    if local_fs is not None:
        plan.fs(local_fs)
        caption += (
            f" Colours are each column's local FS by {METHODS[method].label}: they show what drives and what holds, "
            "not what fails."
        )
    section_caption = "Section A, along the slide through its centre of mass, to true scale."
    draw_with_main_section(report, plan, slide, Options(azimuth), caption, section_caption)


def describe_section_across(report: Report, slide: Slide, azimuth: float) -> None:
    with suppress(NoSolutionError):
        figure = section_figure(section_lines(slide.site, slide.main_section(azimuth + 90)))
        report.figure(figure, "Across the slide through its centre of mass, from left to right as it moves.")


def draw_with_main_section(
    report: Report, plan: Plan, slide: Slide, options: Options, plan_caption: str, section_caption: str
) -> None:
    """Finish a plan, and follow it with the main section if the body has one."""
    try:
        section = slide.main_section(slide.direction(options))
        plan.section(section, "A")
    except NoSolutionError:
        section = None
    report.figure(plan.finish(), plan_caption)
    if section is not None:
        report.figure(section_figure(section_lines(slide.site, section)), section_caption)
