"""Several methods on sections through a body, each beside its FS of the whole body."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..analysis.slide import Slide
from ..body.sections import Sections
from ..methods import METHODS
from ..methods.result import Options, Result
from ..progress import steps
from .section_set import Section, section_warnings
from .summaries import lowest, mean_fs, method_warnings, ratio

_MOST_WARNED_SECTIONS = 5  # of more, only the lowest one's warnings and a lack of solution are told


@dataclass(frozen=True, eq=False)
class SolvedSection:
    section: Section
    cut: Sections
    results: dict[str, Result]

    @property
    def worst(self) -> Result:
        return lowest(list(self.results.values()))


@dataclass(frozen=True, eq=False)
class SectionComparison:
    """`solved` are those of `sections` that cut the body. `whole` holds the methods that also work in 3D."""

    slide: Slide
    azimuth: float
    methods: Sequence[str]
    options: Options
    sections: Sequence[Section]
    solved: Sequence[SolvedSection]
    whole: dict[str, Result]

    @property
    def worst(self) -> Result:
        return lowest([each.worst for each in self.solved])

    def lowest_fs(self, method: str) -> float | None:
        return lowest([each.results[method] for each in self.solved]).fs

    def mean_fs(self, method: str) -> float | None:
        return mean_fs([each.results[method] for each in self.solved])

    def fs_3d(self, method: str) -> float | None:
        return self.whole[method].fs if method in self.whole else None

    def ratio(self, method: str) -> float | None:
        """The 3D FS over the sections' mean."""
        return ratio(self.fs_3d(method), self.mean_fs(method))

    def on_columns(self) -> Result:
        """A result of the whole body to map: by the worst method, or by Hovland's if that one has no 3D form."""
        return self.whole.get(self.worst.method) or self.slide.solve("hovland", self.options)

    def warnings(self) -> list[str]:
        found, worst = section_warnings(self.sections), self.worst
        for each in self.solved:
            texts = method_warnings(list(each.results.values()), f" on section {each.section.name}")
            is_told = len(self.solved) <= _MOST_WARNED_SECTIONS or each.worst is worst
            found += [text for text in texts if is_told or "No solution" in text]
        found += method_warnings(list(self.whole.values()), " in 3D")
        if any(load.is_spread(self.solved[0].cut.direction[0]) for load in self.slide.site.loads):
            found.append(
                "On sections, point loads and line loads along the slide are spread over the body's whole width."
            )
        return found


def compare_on_sections(
    slide: Slide, sections: Sequence[Section], methods: Sequence[str], options: Options
) -> SectionComparison:
    azimuth = slide.direction(options)
    if "mstab" in methods and options.overall_angle is None:
        options = replace(options, overall_angle=slide.overall_angle(azimuth))
    solved = []
    for section, cut in steps([(each, each.cut) for each in sections if each.cut]):
        results = {method: slide.section_analysis(cut, method, options).run() for method in methods}
        solved.append(SolvedSection(section, cut, results))
    whole = {method: slide.solve(method, options) for method in methods if METHODS[method].in_3d}
    return SectionComparison(slide, azimuth, methods, options, sections, solved, whole)
