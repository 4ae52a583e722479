"""The report of MSTAB-3D: the elements in plan, their forces across the slide, and the paper's comparisons."""

from __future__ import annotations

import numpy as np

from ...engine.analysis.slide import Slide
from ...engine.body.section_lines import section_lines
from ...engine.geometry.azimuths import along_across
from ...engine.geometry.fields import Raster
from ...engine.methods import METHODS
from ...engine.site.description import Site
from ...engine.studies.block_elements import BlockElements, Comparison
from ...palette import HIGHEST_FS, IDLE_FS
from ..figures.charts import stacked_charts
from ..figures.plan import Plan
from ..figures.section_view import section_figure
from ..formats import difference, factor
from ..page import Report

# At the body's edges a sliver of soil can have any FS, and would flatten the rest of the plot.
_HIGHEST_PLOTTED = 3  # times the body's FS or the target


def describe_elements(
    report: Report, slide: Slide, found: BlockElements, target: float, run: tuple[str, float | None] | None
) -> None:
    """`run` is the name and the FS of a run of elements, if one was asked for."""
    force = found.lacking(target)
    lacking = "–" if force is None else f"{force:,.0f} kN"
    report.headline(("FS, MSTAB-3D", factor(found.result.fs)), (f"Lacking for FS {target:g}", lacking))
    if run is not None:
        name, fs = run
        report.headline((f"FS of elements {name}", factor(fs)))
    comparison = found.compared(slide)
    drawn = {"Main": comparison.section}
    if np.isfinite(found.by_section.fs).any():
        drawn["Weakest"] = int(np.nanargmin(found.by_section.fs))
    report.heading("Block elements")
    _draw_plan(report, slide, found, drawn)
    _draw_forces(report, found, target)
    _draw_sections(report, slide.site, found, drawn)
    _describe_comparison(report, comparison, found.terms.overall_angle)
    if len(found.offsets) > 1:
        _describe_forces(report, found, target)


def _draw_plan(report: Report, slide: Slide, found: BlockElements, drawn: dict[str, int]) -> None:
    plan = Plan.of_body(report, slide, found.azimuth)
    if len(found.offsets) > 1:
        body, centre = slide.body, slide.columns.centre
        _, across = along_across(body.points.x - centre[0], body.points.y - centre[1], found.azimuth)
        fs = np.nan_to_num(np.minimum(found.by_element.fs, HIGHEST_FS), nan=IDLE_FS)
        # Columns beyond the outermost sections belong to no element.
        by_column = np.pad(fs, 1, constant_values=np.nan)[np.searchsorted(found.offsets, across)]
        plan.fs(Raster(body.grid, body.slip.spread(by_column)))
    for end, (name, number) in enumerate(drawn.items()):
        plan.section(found.sections.single(number), name, end)
    report.figure(plan.finish(), "Block elements by their own FS, with the main and the weakest section.")


def _draw_forces(report: Report, found: BlockElements, target: float) -> None:
    offsets, by_section = found.offsets, found.by_section
    shown = np.where(by_section.fs < _HIGHEST_PLOTTED * max(found.result.fs or 1.0, target), by_section.fs, np.nan)
    forces = {
        "Restraining, T": (offsets, by_section.restraining),
        "Sliding, H": (offsets, by_section.sliding),
        f"Lacking for FS {target:g}": (offsets, by_section.lacking(target)),
    }
    panels = [("FS", {"FS of the section": (offsets, shown)}, target), ("Force (kN/m)", forces, None)]
    report.figure(
        stacked_charts(panels, "Offset to the right of the main axis (m)"),
        f"FS, T and H across the slide. The line is the target, {target:g}.",
    )


def _draw_sections(report: Report, site: Site, found: BlockElements, drawn: dict[str, int]) -> None:
    for name, number in drawn.items():
        offset, fs = found.offsets[number], found.by_section.fs[number]
        caption = f"{name} section, number {number + 1}, at {offset:.1f} m: FS {factor(fs)}."
        report.figure(section_figure(section_lines(site, found.sections.single(number))), caption)


def _describe_comparison(report: Report, comparison: Comparison, overall_angle: float) -> None:
    report.heading("Comparisons")
    report.paragraph(
        f"Forces are projected on βg = {overall_angle:.2f}°. STAB-3D is taken as the same sums without "
        "that projection, which is inferred from the MSTAB-3D paper."
    )
    tables = {"Whole body": comparison.body, f"Section {comparison.section + 1}": comparison.on_section}
    for title, by_method in tables.items():
        rows = [
            (METHODS[name].label if name in METHODS else name, factor(fs), difference(fs, by_method["mstab"], 2))
            for name, fs in by_method.items()
        ]
        report.table((title, "FS", "Divergence (%)"), rows)


def _describe_forces(report: Report, found: BlockElements, target: float) -> None:
    offsets, by_element = found.offsets, found.by_element
    report.heading("Forces by element")
    rows = zip(
        range(1, len(offsets)),
        np.diff(offsets),
        by_element.restraining,
        by_element.sliding,
        map(factor, by_element.fs),
        by_element.lacking(target),
    )
    report.table(("Element", "Width (m)", "T (kN)", "H (kN)", "FS", f"Lacking for FS {target:g} (kN)"), rows)
