"""Sections through a body: choosing them, solving them, and their rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsGeometry

from ..engine.analysis.slide import Slide
from ..engine.body.section_lines import section_lines
from ..engine.body.sections import SLICE_COUNT, Sections
from ..engine.errors import InputError
from ..engine.methods import METHODS
from ..engine.methods.result import Result
from ..engine.progress import steps
from ..engine.site.description import Site
from ..engine.studies.section_set import Drawn, Section, drawn_sections, even_sections
from ..layers.frame import Frame
from ..layers.reading.vectors import Feature
from ..layers.wkb import line_geometry
from ..layers.writing.output_table import Table
from ..report.figures.charts import bar_chart
from ..report.figures.plan import Plan
from ..report.figures.section_view import section_figure
from ..report.page import Report, factor
from .bodies import Finding
from .forces import column_table
from .job import Job
from .keys import method_keys
from .kinds.outputs import TableOutput, Value

SECTIONS_OUTPUT = TableOutput(
    "OUTPUT",
    "Sections",
    "Each section along its slip surface, with its results and a status.",
    style="fs",
    geometry="line",
)
SECTION_VALUES = (
    Value("FS_MEAN", "Mean FS of the sections"),
    Value("FS_3D", "FS of the whole body"),
    Value("RATIO", "3D FS over the mean 2D FS"),
)


def _own_sections(job: Job, slide: Slide) -> list[Feature]:
    if not job.sections_by_body[slide.body]:
        raise InputError("No line of SECTIONS crosses this body. Draw one through it, or leave SECTIONS out.")
    return job.sections_by_body[slide.body]


def drawn_lines(job: Job, slide: Slide) -> Drawn:
    if job["SECTIONS"] is None:
        return []
    return [(feature.name, feature.line) for feature in job.without_bad(_own_sections(job, slide))]


def chosen_sections(job: Job, slide: Slide, azimuth: float) -> list[Section]:
    """The drawn sections, or those by spacing or count."""
    slices = job["SLICES"] or SLICE_COUNT
    if job["SECTIONS"] is None:
        sections = even_sections(slide, azimuth, job["SECTION_COUNT"], job["SECTION_SPACING"], slices)
    else:
        features = _own_sections(job, slide)
        cut = iter(
            drawn_sections(slide, azimuth, [(each.name, each.line) for each in features if not each.problem], slices)
        )
        sections = [Section(each.name, problem=each.problem) if each.problem else next(cut) for each in features]
    if not any(section.cut for section in sections):
        raise InputError(" ".join(section.problem for section in sections[:3]) + " Check the lines' place and CRS.")
    return sections


def section_warnings(sections: Sequence[Section]) -> list[str]:
    return [text for section in sections for text in (*section.warnings, section.problem) if text]


def slip_geometry(frame: Frame, site: Site, cut: Sections) -> QgsGeometry:
    """A single section's slip surface as lines with Z."""
    if not cut.station.size:
        return QgsGeometry()
    lines = section_lines(site, cut, margin=0.0)
    points = np.column_stack([lines.points.x, lines.points.y, lines.slip])
    pieces = np.split(points, np.flatnonzero(np.isnan(lines.slip)))
    return line_geometry(
        frame, [piece[np.isfinite(piece[:, 2])] for piece in pieces if np.isfinite(piece[:, 2]).sum() > 1]
    )


def mean_fs(results: Sequence[Result]) -> float | None:
    solved = [result.fs for result in results if result.fs is not None]
    return float(np.mean(solved)) if solved else None


def lowest(results: Sequence[Result]) -> Result:
    return min(results, key=lambda result: np.inf if result.fs is None else result.fs)


def ratio(upper: float | None, lower: float | None) -> float | None:
    return upper / lower if upper is not None and lower else None


def method_warnings(results: Sequence[Result], where: str = "") -> list[str]:
    """Each result's warnings, or its lack of a solution, under its method's name."""
    return [
        f"{METHODS[result.method].label}{where}: {text}"
        for result in results
        for text in (result.warnings if result.fs is not None else [result.status])
    ]


@dataclass(frozen=True, eq=False)
class Solved:
    section: Section
    cut: Sections
    results: dict[str, Result]


