"""The chart of 3D/2D FS against width over height, on the slope model of Arellano and Stark."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..analysis.slide import Slide
from ..analysis.solving import LIMIT_WARNING
from ..body.detection import find_bodies
from ..body.side_forces import K_LABELS, SideModel
from ..errors import InputError, sure
from ..geometry.arrays import Array
from ..geometry.fields import Raster
from ..geometry.grid import Grid
from ..geometry.polygons import polygon
from ..methods.result import Options, Result
from ..progress import steps
from ..site.description import Site
from ..site.materials import Material
from .summaries import ratio

CHART_AZIMUTH = 90.0  # the model slides eastward


@dataclass(frozen=True)
class ChartModel:
    """A block of `upper` soil on a gently dipping `lower` one, from its toe back to a scarp.

    The scarp dips at `scarp_angle` (45° + φ/2 if None), and reaches the ground `setback` behind the crest. The
    water table rises from the toe to `water_share` of the height under the top of the scarp.
    """

    height: float
    upper: Material
    lower: Material
    base_grade: float = 0.03
    water_share: float = 0.5
    scarp_angle: float | None = None
    setback: float = 0.0

    def slide(self, slope: float) -> Slide:
        """A narrow strip of the model for a slope of `slope` horizontal to 1 vertical. It slides toward x = 0."""
        length = slope * self.height + self.setback
        scarp = math.tan(math.radians(self.scarp_angle or 45 + float(self.upper.friction) / 2))  # type: ignore[arg-type]
        if self.height / length >= scarp or self.base_grade >= self.height / length:
            raise InputError(
                f"On a slope of {slope:g}:1 the scarp and the base enclose no block. Change SLOPES or SCARP_ANGLE."
            )
        cell = length / 1200
        grid = Grid(-length - 3 * cell, 6 * cell, cell, 12, 1206)

        def ground(x: Array, y: Array) -> Array:
            return np.clip(-x / slope, 0.0, self.height)

        def floor(x: Array, y: Array) -> Array:
            return -self.base_grade * x

        def water(x: Array, y: Array) -> Array:
            return np.minimum(-x * self.water_share * self.height / length, ground(x, y))

        site = Site(ground, [self.upper, self.lower], [floor], water_table=water if self.water_share else None)
        x, y = grid.centres()
        slip = Raster(grid, np.maximum(floor(x, y), self.height - scarp * (x + length)))
        outline = polygon(np.array([[-length, -4 * cell], [0, -4 * cell], [0, 4 * cell], [-length, 4 * cell]]))
        return Slide(site, find_bodies(ground, slip, outline)[0])


@dataclass(frozen=True)
class ChartPoint:
    slope: float
    k: str | float
    width_ratio: float
    plain: Result
    with_sides: Result

    @property
    def curve(self) -> str:
        """The name of the curve that the point is on."""
        return f"{self.slope:g}:1, {K_LABELS[str(self.k)]}"

    @property
    def ratio(self) -> float | None:
        return ratio(self.with_sides.fs, self.plain.fs)


def side_chart(
    model: ChartModel, slopes: Sequence[float], width_ratios: Sequence[float], method: str, sides: Sequence[SideModel]
) -> list[ChartPoint]:
    """Every combination. The strip stands for any width, as only the side force per metre of width matters."""
    points = []
    for slope in steps(slopes):
        slide = model.slide(slope)
        plain = slide.solve(method, Options(CHART_AZIMUTH)).summary()
        for side in steps(sides):
            along_base = replace(side, inclination=math.degrees(math.atan(model.base_grade)))
            analysis = slide.analysis(method, Options(CHART_AZIMUTH, along_base))
            faces = sure(analysis.sides)
            for width in steps(width_ratios):
                share = 8 * slide.body.grid.cell / (width * model.height)
                scaled = replace(analysis, sides=replace(faces, length=faces.length * share))
                points.append(ChartPoint(slope, side.k, width, plain, scaled.run().summary()))
    return points


def greatest_ratio(points: Sequence[ChartPoint]) -> float | None:
    return max((point.ratio for point in points if point.ratio), default=None)


def chart_warnings(points: Sequence[ChartPoint]) -> list[str]:
    unsolved = [point for point in points if point.ratio is None]
    return [
        *(f"Slope {each.curve}, W/H = {each.width_ratio:g}: {each.with_sides.status}" for each in unsolved),
        LIMIT_WARNING,
    ]
