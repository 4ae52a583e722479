"""What a site file holds itself, standing in for the layers that a run would otherwise be given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Callable, NamedTuple

import numpy as np

from ...engine.files.material_entry import MaterialEntry
from ...engine.files.section_entry import PlacedSection
from ...engine.geometry.arrays import Array
from ...engine.geometry.grid import Bounds, bounds_of
from ...engine.geometry.polygons import parts
from ...engine.site.alignment import Alignment
from ...engine.site.drawn_section import Arc, Polyline, Sweep, Swept
from ...engine.site.loads import LOAD_FIELDS
from ...engine.site.material_fields import MATERIAL_FIELDS
from ...engine.site.supports.fields import SUPPORT_FIELDS
from ...engine.site.table_field import TableField
from ..frame import Crs, Frame
from .header import Header
from .row import Row
from .source import Source, Statement
from .table_fields import with_name
from .vectors import Feature

if TYPE_CHECKING:
    from .inputs import Inputs

# What a section's lines stand for.
LINE_KEYS = {
    "water": "WATER_TABLE",
    "drawdown": "DRAWDOWN_TABLE",
    "weak": "WEAK_SURFACE",
    "floor": "FLOOR",
    "slip": "SLIP_SURFACE",
}


class HeldRow(NamedTuple):
    """`shapes` are rings, lines or points in local metres."""

    values: dict[str, Any]
    kind: str = ""
    shapes: Sequence[Array] = ()


@dataclass(frozen=True, eq=False)
class HeldRows(Source):
    """A table or a layer. Its values are in the engine's units, under the names of the `declared` fields."""

    declared: tuple[TableField, ...]
    rows: Callable[[Inputs], list[HeldRow]]
    has_polygons: bool = False
    extent: Bounds | None = None

    def features(self, inputs: Inputs) -> list[Feature]:
        rows = self.rows(inputs)
        names = list(dict.fromkeys(name for row in rows for name in row.values))
        header = Header(self.key, names, with_name(self.declared))
        found = []
        for number, (values, kind, shapes) in enumerate(rows, start=1):
            name = values.get("name", str(number))
            grouped = parts(list(shapes)) if kind == "polygon" else [[shape] for shape in shapes]
            row = Row(header, [values.get(each) for each in names], f"'{name}' in {self.name}")
            found.append(Feature(name, kind, grouped, row, ""))
        return found


def local(frame: Frame, points: Array, crs: Crs) -> Array:
    return np.column_stack(frame.to_local(points[:, 0], points[:, 1], crs))


def held_materials(entries: Sequence[MaterialEntry], name: str, crs: Crs) -> HeldRows:
    def rows(inputs: Inputs) -> list[HeldRow]:
        return [
            HeldRow(
                each.values,
                "polygon" if each.rings else "",
                [local(inputs.frame, ring, crs) for ring in each.rings or ()],
            )
            for each in entries
        ]

    return HeldRows("MATERIALS", name, crs, MATERIAL_FIELDS, rows, entries[0].rings is not None)


@dataclass(frozen=True, eq=False)
class HeldSection:
    placed: PlacedSection
    crs: Crs
    _sweeps: dict[Frame, Sweep] = field(default_factory=dict)

    @cached_property
    def _line(self) -> Array:
        return self.placed.straight().line if self.placed.line is None else self.placed.line

    @property
    def extent(self) -> Bounds:
        return bounds_of(self._line)

    def sweep(self, frame: Frame) -> Sweep:
        if frame not in self._sweeps:
            alignment = Alignment(local(frame, self._line, self.crs), self.placed.station)
            self._sweeps[frame] = Sweep(self.placed.section, alignment)
        return self._sweeps[frame]

    def values(self) -> dict[str, Any]:
        """Its parts, by the keys that they stand in for."""
        section = self.placed.section
        typed = [HeldRow({"name": each.name, **each.values}) for each in section.supports]
        found: dict[str, Any] = {
            "DEM": self._held("DEM", "ground", section.ground),
            "LAYER_BASES": [
                self._held("LAYER_BASES", f"base of {n}", b) for n, b in zip(section.strata, section.bases)
            ],
            **{LINE_KEYS[name]: self._held(LINE_KEYS[name], name, line) for name, line in section.lines.items()},
            "PIEZOMETRIC_SURFACES": [
                self._held("PIEZOMETRIC_SURFACES", f"piezometric line {number}", line)
                for number, line in enumerate(section.piezometric, 1)
            ],
            "SECTIONS": HeldRows("SECTIONS", "the section", self.crs, (), self._across),
            "LOADS": [HeldRows("LOADS", "the section's loads", self.crs, LOAD_FIELDS, self._loads)]
            * bool(section.loads),
            "SUPPORTS": [HeldRows("SUPPORTS", "the section's supports", self.crs, SUPPORT_FIELDS, lambda _: typed)]
            * bool(typed),
        }
        return {key: value for key, value in found.items() if value}

    def _held(self, key: str, name: str, line: Polyline | Arc) -> HeldLine:
        return HeldLine(key, f"the section's {name}", self.crs, self, line)

    def _across(self, inputs: Inputs) -> list[HeldRow]:
        sweep = self.sweep(inputs.frame)
        lines = (
            sweep.distinct_lines(inputs.terrain.ground)
            if inputs.stages
            else [sweep.alignment.across(*sweep.section.span)]
        )
        if len(lines) > 1 and inputs["SLIP_SURFACE"] is not None:
            inputs.warn(
                "The earthworks vary along the site, and only its middle is analysed. Give OUTLINE for another place."
            )
            del lines[1:]
        elif len(lines) > 1:
            inputs.warn(
                f"The earthworks vary along the site, so it has {len(lines)} sections. Give SECTIONS to choose your "
                "own."
            )
        return [HeldRow({"name": chr(ord("A") + number)}, "line", [line]) for number, line in enumerate(lines)]

    def _loads(self, inputs: Inputs) -> list[HeldRow]:
        return [
            HeldRow({each.name: getattr(load, each.name) for each in LOAD_FIELDS}, load.kind, load.shapes)
            for load in self.sweep(inputs.frame).loads()
        ]


@dataclass(frozen=True, eq=False)
class HeldLine(Source):
    """One line of a section, in place of a raster."""

    section: HeldSection
    line: Polyline | Arc

    @property
    def extent(self) -> Bounds:
        return self.section.extent

    @property
    def statements(self) -> list[Statement]:
        return []

    def surface(self, frame: Frame) -> Swept:
        is_bounded = self.key in ("SLIP_SURFACE", "WEAK_SURFACE")
        return self.section.sweep(frame).surface(self.line, self.label, carried_on=not is_bounded)
