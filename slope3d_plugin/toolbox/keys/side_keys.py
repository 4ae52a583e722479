"""Side resistance."""

from __future__ import annotations

from ...engine.body.side_forces import SideModel
from ...layers.reading.inputs import Inputs
from ..kinds.unused import Unused, beside
from ..kinds.value_inputs import Flag, Number, choice

_NO_SIDES = Unused(lambda job: side_model(job) is None, "there is no side resistance. Set SIDE_K or SIDE_K_VALUE")
SIDE_K = choice(
    "SIDE_K",
    "Side resistance",
    "The earth pressure on near-vertical sides: at rest (k0), active (ka), or their mean (ktau), which matches "
    "continuum analyses best.",
    ("none", "ktau", "k0", "ka"),
    advanced=True,
).unless(beside("SIDE_K_VALUE"))
SIDE_MODE = choice(
    "SIDE_MODE",
    "Side forces are",
    "External forces act in full; mobilised ones are divided by FS, like any strength.",
    ("external", "mobilised"),
    advanced=True,
).unless(_NO_SIDES)
SIDE_POINTS = choice(
    "SIDE_POINTS",
    "Side forces act at",
    "Each side's centroid, or column by column.",
    ("centroid", "columns"),
    advanced=True,
).unless(_NO_SIDES)
SIDE_COHESION = Flag(
    "SIDE_COHESION",
    "Add cohesion on the sides",
    "Leave it off where the sides are cracked, as they usually are.",
    advanced=True,
).unless(_NO_SIDES)
_USUAL_SIDE_ANGLE = 45.0
SIDE_DETAILS = (
    SIDE_POINTS,
    Number(
        "SIDE_K_VALUE",
        "Given K on the sides",
        "Your own earth-pressure coefficient, in place of SIDE_K.",
        advanced=True,
        low=0,
        high=10,
    ),
    SIDE_COHESION,
    Number(
        "SIDE_ANGLE",
        "Sides lie within",
        "Edges further off the slide direction are scarps, and give nothing.",
        "°",
        _USUAL_SIDE_ANGLE,
        advanced=True,
        low=1,
        high=80,
    ).unless(_NO_SIDES),
)
SIDES = (SIDE_K, SIDE_MODE, *SIDE_DETAILS)


def side_model(inputs: Inputs) -> SideModel | None:
    k = inputs["SIDE_K"] if inputs["SIDE_K_VALUE"] is None else inputs["SIDE_K_VALUE"]
    return None if k in (None, "none") else side_model_with(inputs, k)


def side_model_with(inputs: Inputs, k: str | float) -> SideModel:
    return SideModel(
        k,
        inputs["SIDE_MODE"] == "mobilised",
        inputs["SIDE_POINTS"] == "columns",
        bool(inputs["SIDE_COHESION"]),
        inputs["SIDE_ANGLE"] or _USUAL_SIDE_ANGLE,
    )


def acts_on_sides(inputs: Inputs, strength: str) -> bool:
    sides = side_model(inputs)
    return sides is not None and (strength == "friction" or sides.cohesion)
