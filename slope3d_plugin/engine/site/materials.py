"""Soils and rocks, and the properties that they have."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..geometry.fields import Field
from .strength import MOHR_COULOMB, STRENGTH_MODELS
from .table_field import TableField
from .units import RATIO, WEIGHT_DENSITY

# The ranges are wide enough for any consistent units; what lies outside is a slip of the pen or a density.
UNIT_WEIGHT_FIELD = TableField(
    "unit_weight",
    "Total unit weight γ, above the water table",
    WEIGHT_DENSITY,
    ("gamma", "weight", "unit weight gamma", "bulk unit weight", "density"),
    low=0.01,
    high=250.0,
    required=True,
    hint="a density of 1900 kg/m³ is 18.6 kN/m³",
    qualifiers=("total", "bulk", "moist"),
)
SAT_UNIT_WEIGHT_FIELD = replace(
    UNIT_WEIGHT_FIELD,
    name="sat_unit_weight",
    meaning="Total unit weight below the water table. Blank is the unit weight",
    aliases=("gamma_sat", "saturated unit weight", "unit weight sat", "sat gamma", "sat weight", "saturated density"),
    qualifiers=("total", "bulk"),
    required=False,
)
RU_FIELD = TableField(
    "ru",
    "Pore pressure over the overburden. Not together with other water",
    RATIO,
    ("pore pressure ratio", "pore water pressure ratio"),
    low=0.0,
    high=1.0,
)
COMMON_FIELDS = (UNIT_WEIGHT_FIELD, SAT_UNIT_WEIGHT_FIELD, RU_FIELD)
# Every number that a material can have, by name.
PROPERTIES = {each.name: each for model in STRENGTH_MODELS.values() for each in model.fields} | {
    each.name: each for each in COMMON_FIELDS
}


@dataclass(frozen=True, eq=False)
class Material:
    """A soil or rock: cohesion (kPa), friction (degrees), unit weights (kN/m³).

    Each is a number or a function of x and y. Below the water table `sat_unit_weight` applies, if given. `model`
    is a key of STRENGTH_MODELS, and `others` holds the fields that it has besides these.
    """

    cohesion: Field
    friction: Field
    unit_weight: Field
    sat_unit_weight: Field | None = None
    ru: float | None = None
    name: str = "soil"
    model: str = MOHR_COULOMB
    others: Mapping[str, Field] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for declared, value in self.given().items():
            if not callable(value):
                declared.check(value, f"The {declared.name} of '{self.name}'")

    @classmethod
    def of(cls, values: Mapping[str, Any], name: str, model: str = MOHR_COULOMB) -> Material:
        """From its properties by name. A model that has no cohesion or friction may leave them out."""
        own = {"cohesion": 0.0, "friction": 0.0} | {key: values[key] for key in _OWN if key in values}
        return cls(**own, name=name, model=model, others={key: values[key] for key in values if key not in _OWN})

    def value(self, name: str) -> Field | None:
        return getattr(self, name) if name in _OWN else self.others.get(name)

    def given(self) -> dict[TableField, Field]:
        """Each property that it has a value for."""
        declared = (*STRENGTH_MODELS[self.model].fields, *COMMON_FIELDS)
        return {each: value for each in declared if (value := self.value(each.name)) is not None}


_OWN = ("cohesion", "friction", "unit_weight", "sat_unit_weight", "ru")
