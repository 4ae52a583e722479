"""One material of a site file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..geometry.polygons import Rings, contains, polygon, ring_area
from ..site.material_fields import MATERIAL_FIELDS
from ..site.materials import COMMON_FIELDS, PROPERTIES, Material
from ..site.strength import MOHR_COULOMB, STRENGTH_MODELS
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
        entry.members(
            (*_FIELDS, "zone"), [e.name for e in (*STRENGTH_MODELS[model].fields, *COMMON_FIELDS) if e.required]
        )
        zone = members.pop("zone", None)
        values = {key: e.text() if _FIELDS[key].is_text else e.number(_FIELDS[key]) for key, e in members.items()}
        return cls(values, None if zone is None else read_rings(zone))

    @property
    def name(self) -> str:
        return str(self.values["name"])

    def material(self) -> Material:
        properties = {name: value for name, value in self.values.items() if name in PROPERTIES}
        return Material.of(properties, self.name, self.values.get("model", MOHR_COULOMB))

    def json(self) -> dict[str, Any]:
        return {**self.values, "zone": self.rings}


def read_rings(entry: Entry) -> Rings:
    """Closed rings, each drawn either way. One that lies within an odd number of others is a hole."""
    rings = [polygon(each.points(3))[0] for each in entry.items()] or entry.expect("at least one ring of points")
    # The middle of an edge, because a hole may touch its shell at a vertex.
    probes = np.array([0.5 * (ring[0] + ring[1]) for ring in rings])
    within = np.array([contains([ring], *probes.T) for ring in rings])
    areas = np.array([ring_area(ring) for ring in rings])
    depth = (within & (areas[:, None] > areas)).sum(axis=0)
    return [ring[::-1] if count % 2 else ring for ring, count in zip(rings, depth)]
