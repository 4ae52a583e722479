"""The choice of method, and the methods' own options."""

from __future__ import annotations

from ...engine.methods import METHODS, METHODS_3D
from ...engine.methods.result import Options
from ...engine.site.supports.model import MODES, PASSIVE
from ...layers.reading.inputs import Inputs
from ..kinds.outputs import Value
from ..kinds.unused import Unused
from ..kinds.value_inputs import Choice, Number, choice
from .side_keys import SIDES, side_model


def method(default: str, options: tuple[str, ...] = METHODS_3D) -> Choice:
    help = "Bishop suits rotational slides and Janbu translational ones; Spencer suits both. Hovland is conservative."
    return Choice("METHOD", "Method", help, default=default, options=options)


def methods(options: tuple[str, ...]) -> Choice:
    help = "All run on the same body. One that has no solution says why, and the others still report."
    return Choice("METHODS", "Methods", help, default=options[:4], options=options, several=True)


def method_values(keys: tuple[str, ...]) -> list[Value]:
    return [Value(f"FS_{key.upper()}", f"FS by {METHODS[key].label}") for key in keys]


def _other_method(key: str) -> Unused:
    """An algorithm with no choice of method has only the options of its own."""
    return Unused(
        lambda job: key not in (job["METHODS"] or [job["METHOD"] or key]),
        f"it serves only the method {key}, which is not chosen",
    )


MSTAB = (
    Number(
        "OVERALL_ANGLE",
        "MSTAB-3D: overall angle βg",
        "Blank is the inclination of the main section's chord.",
        "°",
        advanced=True,
        low=-45,
        high=89,
    ).unless(_other_method("mstab")),
    choice(
        "COHESION_ON",
        "MSTAB-3D: cohesion acts on",
        "The slice's width, as in the paper, or its base length, which gives a higher FS.",
        ("width", "base"),
        advanced=True,
    ).unless(_other_method("mstab")),
)
PERTURBATIONS = (
    choice(
        "INITIAL_STRESS",
        "Perturbations: initial stress",
        "From a Mohr circle tangent to the strength line, or γh·cos²δ.",
        ("mohr", "fellenius"),
        advanced=True,
    ).unless(_other_method("perturbations")),
    Number(
        "SHEAR_EXPONENT",
        "Perturbations: shear exponent n",
        "Shear turns toward each base's dip by |sin α_t|ⁿ. Blank keeps it along the slide.",
        advanced=True,
        low=0.1,
        high=100,
    ).unless(_other_method("perturbations")),
)
_NO_FORCE = Unused(
    lambda job: "support_force" not in (job["UNKNOWN"], job["VARIABLE"]), "the study is not of support_force"
)
SUPPORT_FORCE = (
    Number(
        "SUPPORT_PLUNGE",
        "Plunge of the support force",
        "Below the horizontal, into the slope.",
        "°",
        Options.support_plunge,
        low=-45,
        high=80,
        advanced=True,
    ).unless(_NO_FORCE),
    choice(
        "SUPPORT_MODE",
        "The support force is",
        "Active, as of stressed anchors; or passive and so divided by FS, as of nails.",
        MODES,
        advanced=True,
    ).unless(_NO_FORCE),
)
METHOD_DETAILS = (*SIDES, *MSTAB, *PERTURBATIONS)


def options(inputs: Inputs) -> Options:
    """The methods' choices, from whichever of their parameters the algorithm has."""
    return Options(
        azimuth=inputs["DIRECTION"],
        sides=side_model(inputs),
        overall_angle=inputs["OVERALL_ANGLE"],
        cohesion_on_base=inputs["COHESION_ON"] == "base",
        initial_stress=inputs["INITIAL_STRESS"] or "mohr",
        shear_exponent=inputs["SHEAR_EXPONENT"],
        triangles=inputs["PRISMS"] == "triangles",
        support_plunge=Options.support_plunge if inputs["SUPPORT_PLUNGE"] is None else inputs["SUPPORT_PLUNGE"],
        support_is_passive=inputs["SUPPORT_MODE"] == PASSIVE,
    )
