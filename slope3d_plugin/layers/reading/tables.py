"""A table without geometry: from QGIS where the user has set it up there, and otherwise from its file."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ...engine.errors import InputError, sure
from ...engine.limits import TABLE_ROWS
from ...engine.places import quoted
from ..compat import plain
from .names import unit_factors
from .notices import Notices
from .row import Row
from .spreadsheets import find_header, table_rows, text_rows
from .vector_files import LARGEST_TEXT
from .vectors import VectorSource


def read_table(source: VectorSource, notices: Notices) -> list[Row]:
    file = source.file
    is_unaltered_text = file.is_text and not source.altered
    # Given no options, QGIS guesses the encoding, delimiter and header of a text file from too little.
    if is_unaltered_text and not file.options:
        return _from_text(source, notices)
    cells = _cells(source)
    if is_unaltered_text and (not _is_complete(source, cells) or _is_garbled(source, cells)):
        notices.note(f"QGIS misreads the header of {source.label}, which is read from its file instead.")
        return _from_text(source, notices)
    if file.table is None and not source.altered and file.others:
        cells = _from_best_sheet(source, cells, notices)
    else:
        source.name_other_layers(notices)
    return table_rows(source.key, cells, source.declared, file.decimal, source.fields)


def _from_text(source: VectorSource, notices: Notices) -> list[Row]:
    path = Path(source.path)
    if path.stat().st_size > LARGEST_TEXT:
        raise InputError(f"{source.key} is too large to be a table: the limit is {TABLE_ROWS:,} rows.")
    return text_rows(source.key, path.read_bytes(), source.declared, notices.warn, source.file.encoding)


def _cells(source: VectorSource) -> list[list[Any]]:
    return [list(source.fields), *([plain(value) for value in each.attributes()] for each in source.raw(TABLE_ROWS))]


def _is_complete(source: VectorSource, cells: list[list[Any]]) -> bool:
    start, header = find_header(source.key, cells, source.declared, source.fields)
    return not header.missing and start < len(cells) - 1


def _is_garbled(source: VectorSource, cells: list[list[Any]]) -> bool:
    """In the wrong encoding, kN/m³ is no unit."""
    header = find_header(source.key, cells, source.declared)[1]
    return any(
        unit not in unit_factors(header.fields[name].measure)
        for name in header.index
        for unit in header.units[name]
        if not header.fields[name].is_text
    )


def _from_best_sheet(source: VectorSource, first: list[list[Any]], notices: Notices) -> list[list[Any]]:
    """The first sheet that holds such a table, of a file in which the user chose none."""
    sheets = {sure(source.file.own).name: first}
    for other in source.file.others:
        sheets[other.name] = []
        if not other.has_geometry and (layer := source.file.open_other(other.name)).isValid():
            sheets[other.name] = (
                _cells(VectorSource.of(source.key, layer)) if layer.featureCount() <= TABLE_ROWS else []
            )
    taken, *rivals = [name for name, cells in sheets.items() if _is_complete(source, cells)] or list(sheets)[:1]
    said = f"{source.key} is read from '{taken}' in {Path(source.path).name}."
    notices.note(f"{said} Its other sheets are not used: {quoted([name for name in sheets if name != taken])}.")
    if rivals:
        notices.warn(
            f"{said} Such a table is also in {quoted(rivals)}, and is not used. To choose, load the sheet in QGIS."
        )
    return sheets[taken]
