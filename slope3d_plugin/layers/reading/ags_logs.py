"""Borehole logs from the groups of an AGS4 file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...engine.errors import InputError
from ...engine.places import quoted
from ...engine.site.zones import plain_name
from ..frame import linear_unit
from .ags_file import Record, read_groups
from .inputs import Inputs
from .logs import UPRIGHT, Interval, Log

Groups = dict[str, list[Record]]
# Where a stratum may be named, the likeliest first.
_CODES = ("GEOL_GEOL", "GEOL_GEO2", "GEOL_FORM", "GEOL_LEG", "GEOL_BGS", "GEOL_DESC")
_GRIDS = (("LOCA_NATE", "LOCA_NATN", "LOCA_GL"), ("LOCA_LOCX", "LOCA_LOCY", "LOCA_LOCZ"))
_READ = ("LOCA", "GEOL", "WSTG", "WSTD", "MOND", "HORN", "ABBR")
_OF_THE_FILE = ("PROJ", "TRAN", "UNIT", "TYPE", "DICT", "FILE")
_NO_WATER = re.compile(
    r"((bore)?hole |pit )?(was |remained )?dry\b|no (ground ?)?water|none\b|.*not (encountered|struck)", re.I
)


def read_ags_logs(inputs: Inputs, materials: Sequence[str]) -> list[Log]:
    groups = read_groups(inputs["AGS"].path, inputs.warn)
    if empty := [name for name in ("LOCA", "GEOL") if not groups.get(name)]:
        raise InputError(f"AGS has no data in a group {empty[0]}. The logs need LOCA, for the holes, and GEOL.")
    if others := [name for name in groups if name not in (*_READ, *_OF_THE_FILE)]:
        inputs.note(f"Groups of AGS that are not used: {', '.join(others)}.")
    logs = _located(inputs, groups)
    strays = [each.text("LOCA_ID") for each in groups["GEOL"] if each.text("LOCA_ID") not in logs]
    if strays := list(dict.fromkeys(strays)):
        inputs.warn(f"These holes of AGS have no place in LOCA, or are inclined, and are not used: {quoted(strays)}.")
    _add_intervals(inputs, groups, logs, materials)
    for hole, depth in _water_readings(inputs, groups):
        if hole in logs and depth is None:
            logs[hole].is_dry = True
        elif hole in logs and depth is not None:
            logs[hole].water_depths.append(depth)
    if idle := [log.name for log in logs.values() if not (log.intervals or log.water_depths)]:
        inputs.note(f"Locations of AGS with neither a log nor a water level, which are not used: {quoted(idle)}.")
    if not any(log.intervals for log in logs.values()):
        raise InputError("No hole of AGS has both a log in GEOL and a place in LOCA_NATE and LOCA_NATN. Add them.")
    return [log for log in logs.values() if log.intervals or log.water_depths]


def _located(inputs: Inputs, groups: Groups) -> dict[str, Log]:
    """On the national grid; or on the local one, if no hole has the other."""
    records = groups["LOCA"]
    east, north, level = next((each for each in _GRIDS if any(record.text(each[0]) for record in records)), _GRIDS[0])
    inclined = {
        each.text("LOCA_ID")
        for each in groups.get("HORN", ())
        if (angle := each.number("HORN_INCL")) is not None and angle < UPRIGHT
    }
    crs, logs = inputs["HOLE_CRS"] or inputs.frame.home, {}
    for record in records:
        name, place = record.text("LOCA_ID"), [record.length(each) for each in (east, north)]
        if name in logs:
            raise InputError(f"{record.where('LOCA_ID')} is '{name}', as is an earlier one. Give each hole its own.")
        if None not in place and name not in inclined:
            is_own_unit = linear_unit(crs) != 1 and record.units.get(east, "m") != "m"
            x, y = (
                np.array([[record.number(each)] for each in (east, north)])
                if is_own_unit
                else np.array(place)[:, None] / linear_unit(crs)
            )
            top = None if inputs["HOLE_LEVELS"] == "dem" else record.length(level if record.text(level) else "LOCA_GL")
            logs[name] = Log(name, tuple(np.ravel(inputs.frame.to_local(x, y, crs))), top)
    return logs


def _add_intervals(inputs: Inputs, groups: Groups, logs: dict[str, Log], materials: Sequence[str]) -> None:
    known = set(map(plain_name, materials))
    meanings = {
        (each.text("ABBR_HDNG"), each.text("ABBR_CODE")): each.text("ABBR_DESC") for each in groups.get("ABBR", ())
    }
    records = [each for each in groups["GEOL"] if each.text("LOCA_ID") in logs]

    def name_in(record: Record, heading: str) -> str:
        """A code, or what ABBR says that it stands for, whichever MATERIALS has."""
        code = record.text(heading)
        meaning = meanings.get((heading, code), "")
        return meaning if plain_name(code) not in known and plain_name(meaning) in known else code

    def fit(heading: str) -> tuple[int, bool]:
        names = [name_in(each, heading) for each in records]
        return sum(plain_name(name) in known for name in names), any(names)

    heading = max(_CODES, key=fit)
    inputs.note(f"The materials in AGS are read from {heading}.")
    for record in records:
        log, base, name = logs[record.text("LOCA_ID")], record.length("GEOL_BASE"), name_in(record, heading)
        if base is None or not name:
            lacking = "GEOL_BASE" if base is None else heading
            inputs.warn(f"{record.where(lacking)} is empty, so that interval of hole {log.name} is not used.")
        else:
            log.intervals.append(Interval(base, name, record.where(heading), record.length("GEOL_TOP") or 0.0))


def _doubt_dry(inputs: Inputs, record: Record, heading: str) -> None:
    if re.search("[1-9]", record.text(heading)):
        inputs.warn(
            f"{record.where(heading)} is not used, because its remark says that the hole was dry. If water was struck, "
            "clear the remark."
        )


def _water_readings(inputs: Inputs, groups: Groups) -> Iterator[tuple[str, float | None]]:
    """Each strike, each level that it rose to, and each reading of a standpipe. None is a hole that was dry."""
    monitored = groups.get("MOND", [])
    if others := sorted({each.text("MOND_TYPE") for each in monitored} - {"WDEP"}):
        inputs.warn(f"Readings in MOND of AGS that are not used: {quoted(others)}. Only WDEP, the depth to water, is.")
    readings = [
        *((each, "WSTG_DPTH") for each in groups.get("WSTG", ())),
        *((each, "WSTD_POST") for each in groups.get("WSTD", ())),
        *((each, "MOND_RDNG") for each in monitored if each.text("MOND_TYPE") == "WDEP"),
    ]
    for record, heading in readings:
        if record.text(heading).casefold() == "dry" or _NO_WATER.match(record.text("WSTG_REM")):
            _doubt_dry(inputs, record, heading)
            # A dry standpipe shows nothing of the ground below its own tip.
            yield from [(record.text("LOCA_ID"), None)] * (heading == "WSTG_DPTH")
        elif (depth := record.length(heading, record.text("MOND_UNIT"))) is not None:
            if not depth and heading == "WSTG_DPTH":
                inputs.warn(
                    f"{record.where(heading)} is 0, so the water is at the ground. If the hole was dry, say so."
                )
            yield record.text("LOCA_ID"), depth
