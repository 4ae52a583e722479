"""FS against one quantity, in 3D and on sections."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..analysis.slide import Slide
from ..analysis.solving import Analysis
from ..methods.result import Options, Result
from ..progress import stage, steps
from .backanalysis import crossing, run_with, sweep
from .quantities import DECLARED, SUPPORT_FORCE
from .section_set import Section
from .summaries import fs_or_infinity, lowest, mean_fs

_SHARE_3D = 0.7  # of the progress bar
_MOST_UNSOLVED_WARNINGS = 5


@dataclass(frozen=True)
class Variation:
    """The values that a quantity takes, in one material or, with None, in all."""

    quantity: str
    values: Sequence[float]
    material: int | None = None

    def __post_init__(self) -> None:
        for value in self.values:
            DECLARED[self.quantity].check(value, f"A {self.quantity} in VALUES")

    def sweep(self, analysis: Analysis) -> list[Result]:
        return sweep(analysis, self.quantity, self.values, self.material)


@dataclass(frozen=True, eq=False)
class SensitivityCurves:
    """One result per value. The 3D FS crosses 1 at the value `at_one`, and is lowest, as `worst`, at `at_worst`."""

    variation: Variation
    whole: list[Result]
    by_section: dict[str, list[Result]]
    at_one: float | None
    at_worst: float
    worst: Result

    @property
    def means(self) -> list[float | None]:
        return [mean_fs(results) for results in zip(*self.by_section.values())]

    @property
    def failing_span(self) -> float:
        """The width of the range of values over which the body fails; infinite if it fails at all of them."""
        if self.at_one is not None:
            return abs(self.at_one - self.at_worst)
        return math.inf if fs_or_infinity(self.worst) < 1 else 0.0

    def warnings(self) -> list[str]:
        pairs = zip(self.variation.values, self.whole)
        found = [f"At {value:g}: {each.status}" for value, each in pairs if each.fs is None][:_MOST_UNSOLVED_WARNINGS]
        is_idle = len(set(self.variation.values)) > 1 and not found and len({each.fs for each in self.whole}) == 1
        idle = f"FS is the same at all values of {self.variation.quantity}: this slip surface does not depend on it."
        return [*found, idle] if is_idle else found


def sensitivity_curves(
    slide: Slide, analysis: Analysis, sections: Sequence[Section], options: Options, variation: Variation
) -> SensitivityCurves:
    """`analysis` is of the whole body, and the sections are solved by its method with `options`."""
    with stage(0.0, _SHARE_3D):
        whole = variation.sweep(analysis)
    on_sections = variation
    if variation.quantity == SUPPORT_FORCE.name:
        left, right = slide.width(slide.direction(options))
        on_sections = replace(variation, values=[each / (right - left) for each in variation.values])
    with stage(_SHARE_3D, 1.0):
        by_section = {
            each.name: on_sections.sweep(slide.section_analysis(each.cut, analysis.method, options))
            for each in steps(sections)
            if each.cut
        }
    at_one = crossing(analysis, variation.quantity, variation.values, whole, variation.material)
    at_worst = variation.values[whole.index(lowest(whole))]
    worst = run_with(analysis, variation.quantity, at_worst, variation.material)
    return SensitivityCurves(variation, whole, by_section, at_one, at_worst, worst)
