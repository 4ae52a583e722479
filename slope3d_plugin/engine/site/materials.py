"""Soils and rocks, and the properties that they have."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import InputError
from ..geometry.fields import Field
from .strength import IMPENETRABLE, MOHR_COULOMB, STRENGTH_MODELS, UNDRAINED, bedding, drawdown, suction
from .strength.model import StrengthModel
from .table_field import UNSET, TableField
from .units import DIFFUSION, RATIO, VELOCITY, WEIGHT_DENSITY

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
B_BAR_FIELD = TableField("b_bar", "The share of the stress from fill and loads that the water takes", RATIO, (), 0, 1.5)
WATER_FIELD = TableField(
    "water",
    "The number of one of PIEZOMETRIC_SURFACES, or table, or dry. Blank is HEADS_3D if given, or else the table",
)
PERMEABILITY_FIELDS = (
    TableField(
        "permeability",
        "Horizontal, when saturated. For Seepage and the rainfall map",
        VELOCITY,
        ("hydraulic conductivity", "conductivity", "ksat"),
        1e-15,
        10.0,
        hint="a tight clay has 1e-10, and a gravel 0.01",
    ),
    TableField(
        "permeability_ratio",
        "The vertical permeability over the horizontal. Blank is 1",
        RATIO,
        ("vertical over horizontal permeability",),
        1e-4,
        1e4,
    ),
)
DIFFUSIVITY_FIELD = TableField(
    "diffusivity",
    "Hydraulic, when saturated. For the rainfall map",
    DIFFUSION,
    ("hydraulic diffusivity",),
    1e-12,
    10.0,
    hint="it is often 10 to 500 times the permeability",
)
HYDRAULIC_FIELDS = (*PERMEABILITY_FIELDS, DIFFUSIVITY_FIELD)
TABLE, DRY = "table", "dry"
COMMON_FIELDS = (UNIT_WEIGHT_FIELD, SAT_UNIT_WEIGHT_FIELD, RU_FIELD, B_BAR_FIELD, *HYDRAULIC_FIELDS)
# To any model. A material has one if any of its fields is given.
_ADDITIONS = (
    StrengthModel("Bedding", bedding.FIELDS, problem=bedding.problem),
    StrengthModel("Suction", suction.FIELDS, problem=suction.problem),
    StrengthModel("Drawdown", drawdown.FIELDS, problem=drawdown.problem),
)


def _by_name(*groups: tuple[TableField, ...]) -> dict[str, TableField]:
    """Where models share a field, the first declares it."""
    found: dict[str, TableField] = {}
    for each in (each for group in groups for each in group):
        found.setdefault(each.name, each)
    return found


STRENGTH_FIELDS = _by_name(*(each.fields for each in (*STRENGTH_MODELS.values(), *_ADDITIONS)))
_FIRST = STRENGTH_MODELS[MOHR_COULOMB].fields
# Every number that a material can have, by name.
PROPERTIES = {
    name: each
    for name, each in _by_name(_FIRST, COMMON_FIELDS, tuple(STRENGTH_FIELDS.values())).items()
    if not each.is_pairs
}


def fields_of(model: str) -> tuple[TableField, ...]:
    """All that a material with this model may have, but for its water. Pore pressure has no part in su."""
    additions = {IMPENETRABLE: (), UNDRAINED: bedding.FIELDS}.get(model, (*bedding.FIELDS, *suction.FIELDS))
    return (*STRENGTH_MODELS[model].fields, *COMMON_FIELDS, *additions, *drawdown.FIELDS * (model == MOHR_COULOMB))


@dataclass(frozen=True, eq=False)
class Material:
    """A soil or rock: cohesion (kPa), friction (degrees), unit weights (kN/m³).

    Each is a number or a function of x and y. Below the water table `sat_unit_weight` applies, if given. `model`
    is a key of STRENGTH_MODELS, and `others` holds the fields that it has besides these. `water` is the number of
    a piezometric surface from 1, TABLE or DRY.
    """

    cohesion: Field
    friction: Field
    unit_weight: Field
    sat_unit_weight: Field | None = None
    ru: float | None = None
    name: str = "soil"
    model: str = MOHR_COULOMB
    others: Mapping[str, Any] = field(default_factory=dict)
    water: int | str | None = None

    def __post_init__(self) -> None:
        for declared, value in self.given().items():
            if not callable(value):
                declared.check(value, f"The {declared.name} of '{self.name}'")
        if problem := problem_with(self.model, self.stated()):
            raise InputError(f"The material '{self.name}' {problem}.")

    @classmethod
    def of(cls, values: Mapping[str, Any], name: str, model: str = MOHR_COULOMB) -> Material:
        """From its fields by name. A model that has no cohesion or friction may leave them out."""
        values = {key: value for key, value in values.items() if value is not None}
        own: dict[str, Any] = {"cohesion": 0.0, "friction": 0.0} | {key: values[key] for key in _OWN if key in values}
        return cls(**own, name=name, model=model, others={key: values[key] for key in values if key not in _OWN})

    def value(self, name: str) -> Any:
        return getattr(self, name) if name in _OWN else self.others.get(name)

    def given(self) -> dict[TableField, Field]:
        """Each number that it has a value for."""
        numbers = (each for each in fields_of(self.model) if not each.is_pairs)
        return {each: value for each in numbers if (value := self.value(each.name)) is not None}

    def stated(self) -> dict[str, Any]:
        """All that it was given, by name, as `of` takes it."""
        names = [*(each.name for each in fields_of(self.model)), "water", *self.others]
        return {name: value for name in names if (value := self.value(name)) is not None}

    def completed(self) -> dict[TableField, Field]:
        """Its numbers, with what stands for each blank in its model and in the additions that it has."""
        groups = [STRENGTH_MODELS[self.model].fields, *(each.fields for each in _additions_in(self.others))]
        return {each: each.blank for group in groups for each in group if each.blank is not None} | self.given()

    def number(self, name: str) -> Field | None:
        """What it has for a field, be that given or the usual value; None if it has no such number."""
        value = {each.name: value for each, value in self.completed().items()}.get(name)
        return None if not callable(value) and value == UNSET else value

    @property
    def is_bedded(self) -> bool:
        return "bedding_dip" in self.others

    @property
    def is_impenetrable(self) -> bool:
        return self.model == IMPENETRABLE

    @property
    def is_curved(self) -> bool:
        return STRENGTH_MODELS[self.model].tangent is not None

    @property
    def is_plain(self) -> bool:
        """Whether c and φ are all of its strength."""
        return self.model == MOHR_COULOMB and not _additions_in(self.others)


_MOST_OWNERS = 3  # a field of more models than this is no sign of a wrong one
_OWN = ("cohesion", "friction", "unit_weight", "sat_unit_weight", "ru", "water")


def _additions_in(values: Mapping[str, Any]) -> list[StrengthModel]:
    return [each for each in _ADDITIONS if any(declared.name in values for declared in each.fields)]


def problem_with(model: str, values: Mapping[str, Any]) -> str:
    """What is wrong with a material's fields taken together, and the remedy; or nothing."""
    declared, water = _by_name(fields_of(model)), values.get("water")
    if foreign := [name for name in values if name not in (*declared, "water")]:
        return f"has {foreign[0]}, {not_of_model(foreign[0], model)}"
    if missing := [name for name, each in declared.items() if each.required and name not in values]:
        return f"has no {missing[0]}, which the model {model} needs. Give it"
    if water not in (None, TABLE, DRY) and not (isinstance(water, int) and water > 0):
        return f"has the water '{water}'. Give {TABLE}, {DRY}, or the number of one of PIEZOMETRIC_SURFACES, from 1"
    if water not in (None, TABLE) and values.get("ru"):
        return f"has both ru and the water '{water}'. Keep one of them"
    problems = (each.problem(values) for each in (STRENGTH_MODELS[model], *_additions_in(values)))
    return next(filter(None, problems), "")


def not_of_model(name: str, model: str) -> str:
    owners = [key for key in STRENGTH_MODELS if name in _by_name(fields_of(key))]
    other_model = f", or set model to {' or '.join(owners)}" if 0 < len(owners) < _MOST_OWNERS else ""
    return f"which the model {model} does not use. Leave it blank{other_model}"


def water_of_one_material(piezometric_surfaces: int) -> int | None:
    """A single material has no field to pick a surface with, so it takes the first."""
    return 1 if piezometric_surfaces else None
