"""Tables as spreadsheets save them: any encoding and delimiter, with titles, comments and a row of units."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Callable

from ...engine.errors import InputError
from ...engine.limits import TABLE_ROWS, check_count
from ...engine.site.table_field import TableField
from .header import Header, cell_text, token, unit_factors
from .numbers import clean
from .row import Row

_MOST_TITLE_ROWS = 30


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


def text_rows(key: str, data: bytes, fields: Sequence[TableField], warn: Callable[[str], None]) -> list[Row]:
    """The rows of a delimited text file. The delimiter is the one under which the header shows most fields."""
    text = decode_text(key, data, warn).replace("\0", "").rstrip("\x1a")
    try:
        tables = {
            delimiter: list(csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True))
            for delimiter in ",;\t|"
        }
    except csv.Error as error:
        raise InputError(f"{key} is not a table of text: {error}. Save it as CSV.") from error
    delimiter = max(tables, key=lambda each: len(_find_header(key, tables[each], fields)[1].index))
    return table_rows(key, tables[delimiter], fields, _decimal_mark(tables[delimiter], delimiter))


def _decimal_mark(cells: Sequence[Sequence[str]], delimiter: str) -> str:
    """A comma if some number proves it, "?" if even a point is in doubt, and otherwise blank."""
    numbers = [clean(cell) for row in cells for cell in row if re.fullmatch(r"[+-]?[0-9]+[.,][0-9]+", clean(cell))]
    if any("," in each and not re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", each) for each in numbers):
        return ","
    return "?" if delimiter == ";" and all(len(re.split("[.,]", each)[1]) == 3 for each in numbers) else ""


def _find_header(
    key: str, cells: Sequence[Sequence[Any]], fields: Sequence[TableField], decimal: str = ""
) -> tuple[int, Header]:
    """The first of the top rows that names most fields; titles may stand above it."""
    headers = (Header(key, row, fields, decimal) for row in cells[:_MOST_TITLE_ROWS] or [[]])
    return max(enumerate(headers), key=lambda each: len(each[1].index))


def table_rows(key: str, cells: Sequence[Sequence[Any]], fields: Sequence[TableField], decimal: str = "") -> list[Row]:
    """The rows below the header. Empty rows, comments and a row of units are not data."""
    check_count(key, len(cells) - 1, TABLE_ROWS, "rows")
    start, header = _find_header(key, cells, fields, decimal)
    if not header.index:
        header.require(*(each.name for each in fields if each.required))
    width = max(number for number, name in enumerate(header.names) if name) + 1
    rows: list[Row] = []
    for line, values in enumerate(cells[start + 1 :], start=1):
        texts, row = [cell_text(value) for value in values], Row(header, values, f"row {line}")
        if not any(texts) or (texts[0].startswith("#") and not any(texts[1:])) or texts == header.names:
            continue
        if not rows and (units := _stated_units(row)):
            header.units.update(units)
            continue
        if any(texts[width:]) and len(texts) > len(header.names):
            raise InputError(
                f"Row {line} of {key} has more cells than the header. With decimal commas, part the cells by "
                "semicolons."
            )
        rows.append(replace(row, label=f"row {line} ('{row.text('name')}')") if row.text("name") else row)
    if not rows:
        raise InputError(f"{key} is empty: it has no rows below its header.")
    return rows


def _stated_units(row: Row) -> dict[str, str]:
    """The unit of each field, if this is a row of units."""
    present = [each for each in row.header.fields.values() if each.name in row.header.index and not each.is_text]
    units = {each.name: token(row.text(each.name)) for each in present}
    known = [units[each.name] in unit_factors(each.measure) for each in present if each.required]
    return {name: unit for name, unit in units.items() if unit} if known and all(known) else {}
