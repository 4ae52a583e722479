"""One back analysis on the main section, in 3D, and in 3D with sides."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from ..analysis.slide import Slide
from ..analysis.solving import Analysis
from ..body.side_forces import SideModel
from ..errors import InputError
from ..methods.result import Options, Result
from ..progress import steps
from ..site.description import Site
from .backanalysis import BackAnalysis, back_analyse, strength_curve
from .change import SLIP_STRENGTHS, has_quantity
from .quantities import WEAKENING

MODEL_LABELS = {"2D": "2D, main section", "3D": "3D", "SIDES": "3D with sides"}


@dataclass(frozen=True)
class Unknown:
    """The quantity to find, the FS that it is to give, and its material; None is the whole slip surface."""

    quantity: str
    target: float
    material: int | None = None


@dataclass(frozen=True, eq=False)
class BackComparison:
    """`analyses` and `found` are by the keys of MODEL_LABELS. `value` and `result` are of the model asked for."""

    unknown: Unknown
    analyses: dict[str, Analysis]
    found: dict[str, BackAnalysis]
    value: float
    result: Result

    def value_by(self, model: str) -> float | None:
        return self.found[model].value if model in self.found else None

    @property
    def demand(self) -> float:
        """Grows with what the body asks of the slope: more strength, deeper water or a weaker earthquake."""
        return -self.value if self.unknown.quantity in WEAKENING else self.value

    @property
    def site(self) -> Site:
        return self.analyses["3D"].sampled.soil.site

    @property
    def has_pairs(self) -> bool:
        """Whether the unknown is a c or a φ that has the other beside it."""
        unknown = self.unknown
        has_both = all(has_quantity(self.site, name, unknown.material) for name in SLIP_STRENGTHS)
        return has_both and unknown.quantity in SLIP_STRENGTHS

    @cached_property
    def curves(self) -> dict[str, tuple[list[float], list[float]]]:
        """By model's label, the friction angles and the cohesions that give the target FS in pairs."""
        if not self.has_pairs:
            return {}
        curves = {}
        for model, analysis in self.analyses.items():
            pairs = strength_curve(analysis, self.unknown.target, self.unknown.material)
            curves[MODEL_LABELS[model]] = [friction for friction, _ in pairs], [cohesion for _, cohesion in pairs]
        return curves


def compare_back_analyses(
    slide: Slide, method: str, options: Options, unknown: Unknown, *, friction_known: bool
) -> BackComparison:
    """Sides are tried even if the options have none, provided that the body has some and their friction is known."""
    analyses = {
        "2D": slide.main_analysis(method, options),
        "3D": slide.analysis(method, replace(options, sides=None)),
    }
    if friction_known and (options.sides or not slide.body.is_strip):
        with_sides = slide.analysis(method, replace(options, sides=options.sides or SideModel()))
        if options.sides or (with_sides.sides and with_sides.sides.face.size):
            analyses["SIDES"] = with_sides
    found = {
        model: back_analyse(analyses[model], unknown.quantity, unknown.target, unknown.material)
        for model in steps(list(analyses))
    }
    main = found["SIDES" if options.sides else "3D"]
    if main.value is None or main.result is None:
        raise InputError(main.reason)
    return BackComparison(unknown, analyses, found, main.value, main.result)
