"""What a body's sides add: FS in 2D, in 3D and with sides, by each model of the side force."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..analysis.slide import Slide
from ..analysis.solving import Analysis
from ..body.side_forces import Sides
from ..errors import sure
from ..geometry.arrays import Array
from ..methods.result import Options, Result
from ..progress import steps
from .summaries import ratio


@dataclass(frozen=True, eq=False)
class SideVariant:
    """The analysis with one K and one mode. `ratio` is its FS over the 2D FS."""

    k: str
    mode: str
    result: Result
    ratio: float | None

    @property
    def side_force(self) -> float:
        return self.result.details["side_force"]


@dataclass(frozen=True, eq=False)
class SideFaces:
    """One entry per face. `feet` are lines of x, y and z; `centroids` are x, y and z of all faces."""

    sides: list[str]
    feet: list[Array]
    areas: Array
    forces: Array
    centroids: Sequence[Array]


@dataclass(frozen=True, eq=False)
class SideStudy:
    analysis: Analysis
    result: Result
    fs_3d: float | None
    fs_2d: float | None

    @cached_property
    def variants(self) -> list[SideVariant]:
        """Six more analyses, so they are run only when asked for."""
        options, found = self.analysis.options, []
        for k, mode in steps(list(itertools.product(("k0", "ktau", "ka"), ("external", "mobilised")))):
            model = replace(sure(options.sides), k=k, mobilised=mode == "mobilised")
            result = replace(self.analysis, options=replace(options, sides=model)).run().summary()
            found.append(SideVariant(k, mode, result, ratio(result.fs, self.fs_2d)))
        return found

    @cached_property
    def faces(self) -> SideFaces:
        sides = sure(self.analysis.sides)
        shear = sides.shear(sure(self.analysis.options.sides))[0]
        return SideFaces(
            ["left" if left else "right" for left in np.bincount(sides.face, sides.on_left)],
            [_foot(sides, sides.face == face) for face in np.unique(sides.face)],
            np.bincount(sides.face, sides.area).astype(float),
            np.bincount(sides.face, shear).astype(float),
            list(sides.centroids()),
        )


def study_sides(slide: Slide, method: str, options: Options) -> SideStudy:
    """All three analyses take the direction that the method finds without sides."""
    plain = slide.solve(method, replace(options, sides=None))
    options = replace(options, azimuth=plain.azimuth)
    fs_2d = slide.solve_main_section(method, options).fs
    analysis = slide.analysis(method, options)
    return SideStudy(analysis, analysis.run(), plain.fs, fs_2d)


def _foot(sides: Sides, on_face: Array) -> Array:
    """From a face's first corner, through the middles of its pieces, to its last."""
    plan = np.vstack([sides.start[on_face][:1], sides.middle[on_face], sides.end[on_face][-1:]])
    return np.column_stack([plan, np.pad(sides.foot[on_face], 1, "edge")])
