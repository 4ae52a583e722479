"""A section drawn in CAD or in QGIS, with x as the station and y as the elevation."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.limits import TABLE_ROWS
from ...engine.places import quoted
from ...engine.site.units import HEIGHT_UNITS
from ...engine.surfaces.drawing.pieces import (
    BASE,
    CONTACT,
    DRAWDOWN,
    FLOOR,
    GROUND,
    LABEL,
    PIEZOMETRIC,
    REGION,
    SLIP,
    WATER,
    WEAK,
    Piece,
)
from ..frame import Crs, Frame, linear_unit, unit_name
from .header import Header, cell_text
from .inputs import Inputs
from .line_names import meaning_of
from .table_fields import NAME_FIELD
from .vectors import Feature, VectorSource

_ROLES = {
    "line": {role: role for role in (GROUND, WATER, DRAWDOWN, FLOOR, SLIP, WEAK, BASE, CONTACT, *PIEZOMETRIC)},
    "polygon": {BASE: REGION, GROUND: GROUND, CONTACT: CONTACT},
    "point": {BASE: LABEL},
}
_DXF_UNIT = re.compile(rb"\$INSUNITS\s+70\s+(\d+)")
# By their codes, with the least extent at which each is believed: CAD programs write millimetres if none is set.
_DXF_UNITS = {b"2": (HEIGHT_UNITS["feet"], 0.0), b"21": (HEIGHT_UNITS["us_feet"], 0.0), b"4": (0.001, 3000.0)}
_DXF_HEADER_BYTES = 100_000
_IN_LINE = 1e-3  # of its length: a drawing so thin in plan stands upright


def read_drawing(inputs: Inputs, source: VectorSource, materials: Sequence[str], unit: float | None) -> list[Piece]:
    """`unit` is the metres in one of its units, if the user has said."""
    as_drawn = Frame(Crs(), (0.0, 0.0), inputs.frame.context)
    header = Header(source.key, list(source.fields), [NAME_FIELD])
    features = source.read(as_drawn, header, tuple(_ROLES), TABLE_ROWS, inputs)
    source.name_other_layers(inputs)
    pieces: list[Piece] = []
    unused: list[str] = []
    texts: list[str] = []
    for feature, name in zip(features, _names(features, materials)):
        role, material = meaning_of(name, materials) or ("", -1)
        if role in _ROLES.get(feature.kind, ()):
            pieces += [Piece(_ROLES[feature.kind][role], f"'{name}'", part, material) for part in feature.checked_parts]
        elif feature.parts:
            (texts if feature.kind == "point" else unused).append(name or "(no name)")
    if not pieces:
        raise InputError(
            f"No feature of {source.label} is named ground, water or one of MATERIALS: {quoted(list(materials))}. Its "
            f"names are {quoted(list(dict.fromkeys(unused)))}. Name each in a field, or by its layer in a DXF."
        )
    if unused:
        inputs.warn(
            f"These lines and polygons of {source.label} are not used: {quoted(list(dict.fromkeys(unused)))}. If one "
            "should count, name it ground, water, drawdown, piezometric 1, weak, floor, slip, boundary, or as the "
            "material whose base or outline it is."
        )
    if texts:
        inputs.note(f"Texts and points of {source.label} that are not used: {quoted(list(dict.fromkeys(texts)))}.")
    points = np.vstack([shape for piece in pieces for shape in piece.shapes])
    axes = _axes(points) * (unit or _own_unit(inputs, source, float(np.ptp(points[:, :2], axis=0).max())))
    return [piece._replace(shapes=[np.nan_to_num(shape) @ axes for shape in piece.shapes]) for piece in pieces]


def _names(features: Sequence[Feature], materials: Sequence[str]) -> list[str]:
    """From the field that names most lines. A DXF's texts say what they are themselves, whatever their layer."""
    fields = [name.casefold() for name in features[0].row.header.names]
    columns = [[cell_text(feature.row.cell(number)) for feature in features] for number in range(len(fields))]

    def recognised(number: int) -> tuple[int, bool]:
        known = {name for name in set(columns[number]) if meaning_of(name, materials)}
        is_usual = fields[number] in ("line", "material", "layer", "name")
        return sum(name in known for name in columns[number]) * (fields[number] != "text"), is_usual

    if not columns:
        return [""] * len(features)
    main = columns[max(range(len(fields)), key=recognised)]
    texts = columns[fields.index("text")] if "text" in fields else main
    # A layer of polygons often has `material`, where one of lines that was merged with it has `line`.
    others = [column for name, column in zip(fields, columns) if name in ("line", "material")]
    return [
        texts[number]
        if each.kind == "point"
        else next(filter(None, (column[number] for column in (main, *others))), "")
        for number, each in enumerate(features)
    ]


def _axes(points: Array) -> Array:
    """What turns x, y and z into station and elevation. A drawing that is a line in plan has its elevations as Z."""
    _, spreads, directions = np.linalg.svd(points[:, :2] - points[:, :2].mean(axis=0), full_matrices=False)
    if spreads[-1] < _IN_LINE * spreads[0] and np.ptp(np.nan_to_num(points[:, 2])) > 0:
        along = directions[0] * np.sign(directions[0][np.argmax(np.abs(directions[0]))])
        return np.array([[along[0], 0], [along[1], 0], [0, 1]])
    return np.eye(3, 2)


def _own_unit(inputs: Inputs, source: VectorSource, extent: float) -> float:
    size, path = linear_unit(source.crs), Path(source.path)
    if path.suffix.lower() == ".dxf" and path.is_file():
        with path.open("rb") as file:
            stated = _DXF_UNIT.search(file.read(_DXF_HEADER_BYTES))
        believed, least = _DXF_UNITS.get(stated[1] if stated else b"", (size, 0.0))
        size = believed if extent > least else size
    said = f"{source.label} is read in {unit_name(size)}{', as it states' * (size != 1)}. Z_UNIT changes that."
    (inputs.note if size == 1 else inputs.warn)(said)
    return size
