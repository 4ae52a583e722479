"""The infinite slope in an earthquake: each cell's yield coefficient, and its displacement by a regression."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import gaps
from ..geometry.arrays import Array
from ..studies.displacement.regressions import SHAKING_FIELDS, Regression
from .cover import Layers
from .infinite_slope import Column, Planes

_FIRST_STEP, _CLOSE_ENOUGH, _MOST_STEPS = 0.05, 1e-6, 12  # of KH
_HIGHEST_YIELD = 10.0


def yield_coefficient(planes: Planes) -> Array:
    """The KH at which FS is 1, by the secant method. It is −1 where FS is 1 or less without any."""

    def spare_strength(kh: Array) -> Array:
        column = Column(still)
        column.along = column.along + kh * column.weight
        with np.errstate(invalid="ignore"):
            return np.where(column.exists, column.strength() - column.driving, np.nan)

    still = planes._replace(soil=replace(planes.soil, site=replace(planes.soil.site, kh=0.0)))
    kh, step = np.zeros(planes.depth.size), np.full(planes.depth.size, _FIRST_STEP)
    before = static = spare_strength(kh)
    for _ in range(_MOST_STEPS):
        kh = kh + step
        spare = spare_strength(kh)
        is_moving = (np.abs(step) > _CLOSE_ENOUGH) & (spare != before)
        step, before = np.where(is_moving, step * spare / np.where(is_moving, before - spare, 1.0), 0.0), spare
        if not (np.abs(step) > _CLOSE_ENOUGH).any():
            break
    return np.where(static <= 0, -1.0, np.minimum(kh + step, _HIGHEST_YIELD))


@dataclass(frozen=True, eq=False)
class DisplacementMap:
    regression: Regression

    def __call__(self, planes: Planes, shaking: Layers) -> Layers:
        for declared in (each for each in SHAKING_FIELDS if each.name in shaking):
            declared.check_raster(shaking[declared.name])
        found = yield_coefficient(planes)
        ky = np.where(found < 0, np.nan, found)
        estimate = self.regression.estimate(ky, shaking)
        reason = np.where(np.isfinite(ky) & np.isnan(estimate.median), gaps.NO_DATA, planes.reasons(found))
        return {
            "yield": ky,
            **estimate._asdict(),
            "reason": np.where(found < 0, gaps.UNSTABLE, reason),
            "stretched": self.regression.is_stretched(ky, estimate.median),
        }
