"""Choosing sections through a body: evenly, by spacing, or as the engineer drew them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..analysis.slide import Slide
from ..body.sections import Sections, cut_sections, inner_offsets, straight_line
from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.azimuths import angle_between, azimuth_of, heading
from ..limits import SECTIONS, check_count

Drawn = Sequence[tuple[str, Array]]  # name, and rows of x and y
_OBLIQUE = 10.0


@dataclass(eq=False)
class Section:
    """One named section; `cut` is None if there is none, and `problem` then says why."""

    name: str
    offset: float | None = None
    cut: Sections | None = None
    problem: str = ""
    warnings: list[str] = field(default_factory=list)


def even_sections(slide: Slide, azimuth: float, count: int, spacing: float | None, slices: int) -> list[Section]:
    """`count` sections across the body, or one every `spacing` metres from its main axis."""
    left, right = slide.width(azimuth)
    if spacing is None:
        offsets = inner_offsets(left, right, count)
    else:
        check_count("SECTION_SPACING", (right - left) / spacing, SECTIONS, "sections")
        offsets = spacing * np.arange(math.ceil(left / spacing + 1e-6), math.floor(right / spacing - 1e-6) + 1)
    named = {1: ["main"], 3: ["left", "middle", "right"]}.get(len(offsets) if spacing is None else 0)
    cuts = slide.sections(azimuth, offsets, slices)
    return [
        _checked(Section(named[number] if named else str(number + 1), float(offset), cuts.single(number)))
        for number, offset in enumerate(offsets)
    ]


def drawn_sections(slide: Slide, azimuth: float, drawn: Drawn, slices: int) -> list[Section]:
    """Sections on drawn lines, each turned to run with the slide and carried through the whole body."""
    check_count("SECTIONS", len(drawn), SECTIONS, "sections")
    found = []
    for name, line in drawn:
        try:
            start, direction = straight_line(line, f"Section {name} of SECTIONS")
        except InputError as error:
            found.append(Section(name, problem=str(error)))
            continue
        direction = direction * math.copysign(1.0, direction @ heading(azimuth))
        to_centre = slide.columns.centre[:2] - start
        origin = start + direction * (to_centre @ direction)
        cut = cut_sections(slide.site, slide.body, origin[None], direction[None], slices)
        section = Section(name, float((origin - slide.columns.centre[:2]) @ heading(azimuth + 90)), cut)
        reach = (line[:, :2] - origin) @ direction
        if cut.station.size and (reach.max() < cut.station[0] or reach.min() > cut.station[-1]):
            section.cut, section.problem = None, f"Section {name} of SECTIONS misses the body."
        elif cut.station.size:
            if max(reach.min() - cut.runs[0, 1], cut.runs[-1, 2] - reach.max()) > slide.body.grid.cell:
                section.warnings.append(
                    f"Section {name} covers only part of the body's length, and was extended through it."
                )
            skew = angle_between(azimuth_of(*direction), azimuth)
            if skew > _OBLIQUE:
                section.warnings.append(
                    f"Section {name} is not parallel to the slide: it lies {skew:.0f}° off, which overstates FS."
                )
        found.append(_checked(section))
    return found


def _checked(section: Section) -> Section:
    if section.cut is not None and not section.cut.station.size:
        section.cut, section.problem = None, f"Section {section.name} of SECTIONS misses the body."
    if section.cut is not None and len(section.cut.runs) > 1:
        lengths = np.diff(section.cut.spans(0)).ravel()
        if np.sort(lengths)[-2] > 0.02 * lengths.sum():
            section.warnings.append(
                f"Section {section.name} leaves and re-enters the body; its parts are taken together."
            )
    return section


def section_warnings(sections: Sequence[Section]) -> list[str]:
    return [text for section in sections for text in (*section.warnings, section.problem) if text]
