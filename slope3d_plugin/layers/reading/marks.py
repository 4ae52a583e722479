"""The numbers that people and programs write for "missing", and how to tell them from true values among points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.errors import InputError, require
from ...engine.geometry.arrays import Array
from ...engine.site.units import LENGTH
from .names import unit_factors
from .notices import Notices
from .row import Row

_NINES = (9999.0, 9999.9, 9999.99, 99999.0, 999999.0, 9999999.0)
# Taken as missing, unless the values around them lead up to them.
LIKELY_MARKS = (
    *_NINES,
    *(-each for each in _NINES),
    *(-999.0, -999.25, -999.9, -999.99, -9998.0, -8888.0, -7777.0, -32768.0, -32767.0, 32767.0, 65535.0),
)
# Taken as true, unless they stand apart from the values around them.
POSSIBLE_MARKS = (0.0, -99.0, -99.9, -99.99, 99.0, 255.0, 999.0, 999.9, 999.99, -1000.0, -10000.0)
BEYOND_MEASURE = 1e9  # from here on lie only the limits of number types
LEAST_JUMP = 50.0  # m, between a mark and the ground beside it
TALLEST_SHORE = 100.0  # m; a lower drop to zero may be a sea cliff, or a cut on a local datum
_CELL_MARKS = (*LIKELY_MARKS, -99.0, -99.9, -99.99, 999.0, 999.9, 999.99)
_NEIGHBOURS = 8
_APART = 2.5  # times the range of the other values
_FAR = 300.0  # m; no survey steps this far past all of its neighbours, and lands on a likely mark
_LEAST_DROP = 10.0  # m, to a zero
_STEEPEST_SHORE = 1.5
_FEW = 0.25  # a larger share of zeros is a shore or a floor


def as_single(values: Array | float) -> Array:
    """As Float32, in which -999.9 is the same whatever type a file has."""
    return np.clip(values, -BEYOND_MEASURE, BEYOND_MEASURE).astype("f4")


def is_among(values: Array | float, marks: Sequence[float]) -> Array:
    return np.isin(as_single(values), np.array(marks, "f4"))


def is_likely_mark(values: Array | float) -> Array:
    return is_among(values, (*LIKELY_MARKS, -BEYOND_MEASURE, BEYOND_MEASURE))


def check_cells(rows: Sequence[Row], notices: Notices) -> None:
    """Refuse or question marks among strengths, loads and angles. Lengths are judged by their neighbours instead."""
    header = rows[0].header
    for name in header.index:
        measure = header.fields[name].measure
        if measure is LENGTH or not unit_factors(measure) or header.fields[name].is_pairs:
            continue
        values = np.array([(row.written(name) or (0.0,))[0] for row in rows])
        marked = np.flatnonzero(is_likely_mark(values) | is_among(values, _CELL_MARKS))
        if marked.size:
            first = marked[np.argmin(values[marked])]
            found = f"{rows[first].where(name)} is {values[first]:.10g}"
            count = f" ({marked.size:,} of {len(rows):,} rows)"
            if values[first] < 0 and is_likely_mark(values[first]):
                raise InputError(f"{found}, which marks a missing value{count}. Give the true one.")
            notices.warn(f"{found}, which often marks a missing value{count}. It is used as it stands: check it.")


def marks_among_depths(written: Array) -> Array:
    """Which of some depths are marks. No slide is 999 deep, and one that is 99 deep has other depths to show it."""
    marks = is_likely_mark(written) | is_among(written, _CELL_MARKS)
    suspects = is_among(written, (99.0, 99.9, 99.99))
    deepest = written[~marks & ~suspects].max(initial=0.0)
    return marks | (suspects & (deepest > 0) & (written > _APART * deepest))


def marks_among(points: Array, written: Array) -> tuple[Array, Array]:
    """Which of some points have a mark for their level, and which have a zero that may be one.

    `points` are rows of x, y and z in metres, and `written` the levels as the layer has them.
    """
    likely = is_likely_mark(written)
    missing, doubtful = np.zeros((2, len(points)), dtype=bool)
    for value in np.unique(written[likely | is_among(written, POSSIBLE_MARKS)]):
        own = written == value
        others = points[~own & ~likely]
        if not len(others):
            missing |= own & likely
            continue
        gap, apart = _standing_apart(points[own], others, zero=value == 0)
        if value == 0:
            missing[own], doubtful[own] = apart & (gap > TALLEST_SHORE), apart & (gap <= TALLEST_SHORE)
        else:
            missing[own] = apart | (likely[own] & (gap > _FAR))
    return missing, doubtful


def _standing_apart(own: Array, others: Array, *, zero: bool) -> tuple[Array, Array]:
    """How far each level lies outside those of its neighbours, and whether that is too far to be ground."""
    count = min(_NEIGHBOURS, len(others))
    distance, nearest = require("scipy.spatial").cKDTree(others[:, :2]).query(own[:, :2], range(1, count + 1))
    low, high = others[nearest, 2].min(axis=1), others[nearest, 2].max(axis=1)
    gap = np.maximum(low - own[:, 2], own[:, 2] - high)
    levels = np.unique(others[:, 2])
    # The next contour is always one interval away.
    interval = np.median(np.diff(levels)) if levels.size > 1 else 0.0
    locally = gap > _APART * np.maximum(high - low, interval)
    if not zero:
        return gap, locally & (gap > LEAST_JUMP)
    varied = (levels.size > 2) | (gap > TALLEST_SHORE)
    wholly = (gap > _APART * np.ptp(levels)) & ((len(own) < _FEW * (len(own) + len(others))) | (gap > TALLEST_SHORE))
    return gap, varied & (gap > _LEAST_DROP) & (wholly | (locally & (gap > _STEEPEST_SHORE * distance[:, 0])))
