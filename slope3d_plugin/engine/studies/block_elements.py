"""MSTAB-3D by parts: the forces of each section, and of each block element between two of them."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from ..analysis.slide import SPANNING_SECTIONS, Slide, strip_widths
from ..analysis.solving import Analysis
from ..body.sections import Sections, straight_line
from ..errors import InputError, NoSolutionError, sure
from ..geometry.arrays import Array
from ..geometry.azimuths import along_across, angle_between, azimuth_of, heading
from ..geometry.polygons import Rings, polygon
from ..methods.mstab import Terms, terms
from ..methods.result import Options, Result
from .section_set import Drawn, drawn_sections

_PARALLEL = 2.0


@dataclass(frozen=True, eq=False)
class Balance:
    """Restraining force T and sliding force H of several parts of a body."""

    restraining: Array
    sliding: Array

    @property
    def fs(self) -> Array:
        """NaN for a part that nothing drives."""
        drives = self.sliding > 1e-9 * np.abs(self.sliding).max(initial=0.0)
        return np.where(drives, self.restraining / np.where(drives, self.sliding, 1.0), np.nan)

    def lacking(self, target: float) -> Array:
        """The restraining force, along βg, that each part lacks for a target FS."""
        return np.maximum(target * self.sliding - self.restraining, 0.0)


@dataclass(frozen=True)
class Comparison:
    """The paper's two tables of FS by method, each led by MSTAB-3D. `section` is the one nearest the main axis."""

    body: dict[str, float | None]
    section: int
    on_section: dict[str, float | None]


@dataclass(frozen=True, eq=False)
class BlockElements:
    """`by_section` is in kN per metre of width, and `by_element` in kN."""

    offsets: Array
    sections: Sections
    widths: Array
    analysis: Analysis
    result: Result
    terms: Terms
    by_section: Balance
    by_element: Balance
    warnings: list[str]

    @property
    def azimuth(self) -> float:
        return self.sections.azimuth(0)

    def lacking(self, target: float) -> float | None:
        """The force (kN) that would bring the whole body to the target FS."""
        fs = self.result.fs
        return None if fs is None else max(target - fs, 0.0) * self.result.details["driving"]

    def strips(self, slide: Slide) -> list[Rings]:
        """Each element's strip in plan, reaching beyond the body at both ends."""
        along = slide.body.grid.cell * sum(slide.body.grid.shape) * np.array([-1, 1, 1, -1])
        strips = []
        for left, right in zip(self.offsets, self.offsets[1:]):
            corners = along_across(along, np.array([left, left, right, right]), self.azimuth)
            strips.append(polygon(slide.columns.centre[:2] + np.column_stack(corners)))
        return strips

    def run_of(self, first: int, last: int) -> float | None:
        """The FS of the elements from `first` to `last`, numbered from 1 on the left."""
        if not 1 <= first <= last <= len(self.offsets) - 1:
            raise InputError(
                f"ELEMENTS is {first}-{last}, but the elements are numbered from 1 to {len(self.offsets) - 1}."
            )
        restraining, sliding = (
            each[first - 1 : last].sum() for each in (self.by_element.restraining, self.by_element.sliding)
        )
        return float(restraining / sliding) if sliding > 0 else None

    def compared(self, slide: Slide) -> Comparison:
        options = self.analysis.options
        other = f"MSTAB-3D, cohesion on the {'width' if options.cohesion_on_base else 'base'}"
        body = {
            "mstab": self.result.fs,
            "STAB-3D": self.result.details.get("fs_stab"),
            other: self.fs_with(cohesion_on_base=not options.cohesion_on_base),
        }
        cut = np.unique(self.sections.number)
        number = int(cut[np.argmin(np.abs(self.offsets[cut]))])
        results = {
            method: slide.section_analysis(self.sections.single(number), method, options).run()
            for method in ("mstab", "maslov_berer", "shakhunyants", "single_block")
        }
        on_section = {"mstab": None, "STAB-3D": results["mstab"].details.get("fs_stab")} | {
            name: each.fs for name, each in results.items()
        }
        return Comparison(body, number, on_section)

    def fs_with(self, *, cohesion_on_base: bool) -> float | None:
        return (
            replace(self.analysis, options=replace(self.analysis.options, cohesion_on_base=cohesion_on_base)).run().fs
        )


