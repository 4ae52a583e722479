"""The declaration of a field of a table. The reader, the messages, the templates and the manual all come from it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from .units import Measure

UNSET = 1e9  # stands for a blank that is no number, such as no limit. Unlike NaN, it survives in a search's arrays


@dataclass(frozen=True, eq=False)
class TableField:
    """A number from `low` to `high`, in the unit of its `measure`; or text, if it has no measure.

    `aliases` are the other names under which people give it. `hint` follows its range in a message.
    `qualifiers` are words that may be added to a name or a unit, and do not change what it means. `blank` is what an
    empty cell stands for. A field that `is_pairs` holds a list of pairs of such numbers.
    """

    name: str
    meaning: str
    measure: Measure | None = None
    aliases: tuple[str, ...] = ()
    low: float = -math.inf
    high: float = math.inf
    required: bool = False
    hint: str = ""
    qualifiers: tuple[str, ...] = ()
    blank: float | None = None
    is_pairs: bool = False
    unless: str = ""  # another field, with which this one is no longer required of every row
    is_listed: bool = True  # in help and templates; the others follow a pattern that the manual gives
    options: tuple[str, ...] = ()  # the only texts that it may hold

    @property
    def is_text(self) -> bool:
        return self.measure is None

    @property
    def unit(self) -> str:
        return "" if self.measure is None else self.measure.unit

    @property
    def span(self) -> str:
        """Its range in words; empty if it has none."""
        if math.isinf(self.low):
            return ""
        if math.isinf(self.high):
            return f"of at least {self.low:,.10g} {self.unit}".strip()
        return f"from {self.low:,.10g} to {self.high:,.10g} {self.unit}".strip()

    @property
    def advice(self) -> str:
        return f"{self.span} ({self.hint})" if self.hint else self.span

    def check(self, value: float, source: str) -> None:
        """Refuse a value outside the range. `source` says where it came from."""
        if not self.low <= value <= self.high:
            raise InputError(f"{source} is {value:g}. Give a value {self.advice}.")

    def check_raster(self, values: Array) -> None:
        for wrong in values[(values < self.low) | (values > self.high)][:1]:
            self.check(wrong, f"A value of {self.name.upper()}_RASTER")

    def clipped(self, values: Array) -> Array:
        return np.minimum(np.maximum(values, self.low), self.high)
