"""STORM: a table of hours and intensities."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.groundwater.storm import Storm
from ...engine.limits import STORM_PERIODS, check_count
from ...engine.site.units import RAIN_AMOUNTS
from .inputs import Inputs
from .names import token
from .row import Row

HOURS_KINDS = AUTO, DURATIONS, ENDS, STARTS = ("auto", "durations", "end_times", "start_times")
_MEANINGS = {
    DURATIONS: "how long each row lasts",
    ENDS: "the time at which each row ends",
    STARTS: "the time at which each row starts",
}
_RATE = re.compile("intens|rate")
_CLOCK_ROWS = 4  # so many rising values are no durations
_GAP = 1.5  # a step over the usual one
_MOSTLY = 0.6  # of the steps


def read_storm(inputs: Inputs) -> Storm:
    rows = inputs.table("STORM")
    hours, rain = (np.array([row.number(name) for row in rows]) for name in ("hours", "intensity"))
    header, kind = rows[0].header, inputs["STORM_HOURS"]
    if kind == AUTO:
        kind, is_sure = _guessed_kind(hours, token(header.names[header.index["hours"]]))
        said = f"The hours of STORM are read as {_MEANINGS[kind]}."
        inputs.note(said) if is_sure else inputs.warn(f"{said} If that is wrong, set STORM_HOURS.")
    if not hours.any():
        raise InputError("STORM lasts no time. Give the hours of each row.")
    durations = hours if kind == DURATIONS else _durations(inputs, hours, rain, kind)
    storm = Storm.of(durations, _intensities(inputs, rows, rain, durations))
    check_count("STORM", storm.rain.size, STORM_PERIODS, "periods")
    inputs.log(f"The storm brings {float(storm.fallen(storm.duration)):.4g} mm in {storm.duration:.4g} hours.")
    return storm


def _intensities(inputs: Inputs, rows: Sequence[Row], rain: Array, durations: Array) -> Array:
    units = [sure(row.written("intensity"))[1] for row in rows]
    is_amount = np.array([any(unit in RAIN_AMOUNTS for unit in each) for each in units])
    name = rows[0].header.names[rows[0].header.index["intensity"]]
    if is_amount.any():
        if not durations[is_amount & (rain > 0)].all():
            raise InputError("STORM has an amount of rain in a row that lasts no time. Check it, or set STORM_HOURS.")
        if rain.size >= _CLOCK_ROWS and rain[-1] > rain[0] and np.all(np.diff(rain) >= 0):
            inputs.warn(
                f"'{name}' of STORM never falls. If it is a running total, give each period's own rain instead."
            )
        inputs.note(f"'{name}' of STORM is read as the amount of rain in each row's period.")
    elif not any(units) and not _RATE.search(token(name)) and not np.allclose(durations[rain > 0], 1):
        inputs.warn(f"'{name}' of STORM is read in mm/h. If it is the amount in each period, name it '{name} (mm)'.")
    return rain / np.where(is_amount & (durations > 0), durations, 1.0)


def _guessed_kind(hours: Array, name: str) -> tuple[str, bool]:
    """And whether no other reading is possible."""
    steps = np.diff(hours)
    if name.startswith("duration") or hours.size == 1:
        return DURATIONS, True
    if hours[0] == 0 or name.startswith(("time", "elapsed")):
        return STARTS if hours[0] == 0 else ENDS, False
    if np.all(steps > 0):
        return ENDS if hours.size >= _CLOCK_ROWS else DURATIONS, False
    # A clock with one slip in it must not pass for a list of durations.
    is_clock = hours.size > 2 * _CLOCK_ROWS and np.mean(steps > 0) > 0.8
    return ENDS if is_clock else DURATIONS, not is_clock


def _durations(inputs: Inputs, hours: Array, rain: Array, kind: str) -> Array:
    steps = np.diff(hours)
    if (back := np.flatnonzero(steps <= 0)).size:
        raise InputError(
            f"The hours of STORM go from {hours[back[0]]:g} to {hours[back[0] + 1]:g} at row {back[0] + 2}. Put the "
            f"rows in order of time, each once; or set STORM_HOURS to {DURATIONS}."
        )
    usual = float(np.median(steps)) if steps.size else 0.0
    if (
        steps.size
        and np.mean(np.isclose(steps, usual, rtol=0.05)) >= _MOSTLY
        and (gaps := np.flatnonzero(steps > _GAP * usual)).size
    ):
        inputs.warn(
            f"STORM has a gap from {hours[gaps[0]]:g} to {hours[gaps[0] + 1]:g} hours, and the rain of the row "
            f"{'after' if kind == ENDS else 'before'} it is taken to fill it. If it was dry, add a row that says so."
        )
    if kind == ENDS:
        return np.append(hours[0], steps)
    if hours[0]:
        raise InputError(f"The first row of STORM starts at {hours[0]:g} hours. Add a row for the time from 0.")
    if rain[-1]:
        inputs.warn(f"The last row of STORM has no end, and is taken to last {usual:g} hours. Add a row with no rain.")
    return np.append(steps, usual if rain[-1] else 0.0)
