"""A body's sections with all that lies along them, to draw, tabulate or export."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..analysis.slide import Slide
from ..body.section_lines import SectionLines, section_lines
from ..errors import sure
from ..progress import steps
from .section_set import Section, section_warnings


@dataclass(frozen=True, eq=False)
class CutBody:
    """`lines` are of those `sections` that cut the body."""

    slide: Slide
    azimuth: float
    sections: Sequence[Section]
    lines: dict[Section, SectionLines]

    def size(self, section: Section) -> tuple[float, float]:
        """A section's area (m²) and greatest depth (m)."""
        bases = sure(section.cut).bases
        depth = self.slide.site.ground(bases.points.x, bases.points.y) - bases.z
        return float(depth @ bases.length), float(depth.max())

    def warnings(self) -> list[str]:
        return [*self.slide.body.warnings(), *self.slide.site_warnings, *section_warnings(self.sections)]


def cut_body(slide: Slide, azimuth: float, sections: Sequence[Section]) -> CutBody:
    lines = {each: section_lines(slide.site, each.cut) for each in steps(sections) if each.cut}
    return CutBody(slide, azimuth, sections, lines)
