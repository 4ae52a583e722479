"""The fields of a table of materials."""

from __future__ import annotations

from dataclasses import replace

from .materials import HYDRAULIC_FIELDS, PROPERTIES, STRENGTH_FIELDS, WATER_FIELD
from .strength import MOHR_COULOMB, STRENGTH_MODELS
from .table_field import TableField
from .units import RATIO

# The short names that people give to the deviations of the properties that they most often vary.
_DEVIATION_ALIASES = {
    "cohesion": ("sd_c", "deviation of cohesion"),
    "friction": ("sd_phi", "deviation of friction angle"),
    "unit_weight": ("sd_gamma", "deviation of unit weight"),
}
_FIXED = ("sat_unit_weight", "ru", *(each.name for each in HYDRAULIC_FIELDS))
VARIED = [name for name in PROPERTIES if name not in _FIXED]  # what a study may vary
DEVIATION_FIELDS = {
    name: TableField(
        f"sd_{name}",
        f"The standard deviation of {name}, for Probability of failure",
        PROPERTIES[name].measure,
        (*_DEVIATION_ALIASES.get(name, ()), f"{name}_sd"),
        low=0.0,
        qualifiers=("standard",),
        is_listed=name in _DEVIATION_ALIASES,
    )
    for name in VARIED
}


def _of_any_row(declared: TableField) -> TableField:
    """A table needs Mohr-Coulomb's fields unless it names models, and another model's only where it names that."""
    if declared in STRENGTH_MODELS[MOHR_COULOMB].fields:
        return replace(declared, unless="model")
    return replace(declared, required=False) if declared.name in STRENGTH_FIELDS else declared


MATERIAL_FIELDS = (
    TableField("name", "What reports call the material", aliases=("material", "soil", "stratum", "description")),
    TableField("model", f"The strength model: {', '.join(STRENGTH_MODELS)}. Blank is {MOHR_COULOMB}"),
    *map(_of_any_row, (PROPERTIES | STRENGTH_FIELDS).values()),
    WATER_FIELD,
    TableField(
        "layer",
        "A zone's stratum, from 1 at the top. In a table, the order of the rows",
        RATIO,
        ("layer number", "layer no"),
    ),
    *DEVIATION_FIELDS.values(),
)
