"""Naming the columns and rows of a table that are not used: in a warning if they look as if they mattered."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...engine.errors import sure
from ...engine.places import quoted
from .header import Header, cell_text
from .names import ALSO_WORDS, is_unit, remark_within, resembles, token, unit_factors, unit_of, words
from .notices import Notices
from .numbers import is_number
from .row import Row, is_blank

# Every number here acts on FS. A survey or a borehole log, though, commonly holds more than is wanted of it.
_ALL_NUMBERS_MATTER = ("MATERIALS", "LOADS", "PLANES", "TABLE", "AREAS", "SUPPORTS", "CASES")
_ALL_TEXT_MATTERS = ("MATERIALS", "CASES")
# Keys, remarks, places, and what QGIS's own tools add to a layer.
_DESCRIPTIVE = re.compile(
    r"(ogc|orig)?[fgo]?id|objectid|globalid|uuid|cat|no|nr|num|number|index|facet|(name|label|title|code|zone)"
    r"|notes?|comments?|remarks?|descr?|description|sources?|ref|references?|author|date|year|status|colou?r|symbol"
    r"|lithology|geology|formation|uscs|(soil|material|rock)(name|type|class|description)|unit|layer|path"
    r"|wkt|geom|geometry|[xy](coord)?|easting|northing|east|north|lon|long|longitude|lat|latitude"
    r"|(shape|st)?(area|leng|length|perimeter)(m2?)?"
)
_PLAIN_NUMBER = re.compile(r"[+-]?[0-9]+([.,][0-9]*)?")
_NO_DATA_ROW = re.compile(r"#\s*[^\s0-9]|((grand |sub)?totals?|sum):?$", re.IGNORECASE)
_LAST_WORDS = ("id", "name", "note", "notes", "source", "date")
_DATA_ROW_NUMBERS = 3  # a title may hold a date and a job's number
_MOST_ROWS = 5


def pass_over_namesakes(rows: Sequence[Row]) -> None:
    """Columns with a field's name that hold something else: the 'layer' that Merge adds, or a geological 'unit'."""
    header = rows[0].header
    if "layer" in header.index:
        texts = _texts(rows, header.index["layer"])
        numbered = [text for text in texts if _PLAIN_NUMBER.fullmatch(text)]
        if texts and (not numbered or (len(numbered) < len(texts) and "path" in header.names)):
            header.pass_over("layer")
    for field, number in list(header.unit_columns.items()):
        units = (unit_of(text, header.fields[field]) for text in set(_texts(rows, number)))
        if token(header.names[number]) == "unit" and not any(map(is_unit, units)):
            del header.unit_columns[field]


def _texts(rows: Sequence[Row], number: int) -> list[str]:
    return [text for row in rows if not is_blank(text := cell_text(row.cell(number)))]


def name_unused(rows: Sequence[Row], notices: Notices) -> None:
    """`rows` share one header."""
    header = rows[0].header
    doubtful, harmless = [], []
    for number in header.unused:
        texts = _texts(rows, number)
        name = header.names[number] or f"column {number + 1}"
        if texts and number in header.rivals and _differs(rows, number):
            field = header.rivals[number]
            notices.warn(
                f"Field '{name}' of {header.key} is not used: {field} is read from "
                f"'{header.names[header.index[field]]}', which differs from it. Keep only the right one."
            )
        elif texts and number not in header.rivals and _matters(header, number, texts):
            doubtful.append(name)
        elif name != "fid" and (texts or header.names[number]):
            harmless.append(name)
    if doubtful:
        read = [each.name for each in header.fields.values() if each.is_listed]
        notices.warn(
            f"These fields of {header.key} are not used, and have no effect: {quoted(doubtful)}. If one should count, "
            f"give it one of the names that are read: {', '.join(read)}. Otherwise remove it."
        )
    if harmless:
        notices.note(f"Fields of {header.key} that are not used: {quoted(harmless)}.")
    _name_skipped(header, notices)
    _question_rows(rows, notices)
    _name_remarks(header, notices)


def _differs(rows: Sequence[Row], number: int) -> bool:
    header = rows[0].header
    field = header.rivals[number]
    pairs = [(cell_text(row.cell(number)), row.text(field)) for row in rows]
    return not header.fields[field].is_text and any(is_number(other) and other != used for other, used in pairs)


def _matters(header: Header, number: int, texts: Sequence[str]) -> bool:
    name, measured = header.names[number], [each for each in header.fields.values() if not each.is_text]
    units = {unit for each in measured for unit in unit_factors(each.measure)}
    if all(token(text) in units for text in texts) and (len(token(texts[0])) > 1 or "unit" in token(name)):
        return True
    if header.key == "LOADS" and token(name) == "unit":
        return True
    if not measured or _DESCRIPTIVE.fullmatch(token(name)) or "".join(words(name)[-1:]) in _LAST_WORDS:
        return False
    if not any(map(is_number, texts)):
        return header.key in _ALL_TEXT_MATTERS
    unchosen = [each for each in measured if each.name not in header.chosen]
    return header.key in _ALL_NUMBERS_MATTER or header.is_unnamed(number) or any(resembles(name, e) for e in unchosen)


def _name_skipped(header: Header, notices: Notices) -> None:
    lines = [" ".join(filter(None, texts)) for texts in header.skipped]
    for texts, line in zip(header.skipped, lines):
        if sum(map(is_number, texts)) >= _DATA_ROW_NUMBERS:
            notices.warn(f"The row '{line}' of {header.key} is not used. If it is data, put it below the header.")
        elif (unit := _unit_in(texts, header)) is not None:
            notices.warn(
                f"The row '{line}' of {header.key} is not used, so nothing is converted from '{unit}'. State each "
                "unit in its header, in brackets."
            )
    if lines:
        notices.note(f"Rows of {header.key} that are taken as titles or comments: {quoted(lines, _MOST_ROWS)}.")


def _question_rows(rows: Sequence[Row], notices: Notices) -> None:
    odd = [row for row in rows if _NO_DATA_ROW.match(row.text("name") or cell_text(row.cell(0)))]
    if odd and any(not each.is_text for each in odd[0].header.fields.values()):
        notices.warn(
            f"{odd[0].header.key}, {odd[0].label}, looks like a comment or a total, but is used as data. To leave it "
            "out, delete it."
        )


def _unit_in(texts: Sequence[str], header: Header) -> str | None:
    """A unit in a title that would change a field which states none."""
    unstated = [header.fields[name].measure for name in header.index if not header.units[name]]
    others = {unit for measure in unstated for unit, factor in unit_factors(measure).items() if factor != 1}
    return next((word for text in texts for word in words(text) if word in others and word not in ALSO_WORDS), None)


def _name_remarks(header: Header, notices: Notices) -> None:
    """A chosen field and an alias may be called anything, so what is in their brackets need not be a unit."""
    for field, number in header.index.items():
        declared, name = header.fields[field], header.names[number]
        free = f"{name * (field in header.chosen)} {header.aliases[number]}"
        if unit_factors(declared.measure) and not header.units[field] and (remark := remark_within(free, declared)):
            notices.warn(
                f"For field '{name}' of {header.key}, '{remark}' is no known unit, and nothing is converted from it. "
                f"If it is a unit, convert the field to one of {', '.join(sure(declared.measure).factors)}."
            )
