"""Attribute tables and spreadsheets: finding each column under the names and units that people give it."""

from __future__ import annotations

import codecs
import csv
import io
import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Callable

from ...engine.errors import InputError
from ...engine.limits import TABLE_ROWS, check_count
from .numbers import clean, parse_number

PRESSURE = {
    "kpa": 1.0,
    "knm2": 1.0,
    "pa": 1e-3,
    "nm2": 1e-3,
    "mpa": 1e3,
    "mnm2": 1e3,
    "nmm2": 1e3,
    "psf": 0.04788026,
    "ksf": 47.88026,
    "psi": 6.894757,
}
UNIT_WEIGHT = {
    "knm3": 1.0,
    "nm3": 1e-3,
    "mnm3": 1e3,
    "kgm3": 9.80665e-3,
    "tm3": 9.80665,
    "gcm3": 9.80665,
    "pcf": 0.1570875,
    "lbft3": 0.1570875,
}
ANGLE = {"deg": 1.0, "degree": 1.0, "degrees": 1.0, "rad": 180 / math.pi, "radians": 180 / math.pi}
LENGTH = {"m": 1.0, "metres": 1.0, "meters": 1.0, "ft": 0.3048, "feet": 0.3048, "cm": 0.01, "mm": 0.001}
_SYMBOLS = {"φ": "phi", "ϕ": "phi", "γ": "gamma", "°": "deg", "º": "deg", "%": "percent"}
_BLANKS = {"", "-", "n/a", "na", "nan", "null", "none", "#n/a"}


@dataclass(frozen=True)
class Column:
    """`units` maps each unit's name to its factor. `bare` is the factor of a number that names no unit."""

    name: str
    aliases: tuple[str, ...] = ()
    units: Mapping[str, float] = field(default_factory=dict)
    bare: float = 1.0
    text: bool = False
    named: str | None = None  # the field that the user chose, whatever it is called


def _token(text: str) -> str:
    """Lower-case letters and digits only."""
    text = "".join(_SYMBOLS.get(char, char) for char in text.lower())
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", text))


def cell_text(value: Any) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else clean(str(value))


class Header:
    """Which field holds each column, and in which unit."""

    def __init__(self, key: str, names: Sequence[Any], columns: Sequence[Column], decimal: str = "") -> None:
        self.key, self.names, self.decimal = key, [cell_text(name) for name in names], decimal
        self.columns = {column.name: column for column in columns}
        self.index: dict[str, int] = {}
        self.units: dict[str, str] = {}
        self._clashes: dict[str, list[str]] = {}
        for column in self.columns.values():
            found = [(number, _match(name, column)) for number, name in enumerate(self.names)]
            # A name that was cut short belongs to the first column that it fits.
            taken = set(self.index.values())
            matches = sorted(
                (*match, number) for number, match in found if match and (match[0] < 2 or number not in taken)
            )
            if matches:
                rank, self.units[column.name], self.index[column.name] = matches[0]
                rivals = [self.names[number] for other, _, number in matches if other == rank]
                if len(rivals) > 1 and not column.text:
                    self._clashes[column.name] = rivals

    def require(self, *names: str) -> None:
        missing = [self.columns[name].named or name for name in names if name not in self.index]
        if missing:
            raise InputError(
                f"{self.key} has no field named {' or '.join(repr(name) for name in missing)}. Its fields are "
                f"{', '.join(filter(None, self.names[:20])) or 'none'}. Add the field, or rename one."
            )

    def factor(self, name: str, unit: str) -> float:
        column = self.columns[name]
        if name in self._clashes:
            raise InputError(f"{self.key} has several fields for {name}: {', '.join(self._clashes[name])}. Keep one.")
        if unit and unit not in column.units:
            raise InputError(
                f"Field '{self.names[self.index[name]]}' of {self.key} is in '{unit}', which is no known unit of "
                f"{name}. Convert it{' to one of ' + ', '.join(column.units) if column.units else ''}, and rename the "
                "field."
            )
        return column.units[unit] if unit else column.bare

    def row(self, cells: Sequence[Any], label: str) -> Row:
        return Row(self, cells, label)


def _match(name: str, column: Column) -> tuple[int, str] | None:
    """How well a field's name fits a column (0 is best), and the unit that it names."""
    bracket = re.fullmatch(r"(.*?)[(\[](.*?)[)\]]\W*", name)
    if column.named is not None:
        unit = _token(bracket[2] if bracket else name.partition("_")[2])
        return (0, unit if unit in column.units else "") if name.casefold() == clean(column.named).casefold() else None
    words, unit = (_token(bracket[1]), _token(bracket[2])) if bracket else (_token(name), "")
    aliases = [_token(alias) for alias in (column.name, *column.aliases)]
    for rank, alias in enumerate(aliases):
        if words == alias:
            return min(rank, 1), unit
        rest = words[len(alias) :].removeprefix("in")
        if words.startswith(alias) and rest in column.units and re.search(r"[\W_]", name):
            return min(rank, 1), rest
    if len(name) == 10 and len(words) > 5:
        # A shapefile cuts names to ten letters, and the unit with them.
        for alias in aliases:
            rest = words[len(alias) :]
            units = [unit for unit in column.units if words.startswith(alias) and unit.startswith(rest)]
            if alias.startswith(words) or any(column.units[unit] == 1 for unit in units) and rest != "m":
                return 2, ""
            if units:
                return 2, rest + "…"
    return None


