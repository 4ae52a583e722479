"""A section typed as a table: one row for each point of each line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NoReturn

import numpy as np

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.site.drawn_section import SectionLoad
from ...engine.site.loads import ACTION_FIELD, LOAD_MEASURES, MAGNITUDE_FIELD, PERMANENT
from ...engine.site.table_field import TableField
from ...engine.site.units import LENGTH
from ...engine.site.zones import plain_name, unknown_name
from ...engine.surfaces.drawing.pieces import Piece
from .inputs import Inputs
from .line_names import LINE_LOAD, SURCHARGE, meaning_of
from .marks import is_likely_mark
from .names import unit_factors
from .row import Row
from .table_fields import ELEVATION_FIELD

SECTION_FIELDS = (
    TableField(
        "line",
        f"ground, water, drawdown, piezometric 1 and so on, weak, floor, slip, {SURCHARGE}, {LINE_LOAD}, or the "
        "material whose base it is. Blank is the one above",
        aliases=("line name", "name", "material", "layer", "boundary", "surface"),
        required=True,
    ),
    TableField(
        "station", "The distance along the section", LENGTH, ("x", "distance", "chainage", "offset"), required=True
    ),
    replace(ELEVATION_FIELD, meaning="The level there", aliases=(*ELEVATION_FIELD.aliases, "y", "rl"), required=True),
    replace(MAGNITUDE_FIELD, meaning=f"Of a {SURCHARGE} in kPa, or of a {LINE_LOAD} in kN/m", required=False),
    ACTION_FIELD,
)
Run = tuple[str, list[Row]]


def read_section_table(inputs: Inputs, materials: Sequence[str], unit: float) -> tuple[list[Piece], list[SectionLoad]]:
    """`unit` is the metres in a length that states none."""
    rows = inputs.table("TABLE")
    header = rows[0].header
    header.require("line", "station", "elevation")
    stated = [header.units[name] for name in ("station", "elevation")]
    header.length_unit = lambda: unit
    if any(stated) and not all(stated) and (size := unit_factors(LENGTH).get(max(stated)[0], unit)) != unit:
        inputs.warn(
            f"Only one of station and elevation in TABLE states a unit, '{max(stated)[0]}'. Both are read in it."
        )
        header.length_unit = lambda: size
    inputs.is_section_metric = header.factor("station", header.units["station"], "station") == 1
    pieces, loads = [], []
    for name, own in _runs(rows):
        role, material = meaning_of(name, materials) or _refuse(own[0], name, materials)
        if role in (SURCHARGE, LINE_LOAD):
            loads += _loads(own, role)
            continue
        if len(own) < 2:
            raise InputError(f"The line '{name}' of TABLE has only one point, in {own[0].label}. Give at least two.")
        if loaded := [row for row in own if row.optional("magnitude")]:
            raise InputError(
                f"{loaded[0].where('magnitude')} is filled in, but only a {SURCHARGE} or a {LINE_LOAD} has one."
            )
        pieces += [Piece(role, f"'{name}'", [line], material) for line in _split_at_loops([_point(row) for row in own])]
    return pieces, loads


def _split_at_loops(points: list[tuple[float, float]]) -> Iterator[Array]:
    """One lens may follow another of the same material."""
    while points[0] in points[3:-2]:
        end = points.index(points[0], 3) + 1
        yield np.array(points[:end])
        points = points[end:]
    yield np.array(points)


def _runs(rows: Sequence[Row]) -> list[Run]:
    """A name that comes again later is another line, unless the table is sorted by station."""
    names = [row.text("line") for row in rows]
    if not names[0]:
        raise InputError(f"{rows[0].where('line')} is empty. Name the line, such as ground.")
    for number in range(1, len(names)):
        names[number] = names[number] or names[number - 1]
    named = list(zip(names, rows))

    def runs() -> list[Run]:
        groups = [list(group) for _, group in groupby(named, lambda each: plain_name(each[0]))]
        return [(group[0][0], [row for _, row in group]) for group in groups]

    if any(len(own) < 2 and plain_name(name) != LINE_LOAD for name, own in runs()):
        named.sort(key=lambda each: plain_name(each[0]))
    return runs()


def _refuse(row: Row, name: str, materials: Sequence[str]) -> NoReturn:
    if "top" in plain_name(name).split():
        raise InputError(f"{row.where('line')} is '{name}', but a line is a base. Name it as the material above it.")
    problem = unknown_name(materials, name, row.where("line"))
    raise InputError(
        f"{problem} A line is ground, water, drawdown, piezometric 1, weak, floor, slip, or the base of a material."
    )


def _point(row: Row) -> tuple[float, float]:
    point = row.number("station"), row.number("elevation")
    if is_likely_mark(written := sure(row.written("elevation"))[0]):
        raise InputError(f"{row.where('elevation')} is {written:g}, which marks a missing value. Remove that row.")
    return point


def _loads(rows: Sequence[Row], role: str) -> list[SectionLoad]:
    """A surcharge is two rows, for its two ends, and a line load is one."""
    count, measure = (2, LOAD_MEASURES["polygon"]) if role == SURCHARGE else (1, LOAD_MEASURES["line"])
    loads = []
    for start in range(0, len(rows), count):
        own = rows[start : start + count]
        stations = sorted(row.number("station") for row in own)
        sizes = {own[0].number("magnitude"), *filter(None, (row.optional("magnitude") for row in own))}
        if len(set(stations)) < count or len(sizes) > 1:
            raise InputError(
                f"The {SURCHARGE} in {own[0].label} of TABLE needs two rows, for its two ends, with one magnitude. For "
                "a pressure that varies, give it in steps."
            )
        if unit := next((e for e in sure(own[0].written("magnitude"))[1] if e not in unit_factors(measure)), ""):
            raise InputError(f"{own[0].where('magnitude')} is in '{unit}', but a {role} is in {measure.unit}.")
        action = next(filter(None, (row.option("action") for row in own)), PERMANENT)
        loads.append(SectionLoad(stations[0], stations[-1], sizes.pop(), action=action))
    return loads
