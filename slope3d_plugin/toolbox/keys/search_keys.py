"""What the searches share."""

from __future__ import annotations

from ...engine.methods import METHODS_3D
from ...engine.search.volume.request import EFFORTS
from ..kinds.layer_inputs import VectorLayer
from ..kinds.outputs import Value
from ..kinds.unused import beside
from ..kinds.value_inputs import Choice, Number, choice
from . import quantity_keys

RANGE = (
    quantity_keys.volume(
        "MIN_VOLUME",
        "Least volume",
        "Of a body. Without cohesion, the smallest bodies are the least stable.",
        required=True,
    ).but(suggested=10_000, low=0),
    quantity_keys.volume("MAX_VOLUME", "Greatest volume", "Of a body.", required=True).but(suggested=100_000),
    choice(
        "SHAPE",
        "Shape",
        "An ellipsoid is 0.4 to 3 times as wide across the slide as a sphere. Spheres are always tried too.",
        ("sphere", "ellipsoid"),
    ),
)
AREA = VectorLayer(
    "AREA", "Area", "Polygons within which the whole body must lie. Blank is the whole DEM.", geometry="polygon"
)
EFFORT = choice(
    "EFFORT",
    "Effort",
    "Thorough tries about three times as many bodies as normal, and quick half as many.",
    tuple(EFFORTS),
)
MINIMA = Number(
    "MINIMA", "Distinct minima to report", "The lowest included.", default=5, advanced=True, low=1, high=50, whole=True
)
FS_CHECK = Value("FS_CHECK", "FS of the same surface by a second rigorous method")
THREADS = Number(
    "THREADS",
    "Threads",
    "Blank is one per core, up to 8. The result does not depend on it.",
    advanced=True,
    low=1,
    high=256,
    whole=True,
).unless(beside("SCHEDULER"))


def free_form_method(options: tuple[str, ...] = METHODS_3D) -> Choice:
    help = "Spencer suits any shape. The simpler methods may be far off on the shapes that a search finds for them."
    return Choice("METHOD", "Method", help, default="spencer", options=options)
