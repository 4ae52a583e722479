"""Which column of a table holds each declared field, and in which unit."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, Callable

from ...engine.errors import InputError, sure
from ...engine.site.table_field import TableField
from ...engine.site.units import LENGTH
from .names import CUT_SHORT, OWN_NAME, match, token, unit_factors, unit_within
from .numbers import clean

_UNIT_WORD = re.compile("(units?|uom)$")
UNNAMED = re.compile(r"(field_?[0-9]+)?", re.IGNORECASE)  # as QGIS and GDAL call a column without a header
SAME_UNIT = 1e-4  # the two kinds of foot differ by less


def cell_text(value: Any) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else clean(str(value))


class Header:
    """`chosen` maps a field to the column that the user picked for it, and `aliases` a column to its alias in QGIS.

    `length_unit` is asked only for a length that states no unit, because it may warn or refuse.
    """

    def __init__(
        self,
        key: str,
        names: Sequence[Any],
        fields: Sequence[TableField],
        decimal: str = "",
        chosen: Mapping[str, str] | None = None,
        length_unit: Callable[[], float] = lambda: 1.0,
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        self.key, self.names, self.decimal = key, [cell_text(name) for name in names], decimal
        self.fields, self.chosen, self.length_unit = {each.name: each for each in fields}, chosen or {}, length_unit
        self.aliases = [(aliases or {}).get(name, "") for name in names]
        self.index: dict[str, int] = {}
        self.units: dict[str, list[str]] = {}
        self.unit_columns: dict[str, int] = {}
        self.rivals: dict[int, str] = {}  # other columns that name a field
        self.skipped: list[list[str]] = []  # rows that are no data
        self._clashes: dict[str, list[str]] = {}
        self._passed_over: set[int] = set()
        for declared in self.fields.values():
            self._find(declared)
        self._find_unit_columns()

    def _match(self, number: int, declared: TableField) -> tuple[int, list[str]] | None:
        """How well a column fits a field, and the units that its name and its alias state."""
        name, alias = self.names[number], self.aliases[number]
        if declared.name in self.chosen:
            is_chosen = name.casefold() == clean(self.chosen[declared.name]).casefold()
            found = (OWN_NAME, unit_within(name, declared)) if is_chosen else None
        else:
            found = match(name, declared)
        if found is not None:
            return found[0], [found[1], unit_within(alias, declared) if alias else ""]
        by_alias = match(alias, declared) if alias else None
        if by_alias is None or declared.name in self.chosen or any(match(name, each) for each in self.fields.values()):
            return None
        return CUT_SHORT, [unit_within(name, declared), by_alias[1]]

    def _find(self, declared: TableField) -> None:
        found = {n: self._match(n, declared) for n in range(len(self.names)) if n not in self._passed_over}
        # A name that was cut short belongs to the first field that it fits.
        taken = set(self.index.values())
        matches = sorted(
            (fit[0], n, fit[1]) for n, fit in found.items() if fit and (fit[0] < CUT_SHORT or n not in taken)
        )
        if matches:
            rank, self.index[declared.name], units = matches[0]
            self.units[declared.name] = list(filter(None, units))
            self.rivals |= {number: declared.name for _, number, _ in matches[1:]}
            equals = [self.names[number] for other, number, _ in matches if other == rank]
            if len(equals) > 1 and not declared.is_text:
                self._clashes[declared.name] = equals

    def _find_unit_columns(self) -> None:
        """Such as cohesion_unit; or just 'unit', where there is one number that it can be of."""
        measured = [self.fields[name] for name in self.index if unit_factors(self.fields[name].measure)]
        main = [each for each in measured if each.required] or measured
        for number, name in enumerate(self.names):
            stem = _UNIT_WORD.sub("", token(name))
            if stem != token(name) and number not in self.index.values():
                owners = [each for each in measured if stem in map(token, (each.name, *each.aliases))] if stem else main
                if len(owners) == 1:
                    self.unit_columns.setdefault(owners[0].name, number)

    def pass_over(self, name: str) -> None:
        """Take it that the column found for a field holds something else, and look for another."""
        self._passed_over.add(self.index.pop(name))
        self.rivals = {number: field for number, field in self.rivals.items() if field != name}
        self._find(self.fields[name])

    @property
    def unused(self) -> list[int]:
        used = {*self.index.values(), *self.unit_columns.values()}
        return [number for number in range(len(self.names)) if number not in used]

    def is_unnamed(self, number: int) -> bool:
        return bool(UNNAMED.fullmatch(self.names[number]))

    @property
    def missing(self) -> list[str]:
        required = (each for each in self.fields.values() if each.required and each.unless not in self.index)
        return [each.name for each in required if each.name not in self.index]

    def require(self, *names: str) -> None:
        missing = [self.chosen.get(name, name) for name in names if name not in self.index]
        if missing:
            raise InputError(
                f"{self.key} has no field named {' or '.join(repr(name) for name in missing)}. Its fields are "
                f"{', '.join(filter(None, self.names[:20])) or 'none'}. Add the field, or rename one."
            )

    def factor(self, name: str, units: Sequence[str], where: str) -> float:
        """What turns a field's number into the engine's unit. `units` are all that are stated for it."""
        measure = self.fields[name].measure
        if name in self._clashes:
            raise InputError(f"{self.key} has several fields for {name}: {', '.join(self._clashes[name])}. Keep one.")
        if not units:
            return self.length_unit() if measure is LENGTH else 1.0
        known = unit_factors(measure)
        for unit in units:
            if unit not in known:
                choices = f" to one of {', '.join(sure(measure).factors)}" if known else ""
                raise InputError(
                    f"{where} is in '{unit}', which is no known unit of {name}. Convert it{choices}, and state that."
                )
            if not math.isclose(known[unit], known[units[0]], rel_tol=SAME_UNIT):
                raise InputError(f"{where} is said to be both in '{units[0]}' and in '{unit}'. Keep the right one.")
        return known[units[0]]
