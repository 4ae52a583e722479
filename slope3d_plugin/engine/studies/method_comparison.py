"""Several methods on one body, each beside its FS of the main section."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..analysis.slide import Slide
from ..methods.result import Options, Result
from ..progress import steps
from .summaries import lowest, ratio


@dataclass(frozen=True, eq=False)
class MethodComparison:
    results: list[Result]
    fs_2d: dict[str, float | None]

    @property
    def worst(self) -> Result:
        return lowest(self.results)

    def ratio(self, result: Result) -> float | None:
        """3D over 2D."""
        return ratio(result.fs, self.fs_2d[result.method])


def compare_methods(slide: Slide, methods: Sequence[str], options: Options) -> MethodComparison:
    """Each method's section runs in the direction that it finds in 3D."""
    results = [slide.solve(method, options) for method in steps(methods)]
    fs_2d = {
        each.method: slide.solve_main_section(each.method, replace(options, azimuth=each.azimuth)).fs
        for each in results
    }
    return MethodComparison(results, fs_2d)