def parse_run(text: str) -> tuple[int, int]:
    """The first and the last element of a run such as 5-12."""
    match = re.fullmatch(r"([0-9]{1,9})(?:\s*(?:[-–:]|to)\s*([0-9]{1,9}))?", text)
    if match is None:
        raise InputError(f"ELEMENTS is '{text}'. Give one element's number, or a run such as 5-12.")
    return int(match[1]), int(match[2] or match[1])


def block_elements(slide: Slide, options: Options, count: int, drawn: Drawn, slices: int) -> BlockElements:
    """Run MSTAB-3D on `count` sections from edge to edge, or on drawn ones. One section gives its own FS."""
    warnings: list[str] = []
    if drawn:
        azimuth, offsets = _drawn_offsets(slide, options, drawn, warnings)
    else:
        azimuth = slide.direction(options)
        offsets = np.linspace(*slide.width(azimuth), count) if count > 1 else np.zeros(1)
    sections = slide.spanning(azimuth, offsets, slices)
    if len(offsets) > 1:
        analysis, widths = slide.strips("mstab", options, sections, offsets), strip_widths(offsets)
    elif sections.station.size:
        angle = slide.overall_angle(azimuth) if options.overall_angle is None else options.overall_angle
        analysis, widths = slide.section_analysis(sections, "mstab", replace(options, overall_angle=angle)), np.ones(1)
        warnings.append("With one section there are no block elements: FS is that section's, without side resistance.")
    else:
        raise NoSolutionError("The main axis misses the body. Use more sections.")
    result = analysis.run()
    found = terms(analysis.sampled.columns() if result.columns is None else result.columns, analysis.options)
    restraining, sliding = (
        np.bincount(sections.number, force * found.projection, len(offsets)) / widths
        for force in (found.restraining, found.sliding)
    )
    by_element = Balance(*(0.5 * (force[1:] + force[:-1]) * np.diff(offsets) for force in (restraining, sliding)))
    if result.fs and (drawn or 1 < count < SPANNING_SECTIONS):
        converged = slide.solve("mstab", analysis.options).fs
        if converged and abs(result.fs / converged - 1) > 0.02:
            warnings.append(
                f"{SPANNING_SECTIONS} sections across the whole body give FS {converged:.3f}. Use more sections."
            )
    return BlockElements(
        offsets, sections, widths, analysis, result, found, Balance(restraining, sliding), by_element, warnings
    )


def _drawn_offsets(slide: Slide, options: Options, drawn: Drawn, warnings: list[str]) -> tuple[float, Array]:
    """The common azimuth of drawn sections, and their offsets from left to right."""
    expected = slide.direction(options)
    directions = np.array([straight_line(line, f"Section {name} of SECTIONS")[1] for name, line in drawn])
    directions *= np.where(directions @ directions[0] < 0, -1, 1)[:, None]
    middle = np.median(directions, axis=0)
    azimuth = azimuth_of(*(middle if middle @ heading(expected) >= 0 else -middle))
    skewed = [
        name for (name, _), each in zip(drawn, directions) if angle_between(azimuth_of(*each), azimuth) > _PARALLEL
    ]
    if skewed:
        raise InputError(
            f"SECTIONS are not parallel: {', '.join(skewed[:10])} lie more than {_PARALLEL:g}° off the others. "
            "MSTAB-3D needs parallel sections; copy one line across, or use SECTION_COUNT."
        )
    if angle_between(azimuth, expected) > 5:
        warnings.append(
            f"SECTIONS run at {azimuth:.0f}°, not parallel to the slide at {expected:.0f}°, which overstates FS."
        )
    sections = drawn_sections(slide, azimuth, drawn, 20)
    if not any(section.cut for section in sections):
        raise InputError("Every line of SECTIONS misses the body. Check their place and CRS.")
    left, right = slide.width(azimuth)
    offsets = []
    for section in sections:
        offset = sure(section.offset)
        beside = not left < offset < right
        warnings += section.warnings
        if section.cut is None:
            warnings.append(section.problem + (" The body's edge is taken instead." if beside else " It is left out."))
        if section.cut is not None or beside:
            offsets.append(min(max(offset, left), right))
    distinct = np.unique(np.round(offsets, 6))
    covered = np.ptp(distinct) / (right - left)
    if covered < 0.9 and distinct.size > 1:
        warnings.append(
            f"SECTIONS cover only part of the body, {covered:.0%} of its width. FS is that of this part alone."
        )
    return azimuth, distinct
