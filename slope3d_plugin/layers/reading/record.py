"""RECORD: an accelerogram, as a table of time and acceleration or in PEER's AT2 format."""

from __future__ import annotations

import math
import re

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.limits import RECORD_POINTS, check_count
from ...engine.site.units import ACCELERATION
from ...engine.studies.displacement.record import RECORD_FIELDS, Record
from .inputs import Inputs
from .names import unit_factors, unit_of
from .spreadsheets import decode_text, text_rows

AUTO = "auto"
RECORD_UNITS = {"g": "g", "m/s2": "m/s²", "cm/s2": "cm/s²", "ft/s2": "ft/s²"}
_LARGEST = 60 * RECORD_POINTS  # bytes
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[EeDd][-+]?\d+)?"
_PEER_SIZES = re.compile(
    rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({_NUMBER})|^\s*(\d+)[\s,]+({_NUMBER})\s+NPTS", re.IGNORECASE
)
_PEER_HEADER = 10  # lines, at most
_SPACED_PAIR = re.compile(rf"\s*{_NUMBER} +{_NUMBER}\s*")
_NUMBERS_ONLY = re.compile(r"[-+.,;|\s\d]*\d[-+.,;|\s\dEe]*")


def read_record(inputs: Inputs) -> Record:
    path = inputs["RECORD"].path
    if path.stat().st_size > _LARGEST:
        raise InputError(f"RECORD is too large: the limit is {RECORD_POINTS:,} points. Cut it to the strong shaking.")
    lines = decode_text(path.read_bytes())[0].splitlines()
    sizes = next(
        ((n, found) for n, line in enumerate(lines[:_PEER_HEADER]) if (found := _PEER_SIZES.search(line))), None
    )
    time, values, stated = _from_table(inputs, lines) if sizes is None else _from_peer(lines, *sizes)
    record = Record(time, values * _factor(inputs, stated) * inputs["RECORD_SCALE"])
    for warning in record.warnings():
        inputs.warn(warning)
    return record


def _factor(inputs: Inputs, stated: float | None) -> float:
    """To g. `stated` is that of the unit which the file names."""
    if inputs["RECORD_UNIT"] == AUTO:
        if stated is None:
            inputs.note("RECORD states no unit, and is taken to be in g.")
        return stated or 1.0
    chosen = ACCELERATION.factors[RECORD_UNITS[inputs["RECORD_UNIT"]]]
    if stated is not None and not math.isclose(stated, chosen):
        inputs.warn(f"RECORD states another unit than RECORD_UNIT, but is read in {inputs['RECORD_UNIT']}, as asked.")
    return chosen


def _from_peer(lines: list[str], last: int, sizes: re.Match[str]) -> tuple[Array, Array, float | None]:
    header = " ".join(lines[:last])
    if re.search("(VELOCITY|DISPLACEMENT) TIME", header, re.IGNORECASE):
        raise InputError(
            "RECORD holds velocities or displacements. Give the accelerations: the file that ends in .AT2."
        )
    count, step = (float(each.upper().replace("D", "E")) for each in sizes.groups() if each)
    check_count("RECORD", count, RECORD_POINTS, "points")
    body = " ".join(lines[last + 1 :]).upper()
    values = np.array([float(each.replace("D", "E")) for each in re.findall(_NUMBER, body)])
    if values.size < max(count, 2) or np.any(values[int(count) :]) or re.sub(_NUMBER, "", body).strip(" \t\x1a"):
        raise InputError(
            f"RECORD should hold {count:,.0f} numbers, but has {values.size:,}, or text among them. Fetch it again."
        )
    unit = re.search(r"UNITS OF ([A-Z0-9/^]+)", header, re.IGNORECASE)
    factor = unit and unit_factors(ACCELERATION).get(unit_of(unit[1], RECORD_FIELDS[1]))
    return np.arange(values.size) * step, values, factor or None


def _from_table(inputs: Inputs, lines: list[str]) -> tuple[Array, Array, float | None]:
    rows = text_rows(
        "RECORD", "\n".join(_with_header(inputs, lines)).encode(), RECORD_FIELDS, inputs.warn, limit=RECORD_POINTS
    )
    inputs.check_table(rows)
    time, values = (np.array([row.number(each.name) for row in rows]) for each in RECORD_FIELDS)
    units = (rows[0].written("acceleration") or (0.0, []))[1]
    factor = rows[0].header.factor("acceleration", units, "RECORD")
    return time, values / factor, factor if units else None


def _with_header(inputs: Inputs, lines: list[str]) -> list[str]:
    """Programs write their header as a comment, part columns by spaces, or give no header at all."""
    first = next((number for number, line in enumerate(lines) if _NUMBERS_ONLY.fullmatch(line)), None)
    if first is None:
        return lines
    above, data = [line.lstrip("#% ") for line in lines[:first] if line.strip()], lines[first:]
    if _SPACED_PAIR.fullmatch(data[0]):
        data = ["\t".join(line.split()) for line in data]
        above[-1:] = [re.sub(r"\s+(?![\s(\[])", "\t", line.strip()) for line in above[-1:]]
    if any(re.search(r"time|^\W*t\b|seconds", line, re.IGNORECASE) for line in above):
        return [*above, *data]
    delimiter = next((each for each in ";\t|," if each in data[0]), None)
    if delimiter is None or data[0].strip().strip(delimiter).count(delimiter) != 1:
        raise InputError(
            "RECORD needs two columns, time and acceleration, or a header that names them. Or give an AT2 file."
        )
    inputs.note("RECORD names no columns, so they are taken as time in seconds, and acceleration.")
    return [*above, f"time{delimiter}acceleration", *data]
