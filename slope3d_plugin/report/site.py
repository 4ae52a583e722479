"""The parts of a report that describe a site and a body."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from ..engine.analysis.slide import Slide
from ..engine.body.section_lines import section_lines
from ..engine.errors import NoSolutionError
from ..engine.geometry.fields import Raster
from ..engine.methods import METHODS
from ..engine.site.description import Site
from .figures.plan import Plan
from .figures.section_view import section_figure
from .page import Report

_LOAD_UNITS = {"polygon": "kPa", "line": "kN/m", "point": "kN"}


def plan_and_section(report: Report, slide: Slide, azimuth: float | None, local_fs: Raster | None, method: str) -> None:
    report.heading("Plan and main section")
    plan = Plan.of_body(report, slide, azimuth)
    caption = "The body and its direction."
    if local_fs is not None:
        plan.fs(local_fs)
        caption += (
            f" Colours are each column's local FS by {METHODS[method].label}: they show what drives and what holds, "
            "not what fails."
        )
    try:
        section = slide.main_section(azimuth or 0.0)
        plan.section(section, "A")
    except NoSolutionError:
        section = None
    report.figure(plan.finish(), caption)
    if section is not None:
        report.figure(
            section_figure(section_lines(slide.site, section)),
            "Section A, along the slide through its centre of mass, to true scale.",
        )


def describe_site(report: Report, site: Site, unused: Collection[str] = (), slide: Slide | None = None) -> None:
    """Materials and loads as they were understood, and the size of the body."""
    report.heading("Site")
    rows = []
    for material in site.materials:
        values = {
            name: getattr(material, name) for name in ("cohesion", "friction", "unit_weight", "sat_unit_weight", "ru")
        }
        rows.append(
            (
                material.name,
                *(
                    None if name in unused else "by cell" if callable(value) else value
                    for name, value in values.items()
                ),
            )
        )
    if site.slip_cohesion is not None or site.slip_friction is not None:
        rows.append(("On the slip surface", site.slip_cohesion, site.slip_friction, None, None, None))
    report.table(("Material", "c′ (kPa)", "φ′ (°)", "γ (kN/m³)", "γsat (kN/m³)", "ru"), rows)
    if (
        site.water_table is None
        and site.water_depth is None
        and not site.ru
        and not any(each.ru for each in site.materials)
    ):
        report.paragraph("No water is given: the slope is dry.")
    if site.loads:
        loads = Counter(
            (load.kind, f"{load.magnitude:,g} {_LOAD_UNITS[load.kind]}", load.azimuth, load.plunge)
            for load in site.loads
        )
        report.table(
            ("Load", "Magnitude", "Azimuth (°)", "Plunge (°)", "Number"),
            [(*load, count) for load, count in loads.items()],
        )
    if slide is not None:
        body = slide.body
        report.paragraph(
            f"The body covers {body.bases.area.sum():,.0f} m² in plan, is up to {body.depth.max():.2f} m deep and "
            f"weighs {slide.columns.total_weight:,.0f} kN. It has {len(body.bases):,} columns, {body.grid.cell:.3g} m "
            "wide."
        )
