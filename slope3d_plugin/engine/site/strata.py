"""One stratum's properties at a set of points."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Callable, NamedTuple

import numpy as np

from ..geometry.arrays import Array, choose
from .strength import IMPENETRABLE, STRENGTH_MODELS
from .strength.mixed import Curved, Strength
from .strength.model import NO_STRENGTH, Place


class Law(NamedTuple):
    """A strength model, with the pairs of numbers that it has if it is given by points."""

    model: str
    points: tuple[tuple[float, ...], ...] = ()


@dataclass(frozen=True, eq=False)
class Stratum:
    """Each array is a single number, or one value per point: a stratum may have zones, or rasters of properties."""

    material: Array  # index into the site's materials
    values: Mapping[str, Array]  # the properties, by name
    laws: Mapping[Law, Sequence[int]]  # the materials that have each

    @classmethod
    def zoned(cls, materials: Sequence[Stratum], zone: Array) -> Stratum:
        """At each point, the one of `materials` that `zone` numbers."""
        if not zone.ndim:
            return materials[int(zone)]
        names = dict.fromkeys(name for each in materials for name in each.values)
        absent = np.asarray(np.nan)
        values = {name: choose([each.values.get(name, absent) for each in materials], zone) for name in names}
        laws: dict[Law, list[int]] = {}
        for each in materials:
            for law, numbers in each.laws.items():
                laws.setdefault(law, []).extend(numbers)
        return cls(choose([each.material for each in materials], zone), values, laws)

    def strength(self, place: Place) -> Strength:
        """At each point, by the model of its own material. One that is impenetrable has none: no slip may use it."""
        line, curves = NO_STRENGTH, []
        for law in self.laws:
            model = STRENGTH_MODELS[law.model]
            if model.envelope is not None:
                own = model.envelope(self.values, place)
                line = own if len(self.laws) == 1 else own.where(self._has(law), line)
            elif model.tangent is not None:
                numbers = {each.name: self.values[each.name] for each in model.fields if not each.is_pairs}
                points = {each.name: np.array(law.points) for each in model.fields if each.is_pairs}
                curves.append(Curved(model.tangent, numbers, points, self._has(law)))
        return Strength(line, tuple(curves))

    @property
    def is_impenetrable(self) -> Array:
        return self._has(Law(IMPENETRABLE))

    def _has(self, law: Law) -> Array:
        if law not in self.laws or len(self.laws) == 1:
            return np.asarray(law in self.laws)
        return np.isin(self.material, self.laws[law])

    def mapped(self, change: Callable[[Array], Array]) -> Stratum:
        return Stratum(change(self.material), {name: change(each) for name, each in self.values.items()}, self.laws)
