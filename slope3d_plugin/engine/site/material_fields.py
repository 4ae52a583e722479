"""The fields of a table of materials."""

from __future__ import annotations

from .materials import PROPERTIES
from .strength import MOHR_COULOMB, STRENGTH_MODELS
from .table_field import TableField
from .units import RATIO

# The short names that people give to the deviations of the properties that they most often vary.
_DEVIATION_ALIASES = {
    "cohesion": ("sd_c", "deviation of cohesion"),
    "friction": ("sd_phi", "deviation of friction angle"),
    "unit_weight": ("sd_gamma", "deviation of unit weight"),
}
DEVIATION_FIELDS = {
    name: TableField(
        f"sd_{name}",
        f"The standard deviation of {name}, for Probability of failure",
        PROPERTIES[name].measure,
        (*aliases, f"{name}_sd"),
        low=0.0,
        qualifiers=("standard",),
    )
    for name, aliases in _DEVIATION_ALIASES.items()
}
MATERIAL_FIELDS = (
    TableField("name", "What reports call the material", aliases=("material", "soil", "stratum", "description")),
    TableField("model", f"The strength model: {', '.join(STRENGTH_MODELS)}. Blank is {MOHR_COULOMB}"),
    *PROPERTIES.values(),
    TableField(
        "layer",
        "A zone's stratum, from 1 at the top. In a table, the order of the rows",
        RATIO,
        ("layer number", "layer no"),
    ),
    *DEVIATION_FIELDS.values(),
)
