"""Borehole logs in a table or a layer of points: one row for each interval."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache, partial

from ...engine.errors import InputError, sure
from ...engine.site.table_field import TableField
from ...engine.site.units import ANGLE, LENGTH
from .inputs import Inputs
from .logs import UPRIGHT, Interval, Log
from .places import X_FIELD, Y_FIELD, table_places
from .row import Row, is_blank
from .table_fields import ELEVATION_FIELD

_DEPTH = TableField("", "", LENGTH, low=0.0, high=900.0, hint="positive below the ground", qualifiers=("bgl", "bgs"))
_DRY = ("dry", "no water", "not encountered", "ne")
_SAME_PLACE = 0.05  # m
LOG_FIELDS = (
    TableField(
        "hole",
        "The hole's name. Blank is the one above",
        aliases=("borehole", "hole id", "borehole id", "bh", "bh id", "hole name", "loca id", "id", "name"),
        required=True,
    ),
    replace(X_FIELD, meaning="In the DEM's CRS, or in HOLE_CRS. A layer of points needs none"),
    Y_FIELD,
    replace(
        _DEPTH,
        name="base_depth",
        meaning="Of the interval's bottom. The last is the hole's end",
        aliases=("depth to", "to", "base", "bottom", "bottom depth", "depth base", "depth"),
        required=True,
    ),
    TableField(
        "material",
        "A name from MATERIALS",
        aliases=("stratum", "soil", "lithology", "geology", "formation", "unit", "layer", "description"),
        required=True,
    ),
    replace(
        _DEPTH,
        name="water_depth",
        meaning="Of the water, in any of the hole's rows; or the word dry",
        aliases=("water", "depth to water", "groundwater depth", "gw depth"),
        low=-50.0,
    ),
    replace(
        _DEPTH,
        name="top_depth",
        meaning="Of the interval's top, to check for gaps",
        aliases=("depth from", "from", "top", "depth top"),
    ),
    replace(
        ELEVATION_FIELD,
        name="ground_level",
        meaning="At the hole, when it was drilled. Blank is the DEM's",
        aliases=("collar", "collar elevation", "ground elevation", "gl", "elevation", "level", "z"),
    ),
    TableField("dip", "Of the hole, only to warn if it is not vertical", ANGLE, ("inclination",), low=-90.0, high=90.0),
)


def read_log_table(inputs: Inputs) -> list[Log]:
    logs: dict[str, Log] = {}
    name = ""
    for row, place in _placed_rows(inputs):
        name = row.text("hole") or name
        if not name:
            raise InputError(f"{row.where('hole')} is empty. Name the hole.")
        if place is None and name.casefold() not in logs:
            raise InputError(f"Hole {name} of BOREHOLES has no place in its first row, {row.label}. Give its x and y.")
        log = logs.get(name.casefold()) or logs.setdefault(name.casefold(), Log(name, sure(place)))
        if place is not None and math.dist(place, log.place) > _SAME_PLACE:
            raise InputError(
                f"Hole {name} of BOREHOLES has another place in {row.label} than in its first row. Give each hole one "
                "place and a name of its own."
            )
        _add(inputs, log, row)
    return list(logs.values())


def _placed_rows(inputs: Inputs) -> list[tuple[Row, tuple[float, float] | None]]:
    source = inputs["BOREHOLES"]
    if source.extent is not None:
        features = inputs.features("BOREHOLES", ("point",))
        features[0].row.header.require("hole", "base_depth", "material")
        return [(each.row, tuple(each.shapes[0][0, :2]) if each.parts else None) for each in features]
    rows = inputs.table("BOREHOLES")
    header, crs = rows[0].header, inputs["HOLE_CRS"] or inputs.frame.home
    header.require(*(each.name for each in LOG_FIELDS if each.required))
    header.length_unit = cache(partial(inputs.length_unit, source))
    placed = [number for number, row in enumerate(rows) if row.written("x") or row.written("y")]
    places = dict(zip(placed, map(tuple, table_places(inputs, [rows[number] for number in placed], crs))))
    return [(row, places.get(number)) for number, row in enumerate(rows)]


def _add(inputs: Inputs, log: Log, row: Row) -> None:
    if is_blank(row.text("material")):
        raise InputError(f"{row.where('material')} is empty. Name the material, or leave the row out.")
    if 0 < abs(row.optional("dip") or 0) < UPRIGHT:
        inputs.warn(f"Hole {log.name} is inclined, but is taken as vertical. Give vertical depths, or leave it out.")
    top = row.optional("top_depth")
    log.intervals.append(Interval(row.number("base_depth"), row.text("material"), row.where("material"), top))
    if row.text("water_depth").casefold() in _DRY:
        log.is_dry = True
    elif (water := row.optional("water_depth")) is not None:
        log.water_depths.append(water)
    level = row.optional("ground_level") if inputs["HOLE_LEVELS"] != "dem" else None
    if None not in (level, log.level) and level != log.level:
        raise InputError(
            f"{row.where('ground_level')} differs from that in the hole's first row. Give the ground's level, not the "
            "interval's."
        )
    log.level = log.level if level is None else level
