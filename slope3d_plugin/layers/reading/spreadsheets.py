"""Tables as spreadsheets save them: any encoding and delimiter, with titles, comments and a row of units."""

from __future__ import annotations

import codecs
import csv
import io
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Callable

from ...engine.errors import InputError
from ...engine.limits import TABLE_ROWS, check_count
from ...engine.site.table_field import TableField
from .header import UNNAMED, Header, cell_text
from .numbers import decimal_mark, is_number
from .row import Row, is_blank

Cells = Sequence[Sequence[Any]]
_MOST_TITLE_ROWS = 30


def decode_text(data: bytes, encoding: str = "") -> tuple[str, bool]:
    """Text, and whether its code page is a guess. `encoding` is the one that its layer has in QGIS.

    By its byte-order mark; else UTF-16 if it is full of zeros, UTF-8 if it can be, `encoding`, and Windows-1252.
    """
    for mark, marked in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if data.startswith(mark):
            return data.decode(marked, "replace"), False
    if data.count(0) > len(data) / 4:
        order = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
        return data.decode(order, "replace"), False
    for each in ("utf-8-sig", encoding):
        with suppress(UnicodeError, LookupError):
            return data.decode(each), False
    return data.decode("cp1252", "replace"), True


def delimited_cells(text: str) -> dict[str, list[list[str]]]:
    """The cells of a text under each usual delimiter."""
    text = text.replace("\0", "").rstrip("\x1a")
    return {
        delimiter: list(csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True))
        for delimiter in ",;\t|"
    }


def text_rows(
    key: str,
    data: bytes,
    fields: Sequence[TableField],
    warn: Callable[[str], None],
    encoding: str = "",
    limit: int = TABLE_ROWS,
) -> list[Row]:
    """The rows of a delimited text file. The delimiter is the one under which the header shows most fields."""
    text, guessed = decode_text(data, encoding)
    if guessed:
        warn(f"{key} is not UTF-8, and is read as Windows-1252. If its names look wrong, save it as UTF-8.")
    try:
        tables = delimited_cells(text)
    except csv.Error as error:
        raise InputError(f"{key} is not a table of text: {error}. Save it as CSV.") from error
    delimiter = max(tables, key=lambda each: len(find_header(key, tables[each], fields)[1].index))
    return table_rows(key, tables[delimiter], fields, decimal_mark(tables[delimiter], delimiter), limit=limit)


def find_header(
    key: str, cells: Cells, fields: Sequence[TableField], aliases: Mapping[str, str] | None = None
) -> tuple[int, Header]:
    """The first of the top rows that names most fields; titles may stand above it."""
    headers = (Header(key, row, fields, aliases=aliases) for row in cells[:_MOST_TITLE_ROWS] or [[]])
    return max(enumerate(headers), key=lambda each: len(each[1].index))


def too_many_cells(key: str, line: int) -> InputError:
    return InputError(
        f"Row {line} of {key} has more cells than the header. With decimal commas, part the cells by semicolons."
    )


def is_filler(row: Row) -> bool:
    """Whether a row is empty, a comment, or the header again. The header keeps a comment, to be named."""
    texts = [cell_text(value) for value in row.cells]
    is_comment = bool(texts) and texts[0].startswith("#") and not any(map(is_number, texts[1:]))
    if is_comment:
        row.header.skipped.append(texts)
    return is_comment or all(map(is_blank, texts)) or texts == row.header.names


def table_rows(
    key: str,
    cells: Cells,
    fields: Sequence[TableField],
    decimal: str = "",
    aliases: Mapping[str, str] | None = None,
    limit: int = TABLE_ROWS,
) -> list[Row]:
    """The rows below the header. Empty rows, comments and a row of units are not data."""
    check_count(key, len(cells) - 1, limit, "rows")
    start, header = find_header(key, cells, fields, aliases)
    if not header.index:
        header.require(*header.missing)
    header.decimal = decimal or decimal_mark(cells)
    titles = ([text for value in row if not UNNAMED.fullmatch(text := cell_text(value))] for row in cells[:start])
    header.skipped += filter(None, titles)
    rows: list[Row] = []
    for line, values in enumerate(cells[start + 1 :], start=1):
        row = Row(header, values, f"row {line}")
        if is_filler(row) or (not rows and row.take_as_units()):
            continue
        if any(map(cell_text, values[len(header.names) :])):
            raise too_many_cells(key, line)
        rows.append(replace(row, label=f"row {line} ('{row.text('name')}')") if row.text("name") else row)
    if not rows:
        raise InputError(f"{key} is empty: it has no rows below its header.")
    return rows
