"""What the builders of surfaces share."""

from __future__ import annotations

from ...engine.surfaces.sweep import SHAPES
from ..kinds.unused import Unused
from ..kinds.value_inputs import Number, choice
from .body_keys import CELL_SIZE

SURFACE_CELL_SIZE = CELL_SIZE.but(
    label="Cell size", help="Blank is fine enough for FS to be within 0.5 % of its converged value."
)
SECTION_SHAPE = choice(
    "SECTION_SHAPE", "Shape of the cross-section", "The same shape is swept along the whole line.", SHAPES
)
SHAPE_DETAILS = (
    Number(
        "ASYMMETRY",
        "Asymmetry",
        "Positive moves width to the right side, looking downhill.",
        default=0.0,
        advanced=True,
        low=-0.9,
        high=0.9,
    ),
    Number(
        "FLAT_SHARE", "Level share of a trapezoid", "Of its width.", default=0.5, advanced=True, low=0, high=0.95
    ).unless(Unused(lambda job: job["SECTION_SHAPE"] != "trapezoid", "SECTION_SHAPE is not trapezoid")),
)
