"""Borehole logs as they were written down, and their way to the engine's holes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...engine.errors import InputError
from ...engine.limits import BOREHOLES, check_count
from ...engine.places import quoted
from ...engine.site.zones import index_named, plain_name, unknown_name
from ...engine.surfaces.boreholes.logs import Hole
from .inputs import Inputs

_SAME_DEPTH = 0.011  # m, as logs are written to the centimetre
_OTHER_DATUM = 10.0  # m between the holes' own levels and the DEM
UPRIGHT = 80.0  # degrees below the horizontal: a steeper hole's depths are within 1.5 % of vertical ones
_MOST_NAMED = 8


class Interval(NamedTuple):
    """Depths in metres. `where` begins a message about it."""

    base: float
    material: str
    where: str
    top: float | None = None


@dataclass(eq=False)
class Log:
    """`place` is local, and `level` is the ground's at the hole, if the log gives it."""

    name: str
    place: tuple[float, float]
    level: float | None = None
    intervals: list[Interval] = field(default_factory=list)
    water_depths: list[float] = field(default_factory=list)
    is_dry: bool = False


def holes_of(inputs: Inputs, key: str, logs: Sequence[Log], materials: Sequence[str]) -> list[Hole]:
    check_count(key, len(logs), BOREHOLES, "holes")
    _check_names(key, logs, materials)
    ground = inputs.dem(*np.transpose([log.place for log in logs]))
    if not any(log.intervals for log, level in zip(logs, ground) if np.isfinite(level)):
        raise InputError(
            f"No hole of {key} lies on the DEM: {logs[0].name} is at {inputs.frame.place(*logs[0].place)}. Check that "
            "x and y are not swapped, and set HOLE_CRS if they are not in the DEM's CRS."
        )
    if off := [log.name for log, level in zip(logs, ground) if np.isnan(level)]:
        inputs.warn(f"These holes of {key} lie off the DEM, and are not used: {quoted(off, _MOST_NAMED)}.")
    kept = [(log, float(level)) for log, level in zip(logs, ground) if np.isfinite(level)]
    misfits = [abs(log.level - level) for log, level in kept if log.level is not None]
    if misfits and np.median(misfits) > _OTHER_DATUM:
        raise InputError(
            f"The ground levels in {key} are about {np.median(misfits):,.0f} m from the DEM. Check the holes' places, "
            "unit and datum; or set HOLE_LEVELS to dem, to measure their depths from the DEM."
        )
    if any(len(set(log.water_depths)) > 1 for log, _ in kept):
        inputs.note(f"Where a hole of {key} has several water levels, the highest is taken.")
    return [_hole(inputs, key, log, level, materials) for log, level in kept]


def _check_names(key: str, logs: Sequence[Log], materials: Sequence[str]) -> None:
    """All unknown names at once, as a large set of logs may have many."""
    known = set(map(plain_name, materials))
    unknown = {plain_name(e.material): e for log in logs for e in log.intervals if plain_name(e.material) not in known}
    if unknown:
        first, *others = unknown.values()
        also = f" Nor does MATERIALS have these of {key}: {quoted([each.material for each in others])}."
        raise InputError(unknown_name(materials, first.material, first.where) + also * bool(others))


def _hole(inputs: Inputs, key: str, log: Log, ground: float, materials: Sequence[str]) -> Hole:
    intervals, reached = sorted(log.intervals), 0.0
    if intervals != log.intervals and any(each.top is None for each in intervals):
        raise InputError(
            f"The depths of hole {log.name} in {key} do not increase from row to row. Give the depth of each "
            "interval's base below the ground, not its level or its thickness, from the top down."
        )
    for each in intervals:
        if each.base <= reached or (each.top is not None and each.top < reached - _SAME_DEPTH):
            raise InputError(
                f"{each.where} is for an interval of hole {log.name} that overlaps the one above, or has no thickness. "
                "Correct its depths."
            )
        if each.top is not None and each.top > reached + _SAME_DEPTH:
            inputs.warn(
                f"Hole {log.name} has no log from {reached:g} to {each.top:g} m. That is taken as '{each.material}'."
            )
        reached = each.base
    numbered = [(index_named(materials, each.material, each.where), each.base) for each in intervals]
    runs = [list(group)[-1] for _, group in groupby(numbered, lambda each: each[0])]
    water = min(log.water_depths, default=None)
    if water is not None and intervals and water > reached + _SAME_DEPTH:
        raise InputError(
            f"The water in hole {log.name} of {key} is {water:g} m down, but the hole ends at {reached:g} m. Give a "
            "depth, not a level. For a hole without water, write dry."
        )
    top = ground if log.level is None else log.level
    is_dry = log.is_dry and water is None and bool(runs)
    return Hole(log.name, *log.place, top, [number for number, _ in runs], [base for _, base in runs], water, is_dry)
