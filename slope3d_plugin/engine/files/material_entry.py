"""One material of a site file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..geometry.polygons import Rings, contains, polygon, ring_area
from ..site.material_fields import MATERIAL_FIELDS
from ..site.materials import PROPERTIES, STRENGTH_FIELDS, WATER_FIELD, Material, fields_of, problem_with
from ..site.strength import MOHR_COULOMB, STRENGTH_MODELS
from ..site.table_field import TableField
from .entry import Entry

_FIELDS = {each.name: each for each in MATERIAL_FIELDS}


@dataclass(frozen=True, eq=False)
class MaterialEntry:
    """`values` are the fields of MATERIALS, in the engine's units. A zone has `rings`, in the site's CRS."""

    values: dict[str, Any]
    rings: Rings | None = None

    @classmethod
    def read(cls, entry: Entry) -> MaterialEntry:
        members = entry.members((*_FIELDS, "zone"), ["name"])
        model = members["model"].text(STRENGTH_MODELS) if "model" in members else MOHR_COULOMB
        entry.members((*_FIELDS, "zone"), [each.name for each in fields_of(model) if each.required])
        zone = members.pop("zone", None)
        values = {key: _value(each, _FIELDS[key]) for key, each in members.items()}
        if problem := problem_with(model, _properties(values)):
            entry.refuse(f"{problem}.")
        return cls(values, None if zone is None else read_rings(zone))

    @property
    def name(self) -> str:
        return str(self.values["name"])

    def material(self) -> Material:
        return Material.of(_properties(self.values), self.name, self.values.get("model", MOHR_COULOMB))

    def json(self) -> dict[str, Any]:
        return {**self.values, "zone": self.rings}


def _value(entry: Entry, declared: TableField) -> Any:
    if declared.is_pairs:
        return tuple(map(tuple, entry.points().tolist()))
    if declared is WATER_FIELD and type(entry.value) is int:
        return entry.value
    return entry.text() if declared.is_text else entry.number(declared)


def _properties(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in (*PROPERTIES, *STRENGTH_FIELDS, "water")}


def read_rings(entry: Entry) -> Rings:
    """Closed rings, each drawn either way. One that lies within an odd number of others is a hole."""
    rings = [polygon(each.points(3))[0] for each in entry.items()] or entry.expect("at least one ring of points")
    # The middle of an edge, because a hole may touch its shell at a vertex.
    probes = np.array([0.5 * (ring[0] + ring[1]) for ring in rings])
    within = np.array([contains([ring], *probes.T) for ring in rings])
    areas = np.array([ring_area(ring) for ring in rings])
    depth = (within & (areas[:, None] > areas)).sum(axis=0)
    return [ring[::-1] if count % 2 else ring for ring, count in zip(rings, depth)]
