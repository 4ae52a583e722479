"""The values of one row of a table, or of one feature."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...engine.errors import InputError
from .header import Header, cell_text, token, unit_factors
from .numbers import parse_number

_BLANKS = {"", "-", "n/a", "na", "nan", "null", "none", "#n/a"}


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
        """A field's number in the engine's unit, checked against its range; None if it is empty or absent."""
        if self.text(name).lower() in _BLANKS:
            return None
        value, unit = self._cell(name), self.header.units[name]
        if isinstance(value, bool) or not isinstance(value, (int, float)) or not math.isfinite(value):
            value, unit = self._parsed(name)
        value = float(value) * self.header.factor(name, unit)
        self.header.fields[name].check(value, self.where(name))
        return value

    def _parsed(self, name: str) -> tuple[float, str]:
        """The number in a cell of text, and its unit: the header's, or one written after it."""
        unit = self.header.units[name]
        try:
            value, written = parse_number(str(self._cell(name)), self.header.decimal)
            known = token(written) in unit_factors(self.header.fields[name].measure)
            if written and not (known and unit in ("", token(written))):
                raise ValueError("is not a number in that field's unit")
        except ValueError as error:
            raise InputError(
                f"{self.where(name)} holds '{self.text(name)}', which {error}. Write a plain number."
            ) from error
        return value, unit or token(written)

    def number(self, name: str) -> float:
        self.header.require(name)
        value = self.optional(name)
        if value is None:
            raise InputError(f"{self.where(name)} is empty. Give a value; an empty cell is not taken as zero.")
        return value
