"""The site: everything about a slope but its slip surface."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..errors import InputError
from ..geometry.fields import Field, Surface
from ..geometry.polygons import Rings
from .factors import UNFACTORED, Factors
from .heads import HeadField
from .loads import Load
from .materials import RU_FIELD, Material
from .seepage import Seepage
from .strength import IMPENETRABLE, MOHR_COULOMB
from .strength.mohr_coulomb import COHESION_FIELD, FRICTION_FIELD
from .supports.support import NO_SUPPORTS, Supports
from .table_field import TableField
from .units import LENGTH, RATIO, WATER_UNIT_WEIGHT, WEIGHT_DENSITY

HYDROSTATIC, PARALLEL = WATER_FLOWS = ("hydrostatic", "parallel")
SITE_NUMBERS = {
    each.name: each
    for each in (
        TableField("water_depth", "Of the water table below the ground", LENGTH, low=0.0, high=1e5),
        TableField("water_unit_weight", "Of water", WEIGHT_DENSITY, low=0.01, high=100.0),
        TableField("kh", "The horizontal seismic coefficient", RATIO, low=0.0, high=1.0),
        TableField("kv", "The vertical seismic coefficient", RATIO, low=-0.9, high=1.0),
        TableField("crack_depth", "Of a tension crack", LENGTH, low=0.0, high=1e3),
        TableField("crack_water", "The share of that depth which holds water", RATIO, low=0.0, high=1.0),
        replace(COHESION_FIELD, name="weak_cohesion"),
        replace(FRICTION_FIELD, name="weak_friction"),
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

    Give at most one of `water_table` (elevation), `water_depth` and `ru`. A material may take its pore pressure from
    one of `piezometric_surfaces` or from `heads_3d` instead, and neither of those ponds. `kh` acts along the slide
    and `kv` downward, both on the soil's weight alone. `crack_water` is the share of `crack_depth` that is filled.
    With a `drawdown_table`, the water falls to that level faster than some materials can drain.
    `factors` divide every strength and support; a design check has already put them on the weights and loads.
    The `floor` is that of a site file, for a script's search to stay above.
    """

    ground: Surface
    materials: Sequence[Material]
    layer_bases: Sequence[Field] = ()
    zones: Sequence[Field] = ()
    water_table: Field | None = None
    water_depth: float | None = None
    ru: float | None = None
    water_unit_weight: float = WATER_UNIT_WEIGHT
    kh: float = 0.0
    kv: float = 0.0
    loads: Sequence[Load] = ()
    slip_cohesion: float | None = None
    slip_friction: float | None = None
    fills: int = 0
    fresh: Surface | None = None
    explored: Rings | None = None
    explored_depth: float | None = None
    water_flow: str = HYDROSTATIC
    piezometric_surfaces: Sequence[Field] = ()
    heads_3d: HeadField | Seepage | None = None
    crack_depth: float | None = None
    crack_water: float = 0.0
    weak_surface: Field | None = None
    weak_cohesion: float | None = None
    weak_friction: float | None = None
    supports: Supports = NO_SUPPORTS
    factors: Factors = UNFACTORED
    drawdown_table: Field | None = None
    floor: Surface | None = None

    def __post_init__(self) -> None:
        strata = len(self.zones) or len(self.materials)
        if len(self.layer_bases) != strata - 1:
            raise InputError(
                f"MATERIALS has {strata} strata, but LAYER_BASES has {len(self.layer_bases)} rasters. Give the base "
                "of every stratum but the lowest, from the top down."
            )
        self._check_water()
        self._check_strengths()
        for declared, value, key in self.own_properties():
            declared.check(value, key)
        for name in ("crack_depth", "crack_water"):
            SITE_NUMBERS[name].check(getattr(self, name) or 0.0, name.upper())

    def _check_water(self) -> None:
        water = {"WATER_TABLE": self.water_table, "WATER_DEPTH": self.water_depth, "RU": self.ru}
        given = [key if callable(value) else f"{key} = {value:g}" for key, value in water.items() if value is not None]
        given += [f"ru = {each.ru:g} of '{each.name}' in MATERIALS" for each in self.materials if each.ru][:1]
        given += ["HEADS_3D"] if self.heads_3d is not None and given and not self.has_water_level else []
        if len(given) > 1:
            raise InputError(f"Water is given in more than one way: {' and '.join(given)}. Keep one of them.")
        if self.drawdown_table is not None and not (self.has_water_level or self.heads_3d is not None):
            raise InputError(
                "DRAWDOWN_TABLE, or a drawdown_level, is the water after a drawdown, and there is none before it. Give "
                "WATER_TABLE too, with the full pond; or a SITE from Seepage."
            )
        if self.water_flow not in WATER_FLOWS:
            raise InputError(f"WATER_FLOW is '{self.water_flow}'. Choose one of {', '.join(WATER_FLOWS)}.")
        count = len(self.piezometric_surfaces)
        for each in self.materials:
            if isinstance(each.water, int) and each.water > count:
                raise InputError(
                    f"The water of '{each.name}' in MATERIALS is {each.water}, but PIEZOMETRIC_SURFACES has {count}. "
                    "Give that surface, or correct the number."
                )

    def _check_strengths(self) -> None:
        if self.weak_surface is not None and None in (self.weak_cohesion, self.weak_friction):
            raise InputError("WEAK_SURFACE needs its strength. Give both WEAK_COHESION and WEAK_FRICTION, even if 0.")
        if (self.slip_cohesion is None) != (self.slip_friction is None):
            for each in (each for each in self.materials if each.model not in (MOHR_COULOMB, IMPENETRABLE)):
                raise InputError(
                    f"'{each.name}' has the model {each.model}, and so no c or φ to go with only one of SLIP_COHESION "
                    "and SLIP_FRICTION. Give both, or neither."
                )

    def own_properties(self) -> list[tuple[TableField, float, str]]:
        """Each property that the site gives in place of the materials', with its value and its key."""
        own = (
            (RU_FIELD, self.ru, "RU"),
            (COHESION_FIELD, self.slip_cohesion, "SLIP_COHESION"),
            (FRICTION_FIELD, self.slip_friction, "SLIP_FRICTION"),
            (COHESION_FIELD, self.weak_cohesion, "WEAK_COHESION"),
            (FRICTION_FIELD, self.weak_friction, "WEAK_FRICTION"),
        )
        return [(declared, value, key) for declared, value, key in own if value is not None]

    @classmethod
    def bare(cls, ground: Surface) -> Site:
        """For a shape alone. A body's centre and direction need a weight, and any uniform one gives the same."""
        return cls(ground, [Material(0, 0, 20)])

    def with_seepage(self, seepage: Seepage) -> Site:
        """Its heads give the pore pressures, and the table only says where water ponds."""
        table = seepage.water_table(self.ground)
        return replace(self, water_table=table, water_depth=None, ru=None, heads_3d=seepage, water_flow=HYDROSTATIC)

    @property
    def has_seepage(self) -> bool:
        return isinstance(self.heads_3d, Seepage)

    @cached_property
    def before_drawdown(self) -> Site:
        return replace(self, drawdown_table=None, kh=0.0, kv=0.0)

    @cached_property
    def after_drawdown(self) -> Site:
        return replace(self, water_table=self.drawdown_table, water_depth=None, heads_3d=None, drawdown_table=None)

    @property
    def base_names(self) -> list[str]:
        """Of what a slip surface may run through: the materials, and last any weak surface."""
        return [each.name for each in self.materials] + ["Weak surface"] * (self.weak_surface is not None)

    @property
    def has_water_level(self) -> bool:
        return self.water_table is not None or self.water_depth is not None

    @property
    def has_ru(self) -> bool:
        return bool(self.ru) or any(each.ru for each in self.materials)

    @property
    def has_heads(self) -> bool:
        """Whether any water is given as a level, be it the table's or another."""
        return self.has_water_level or bool(self.piezometric_surfaces) or self.heads_3d is not None

    @cached_property
    def has_plain_water(self) -> bool:
        """Whether the water table at rest, or ru, gives all of the pore pressure."""
        by_material = self.has_b_bar or any(each.water is not None for each in self.materials)
        return self.water_flow == HYDROSTATIC and self.heads_3d is None and not by_material

    @cached_property
    def has_b_bar(self) -> bool:
        return any("b_bar" in each.others for each in self.materials)

    @cached_property
    def has_bedding(self) -> bool:
        return any(each.is_bedded for each in self.materials)

    @cached_property
    def has_impenetrable(self) -> bool:
        return any(each.is_impenetrable for each in self.materials)