def analyse_sections(job: Job, slide: Slide, methods: Sequence[str]) -> Finding:
    """Several methods on the chosen sections, each beside its FS of the whole body."""
    options = method_keys.options(job)
    azimuth = slide.direction(options)
    sections = chosen_sections(job, slide, azimuth)
    if "mstab" in methods and options.overall_angle is None:
        options = replace(options, overall_angle=slide.overall_angle(azimuth))
    solved = [
        Solved(
            section,
            section.cut,
            {method: slide.section_analysis(section.cut, method, options).run() for method in methods},
        )
        for section in steps([section for section in sections if section.cut])
        if section.cut
    ]
    whole = {method: slide.solve(method, options) for method in methods if METHODS[method].in_3d}
    means = {method: mean_fs([each.results[method] for each in solved]) for method in methods}
    worst = lowest([result for each in solved for result in each.results.values()])
    in_3d = {method: whole[method].fs if method in whole else None for method in methods}
    values = {
        "FS_MEAN": means[worst.method],
        "FS_3D": in_3d[worst.method],
        "RATIO": ratio(in_3d[worst.method], means[worst.method]),
    }
    if job["METHODS"]:
        values |= {f"FS_{method.upper()}": lowest([each.results[method] for each in solved]).fs for method in methods}
    warnings = section_warnings(sections)
    warnings += [
        text
        for each in solved
        for text in method_warnings(list(each.results.values()), f" on section {each.section.name}")
        if len(solved) < 6 or "No solution" in text
    ]
    if any(load.is_spread(solved[0].cut.direction[0]) for load in slide.site.loads):
        warnings.append(
            "On sections, point loads and line loads along the slide are spread over the body's whole width."
        )

    def section_rows() -> Table:
        table, by_section = Table(), {each.section: each for each in solved}
        for section in sections:
            if section not in by_section:
                table.add(section=section.name, fs=None, status=section.problem)
                continue
            cut, results = by_section[section].cut, by_section[section].results
            result = lowest(list(results.values()))
            others = {f"fs_{method}": each.fs for method, each in results.items()} if job["METHODS"] else {}
            table.add(
                slip_geometry(job.frame, slide.site, cut),
                section=section.name,
                fs=result.fs,
                status=result.status,
                method=result.method,
                offset=section.offset,
                azimuth=cut.azimuth(0),
                length=float(cut.bases.length.sum()),
                fs_3d=in_3d[result.method],
                ratio=ratio(in_3d[result.method], result.fs),
                **others,
            )
        return table

    def slice_rows() -> Table:
        table = Table()
        for each in solved:
            for result in each.results.values():
                table.extend(column_table(job.frame, slide.site, result), section=each.section.name)
        return table

    def describe(report: Report) -> None:
        labels = [METHODS[method].label for method in methods]
        report.heading("FS by section")
        rows = [
            (
                each.section.name,
                round(each.section.offset or 0.0, 1) + 0.0,
                *(factor(result.fs) for result in each.results.values()),
            )
            for each in solved
        ]
        summary = {
            "Mean of the sections": means,
            "Whole body, 3D": in_3d,
            "3D / mean 2D": {key: ratio(in_3d[key], means[key]) for key in methods},
        }
        rows += [(label, "", *map(factor, by_method.values())) for label, by_method in summary.items()]  # type: ignore[misc]
        report.table(("Section", "Offset to the right (m)", *labels), rows)
        if len(methods) > 1:
            series = {
                "Lowest section": [values[f"FS_{key.upper()}"] for key in methods],
                "Mean of the sections": list(means.values()),
                "3D": list(in_3d.values()),
            }
            report.figure(bar_chart(labels, series), "FS by method.")
        report.heading("Plan and sections")
        plan = Plan.of_body(report, slide, azimuth)
        for each in solved[:40]:
            plan.section(each.cut, each.section.name)
        report.figure(plan.finish(), "The body and its sections.")
        for each in sorted(solved, key=lambda each: lowest(list(each.results.values())).fs or np.inf)[:5]:
            result = lowest(list(each.results.values()))
            caption = f"Section {each.section.name}: FS {factor(result.fs)} by {METHODS[result.method].label}."
            report.figure(section_figure(section_lines(slide.site, each.cut)), caption)

    label = METHODS[worst.method].label
    headline = [
        (f"Lowest 2D FS, {label}", factor(worst.fs)),
        ("Mean 2D FS", factor(values["FS_MEAN"])),
        ("3D FS", factor(values["FS_3D"])),
        ("3D / 2D", factor(values["RATIO"])),
    ]
    tables = {"OUTPUT": section_rows, "OUTPUT_COLUMNS": slice_rows}
    local = whole.get(worst.method) or slide.solve("hovland", options)
    return Finding(
        replace(worst, warnings=()), headline, describe, values, tables, {}, warnings, methods, local, own_figures=True
    )
