"""A site as it was understood: its materials, water and loads."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from ...engine.analysis.slide import Slide
from ...engine.site.description import PARALLEL, Site
from ...engine.site.loads import LOAD_MEASURES, Load
from ...engine.site.materials import Material
from ...engine.site.strength import MOHR_COULOMB, STRENGTH_MODELS
from ...engine.site.table_field import UNSET
from ..formats import with_unit
from ..page import Report
from .supports import describe_supports

_PROPERTIES = ("cohesion", "friction", "unit_weight", "sat_unit_weight", "ru")


def describe_site(
    report: Report, site: Site, unused: Collection[str] = (), slide: Slide | None = None, heading: str = "Site"
) -> None:
    """Materials, loads and supports, and the size of the body. `unused` are the properties that only have stand-ins."""
    report.heading(heading)
    _describe_materials(report, site, unused)
    if text := " ".join(_water_and_cracks(site)):
        report.paragraph(text)
    if site.loads:
        _describe_loads(report, site.loads)
    if site.supports:
        describe_supports(report, site)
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
    if site.weak_surface is not None:
        rows.append(("On the weak surface", site.weak_cohesion, site.weak_friction, None, None, None))
    report.table(("Material", "c′ (kPa)", "φ′ (°)", "γ (kN/m³)", "γsat (kN/m³)", "ru"), rows)
    if further := [(each.name, *row) for each in site.materials if (row := _further(each))]:
        report.table(("Material", "Strength model", "Further fields"), further)


def _further(material: Material) -> tuple[str, str] | None:
    """Its model, and all that the first table has no column for."""
    numbers = {each: value for each, value in material.completed().items() if each.name not in _PROPERTIES}
    values = [
        f"{each.name} {'by cell' if callable(value) else with_unit(f'{value:,.6g}', each.unit)}"
        for each, value in numbers.items()
        if each in material.given() or 0 < abs(value) < UNSET  # type: ignore[arg-type]
    ]
    if points := material.value("envelope"):
        values.append(f"σ′ and τ (kPa): {'; '.join(f'{normal:.5g} {shear:.5g}' for normal, shear in points)}")
    values += [] if material.water is None else [f"water {material.water}"]
    if values or material.model != MOHR_COULOMB:
        return STRENGTH_MODELS[material.model].label, ", ".join(values)
    return None


def _water_and_cracks(site: Site) -> Iterator[str]:
    if not (site.has_heads or site.has_ru):
        yield (
            "No groundwater is given."
            if site.crack_depth and site.crack_water
            else "No water is given: the slope is dry."
        )
    if site.has_water_level and site.water_flow == PARALLEL:
        yield "Water flows parallel to the water table, so pore pressure is cos² of its slope times that at rest."
    if site.drawdown_table is not None:
        yield (
            "The water is drawn down rapidly, in Duncan, Wright and Wong's three stages. Materials with drawdown_d and "
            "drawdown_psi do not drain, and the others do."
        )
    if site.has_seepage:
        source = "a storm, from the rainfall map" if getattr(site.heads_3d, "is_storm", False) else "steady seepage"
        yield f"Pore pressures are those of {source}. The water table only shows the highest water, and the ponds."
    elif site.heads_3d is not None:
        yield "Pore pressures come from heads at points, in every material that names no other water."
    if site.crack_depth:
        water = f"water {site.crack_water * site.crack_depth:.3g} m deep" if site.crack_water else "no water of its own"
        yield f"A tension crack {site.crack_depth:g} m deep cuts off the head, and holds {water}."


def _shown(material: Material, name: str) -> Any:
    value = {each.name: value for each, value in material.given().items()}.get(name)
    return "by cell" if callable(value) else value


def _describe_loads(report: Report, loads: Sequence[Load]) -> None:
    alike = Counter(
        (load.kind, f"{load.magnitude:,g} {LOAD_MEASURES[load.kind].unit}", load.azimuth, load.plunge, load.action)
        for load in loads
    )
    rows = [(*load, count) for load, count in alike.items()]
    report.table(("Load", "Magnitude", "Azimuth (°)", "Plunge (°)", "Action", "Number"), rows)
