"""One stratum's properties at a set of points."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..geometry.arrays import Array, choose
from .strength import STRENGTH_MODELS
from .strength.model import Envelope, Place


@dataclass(frozen=True, eq=False)
class Stratum:
    """Each array is a single number, or one value per point: a stratum may have zones, or rasters of properties."""

    material: Array  # index into the site's materials
    values: Mapping[str, Array]  # the properties, by name
    models: Mapping[str, Sequence[int]]  # the materials that have each strength model

    @classmethod
    def zoned(cls, materials: Sequence[Stratum], zone: Array) -> Stratum:
        """At each point, the one of `materials` that `zone` numbers."""
        if not zone.ndim:
            return materials[int(zone)]
        names = dict.fromkeys(name for each in materials for name in each.values)
        absent = np.asarray(np.nan)
        values = {name: choose([each.values.get(name, absent) for each in materials], zone) for name in names}
        models: dict[str, list[int]] = {}
        for each in materials:
            for model, numbers in each.models.items():
                models.setdefault(model, []).extend(numbers)
        return cls(choose([each.material for each in materials], zone), values, models)

    def envelope(self, place: Place) -> Envelope:
        """The strength at each point, by the model of its own material."""
        first, *others = self.models
        found = STRENGTH_MODELS[first].envelope(self.values, place)
        for model in others:
            own, lines = np.isin(self.material, self.models[model]), STRENGTH_MODELS[model].envelope(self.values, place)
            found = Envelope(*(np.where(own, new, old) for new, old in zip(lines, found)))
        return found

    def mapped(self, change: Callable[[Array], Array]) -> Stratum:
        return Stratum(change(self.material), {name: change(each) for name, each in self.values.items()}, self.models)
