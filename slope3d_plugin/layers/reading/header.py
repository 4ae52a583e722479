"""Finding each declared field of a table, under the names and units that people give it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from ...engine.errors import InputError, sure
from ...engine.site.table_field import TableField
from ...engine.site.units import LENGTH, Measure
from .numbers import clean

_SYMBOLS = {"φ": "phi", "ϕ": "phi", "γ": "gamma", "°": "deg", "º": "deg", "%": "percent"}
_OWN_NAME, _ALIAS, _CUT_SHORT = range(3)  # how well a name fits, best first
_SHAPEFILE_LETTERS = 10


def token(text: str) -> str:
    """Lower-case letters and digits only."""
    text = "".join(_SYMBOLS.get(char, char) for char in text.lower())
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", text))


def cell_text(value: Any) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else clean(str(value))


class Header:
    """Which of a table's columns holds each declared field, and in which unit.

    `chosen` maps a field to the column that the user picked for it. A length without a unit is in `length_unit`.
    """

    def __init__(
        self,
        key: str,
        names: Sequence[Any],
        fields: Sequence[TableField],
        decimal: str = "",
        chosen: Mapping[str, str] | None = None,
        length_unit: float = 1.0,
    ) -> None:
        self.key, self.names, self.decimal = key, [cell_text(name) for name in names], decimal
        self.fields, self.chosen, self._length_unit = {each.name: each for each in fields}, chosen or {}, length_unit
        self.index: dict[str, int] = {}
        self.units: dict[str, str] = {}
        self._clashes: dict[str, list[str]] = {}
        for declared in self.fields.values():
            self._find(declared)

    def _find(self, declared: TableField) -> None:
        found = [(_match(name, declared, self.chosen.get(declared.name)), n) for n, name in enumerate(self.names)]
        # A name that was cut short belongs to the first field that it fits.
        taken = set(self.index.values())
        matches = sorted((*match, n) for match, n in found if match and (match[0] < _CUT_SHORT or n not in taken))
        if matches:
            rank, self.units[declared.name], self.index[declared.name] = matches[0]
            rivals = [self.names[number] for other, _, number in matches if other == rank]
            if len(rivals) > 1 and not declared.is_text:
                self._clashes[declared.name] = rivals

    def require(self, *names: str) -> None:
        missing = [self.chosen.get(name, name) for name in names if name not in self.index]
        if missing:
            raise InputError(
                f"{self.key} has no field named {' or '.join(repr(name) for name in missing)}. Its fields are "
                f"{', '.join(filter(None, self.names[:20])) or 'none'}. Add the field, or rename one."
            )

    def factor(self, name: str, unit: str) -> float:
        """What turns a field's numbers in that unit into the engine's."""
        declared = self.fields[name]
        if name in self._clashes:
            raise InputError(f"{self.key} has several fields for {name}: {', '.join(self._clashes[name])}. Keep one.")
        if not unit:
            return self._length_unit if declared.measure is LENGTH else 1.0
        known = unit_factors(declared.measure)
        if unit not in known:
            choices = f" to one of {', '.join(sure(declared.measure).factors)}" if known else ""
            raise InputError(
                f"Field '{self.names[self.index[name]]}' of {self.key} is in '{unit}', which is no known unit of "
                f"{name}. Convert it{choices}, and rename the field."
            )
        return known[unit]


@cache
def unit_factors(measure: Measure | None) -> dict[str, float]:
    """A measure's units, each under its token."""
    return {} if measure is None else {token(unit): factor for unit, factor in measure.factors.items()}


def _match(name: str, declared: TableField, chosen: str | None) -> tuple[int, str] | None:
    """How well a column's name fits a field, and the unit that it names."""
    bracket, units = re.fullmatch(r"(.*?)[(\[](.*?)[)\]]\W*", name), unit_factors(declared.measure)
    if chosen is not None:
        unit = token(bracket[2] if bracket else name.partition("_")[2])
        return (_OWN_NAME, unit if unit in units else "") if name.casefold() == clean(chosen).casefold() else None
    words, unit = (token(bracket[1]), token(bracket[2])) if bracket else (token(name), "")
    aliases = [token(alias) for alias in (declared.name, *declared.aliases)]
    for number, alias in enumerate(aliases):
        rank, rest = _ALIAS if number else _OWN_NAME, words[len(alias) :].removeprefix("in")
        if words == alias:
            return rank, unit
        if words.startswith(alias) and rest in units and re.search(r"[\W_]", name):
            return rank, rest
    return _match_cut_short(words, aliases, units) if len(name) == _SHAPEFILE_LETTERS and len(words) > 5 else None


def _match_cut_short(words: str, aliases: Sequence[str], units: Mapping[str, float]) -> tuple[int, str] | None:
    """A shapefile cuts names to ten letters, and the unit with them."""
    for alias in aliases:
        rest = words[len(alias) :]
        possible = [unit for unit in units if words.startswith(alias) and unit.startswith(rest)]
        if alias.startswith(words) or (any(units[unit] == 1 for unit in possible) and rest != "m"):
            return _CUT_SHORT, ""
        if possible:
            return _CUT_SHORT, rest + "…"
    return None
