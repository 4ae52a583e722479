"""A support as it was drawn, and all of a site's."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.polygons import edges, stations
from . import SUPPORT_TYPES
from .fields import NUMBERS
from .model import PASSIVE, TANGENT, SupportType

# Each of these counts only with one of the others.
_DEPENDS_ON = {"bond_length": ("bond",), "plate": ("bond", "interaction")}


@dataclass(frozen=True, eq=False)
class Support:
    """`kind` is "point" for single heads, "line" for a row of them, or "polygon" for a sheet. `values` are its fields.

    Without an azimuth, the bars of a row point to the right of it if `side` is 1, to the left if −1, and else uphill.
    """

    name: str
    kind: str
    shapes: list[Array]
    values: Mapping[str, Any]
    side: int = 0

    def __post_init__(self) -> None:
        model, values = self.model, self.values
        if model.is_sheet != (self.kind == "polygon"):
            self.refuse(f"is a {self.kind}. Draw it as {'a polygon' if model.is_sheet else 'a point or a line'}.")
        if missing := [name for name in model.needs if name not in values]:
            self.refuse(f"has no {missing[0]}. Give it one.")
        if model.one_of and not values.keys() & model.one_of:
            self.refuse(f"has neither {' nor '.join(model.one_of)}. Give at least one of them.")
        if "spacing" not in values and (self.kind == "line" or self._has("diameter")):
            self.refuse("has no spacing. Give the distance from one head to the next along the row.")
        if self._has("diameter") and values["spacing"] <= values["diameter"]:
            self.refuse("has a spacing that is no more than its diameter. Give the spacing from centre to centre.")
        if self._has("bond_length") and values["bond_length"] > values["length"]:
            self.refuse("has a bond_length above its length. Give the whole length, from head to tip.")

    def _has(self, name: str) -> bool:
        return name in self.values and name in self.model.fields

    @property
    def model(self) -> SupportType:
        return SUPPORT_TYPES[self.values["type"]]

    @property
    def label(self) -> str:
        return f"{self.values['type']} '{self.name}' of SUPPORTS"

    @property
    def mode(self) -> str:
        return str(self.values.get("mode", self.model.mode))

    @cached_property
    def used(self) -> dict[str, Any]:
        """The values that count."""
        own = {name: value for name, value in self.values.items() if name == "type" or self._has(name)}
        return {name: value for name, value in own.items() if own.keys() & _DEPENDS_ON.get(name, (name,))}

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"The {self.label} {problem}")


class Segments(NamedTuple):
    """The straight parts of rows, each with the distance along its row at which it begins. A point has no length."""

    owner: Array
    start: Array
    end: Array
    begins: Array


class Supports(tuple[Support, ...]):
    """With their fields as arrays, because there may be thousands."""

    @cached_property
    def numbers(self) -> dict[str, Array]:
        """NaN is a blank."""
        return {name: np.array([each.used.get(name, np.nan) for each in self], dtype=float) for name in NUMBERS}

    @cached_property
    def types(self) -> Array:
        return np.array([each.values["type"] for each in self])

    @cached_property
    def sides(self) -> Array:
        return np.array([each.side for each in self])

    @cached_property
    def is_pile(self) -> Array:
        return np.array([each.model.shears for each in self], dtype=bool)

    @cached_property
    def is_passive(self) -> Array:
        return np.array([each.mode == PASSIVE for each in self], dtype=bool)

    @cached_property
    def is_tangent(self) -> Array:
        return np.array([each.model.shears or each.used.get("acts") == TANGENT for each in self], dtype=bool)

    @cached_property
    def segments(self) -> Segments:
        found = [Segments(np.zeros(0, np.intp), np.zeros((0, 2)), np.zeros((0, 2)), np.zeros(0))]
        found += [_segments(number, each) for number, each in enumerate(self) if each.kind != "polygon"]
        return Segments(*map(np.concatenate, zip(*found)))


NO_SUPPORTS = Supports()


def _segments(number: int, support: Support) -> Segments:
    if support.kind == "point":
        points = np.vstack(support.shapes)
        return Segments(np.full(len(points), number), points, points, np.arange(len(points), dtype=float))
    start, end = edges(support.shapes)
    lengths = np.concatenate([np.diff(stations(shape)) for shape in support.shapes])
    kept = lengths > 0
    return Segments(np.full(kept.sum(), number), start[kept], end[kept], (np.cumsum(lengths) - lengths)[kept])
