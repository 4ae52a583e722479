"""The `section` of a site file, read and written."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..geometry.arrays import Array
from ..site.alignment import Alignment
from ..site.drawn_section import Arc, DrawnSection, Polyline, SectionLoad
from ..site.loads import ACTIONS, PERMANENT
from ..site.supports.fields import SUPPORT_FIELDS
from ..site.supports.typed import TypedSupport
from ..site.table_field import TableField
from ..site.units import ANGLE, LENGTH
from .entry import Entry

_KEYS = (
    "ground",
    "strata",
    "water",
    "drawdown",
    "piezometric",
    "weak",
    "floor",
    "slip",
    "loads",
    "supports",
    "width",
    "alignment",
    "alignment_station",
)
_SIZE = TableField("size", "", LENGTH, low=0.001, high=1e6)
_PLUNGE = TableField("plunge", "", ANGLE, low=-90.0, high=270.0)
WIDTH_IN_LENGTHS = 2  # of a straight sweep, unless it is given


@dataclass(frozen=True, eq=False)
class PlacedSection:
    """`line` is the alignment, in the site's CRS. Without one, the section is swept north and south over `width`."""

    section: DrawnSection
    width: float | None = None
    line: Array | None = None
    station: float = 0.0

    def straight(self) -> Alignment:
        first, last = self.section.span
        return Alignment.straight(self.width or WIDTH_IN_LENGTHS * (last - first))


def read_section(entry: Entry) -> PlacedSection:
    members = entry.members(_KEYS, ["ground"])
    ground = _polyline(members["ground"])
    names, bases = _strata(members["strata"]) if "strata" in members else ([], [])
    lines: dict[str, Any] = {
        key: _polyline(members[key]) for key in ("water", "drawdown", "weak", "floor") if key in members
    }
    if "slip" in members:
        slip = members["slip"]
        lines["slip"] = _arc(slip, lines.get("floor")) if isinstance(slip.value, dict) else _polyline(slip)
    loads = [_load(each) for each in members["loads"].items()] if "loads" in members else []
    piezometric = [_polyline(each) for each in members["piezometric"].items()] if "piezometric" in members else []
    typed = members["supports"].items() if "supports" in members else []
    supports = [_support(each, number) for number, each in enumerate(typed, 1)]
    for key, rival in (("width", "alignment" in members), ("alignment_station", "alignment" not in members)):
        if key in members and rival:
            members[key].refuse("has no effect: give either width, or alignment with its alignment_station.")
    return PlacedSection(
        DrawnSection(ground, names, bases, lines, loads, piezometric, supports),
        members["width"].number(_SIZE) if "width" in members else None,
        members["alignment"].points() if "alignment" in members else None,
        members["alignment_station"].number() if "alignment_station" in members else 0.0,
    )


def _polyline(entry: Entry) -> Polyline:
    points = entry.points()
    back = np.flatnonzero(np.diff(points[:, 0]) < 0)
    if back.size:
        entry.items()[back[0] + 1].refuse("lies left of the point before it. List the points from left to right.")
    if points[0, 0] == points[-1, 0]:
        entry.refuse("has no length along the section. Each point is a station, then an elevation.")
    return Polyline(points)


def _strata(entry: Entry) -> tuple[list[str], list[Polyline]]:
    items = entry.items() or entry.expect("at least one stratum")
    upper = [each.members(("material", "base"), ("material", "base")) for each in items[:-1]]
    lowest = items[-1].members(("material", "base"), ["material"])
    if "base" in lowest:
        lowest["base"].refuse("is the base of the lowest stratum, which has none. To end the model there, use floor.")
    return [each["material"].text() for each in (*upper, lowest)], [_polyline(each["base"]) for each in upper]


def _arc(entry: Entry, floor: Polyline | None) -> Arc:
    members = entry.members(("centre", "radius", "from", "to"), ("centre", "radius"))
    (station, z), radius = members["centre"].point(), members["radius"].number(_SIZE)
    first = max(members["from"].number(), station - radius) if "from" in members else station - radius
    last = min(members["to"].number(), station + radius) if "to" in members else station + radius
    if first >= last:
        entry.refuse("has no part between from and to. Give the lower station first.")
    return Arc(station, z, radius, (first, last), floor)


def _load(entry: Entry) -> SectionLoad:
    is_line = isinstance(entry.value, dict) and "station" in entry.value
    keys = ("station", "magnitude") if is_line else ("from", "to", "magnitude")
    members = entry.members((*keys, *["plunge"] * is_line, "action"), keys)
    action = members["action"].text(ACTIONS) if "action" in members else PERMANENT
    if is_line:
        station, plunge = members["station"].number(), members["plunge"].number(_PLUNGE) if "plunge" in members else 90
        return SectionLoad(station, station, members["magnitude"].number(), plunge, action)
    first, last, magnitude = (members[key].number() for key in keys)
    return (
        SectionLoad(first, last, magnitude, action=action)
        if first < last
        else members["to"].expect("a station beyond from")
    )


def _support(entry: Entry, number: int) -> TypedSupport:
    fields = {each.name: each for each in SUPPORT_FIELDS}
    members = entry.members(fields, ["type"])
    name = members.pop("name").text() if "name" in members else str(number)
    return TypedSupport(
        name,
        {
            key: e.text(fields[key].options) if fields[key].is_text else e.number(fields[key])
            for key, e in members.items()
        },
    )


def section_json(placed: PlacedSection) -> dict[str, Any]:
    section = placed.section
    bases = [{"base": base.points} for base in section.bases]
    return {
        "ground": section.ground.points,
        "strata": [{"material": name, **base} for name, base in zip(section.strata, [*bases, {}])],
        **{key: _line_json(line) for key, line in section.lines.items()},
        "piezometric": [line.points for line in section.piezometric],
        "loads": [_load_json(load) for load in section.loads],
        "supports": [{"name": each.name, **each.values} for each in section.supports],
        "width": placed.width,
        "alignment": placed.line,
        "alignment_station": None if placed.line is None else placed.station,
    }


def _line_json(line: Polyline | Arc) -> Any:
    if isinstance(line, Polyline):
        return line.points
    return {"centre": [line.station, line.z], "radius": line.radius, "from": line.span[0], "to": line.span[1]}


def _load_json(load: SectionLoad) -> dict[str, Any]:
    place = {"from": load.first, "to": load.last} if load.first != load.last else {"station": load.first}
    plunge, action = None if load.plunge == 90 else load.plunge, None if load.action == PERMANENT else load.action
    return {**place, "magnitude": load.magnitude, "plunge": plunge, "action": action}
