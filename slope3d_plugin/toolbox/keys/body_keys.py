"""A given slip surface."""

from __future__ import annotations

from ..kinds.layer_inputs import RasterLayer, VectorLayer
from ..kinds.value_inputs import Number, choice
from .quantity_keys import length, soil_number
from .site_keys import DEM
from .unused_site import studied

SLIP_SURFACE = RasterLayer(
    "SLIP_SURFACE", "Slip surface", "The body is where this lies below the ground.", required=True, from_site=True
)
SLIP_KIND = choice(
    "SLIP_KIND",
    "The slip surface holds",
    "Elevations, or vertical depths below the ground.",
    ("elevation", "depth"),
    advanced=True,
)
OUTLINE = VectorLayer(
    "OUTLINE",
    "Outline",
    "Polygons that bound the body with vertical sides; each gives its own result. Without it, each connected body "
    "does.",
    geometry="polygon",
)
DIRECTION = Number(
    "DIRECTION",
    "Slide direction",
    "Clockwise from grid north, the way that the body moves. Blank is computed.",
    "°",
    advanced=True,
    low=-360,
    high=360,
)
CELL_SIZE = length("CELL_SIZE", "Column width", "Blank is the finer of the DEM and the slip surface.", advanced=True)
BODY = (DEM, SLIP_SURFACE, SLIP_KIND, OUTLINE)
SLIP_COHESION = soil_number(
    "SLIP_COHESION",
    "Cohesion on the slip surface",
    "Where it differs from the material's, as on a residual surface or a liner.",
    "cohesion",
    advanced=True,
).unless(studied("cohesion"))
SLIP_FRICTION = soil_number(
    "SLIP_FRICTION",
    "Friction angle on the slip surface",
    "Where it differs from the material's.",
    "friction",
    advanced=True,
).unless(studied("friction"))
SLIP = (SLIP_COHESION, SLIP_FRICTION, DIRECTION, CELL_SIZE)
