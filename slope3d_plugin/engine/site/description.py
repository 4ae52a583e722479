"""The site: everything about a slope but its slip surface."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError
from ..geometry.fields import Field, Surface
from ..geometry.polygons import Rings
from .loads import Load
from .materials import RU_FIELD, Material
from .strength.mohr_coulomb import COHESION_FIELD, FRICTION_FIELD
from .table_field import TableField
from .units import LENGTH, RATIO, WEIGHT_DENSITY

SITE_NUMBERS = {
    each.name: each
    for each in (
        TableField("water_depth", "Of the water table below the ground", LENGTH, low=0.0, high=1e5),
        TableField("water_unit_weight", "Of water", WEIGHT_DENSITY, low=0.01, high=100.0),
        TableField("kh", "The horizontal seismic coefficient", RATIO, low=0.0, high=1.0),
        TableField("kv", "The vertical seismic coefficient", RATIO, low=-0.9, high=1.0),
    )
}


@dataclass(frozen=True, eq=False)
class Site:
    """Everything about a slope but its slip surface.

    `materials` are strata from the top down, parted by `layer_bases`. Each base is cut off by the ground and
    by the bases above it; where it is NaN, its stratum is absent. With `zones`, one number or function per stratum
    gives the index of its material instead. The first `fills` strata are new fill. Where `fresh` is 1, an old slip
    surface has been carried on, and lacks its own strength.
    Outside the rings `explored`, and below `explored_depth`, the strata are extrapolated.

    Give at most one of `water_table` (elevation), `water_depth` and `ru`. `kh` acts along the slide and `kv`
    downward, both on the soil's weight alone.
    """

    ground: Surface
    materials: Sequence[Material]
    layer_bases: Sequence[Field] = ()
    zones: Sequence[Field] = ()
    water_table: Field | None = None
    water_depth: float | None = None
    ru: float | None = None
    water_unit_weight: float = 9.81
    kh: float = 0.0
    kv: float = 0.0
    loads: Sequence[Load] = ()
    slip_cohesion: float | None = None
    slip_friction: float | None = None
    fills: int = 0
    fresh: Surface | None = None
    explored: Rings | None = None
    explored_depth: float | None = None

    def __post_init__(self) -> None:
        strata = len(self.zones) or len(self.materials)
        if len(self.layer_bases) != strata - 1:
            raise InputError(
                f"MATERIALS has {strata} strata, but LAYER_BASES has {len(self.layer_bases)} rasters. Give the base "
                "of every stratum but the lowest, from the top down."
            )
        water = {"WATER_TABLE": self.water_table, "WATER_DEPTH": self.water_depth, "RU": self.ru}
        given = [key if callable(value) else f"{key} = {value:g}" for key, value in water.items() if value is not None]
        given += [f"ru = {each.ru:g} of '{each.name}' in MATERIALS" for each in self.materials if each.ru][:1]
        if len(given) > 1:
            raise InputError(f"Water is given in more than one way: {' and '.join(given)}. Keep one of them.")
        for declared, value, key in self.own_properties():
            declared.check(value, key)

    def own_properties(self) -> list[tuple[TableField, float, str]]:
        """Each property that the site gives in place of the materials', with its value and its key."""
        own = (
            (RU_FIELD, self.ru, "RU"),
            (COHESION_FIELD, self.slip_cohesion, "SLIP_COHESION"),
            (FRICTION_FIELD, self.slip_friction, "SLIP_FRICTION"),
        )
        return [(declared, value, key) for declared, value, key in own if value is not None]

    @property
    def has_water_level(self) -> bool:
        return self.water_table is not None or self.water_depth is not None
