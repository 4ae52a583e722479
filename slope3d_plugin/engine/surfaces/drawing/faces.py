"""The faces into which the lines of a drawing divide the ground, and the material of each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable, NamedTuple

import numpy as np

from ...errors import InputError, require
from ...geometry.arrays import Array, expand
from .pieces import Piece, at
from .strips import Strips, Trapezoids, polygons_in

UNKNOWN = -1
_TOUCHING = 1e-4  # m
_NOTABLE = 0.05  # of a face's width, or of a region's area
_MITRE = 2  # shapely's code for corners that stay sharp
_SPECK = 1e-6  # m²


class Region(NamedTuple):
    shape: Any
    piece: Piece


def regions_of(pieces: Sequence[Piece], warn: Callable[[str], None]) -> list[Region]:
    """The smallest first, because a lens or a core is often drawn on top of what surrounds it."""
    regions = []
    for piece in pieces:
        shape = require("shapely.geometry").Polygon(piece.shapes[0], piece.shapes[1:])
        mended = shape if shape.is_valid else shape.buffer(0)
        if not mended.area or abs(mended.area - shape.area) > _NOTABLE * mended.area:
            raise InputError(f"The outline {piece.name} crosses itself, or has no area. Put its points in order.")
        regions += [Region(part, piece) for part in polygons_in(mended)]
    regions.sort(key=lambda each: each.shape.area)
    for number, (small, piece) in enumerate(regions):
        for large, other in regions[number + 1 :]:
            shared = small.intersection(large) if other.material != piece.material else None
            if shared is not None and _NOTABLE < shared.area / small.area < 1 - _NOTABLE:
                place = at(np.array(shared.representative_point().coords[0]))
                warn(f"{piece.name} and {other.name} overlap near {place}. The smaller, {piece.name}, is taken there.")
    return regions


def gaps_between(regions: Sequence[Region], ground: Any, tolerance: float) -> list[Region]:
    """Slivers between regions, or between them and the `ground` line, each given to the region that it lies along."""
    if not regions:
        return []
    edge = [] if ground is None else [ground.buffer(_TOUCHING)]
    whole = require("shapely.ops").unary_union([*(each.shape for each in regions), *edge])
    closed = whole.buffer(tolerance / 2, join_style=_MITRE).buffer(-tolerance / 2, join_style=_MITRE)
    gaps = []
    for gap in (each for each in polygons_in(closed.difference(whole)) if each.area > _SPECK):
        grown = gap.buffer(3 * _TOUCHING, join_style=_MITRE)
        beside = max(regions, key=lambda each: each.shape.intersection(grown).area)
        gaps += [Region(grown, beside.piece)] if beside.shape.intersects(grown) else []
    return gaps


def faces_within(inside: Any, lines: Sequence[Array]) -> list[Any]:
    geometry, operations = require("shapely.geometry"), require("shapely.ops")
    noded = operations.unary_union([inside.exterior, *(geometry.LineString(line) for line in lines)])
    return [face for face in operations.polygonize(noded) if inside.contains(face.representative_point())]


class Naming:
    """A face has the material of the region around it, of the base line that it stands on, or else of its label."""

    def __init__(self, faces: Sequence[Any], bases: Sequence[Piece]) -> None:
        self.faces, self.strips = faces, Strips(faces)
        self.parts = self.strips.trapezoids()
        self._bases = bases
        self._drop = (
            np.array([self._drop_to(base, self.parts) for base in bases]).reshape(len(bases), -1) if bases else None
        )

    def _drop_to(self, base: Piece, parts: Trapezoids) -> Array:
        """How far below each part a line lies; infinite if it is not below it."""
        strip, levels = self.strips.crossings([base.points])
        first = np.searchsorted(strip, parts.strip)
        part, number = expand(np.searchsorted(strip, parts.strip, "right") - first)
        drop = (parts.bottom[part] - levels[first[part] + number]).mean(axis=1)
        found = np.full(parts.strip.size, np.inf)
        np.minimum.at(found, part, np.where(drop > -_TOUCHING, drop, np.inf))
        return found

    def materials(
        self, labels: Sequence[Piece], regions: Sequence[Region], gaps: Sequence[Region], warn: Callable[[str], None]
    ) -> Array:
        found, point_at = [], require("shapely.geometry").Point
        for number, face in enumerate(self.faces):
            point = face.representative_point()
            around, gap = (
                [each.piece.material for each in some if each.shape.contains(point)] for some in (regions, gaps)
            )
            within = [each for each in labels if face.contains(point_at(each.points[0]))]
            on_line, above_line = self._beneath(number)
            found.append([*around, *on_line, *(each.material for each in within), *gap, *above_line, UNKNOWN][0])
            for label in (each for each in within if each.material != found[-1]):
                if not (around or on_line):
                    raise InputError(
                        f"The labels {within[0].name} and {label.name}, at {at(label.points[0])}, have no line between "
                        "them. Draw the contact on a layer named boundary, or move the label into its own material."
                    )
                warn(
                    f"The label {label.name} at {at(label.points[0])} is not used: a line or a polygon gives another "
                    "material there."
                )
        return np.array(found)

    def _beneath(self, face: int) -> tuple[list[int], list[int]]:
        """The materials whose bases a face stands on, and those that are nearest below it, the likeliest first."""
        if self._drop is None:
            return [], []
        own = self.parts.owner == face
        drop, width = self._drop[:, own], self.strips.width[self.parts.strip[own]]
        is_nearest = np.isfinite(drop) & (drop <= drop.min(axis=0) + _TOUCHING)

        def ranked(meets: Array) -> list[int]:
            # Where two bases run together, the one that also runs alone is this face's. Otherwise the upper wins.
            enough, alone = _NOTABLE * (meets.any(axis=0) @ width), meets & (meets.sum(axis=0) == 1)
            rivals = [
                (row @ width <= enough, base.material)
                for base, row, met in zip(self._bases, alone, meets)
                if met @ width > enough
            ]
            return [material for _, material in sorted(rivals)]

        return ranked(is_nearest & (drop < _TOUCHING)), ranked(is_nearest)
