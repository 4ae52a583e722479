"""Sections through a body or a slope."""

from __future__ import annotations

from ...engine import limits
from ...engine.body.sections import SLICE_COUNT
from ..kinds.layer_inputs import VectorLayer
from ..kinds.unused import beside
from ..kinds.value_inputs import Number
from .quantity_keys import length
from .unused_site import NO_SPREAD_LOAD

SECTIONS = VectorLayer(
    "SECTIONS",
    "Drawn sections",
    "Straight lines along the slide, drawn either way, instead of a count. Each serves the bodies that it crosses.",
    geometry="line",
    from_site=True,
)
SEARCHED_SECTIONS = SECTIONS.but(
    label="Sections", help="Straight lines down the slope, reaching well beyond its crest and toe.", required=True
)
SECTION_COUNT = Number(
    "SECTION_COUNT",
    "Number of sections",
    "3 gives left, middle and right; 1 is the main axis, through the centre of mass.",
    default=3,
    low=1,
    high=limits.SECTIONS,
    whole=True,
).unless(beside("SECTIONS"), beside("SECTION_SPACING"))
SECTION_SPACING = length(
    "SECTION_SPACING", "Spacing of sections", "From the main axis, instead of a count.", advanced=True
).unless(beside("SECTIONS"))
SLICES = Number(
    "SLICES",
    "Slices per section",
    "About this many: slices also break at contacts, the water table and loads. More change FS very little.",
    default=SLICE_COUNT,
    advanced=True,
    low=5,
    high=limits.SLICES,
    whole=True,
)
SECTION_CHOICE = (SECTION_COUNT, SECTIONS, SECTION_SPACING, SLICES)
MIN_DEPTH = length("MIN_DEPTH", "Least depth", "Shallower surfaces are ignored. Set it for soil without cohesion.")
LOAD_WIDTH = length(
    "LOAD_WIDTH",
    "Width that carries point loads",
    "Point loads within half of this from a section are spread over it.",
    advanced=True,
).unless(NO_SPREAD_LOAD)
