"""A section from its table and its drawings, and its place in plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...engine.errors import InputError, require
from ...engine.files.section_entry import PlacedSection
from ...engine.site.drawn_section import Arc, DrawnSection, SectionLoad
from ...engine.site.units import HEIGHT_UNITS
from ...engine.surfaces.drawing.pieces import FLOOR, SLIP, Piece
from ...engine.surfaces.drawing.section import Drawing
from .inputs import Inputs
from .section_drawing import read_drawing
from .section_table import read_section_table


def read_section(inputs: Inputs, materials: Sequence[str]) -> tuple[DrawnSection, list[Piece]]:
    """The section, and the pieces as they were given, in metres."""
    if inputs["TABLE"] is None and inputs["DRAWING"] is None:
        raise InputError("Give the section as TABLE, as DRAWING, or in part as each.")
    unit = HEIGHT_UNITS.get(inputs["Z_UNIT"])
    pieces, loads = ([], []) if inputs["TABLE"] is None else read_section_table(inputs, materials, unit or 1.0)
    scale = inputs["SCALE"] * np.array([1.0, 1 / inputs["EXAGGERATION"]])
    for source in inputs.sources("DRAWING"):
        drawn = read_drawing(inputs, source, materials, unit or (1.0 if inputs["SCALE"] != 1 else None))
        pieces += [piece._replace(shapes=[shape * scale for shape in piece.shapes]) for piece in drawn]
    if not pieces:
        raise InputError("TABLE has no ground. Give the points of a line named ground.")
    drawing = Drawing(pieces, materials, inputs["TOLERANCE"], inputs.warn)
    section = drawing.section()
    for note in drawing.notes:
        inputs.note(note)
    return _with_circle(inputs, replace(section, loads=_on_ground(inputs, loads, section))), pieces


def _on_ground(inputs: Inputs, loads: Sequence[SectionLoad], section: DrawnSection) -> list[SectionLoad]:
    first, last = section.span
    for load in (each for each in loads if each.first < first or each.last > last):
        inputs.warn(f"The load at station {load.first:g} m reaches beyond the ground. What lies beyond has no effect.")
    return list(loads)


def _with_circle(inputs: Inputs, section: DrawnSection) -> DrawnSection:
    circle = inputs["SLIP_CIRCLE"]
    if circle is None:
        return section
    if len(circle) != 3 or circle[2] <= 0:
        raise InputError(
            "SLIP_CIRCLE needs three numbers: the station and the elevation of its centre, and its radius."
        )
    if SLIP in section.lines:
        raise InputError("SLIP_CIRCLE is given, and the section has a line named slip. Keep one of them.")
    station, z, radius = circle
    arc = Arc(station, z, radius, (station - radius, station + radius), section.lines.get(FLOOR))  # type: ignore[arg-type]
    return replace(section, lines={**section.lines, SLIP: arc})


def read_placement(inputs: Inputs, section: DrawnSection) -> PlacedSection:
    if inputs["ALIGNMENT"] is None:
        return PlacedSection(section, inputs["WIDTH"])
    features = inputs.features("ALIGNMENT", ("line",))
    if len(features) != 1:
        raise InputError(f"ALIGNMENT must hold one line, and it has {len(features)}. Select one, or merge them.")
    line = features[0].line
    if np.ptp(np.nan_to_num(line[:, 2])) > 0:
        inputs.warn("The Z values of ALIGNMENT are not used: the section keeps its own elevations all along it.")
    shape = require("shapely.geometry").LineString(line[:, :2])
    if shape.length and not shape.is_simple:
        raise InputError("ALIGNMENT crosses itself. Draw it as one plain line along the slope.")
    (first, last), station = section.span, inputs["ALIGNMENT_STATION"]
    if station is None:
        station = 0.0 if first <= 0 <= last else first
    inputs.note(
        f"Station {station:g} m lies on ALIGNMENT, and stations rise to its right, looking the way it was drawn."
    )
    return PlacedSection(section, None, np.column_stack(inputs.frame.from_local(*line[:, :2].T)), station)
