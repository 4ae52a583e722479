"""How a result was found: each method's equation and assumptions."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.methods import METHODS
from ..page import Report

_SYMBOLS = (
    "W is a column's weight, A its true base area, u the pore pressure on it, δ its true dip, and α its dip along "
    "the slide. Strength is each material's own, in effective stress, with one FS on the whole surface."
)
_SIDES = (
    "Vertical sides along the slide carry τ = K·σ′v·tan φ of the material in them, summed over their height, "
    "parallel to the base. K0 = 1 − sin φ, KA = (1 − sin φ)/(1 + sin φ), and Kτ is their mean. External forces act "
    "in full; mobilised ones are divided by FS. The back scarp gives none."
)


def describe_methods(report: Report, keys: Sequence[str], *, sides: bool = False) -> None:
    report.heading("Method")
    for method in (METHODS[key] for key in keys):
        report.subheading(method.label, method.equation)
        report.paragraph(method.assumptions)
    if sides:
        report.subheading("Side resistance")
        report.paragraph(_SIDES)
    report.paragraph(_SYMBOLS)


def describe_procedure(report: Report, text: str) -> None:
    """The same section, for a tool that has no method of columns."""
    report.heading("Method")
    report.paragraph(text)
