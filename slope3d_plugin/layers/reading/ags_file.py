"""The groups of an AGS4 file: quoted CSV in which each row begins with what kind of row it is."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from ...engine.errors import InputError
from ...engine.site.units import LENGTH
from .names import token, unit_factors
from .numbers import clean, parse_number
from .row import is_blank
from .spreadsheets import decode_text
from .vector_files import LARGEST_TEXT


@dataclass(frozen=True)
class Record:
    """One DATA row, with its group's units, both by heading."""

    line: int
    values: dict[str, str]
    units: dict[str, str]

    def text(self, heading: str) -> str:
        return self.values.get(heading, "")

    def where(self, heading: str) -> str:
        return f"{heading} in line {self.line} of AGS"

    def number(self, heading: str) -> float | None:
        if is_blank(self.text(heading)):
            return None
        try:
            value, after = parse_number(self.text(heading), ".")
            if after:
                raise ValueError("is not a number")
        except ValueError as error:
            raise InputError(
                f"{self.where(heading)} holds '{self.text(heading)}', which {error}. Correct it."
            ) from error
        return value

    def length(self, heading: str, unit: str = "") -> float | None:
        """In metres, which are the format's own unit."""
        value, unit = self.number(heading), unit or self.units.get(heading) or "m"
        factor = unit_factors(LENGTH).get(token(unit).removesuffix("od").removesuffix("a").removesuffix("bgl"))
        if value is not None and factor is None:
            raise InputError(f"{self.where(heading)} is in '{unit}', which is no known unit of length. Give m or ft.")
        return None if value is None or factor is None else value * factor


def read_groups(path: Path, warn: Callable[[str], None]) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = {}
    records: list[Record] = []
    headings: list[str] = []
    units: dict[str, str] = {}
    for line, (kind, *cells) in _rows(path, warn):
        if kind == "GROUP":
            records, headings, units = groups.setdefault("".join(cells[:1]).upper(), []), [], {}
        elif kind == "HEADING":
            headings = [each.upper() for each in cells]
        elif kind == "UNIT":
            units = dict(zip(headings, cells))
        elif kind == "DATA" and (len(cells) < len(headings) or any(cells[len(headings) :])):
            raise InputError(
                f"Line {line} of AGS has {len(cells)} values, and its HEADING row {len(headings)}. Look for a quote or "
                "a comma that is missing or extra."
            )
        elif kind == "DATA":
            records.append(Record(line, dict(zip(headings, cells)), units))
        elif kind != "TYPE" and groups:
            warn(f"Line {line} of AGS is not used: it does not begin with GROUP, HEADING, UNIT, TYPE or DATA.")
    return groups


def _rows(path: Path, warn: Callable[[str], None]) -> list[tuple[int, list[str]]]:
    if path.stat().st_size > LARGEST_TEXT:
        raise InputError(f"AGS is larger than {LARGEST_TEXT // 10**6} MB. Export only its LOCA, GEOL and water groups.")
    text, guessed = decode_text(path.read_bytes())
    if guessed:
        warn("AGS is not UTF-8, and is read as Windows-1252. If its names look wrong, save it as UTF-8.")
    start = re.search(r'^[ \t]*"?GROUP"?[ ]*([,;\t])', text, re.MULTILINE | re.IGNORECASE)
    if start is None:
        version = "is in the older format AGS3" if '"**' in text else "has no row that begins with GROUP"
        raise InputError(f"AGS {version}. Give an AGS4 file, or give the logs as a table in BOREHOLES.")
    lines = io.StringIO(text.replace("\0", "").rstrip("\x1a"), newline=None)
    reader = csv.reader(lines, delimiter=start[1], skipinitialspace=True)
    try:
        rows = [(reader.line_num, [clean(cell) for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(
            f"AGS cannot be read near line {reader.line_num}: {error}. Look for a missing quote."
        ) from error
    return [(line, [row[0].upper(), *row[1:]]) for line, row in rows if any(row)]
