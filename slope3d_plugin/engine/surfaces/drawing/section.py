"""The steps from the pieces of a drawing to a section."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable

import numpy as np

from ...errors import InputError, require
from ...geometry.arrays import Array
from ...limits import SECTION_VERTICES, check_count
from ...site.drawn_section import DrawnSection, Polyline
from .faces import UNKNOWN, Naming, Region, faces_within, gaps_between, regions_of
from .loose_ends import tied
from .pieces import BASE, CONTACT, DRAWDOWN, FLOOR, GROUND, LABEL, PIEZOMETRIC, REGION, SLIP, WATER, WEAK, Piece, at
from .profiles import joined, simplified, water_to_the_ends
from .stacking import stacked
from .strips import Strips, Trapezoids, polygons_in, rings_in

_OF_HEIGHT, _OF_LENGTH = 0.01, 0.002  # the usual tolerance is the larger of these shares
_THIN, _NARROW = 1e-5, 1e-3  # m
_LONGEST, _SHORTEST, _STEEPEST = 5000.0, 1.0, 5.0  # m, m, and relief over length


class Drawing:
    """`names` are those of the materials. Gaps and overshoots within `tolerance` (m) are taken as slips of the hand."""

    def __init__(
        self, pieces: Sequence[Piece], names: Sequence[str], tolerance: float | None, warn: Callable[[str], None]
    ) -> None:
        points = np.vstack([shape for piece in pieces for shape in piece.shapes])
        check_count("The section", len(points), SECTION_VERTICES, "vertices")
        length, height = np.ptp(points, axis=0)
        self.names, self.warn, self.deep = names, warn, float(np.floor(points[:, 1].min() - length - height))
        self.tolerance = tolerance or float(max(_OF_HEIGHT * height, _OF_LENGTH * length))
        self.pieces = [self._closed_as_region(piece) for piece in _merged(pieces)]
        self.notes: list[str] = []

    def _closed_as_region(self, piece: Piece) -> Piece:
        return piece._replace(role=REGION) if piece.role == BASE and piece.is_closed(self.tolerance) else piece

    def _with(self, *roles: str) -> list[Piece]:
        return [piece for piece in self.pieces if piece.role in roles]

    def section(self) -> DrawnSection:
        regions = regions_of(self._squared(self._with(REGION)), self.warn)
        outlines = [each for each in self._with(GROUND) if each.is_closed(self.tolerance)]
        drawn = [each for each in self._with(GROUND) if not each.is_closed(self.tolerance)]
        ground = joined(drawn, self.tolerance, self.warn) if drawn else None
        gaps = gaps_between(regions, ground and self._edge(ground), self.tolerance)
        lines = {
            role: joined(some, self.tolerance, self.warn)
            for role in (WATER, DRAWDOWN, WEAK, FLOOR, SLIP)
            if (some := self._with(role))
        }
        if outlines or ground is None:
            top, bottom = _envelope([each.shape for each in regions_of(outlines, self.warn) or (*regions, *gaps)])
            ground, lines = ground or top, {FLOOR: bottom, **lines} if outlines else lines
        if not (drawn or outlines):
            self._check_enclosed(ground)
        self._check_size(ground)
        for role in (each for each in (WATER, DRAWDOWN) if each in lines):
            lines[role] = water_to_the_ends(lines[role], ground, self.tolerance, self.warn)
        naming, material = self._named_faces(ground, regions, gaps)
        parts, material = self._known_parts(naming, material, lines)
        order, bases = stacked(naming.strips, parts, material, self.deep)
        for piece in self._with(BASE, REGION, LABEL):
            if piece.material not in order:
                self.warn(
                    f"{piece.name} is not used: it leaves none of its material below the ground. Check its levels."
                )
        return DrawnSection(
            ground, [self.names[number] for number in order], bases, lines, (), self._piezometric(ground)
        )

    def _piezometric(self, ground: Polyline) -> list[Polyline]:
        drawn = [role for role in PIEZOMETRIC if self._with(role)]
        if drawn != list(PIEZOMETRIC[: len(drawn)]):
            raise InputError(f"The section has the line '{drawn[-1]}', but not all before it. Number them from 1.")
        lines = [joined(self._with(role), self.tolerance, self.warn) for role in drawn]
        for role, line in zip(drawn, lines):
            if max(line.span[0] - ground.span[0], ground.span[1] - line.span[1]) > self.tolerance:
                self.warn(f"The line '{role}' ends short, and is carried on level. Draw it across the whole section.")
        return lines

    def _squared(self, regions: list[Piece]) -> list[Piece]:
        """Regions whose sides nearly lie on an end of the section, with those sides put on it."""
        stations = [each.points[:, 0] for each in self._with(GROUND) or regions]
        ends = (min(map(min, stations)), max(map(max, stations))) if stations else ()

        def squared(ring: Array) -> Array:
            ring = ring.copy()
            for end in ends:
                ring[np.abs(ring[:, 0] - end) < self.tolerance, 0] = end
            return ring

        return [each._replace(shapes=list(map(squared, each.shapes))) for each in regions]

    def _inside(self, ground: Polyline) -> Any:
        first, last = ground.span
        return require("shapely.geometry").Polygon([*ground.points, (last, self.deep), (first, self.deep)]).buffer(0)

    def _edge(self, ground: Polyline) -> Any:
        return self._inside(ground).exterior

    def _check_enclosed(self, ground: Polyline) -> None:
        """Where the regions alone give the ground, an outline that failed to close would become air."""
        for piece in self._with(BASE):
            if (above := piece.points[:, 1] - ground(piece.points[:, 0])).max() > self.tolerance:
                raise InputError(
                    f"The line {piece.name} reaches {at(piece.points[np.argmax(above)])}, above every closed outline, "
                    "and there is no ground. Close it, or draw a line named ground."
                )

    def _check_size(self, ground: Polyline) -> None:
        length, relief = np.ptp(ground.points, axis=0)
        if not _SHORTEST < length < _LONGEST or relief > _STEEPEST * length:
            self.warn(
                f"The section is {length:,.4g} m long and {relief:,.4g} m high. Check its unit and SCALE, and that "
                "stations and elevations are not swapped."
            )

    def _named_faces(self, ground: Polyline, regions: list[Region], gaps: list[Region]) -> tuple[Naming, Array]:
        inside = self._inside(ground)
        fixed = [ring for each in (*regions, *gaps) for ring in rings_in(each.shape)]
        loops = [each for each in self._with(CONTACT) if each.is_closed(self.tolerance)]
        fixed += [np.vstack([each.points, each.points[:1]]) for each in loops]
        loose = [each for each in self._with(BASE, CONTACT) if not each.is_closed(self.tolerance)]
        contacts = tied(loose, [*rings_in(inside), *fixed], inside, self.tolerance, self.warn)
        faces = faces_within(inside, [*fixed, *(each.points for each in contacts)])
        naming = Naming(faces, [each for each in contacts if each.role == BASE])
        return naming, naming.materials(self._with(LABEL), regions, gaps, self.warn)[naming.parts.owner]

    def _known_parts(self, naming: Naming, material: Array, lines: dict[str, Any]) -> tuple[Trapezoids, Array]:
        """What no line names has the material that has no line. If there is none, the model ends there."""
        parts, lowest = naming.parts, self._material_without_line()
        thickness = (parts.top - parts.bottom).mean(axis=1)
        is_real = thickness > _THIN
        parts, material, thickness = parts.take(is_real), material[is_real], thickness[is_real]
        unknown = material == UNKNOWN
        if lowest is not None and unknown.any():
            self._say_of_lowest(lowest)
            return parts, np.where(unknown, lowest, material)
        beneath = unknown & parts.is_lowest & ~parts.is_highest
        floor = lines.get(FLOOR)
        # Below a floor that was drawn nothing slides, so nothing need be known.
        void = parts.top.mean(axis=1) - (self.deep if floor is None else floor(naming.strips.middle[parts.strip]))
        lacking = unknown & (np.minimum(thickness, void) > self.tolerance) & ~(beneath & (floor is None))
        lacking &= naming.strips.width[parts.strip] > _NARROW
        if lacking.any():
            first = np.argmax(lacking * naming.strips.width[parts.strip])
            place = np.array([naming.strips.middle[parts.strip[first]], parts.top[first].mean()])
            raise InputError(
                f"No material is given for the ground below {at(place)}. Draw its base or its outline, or add it to "
                "MATERIALS: a material without a line lies below all the others. Remove any legend from the "
                "materials' layers."
            )
        if floor is None and beneath.any():
            lines[FLOOR] = simplified(naming.strips.line(parts.strip[beneath], parts.top[beneath]))
            self.notes.append("No material lies below the lowest line, so that is the floor: no search goes below it.")
        return parts.take(~unknown), material[~unknown]

    def _without_lines(self) -> list[int]:
        drawn = {piece.material for piece in self._with(BASE, REGION, LABEL)}
        return [number for number in range(len(self.names)) if number not in drawn]

    def _material_without_line(self) -> int | None:
        """The table runs from the top down, so it is the first that follows all those with a base."""
        free, last_drawn = self._without_lines(), max((each.material for each in self._with(BASE)), default=-1)
        return next((number for number in free if number > last_drawn), free[-1] if free else None)

    def _say_of_lowest(self, lowest: int) -> None:
        free = self._without_lines()
        is_plain = len(free) == 1 and (not self._with(BASE) or lowest > max(each.material for each in self._with(BASE)))
        said = f"'{self.names[lowest]}' has no line of its own, and is taken to lie below and around all that is drawn."
        if is_plain:
            self.notes.append(said)
        else:
            self.warn(
                f"{said} If that is another material, draw the base of this one, or change the order of MATERIALS."
            )


def _merged(pieces: Sequence[Piece]) -> list[Piece]:
    """CAD often has a contact, or the outline of a region, as many short lines."""
    kept = [each for each in pieces if each.role not in (BASE, CONTACT)]
    alike: dict[tuple[str, int], list[Piece]] = {}
    for piece in (each for each in pieces if each.role in (BASE, CONTACT) and np.ptp(each.points, axis=0).any()):
        alike.setdefault((piece.role, piece.material), []).append(piece)
    operations, geometry = require("shapely.ops"), require("shapely.geometry")
    for first, *others in alike.values():
        lines = geometry.MultiLineString([each.points.tolist() for each in (first, *others)])
        if others and first.role == BASE and (loops := list(operations.polygonize(operations.unary_union(lines)))):
            holes = [geometry.Polygon(ring) for loop in loops for ring in loop.interiors]
            solid = [loop for loop in loops if not any(hole.contains(loop.representative_point()) for hole in holes)]
            kept += [first._replace(role=REGION, shapes=rings_in(loop)) for loop in solid]
            lines = lines.difference(operations.unary_union(loops).buffer(_THIN))
        merged = operations.linemerge(lines) if lines.geom_type == "MultiLineString" else lines
        kept += [
            first._replace(shapes=[np.array(line.coords)]) for line in getattr(merged, "geoms", [merged]) if line.length
        ]
    return kept


def _envelope(shapes: Sequence[Any]) -> tuple[Polyline, Polyline]:
    """The top and the bottom of some polygons."""
    if not shapes:
        raise InputError("The section has no ground. Name one line 'ground', or draw each material as a polygon.")
    strips = Strips(polygons_in(require("shapely.ops").unary_union(list(shapes))))
    if np.unique(strips.trapezoids().strip).size < len(strips.width):
        raise InputError("The polygons of the section are not in one piece. Close the gap, or remove what lies apart.")
    parts = strips.trapezoids()
    highest, lowest = parts.take(parts.is_highest), parts.take(parts.is_lowest)
    return simplified(strips.line(highest.strip, highest.top)), simplified(strips.line(lowest.strip, lowest.bottom))
