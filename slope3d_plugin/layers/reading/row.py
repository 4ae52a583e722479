"""The values of one row of a table, or of one feature."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...engine.errors import InputError
from ...engine.site.units import Measure
from .header import Header, cell_text
from .names import token, unit_factors, unit_of
from .numbers import parse_number, parse_pairs

_BLANKS = {"", "-", "n/a", "na", "nan", "null", "none", "#n/a"}


def is_blank(text: str) -> bool:
    return text.lower() in _BLANKS


@dataclass(frozen=True, eq=False)
class Row:
    header: Header
    cells: Sequence[Any]
    label: str

    def cell(self, number: int | None) -> Any:
        return self.cells[number] if number is not None and number < len(self.cells) else None

    def text(self, name: str) -> str:
        return cell_text(self.cell(self.header.index.get(name)))

    def option(self, name: str) -> str | None:
        """One of a field's options, however it is spelt in case and spaces; None if it is empty or absent."""
        text, options = self.text(name), self.header.fields[name].options
        found = next((each for each in options if token(text) in (token(each), f"{token(each)}s")), None)
        if found is None and not is_blank(text):
            raise InputError(f"{self.where(name)} is '{text}'. Give one of {', '.join(options)}.")
        return found

    def check_unit(self, name: str, measure: Measure, owner: str) -> None:
        """For a field whose measure depends on what the row is."""
        for unit in (self.written(name) or (0.0, []))[1]:
            if unit not in unit_factors(measure):
                raise InputError(
                    f"{self.where(name)} is in '{unit}', but {owner} needs one of {', '.join(measure.factors)}."
                )

    def where(self, name: str) -> str:
        return f"Field '{self.header.names[self.header.index[name]]}' of {self.header.key}, {self.label},"

    def written(self, name: str) -> tuple[float, list[str]] | None:
        """A field's number as it stands, and each unit that is stated for it; None if it is empty or absent."""
        if is_blank(self.text(name)):
            return None
        value, after = self.cell(self.header.index[name]), ""
        if isinstance(value, bool) or not isinstance(value, (int, float)) or not math.isfinite(value):
            value, after = self._parsed(name)
        return float(value), self._units(name, after)

    def _units(self, name: str, after: str) -> list[str]:
        beside = cell_text(self.cell(self.header.unit_columns.get(name)))
        beside = "" if is_blank(beside) else unit_of(beside, self.header.fields[name]) or beside
        return [*self.header.units[name], *filter(None, (beside, after))]

    def states_unit(self, name: str) -> bool:
        return bool((self.written(name) or (0.0, []))[1])

    def pairs(self, name: str) -> tuple[tuple[float, float], ...]:
        """A field's pairs of numbers, in the engine's unit."""
        self.header.require(name)
        where, given = self.where(name), self.cell(self.header.index[name])
        try:
            pairs = given if isinstance(given, tuple) else parse_pairs(self.text(name))
        except ValueError as error:
            raise InputError(
                f"{where} holds '{self.text(name)}', which {error}. Write pairs such as 0 5; 100 60; 300 140."
            ) from error
        factor = self.header.factor(name, self._units(name, ""), where)
        for value in (value for pair in pairs for value in pair):
            self.header.fields[name].check(value * factor, where)
        return tuple((first * factor, second * factor) for first, second in pairs)

    def optional(self, name: str) -> float | None:
        """A field's number in the engine's unit, checked against its range; None if it is empty or absent."""
        written = self.written(name)
        if written is None:
            return None
        where = self.where(name)
        value = written[0] * self.header.factor(name, written[1], where)
        self.header.fields[name].check(value, where)
        return value

    def _parsed(self, name: str) -> tuple[float, str]:
        """The number in a cell of text, and the unit after it."""
        declared = self.header.fields[name]
        try:
            value, after = parse_number(str(self.cell(self.header.index[name])), self.header.decimal)
            unit = unit_of(after, declared)
            if after and unit not in unit_factors(declared.measure):
                raise ValueError("is not a number in that field's unit")
        except ValueError as error:
            raise InputError(
                f"{self.where(name)} holds '{self.text(name)}', which {error}. Write a plain number."
            ) from error
        return value, unit

    def number(self, name: str) -> float:
        self.header.require(name)
        value = self.optional(name)
        if value is None:
            raise InputError(f"{self.where(name)} is empty. Give a value; an empty cell is not taken as zero.")
        return value

    def take_as_units(self) -> bool:
        """If this is a row of units below the header, let the header state them."""
        header = self.header
        measured = [header.fields[name] for name in header.index if not header.fields[name].is_text]
        units = {each: unit for each in measured if (unit := unit_of(self.text(each.name), each))}
        known = any(unit in unit_factors(each.measure) for each, unit in units.items())
        if not known or any(unit[0].isdigit() for unit in units.values()):
            return False
        for declared, unit in units.items():
            header.units[declared.name].append(unit)
        return True
