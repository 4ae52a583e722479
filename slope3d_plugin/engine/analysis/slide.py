"""A body on its site: the one way from geometry to a Result, in 3D and on sections."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..body.bases import Bases, Rim
from ..body.buried_faces import buried_faces
from ..body.columns import Columns
from ..body.cracking import cracked
from ..body.forces import Forces
from ..body.roughness import roughness_warnings
from ..body.sampled_body import SampledBody
from ..body.sections import SLICE_COUNT, Sections, cut_sections, inner_offsets, parallel_lines, width_across
from ..body.shape import Body
from ..body.side_forces import find_sides
from ..body.supported import Crossed, crossed_by_body, crossed_by_section, strands_on
from ..body.triangles import Triangles, triangulate_body
from ..errors import InputError, NoSolutionError
from ..geometry.arrays import Array
from ..methods import method_named
from ..methods.direction import driving_azimuth
from ..methods.mstab import chord_angle
from ..methods.result import Options, Result
from ..methods.running import unsolved
from ..site.checks import site_warnings
from ..site.checks.levels import pond_warnings
from ..site.checks.survey import Survey
from ..site.checks.weak_surface import weak_stratum_warnings, weak_surface_warnings
from ..site.description import Site
from .solving import Analysis

SPANNING_SECTIONS = 41


class Slide:
    """Geometry is built on first use, and kept. A tension crack faces `azimuth`, or else the way of the weight."""

    def __init__(self, site: Site, body: Body, azimuth: float | None = None) -> None:
        self.site = site
        self.body = body
        self._crossed: dict[float, list[Crossed]] = {}
        if site.crack_depth and body.crack is None:
            facing = Slide(replace(site, crack_depth=None), body).direction(Options(azimuth))
            self.body = cracked(body, site.crack_depth, facing)

    @cached_property
    def sampled(self) -> SampledBody:
        return self._sample(self.body.bases, self.body.rim, self.body.top)

    @cached_property
    def columns(self) -> Columns:
        return self.sampled.columns()

    @cached_property
    def triangles(self) -> Triangles:
        return triangulate_body(self.body)

    @cached_property
    def _load_pieces(self) -> list[tuple[Array, Array, Array]]:
        """x, y and size of the pieces of each load that stand on the body."""
        found = []
        for load in self.site.loads:
            x, y, size = load.pieces_within(self.body.grid.bounds, self.body.grid.cell)
            on_body = (self.body.encloses if load.kind == "polygon" else self.body.touches)(x, y)
            found.append((x[on_body], y[on_body], size[on_body]))
        return found

    def _sample(
        self,
        bases: Bases,
        rim: Rim | None,
        ground: Array | None = None,
        strip: Array | None = None,
        heads: Rim | None = None,
    ) -> SampledBody:
        """Place the loads on the nearest columns. With `strip`, only those between its two lines.

        `heads` are the faces of the crack, if the columns are slices.
        """
        spread, concentrated = [Forces.none()], [Forces.none()]
        for load, (x, y, size) in zip(self.site.loads, self._load_pieces):
            if strip is not None:
                offset = x * strip[0] + y * strip[1]
                size = size * ((offset >= strip[2]) & (offset <= strip[3]))
            column = self.body.column_at(bases, x, y)
            forces = Forces(
                column, np.array([x, y, np.nan_to_num(self.site.ground(x, y))]), load.vector[:, None] * size
            )
            (spread if load.kind == "polygon" else concentrated).append(forces)
        if heads is None and (crack := self.body.crack) is not None:
            heads = Rim(self.body.column_at(bases, crack.points.x, crack.points.y), *crack[1:])
        loads = Forces.joined(spread), Forces.joined(concentrated)
        return SampledBody.build(self.site, bases, rim, loads, ground, heads)

    def direction(self, options: Options) -> float:
        """The given azimuth, or that in which the weight drives most."""
        return self._driving_azimuth if options.azimuth is None else options.azimuth % 360

    @cached_property
    def _driving_azimuth(self) -> float:
        return driving_azimuth(self.columns)

    def width(self, azimuth: float) -> tuple[float, float]:
        """Offsets of the left and right edges from the main axis, which runs through the centre of gravity."""
        return width_across(self.body, self.columns.centre, azimuth)

    def sections(self, azimuth: float, offsets: Array, slices: int = SLICE_COUNT) -> Sections:
        """Sections parallel to the slide, at offsets to the right of its main axis."""
        return cut_sections(self.site, self.body, *parallel_lines(self.columns.centre, azimuth, offsets), slices)

    def main_section(self, azimuth: float, slices: int = SLICE_COUNT) -> Sections:
        """The section on the main axis, or the longest one near it if the axis runs through a gap in the body."""
        section = self.sections(azimuth, np.zeros(1), slices)
        if section.station.size:
            return section
        others = self.sections(azimuth, inner_offsets(*self.width(azimuth), 40), slices)
        if not others.station.size:
            raise NoSolutionError("The body is too small to be cut into slices. Use a smaller CELL_SIZE.")
        return others.single(int(np.argmax(np.bincount(others.number, others.bases.length))))

    def spanning(self, azimuth: float, offsets: Array, slices: int = SLICE_COUNT) -> Sections:
        """Like `sections`, but one on the body's very edge is cut just inside, clear of a vertical side's cells."""
        left, right = self.width(azimuth)
        inset = self.body.grid.cell * (1e-3 if self.body.boundary is self.body.outline else 1.0)
        inset = min(inset, 0.5 * (right - left) / len(offsets))
        return self.sections(azimuth, np.clip(offsets, left + inset, right - inset), slices)

    def strips(self, method: str, options: Options, sections: Sections, offsets: Array) -> Analysis:
        """Set a method up on parallel sections, each of which stands for half the way to its neighbours."""
        if not sections.station.size:
            raise NoSolutionError("No section cuts the body. Use more sections, or a smaller CELL_SIZE.")
        azimuth = sections.azimuth(0)
        widths, heads = strip_widths(offsets)[sections.number], sections.heads
        bases = replace(sections.bases, area=sections.bases.area * widths)
        heads = replace(heads, outward=heads.outward * widths[heads.column])
        right = np.array([sections.direction[0, 1], -sections.direction[0, 0]])
        limits = self.columns.centre[:2] @ right + offsets[[0, -1]] + np.array([-1, 1]) * self.body.grid.cell
        sampled = self._sample(bases, None, strip=np.concatenate([right, limits]), heads=heads)
        angle = self.overall_angle(azimuth) if options.overall_angle is None else options.overall_angle
        analysis = self._supported(Analysis(method, replace(options, azimuth=azimuth, overall_angle=angle), sampled))
        if (holding := analysis.holding) is not None:
            offset = holding.point[:, :2] @ right
            analysis = replace(analysis, holding=holding.take((offset >= limits[0]) & (offset <= limits[1])))
        return self.with_sides(analysis)

    def overall_angle(self, azimuth: float) -> float:
        """The inclination of the main section's chord."""
        return chord_angle(self.main_analysis("mstab", Options(azimuth)).sampled.columns())

    def analysis(self, method: str, options: Options) -> Analysis:
        """Set a method up on the whole body."""
        geometry = method_named(method).in_3d
        if geometry is None:
            raise InputError(f"METHOD {method} works on sections only. Choose another for a 3D analysis.")
        if geometry == "sections":
            azimuth = self.direction(options)
            offsets = np.linspace(*self.width(azimuth), SPANNING_SECTIONS)
            return self.strips(method, options, self.spanning(azimuth, offsets), offsets)
        on_triangles = options.triangles and method == "perturbations"
        sampled = self._sample(self.triangles.bases, self.triangles.rim) if on_triangles else self.sampled
        return self.with_sides(self._supported(Analysis(method, options, sampled)))

    def _supported(self, analysis: Analysis) -> Analysis:
        if not self.site.supports:
            return analysis
        azimuth = self.direction(analysis.options)
        if azimuth not in self._crossed:
            self._crossed[azimuth] = crossed_by_body(self.site, self.body, azimuth)
        return analysis.supported(self._crossed[azimuth], azimuth)

    def with_sides(self, analysis: Analysis) -> Analysis:
        """Add the sides that the options ask for, along the direction that the method finds without them."""
        options = analysis.options
        if options.sides is None:
            return analysis
        azimuth = options.azimuth
        if azimuth is None:
            azimuth = self._run(analysis).azimuth
        azimuth = self.direction(replace(options, azimuth=azimuth))
        return replace(
            analysis, sides=find_sides(self.site, self.body, analysis.sampled.bases, azimuth, options.sides.angle)
        )

    def section_analysis(self, section: Sections, method: str, options: Options) -> Analysis:
        """Set a method up on one section. What a section cannot cut is spread over the body's width."""
        left, right = width_across(self.body, section.origin[0], section.azimuth(0))
        middle = section.origin[0] + 0.5 * (left + right) * np.array(
            [section.direction[0, 1], -section.direction[0, 0]]
        )
        sampled = section.sampled(self.site, right - left, middle)
        analysis = Analysis(method, replace(options, azimuth=section.azimuth(0), sides=None), sampled)
        if not self.site.supports:
            return analysis
        strands = strands_on(self.site, np.vstack([section.origin, section.direction]), (left, right))
        return analysis.supported(crossed_by_section(strands, section), section.azimuth(0), per_metre=True)

    def _run(self, analysis: Analysis) -> Result:
        return analysis.run(self.columns if analysis.sampled is self.sampled else None)

    def solve(self, method: str, options: Options) -> Result:
        """The FS of the whole body."""
        try:
            return self._run(self.analysis(method, options))
        except NoSolutionError as error:
            return unsolved(method, options, error)

    def main_analysis(self, method: str, options: Options) -> Analysis:
        """Set a method up on the main section."""
        return self.section_analysis(self.main_section(self.direction(options)), method, options)

    def solve_main_section(self, method: str, options: Options) -> Result:
        """The 2D FS on the main axis."""
        try:
            return self.main_analysis(method, options).run()
        except NoSolutionError as error:
            return unsolved(method, options, error)

    @cached_property
    def site_warnings(self) -> list[str]:
        """What may be wrong with the site under the body, or with the body's place in it."""
        bases = self.body.bases
        found = site_warnings(Survey(self.site, bases.points, "the body", bases.area, bases.z))
        found += roughness_warnings(self.body)
        with suppress(NoSolutionError):
            found += buried_faces(self.body.whole, self._driving_azimuth)
        return found

    def warnings(self) -> list[str]:
        """What an engineer should know about the body and its site, whatever the method."""
        found = self.body.warnings()
        columns, soil, bases = self.columns, self.sampled.soil, self.body.bases
        idle = sum(not size.size for _, _, size in self._load_pieces)
        if idle:
            found.append(
                "The load of LOADS does not stand on the body, and has no effect on it."
                if len(self.site.loads) == 1
                else f"{idle} of the {len(self.site.loads)} LOADS do not stand on the body, and have no effect on it."
            )
        thrust = float(np.hypot(*columns.thrust.vector[:2].sum(axis=1)))
        if thrust > 0.005 * columns.total_weight and columns.pond is None:
            found.append(f"Water presses on the body's vertical faces with a net {thrust:,.0f} kN, which is included.")
        found += [*self.site_warnings, *pond_warnings(soil, bases.points, bases.z, bases.area)]
        found += weak_surface_warnings(self.sampled.sheared, bases.points, bases.area)
        found += weak_stratum_warnings(self.sampled.sheared, bases.normal, self.body.depth)
        return found


def strip_widths(offsets: Array) -> Array:
    """The width that each of a row of sections stands for."""
    gaps = np.diff(offsets, prepend=offsets[0], append=offsets[-1])
    return 0.5 * (gaps[1:] + gaps[:-1])
