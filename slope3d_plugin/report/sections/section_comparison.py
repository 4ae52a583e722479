"""Methods compared on sections."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ...engine.body.section_lines import section_lines
from ...engine.methods import METHODS
from ...engine.studies.section_comparison import SectionComparison
from ..figures.charts import bar_chart
from ..figures.plan import Plan
from ..figures.section_view import WEAKEST_DRAWN, section_figure
from ..formats import factor
from ..page import Report
from .bodies import headline_fs


def describe_section_comparison(report: Report, found: SectionComparison) -> None:
    method = found.worst.method
    headline_fs(report, found.worst, "Lowest 2D FS")
    report.headline(
        ("Mean 2D FS", factor(found.mean_fs(method))),
        ("3D FS", factor(found.fs_3d(method))),
        ("3D / 2D", factor(found.ratio(method))),
    )
    _describe_fs(report, found)
    _describe_drawings(report, found)


def _describe_fs(report: Report, found: SectionComparison) -> None:
    methods = found.methods
    labels = [METHODS[method].label for method in methods]
    report.heading("FS by section")
    rows: list[Sequence[Any]] = [
        (
            each.section.name,
            round(each.section.offset or 0.0, 1),
            *(factor(each.results[method].fs) for method in methods),
        )
        for each in found.solved
    ]
    summaries = {"Mean of the sections": found.mean_fs, "Whole body, 3D": found.fs_3d, "3D / mean 2D": found.ratio}
    rows += [(label, "", *(factor(value(method)) for method in methods)) for label, value in summaries.items()]
    report.table(("Section", "Offset to the right (m)", *labels), rows)
    if len(methods) > 1:
        bars = {"Lowest section": found.lowest_fs, "Mean of the sections": found.mean_fs, "3D": found.fs_3d}
        series = {name: [value(method) for method in methods] for name, value in bars.items()}
        report.figure(bar_chart(labels, series), "FS by method.")


def _describe_drawings(report: Report, found: SectionComparison) -> None:
    report.heading("Plan and sections")
    plan = Plan.of_body(report, found.slide, found.azimuth)
    plan.sections(found.sections)
    report.figure(plan.finish(), "The body and its sections.")
    for each in sorted(found.solved, key=lambda each: each.worst.fs or math.inf)[:WEAKEST_DRAWN]:
        caption = f"Section {each.section.name}: FS {factor(each.worst.fs)} by {METHODS[each.worst.method].label}."
        report.figure(section_figure(section_lines(found.slide.site, each.cut)), caption)
