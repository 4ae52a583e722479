"""Elevations of features, from a field or from their Z values, without the marks for "missing" among them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.progress import steps
from .inputs import Inputs
from .marks import marks_among
from .numbers import is_number
from .vectors import Feature

_SAME_LEVEL = 0.5  # m; a label is often rounded


@dataclass(frozen=True, eq=False)
class Heights:
    """The points or lines of one layer, as rows of x, y and z in metres and then z as it is written."""

    key: str
    names: list[str]
    shapes: list[Array]

    @cached_property
    def points(self) -> Array:
        return np.vstack(self.shapes)

    @cached_property
    def ends(self) -> Array:
        return np.cumsum([len(shape) for shape in self.shapes])

    def marks(self, around: Array | None = None) -> tuple[Array, Array]:
        """The points whose level is missing, and those with a doubtful zero. `around` is ground to judge them by."""
        every = self.points if around is None else np.vstack([self.points, np.column_stack([around, around[:, 2]])])
        missing, doubtful = marks_among(every[:, :3], every[:, 3])
        return missing[: len(self.points)], doubtful[: len(self.points)]

    def describe(self, inputs: Inputs, which: Array) -> str:
        first = int(np.argmax(which))
        x, y, _, written = self.points[first]
        name = self.names[int(np.searchsorted(self.ends, first, "right"))]
        return (
            f"Feature {name} of {self.key} has the value {written:.10g} near {inputs.frame.place(x, y)}, far from "
            f"those around it ({which.sum():,} of {which.size:,} points are so)."
        )

    def question(self, inputs: Inputs, doubtful: Array) -> None:
        if doubtful.any():
            inputs.warn(
                f"{self.describe(inputs, doubtful)} It is used as it stands. If it marks a missing value, correct or "
                "remove it."
            )

    def refuse(self, inputs: Inputs, missing: Array) -> None:
        if missing.any():
            raise InputError(
                f"{self.describe(inputs, missing)} That marks a missing value. Correct or remove it; if it is true, "
                "add 0.01."
            )


def heights_of(inputs: Inputs, features: Sequence[Feature]) -> Heights:
    """A named field wins. Otherwise Z does, unless it is absent, or all zero as a drawing program leaves it."""
    header, names, shapes, overruled = features[0].row.header, [], [], []
    for feature in steps(features):
        own = [part for parts in feature.checked_parts for part in parts]
        z = np.concatenate([shape[:, 2] for shape in own])
        if "elevation" in header.chosen or np.isnan(z).any() or (not z.any() and "elevation" in header.index):
            shapes += _from_field(feature, own)
        else:
            shapes += [from_z_values(feature, shape) for shape in own]
            overruled += [feature.name] if _field_differs(feature, z) else []
        names += [feature.name] * len(own)
    if "elevation" in header.index and "elevation" not in header.chosen:
        column = f"Field '{header.names[header.index['elevation']]}' of {header.key}"
        if overruled:
            inputs.warn(
                f"{column} is not used, because the features have Z values. It differs from them in {len(overruled):,} "
                f"features, such as {overruled[0]}. To use it, choose it as the elevation field, or drop the Z values."
            )
        elif any(np.nan_to_num(each.parts[0][0][:, 2]).any() for each in features):
            inputs.note(f"{column} is not used where the features have Z values.")
    return Heights(header.key, names, shapes)


def from_z_values(feature: Feature, shape: Array) -> Array:
    return np.column_stack([shape[:, :2], shape[:, 2] * feature.row.header.length_unit(), shape[:, 2]])


def _from_field(feature: Feature, shapes: Sequence[Array]) -> list[Array]:
    row = feature.row
    if "elevation" not in row.header.chosen and "elevation" not in row.header.index:
        raise InputError(
            f"Feature {feature.name} of {row.header.key} has no elevation: no Z values, and no field named elevation."
        )
    levels = row.number("elevation"), sure(row.written("elevation"))[0]
    return [np.column_stack([shape[:, :2], np.tile(levels, (len(shape), 1))]) for shape in shapes]


def _field_differs(feature: Feature, z: Array) -> bool:
    row = feature.row
    if not is_number(row.text("elevation")):
        return False
    try:
        level = row.number("elevation")
    except InputError:
        return True
    z = z * row.header.length_unit()
    return bool(not z.min() - _SAME_LEVEL <= level <= z.max() + _SAME_LEVEL)


def without_marks(inputs: Inputs, heights: Heights) -> list[Array]:
    """Rows of x, y and z. A point with a mark is left out, and a line takes its level there from its other points."""
    missing, doubtful = heights.marks()
    heights.question(inputs, doubtful)
    if not missing.any():
        return [shape[:, :3] for shape in heights.shapes]
    if missing.all():
        heights.refuse(inputs, missing)
    inputs.warn(
        f"{heights.describe(inputs, missing)} That is taken to mark a missing value, and is not used. Correct or "
        "remove it."
    )
    kept = []
    for shape, marked in zip(heights.shapes, np.split(missing, heights.ends[:-1])):
        if not marked.all():
            along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(shape[:, :2], axis=0).T))])
            kept.append(np.column_stack([shape[:, :2], np.interp(along, along[~marked], shape[~marked, 2])]))
    return kept
