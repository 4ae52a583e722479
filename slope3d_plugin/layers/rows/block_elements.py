"""MSTAB-3D's elements, sections and slices."""

from __future__ import annotations

import numpy as np

from ...engine.analysis.slide import Slide
from ...engine.geometry.arrays import Array
from ...engine.methods.mstab import Terms
from ...engine.site.description import Site
from ...engine.studies.block_elements import Balance, BlockElements
from ..frame import Frame
from ..wkb import clipped, polygon_geometry
from ..writing.output_table import Table
from .columns import point_table
from .slip_line import slip_geometry


def element_rows(frame: Frame, slide: Slide, found: BlockElements, target: float) -> Table:
    boundary = polygon_geometry(frame, slide.body.boundary)
    shapes = [clipped(polygon_geometry(frame, strip), boundary) for strip in found.strips(slide)]
    numbers, forces = np.arange(1, len(shapes) + 1), _balance_fields(found.by_element, target)
    return Table().add_shapes(shapes, element=numbers, **forces, width=np.diff(found.offsets))


def element_section_rows(frame: Frame, site: Site, found: BlockElements, target: float) -> Table:
    shapes = [slip_geometry(frame, site, found.sections.single(number)) for number in range(len(found.offsets))]
    numbers, forces = np.arange(1, len(shapes) + 1), _balance_fields(found.by_section, target)
    return Table().add_shapes(shapes, section=numbers, **forces, offset=found.offsets)


def element_slice_rows(frame: Frame, found: BlockElements) -> Table:
    """Every term of the paper, in kN per metre of width."""
    terms, sections = found.terms, found.sections
    columns, bases, resolved = terms.resolved.columns, terms.resolved.bases, terms.resolved
    width = found.widths[sections.number]
    return point_table(
        frame,
        bases.points.x,
        bases.points.y,
        bases.z,
        {"section": sections.number + 1},
        station=sections.station,
        strip=width,
        b=bases.length,
        height=columns.ground - bases.z,
        a=terms.buoyancy / columns.water_unit_weight / bases.area,
        beta=np.degrees(np.arctan(resolved.tan_alpha)),
        beta_g=terms.overall_angle,
        cohesion=columns.cohesion,
        friction=np.degrees(np.arctan(columns.tan_friction)),
        **{name: force / width for name, force in _slice_forces(terms).items()},
    )


def _slice_forces(terms: Terms) -> dict[str, Array]:
    """Under the paper's symbols."""
    resolved = terms.resolved
    return {
        "P": terms.soil_weight,
        "D": terms.vertical_load,
        "G": terms.soil_weight + terms.vertical_load,
        "Ww": terms.buoyancy,
        "Gw": terms.net_weight,
        "V": terms.horizontal_load,
        "Vp": terms.horizontal_load * resolved.cos_alpha,
        "Vs": terms.horizontal_load * resolved.sin_alpha,
        "W": terms.seepage,
        "N": terms.normal,
        "H0": terms.sliding,
        "T0": terms.restraining,
        "H": terms.sliding * terms.projection,
        "T": terms.restraining * terms.projection,
    }


def _balance_fields(balance: Balance, target: float) -> dict[str, object]:
    status = ["ok" if np.isfinite(fs) else "does not drive" for fs in balance.fs]
    return {
        "fs": balance.fs,
        "status": status,
        "T": balance.restraining,
        "H": balance.sliding,
        "lacking": balance.lacking(target),
    }