@dataclass(frozen=True, eq=False)
class Row:
    header: Header
    cells: Sequence[Any]
    label: str

    def _cell(self, name: str) -> Any:
        index = self.header.index.get(name, len(self.cells))
        return self.cells[index] if index < len(self.cells) else None

    def text(self, name: str) -> str:
        return cell_text(self._cell(name))

    def where(self, name: str) -> str:
        return f"Field '{self.header.names[self.header.index[name]]}' of {self.header.key}, {self.label},"

    def optional(self, name: str) -> float | None:
        """The number in a column, in the column's own unit; None if the cell is empty or the column absent."""
        value = self._cell(name)
        if self.text(name).lower() in _BLANKS:
            return None
        unit = self.header.units[name]
        if isinstance(value, bool) or not isinstance(value, (int, float)) or not math.isfinite(value):
            try:
                value, own_unit = parse_number(str(value), self.header.decimal)
                if own_unit and (
                    _token(own_unit) not in self.header.columns[name].units or unit not in ("", _token(own_unit))
                ):
                    raise ValueError("is not a number in that field's unit")
            except ValueError as error:
                raise InputError(
                    f"{self.where(name)} holds '{self.text(name)}', which {error}. Write a plain number."
                ) from error
            unit = unit or _token(own_unit)
        return float(value) * self.header.factor(name, unit)

    def number(self, name: str) -> float:
        self.header.require(name)
        value = self.optional(name)
        if value is None:
            raise InputError(f"{self.where(name)} is empty. Give a value; an empty cell is not taken as zero.")
        return value


def decode_text(key: str, data: bytes, warn: Callable[[str], None]) -> str:
    """Text by its byte-order mark; else UTF-16 if it is full of zeros, UTF-8 if it can be, and Windows-1252."""
    for mark, encoding in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if data.count(0) > len(data) / 4:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        warn(f"{key} is not UTF-8, and is read as Windows-1252. If its names look wrong, save it as UTF-8.")
        return data.decode("cp1252", "replace")


def text_rows(
    key: str, data: bytes, columns: Sequence[Column], required: Sequence[str], warn: Callable[[str], None]
) -> list[Row]:
    """The rows of a delimited text file. The delimiter is the one under which the header shows most columns."""
    text = decode_text(key, data, warn).replace("\0", "").rstrip("\x1a")
    tables = []
    for delimiter in ",;\t|":
        try:
            tables.append(
                (
                    list(csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)),
                    delimiter,
                )
            )
        except csv.Error as error:
            raise InputError(f"{key} is not a table of text: {error}. Save it as CSV.") from error
    cells, delimiter = max(tables, key=lambda table: len(_find_header(key, table[0], columns)[1].index))
    numbers = [clean(cell) for row in cells for cell in row if re.fullmatch(r"[+-]?[0-9]+[.,][0-9]+", clean(cell))]
    commas = [number for number in numbers if "," in number]
    certain = any(not re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", number) for number in commas)
    decimal = (
        ","
        if certain
        else "?"
        if delimiter == ";" and all(len(re.split("[.,]", each)[1]) == 3 for each in numbers)
        else ""
    )
    return table_rows(key, cells, columns, required, decimal)


def _find_header(
    key: str, cells: Sequence[Sequence[Any]], columns: Sequence[Column], decimal: str = ""
) -> tuple[int, Header]:
    """The first of the top rows that names most columns; titles may stand above it."""
    return max(
        enumerate(Header(key, row, columns, decimal) for row in cells[:30] or [[]]), key=lambda each: len(each[1].index)
    )


def table_rows(
    key: str, cells: Sequence[Sequence[Any]], columns: Sequence[Column], required: Sequence[str], decimal: str = ""
) -> list[Row]:
    """The rows below the header. Empty rows, comments and a row of units are not data."""
    check_count(key, len(cells) - 1, TABLE_ROWS, "rows")
    start, header = _find_header(key, cells, columns, decimal)
    header.require(*required)
    width = max(number for number, name in enumerate(header.names) if name) + 1
    rows: list[Row] = []
    for line, values in enumerate(cells[start + 1 :], start=1):
        texts = [cell_text(value) for value in values]
        if not any(texts) or (texts[0].startswith("#") and not any(texts[1:])) or texts == header.names:
            continue
        row = header.row(values, f"row {line}")
        units = {name: _token(row.text(name)) for name in header.index if not header.columns[name].text}
        if not rows and all(units[name] in header.columns[name].units for name in required):
            header.units.update({name: unit for name, unit in units.items() if unit})
            continue
        if any(texts[width:]) and len(texts) > len(header.names):
            raise InputError(
                f"Row {line} of {key} has more cells than the header. With decimal commas, part the cells by "
                "semicolons."
            )
        rows.append(header.row(values, f"row {line} ('{row.text('name')}')") if row.text("name") else row)
    if not rows:
        raise InputError(f"{key} is empty: it has no rows below its header.")
    return rows
