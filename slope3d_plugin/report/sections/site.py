"""A site as it was understood: its materials, water and loads."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

from ...engine.analysis.slide import Slide
from ...engine.site.description import Site
from ...engine.site.loads import LOAD_MEASURES, Load
from ...engine.site.materials import Material
from ...engine.site.strength import MOHR_COULOMB, STRENGTH_MODELS
from ..formats import number
from ..page import Report

_PROPERTIES = ("cohesion", "friction", "unit_weight", "sat_unit_weight", "ru")


def describe_site(report: Report, site: Site, unused: Collection[str] = (), slide: Slide | None = None) -> None:
    """Materials and loads, and the size of the body. `unused` are the properties that only have stand-ins."""
    report.heading("Site")
    _describe_materials(report, site, unused)
    has_ru = site.ru or any(each.ru for each in site.materials)
    if site.water_table is None and site.water_depth is None and not has_ru:
        report.paragraph("No water is given: the slope is dry.")
    if site.loads:
        _describe_loads(report, site.loads)
    if slide is not None:
        body = slide.body
        report.paragraph(
            f"The body covers {body.bases.area.sum():,.0f} m² in plan, is up to {body.depth.max():.2f} m deep and "
            f"weighs {slide.columns.total_weight:,.0f} kN. It has {len(body.bases):,} columns, {body.grid.cell:.3g} m "
            "wide."
        )


def _describe_materials(report: Report, site: Site, unused: Collection[str]) -> None:
    rows = [
        (material.name, *(None if name in unused else _shown(material, name) for name in _PROPERTIES))
        for material in site.materials
    ]
    if site.slip_cohesion is not None or site.slip_friction is not None:
        rows.append(("On the slip surface", site.slip_cohesion, site.slip_friction, None, None, None))
    report.table(("Material", "c′ (kPa)", "φ′ (°)", "γ (kN/m³)", "γsat (kN/m³)", "ru"), rows)
    for material in (each for each in site.materials if each.model != MOHR_COULOMB):
        model = STRENGTH_MODELS[material.model]
        values = [f"{each.name} {number(_shown(material, each.name))} {each.unit}".strip() for each in model.fields]
        report.paragraph(f"'{material.name}' has the strength model {model.label}: {', '.join(values)}.")


def _shown(material: Material, name: str) -> Any:
    value = {each.name: value for each, value in material.given().items()}.get(name)
    return "by cell" if callable(value) else value


def _describe_loads(report: Report, loads: Sequence[Load]) -> None:
    alike = Counter(
        (load.kind, f"{load.magnitude:,g} {LOAD_MEASURES[load.kind].unit}", load.azimuth, load.plunge) for load in loads
    )
    rows = [(*load, count) for load, count in alike.items()]
    report.table(("Load", "Magnitude", "Azimuth (°)", "Plunge (°)", "Number"), rows)
