"""What a type of support is given, and the limits to its force that it gives back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Callable, NamedTuple, Protocol

import numpy as np

from ...geometry.arrays import Array
from ..factors import Factors
from ..strength.model import Envelope

ACTIVE, PASSIVE = MODES = ("active", "passive")
AXIAL, TANGENT = WAYS_TO_ACT = ("axial", "tangent")
Values = Mapping[str, Array]  # by the names of fields, with one row for each support; NaN is a blank


class Along(Protocol):
    """The ground along some supports, as arrays of supports by equal steps from head to tip."""

    @property
    def factors(self) -> Factors: ...

    def soil(self, above: float = 0.0) -> tuple[Envelope, Array]:
        """The effective vertical stress, and first the strength at that stress, of the soil so far `above` (m)."""


class Limits(NamedTuple):
    """In kN, or kN/m of a sheet; infinite where there is none. `grip` is for each metre of length.

    The part beyond the slip surface holds its grip, up to `bonded`, if it `pulls_out` at all. The part within the body
    holds its grip and the `plate`.
    """

    capacity: Array
    grip: Array
    pulls_out: Array
    bonded: Array
    plate: Array


@dataclass(frozen=True)
class SupportType:
    """It `needs` some fields, and at least `one_of` others. Its grip is summed in so many `steps`.

    `limit_names` are for its capacity, what holds beyond the surface, and what holds within the body. A support that
    `shears` is vertical, and resists along the base. A sheet is level, and holds in any direction.
    """

    limits: Callable[[Values, Along], Limits]
    needs: tuple[str, ...]
    may_have: tuple[str, ...]
    limit_names: tuple[str, str, str]
    steps: int
    one_of: tuple[str, ...] = ()
    mode: str = PASSIVE
    shears: bool = False
    is_sheet: bool = False

    @property
    def fields(self) -> tuple[str, ...]:
        return (*self.needs, *self.one_of, *self.may_have, "elevation", "mode")


def or_unlimited(values: Array) -> Array:
    return np.where(np.isnan(values), np.inf, values)
