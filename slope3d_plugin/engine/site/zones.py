"""Which material each stratum has: by polygons in plan, or by name."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Callable

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.fields import Field
from ..geometry.polygons import Rings, contains, extent
from ..places import quoted
from .materials import Material

_MOST_NAMED = 20


@dataclass(frozen=True, eq=False)
class Zones:
    """The index of the material at each point, or -1. Where polygons overlap, the later one wins."""

    polygons: Sequence[tuple[int, Rings]]

    def __call__(self, x: Array, y: Array) -> Array:
        x, y = np.broadcast_arrays(x, y)
        index = np.full(x.shape, -1.0)
        for material, rings in self.polygons:
            west, south, east, north = extent(rings)
            near = (x >= west) & (x <= east) & (y >= south) & (y <= north)
            if near.any():
                index[near] = np.where(contains(rings, x[near], y[near]), material, index[near])
        return index


def zones_by_stratum(
    polygons: Sequence[Rings], layers: Sequence[float | None], strata: int, where: Callable[[int], str]
) -> list[Field]:
    """Each material has a polygon, and the number of its stratum from 1, or None if it spans all.

    `where` says where the layer of the material with that index was given.
    """
    for index, layer in enumerate(layers):
        if layer is not None and layer not in range(1, strata + 1):
            raise InputError(
                f"{where(index)} is {layer:g}, but LAYER_BASES makes strata 1 to {strata}, counted from the top."
            )
    if strata > 1 and not any(layers):
        raise InputError(
            "MATERIALS holds zones, and LAYER_BASES is given. Add a field 'layer', or 'layer_number', with each "
            "zone's stratum, from 1 at the top."
        )
    return [
        Zones([(index, rings) for index, rings in enumerate(polygons) if layers[index] in (None, number + 1)])
        for number in range(strata)
    ]


def plain_name(name: str) -> str:
    """What two spellings of a material's name share."""
    return " ".join(name.replace("_", " ").casefold().split())


def index_named(names: Sequence[str], name: str, asker: str) -> int:
    """`asker` is what gave the name, and begins the message if it does not fit exactly one of the materials."""
    known = [plain_name(each) for each in names]
    count = known.count(plain_name(name))
    if count > 1:
        raise InputError(f"{asker} is '{name}', and {count} materials have that name. Give each its own.")
    if not count:
        raise InputError(unknown_name(names, name, asker))
    return known.index(plain_name(name))


def unknown_name(names: Sequence[str], name: str, asker: str) -> str:
    known = {plain_name(each): each for each in names}
    likely = "".join(f" Did you mean '{known[each]}'?" for each in get_close_matches(plain_name(name), known, 1))
    listed = quoted(names, _MOST_NAMED)
    return f"{asker} is '{name}', which is none of the materials: {listed}.{likely} Correct it, or add that material."


def material_named(materials: Sequence[Material], name: str, asker: str) -> Material:
    return materials[index_named([each.name for each in materials], name, asker)]


def named_strata(materials: Sequence[Material], names: Sequence[str]) -> tuple[list[Material], list[Field]]:
    """The materials that these strata have, each once, and the `zones` of a site with them."""
    strata = [material_named(materials, name, "A stratum of the site") for name in names]
    used = list(dict.fromkeys(strata))
    return used, [] if len(used) == len(strata) else [used.index(each) for each in strata]
