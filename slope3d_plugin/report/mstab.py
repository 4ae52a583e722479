"""The report of MSTAB-3D: the elements in plan, their forces across the slide, and the paper's comparisons."""

from __future__ import annotations

import numpy as np

from ..engine.analysis.slide import Slide
from ..engine.body.section_lines import section_lines
from ..engine.geometry.azimuths import along_across
from ..engine.geometry.fields import Raster
from ..engine.methods import METHODS
from ..engine.studies.block_elements import BlockElements, Comparison
from ..palette import HIGHEST_FS, IDLE_FS
from .figures.charts import stacked_charts
from .figures.plan import Plan
from .figures.section_view import section_figure
from .page import Report, factor


def describe_elements(
    report: Report, slide: Slide, found: BlockElements, comparison: Comparison, target: float
) -> None:
    body, offsets, azimuth = slide.body, found.offsets, found.sections.azimuth(0)
    by_section, by_element = found.by_section, found.by_element
    drawn = {"Main": comparison.section}
    if np.isfinite(by_section.fs).any():
        drawn["Weakest"] = int(np.nanargmin(by_section.fs))

    report.heading("Block elements")
    plan = Plan.of_body(report, slide, azimuth)
    if len(offsets) > 1:
        centre = slide.columns.centre
        element = np.searchsorted(
            offsets, along_across(body.points.x - centre[0], body.points.y - centre[1], azimuth)[1]
        )
        fs = np.concatenate([[np.nan], np.nan_to_num(np.minimum(by_element.fs, HIGHEST_FS), nan=IDLE_FS), [np.nan]])
        plan.fs(Raster(body.grid, body.slip.spread(fs[element])))
    for end, (name, number) in enumerate(drawn.items()):
        plan.section(found.sections.single(number), name, end)
    report.figure(plan.finish(), "Block elements by their own FS, with the main and the weakest section.")
    # At the body's edges a sliver of soil can have any FS, and would flatten the rest of the plot.
    shown = np.where(by_section.fs < 3 * max(found.result.fs or 1.0, target), by_section.fs, np.nan)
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
    for name, number in drawn.items():
        caption = (
            f"{name} section, number {number + 1}, at {offsets[number]:.1f} m: FS {factor(by_section.fs[number])}."
        )
        report.figure(section_figure(section_lines(slide.site, found.sections.single(number))), caption)

    report.heading("Comparisons")
    report.paragraph(
        f"Forces are projected on βg = {found.terms.overall_angle:.2f}°. STAB-3D is taken as the same sums without "
        "that projection, which is inferred from the MSTAB-3D paper."
    )
    for title, rows in (("Whole body", comparison.body), (f"Section {comparison.section + 1}", comparison.on_section)):
        base = next(iter(rows.values()))
        report.table(
            (title, "FS", "Divergence (%)"),
            [
                (
                    METHODS[name].label if name in METHODS else name,
                    factor(fs),
                    f"{100 * (fs / base - 1):+.2f}" if fs and base else None,
                )
                for name, fs in rows.items()
            ],
        )
    if len(offsets) > 1:
        report.heading("Forces by element")
        rows_ = zip(
            range(1, len(offsets)),
            np.diff(offsets),
            by_element.restraining,
            by_element.sliding,
            map(factor, by_element.fs),
            by_element.lacking(target),
        )
        report.table(("Element", "Width (m)", "T (kN)", "H (kN)", "FS", f"Lacking for FS {target:g} (kN)"), rows_)
