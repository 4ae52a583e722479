"""How well a map ranks mapped slides above stable ground: its ROC curve, beside that of the slope angle."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import InputError, require
from ..geometry.arrays import Array
from ..geometry.fields import Surface, on_grid
from ..geometry.grid import Grid
from ..geometry.polygons import Rings, contains
from ..limits import SLIDE_CELLS, check_count
from ..places import percent
from ..progress import stage, steps
from .infinite_slope import with_gradient
from .inventory import Inventory

_BLOCK = 512
_FEW_SLIDES, _NOTABLE = 20, 0.05
_DEVIATIONS = 1.96  # to each side, for 95 %


class Curve(NamedTuple):
    """At each `hazard` that a slide has, from the worst: its slides, and the stable places above and at it."""

    hazard: Array
    slides: Array
    stable_above: Array
    stable_at: Array
    stable: int

    @property
    def auc(self) -> float:
        """The chance that a slide ranks above a stable place. A tie counts half."""
        outranked = self.stable - self.stable_above - 0.5 * self.stable_at
        return float(np.sum(self.slides * outranked) / (float(self.slides.sum()) * self.stable))

    @property
    def points(self) -> tuple[Array, Array]:
        """The shares of stable places and of slides that are flagged, down to each hazard."""
        return (self.stable_above + self.stable_at) / self.stable, np.cumsum(self.slides) / self.slides.sum()

    @property
    def line(self) -> tuple[Array, Array]:
        """The whole curve, whose area is the AUC."""
        false, true = self.points
        before = self.stable_above / self.stable, true - self.slides / self.slides.sum()
        x, y = (np.concatenate([[0], np.column_stack(each).ravel(), [1]]) for each in zip(before, (false, true)))
        return x, y

    def error(self, slides: int) -> float:
        """Half the 95 % interval of the AUC, after Hanley and McNeil, for so many separate slides."""
        area, stable = self.auc, self.stable
        among_slides, among_stable = area / (2 - area) - area**2, 2 * area**2 / (1 + area) - area**2
        spread = area * (1 - area) + (slides - 1) * among_slides + (stable - 1) * among_stable
        return _DEVIATIONS * math.sqrt(max(spread, 0.0) / (slides * stable))


class Score(NamedTuple):
    """`separate` slides lie on the map, and a share `unmapped` of their ground has no value in it."""

    map: Curve
    slope: Curve
    separate: int
    unmapped: float

    def warnings(self) -> Iterator[str]:
        error = self.map.error(self.separate)
        if self.map.auc < 0.5 - error:
            yield "MAP ranks the slides as safer than other ground. If that is not so, change HAZARD."
        elif self.map.auc <= self.slope.auc:
            yield "MAP does no better than the slope angle alone."
        if self.separate < _FEW_SLIDES:
            yield f"The separate slides number only {self.separate}, so an AUC is uncertain by about {error:.2f}."
        if self.unmapped > _NOTABLE:
            yield (
                f"MAP has no value on {percent(self.unmapped)} of the slides' ground. That is left out of both scores."
            )


@dataclass(frozen=True, eq=False)
class Scoring:
    """A map's `values` times `sign` rise with the hazard. Both it and the slope are scored on the same cells."""

    values: Surface
    sign: float
    ground: Surface
    inventory: Inventory
    grid: Grid
    area: Rings | None = None

    def _blocks(self) -> Iterator[tuple[Array, Array, Array]]:
        """Rows of the two hazards; and how often each cell within the area counts as a slide, and as stable."""
        for _, _, block in steps(list(self.grid.blocks(_BLOCK))):
            slope = slope_angle(self.ground, block)
            wanted = np.isfinite(slope) & (self.area is None or contains(self.area, *block.centres()))
            slides, stable = self.inventory.on(block)
            yield np.array([self.sign * on_grid(self.values, block), slope]), slides * wanted, stable * wanted

    def score(self) -> Score:
        """One pass gathers the slides, and a second ranks the rest among them, so no whole map is held."""
        with stage(0.0, 0.5):
            of_slides, separate, unmapped = self._slides()
        ranked = [np.unique(each, return_counts=True) for each in of_slides]
        counts = [np.zeros(2 * levels.size + 1, np.int64) for levels, _ in ranked]
        with stage(0.5, 1.0):
            for hazards, _, stable in self._blocks():
                kept = (stable > 0) & np.isfinite(hazards[0])
                for (levels, _), total, values in zip(ranked, counts, hazards[:, kept]):
                    # Odd places are at a slide's level, and even ones between two.
                    place = np.searchsorted(levels, values) + np.searchsorted(levels, values, side="right")
                    total += np.bincount(place, stable[kept], total.size).astype(np.int64)
        if not counts[0].any():
            raise InputError("No stable ground has a value in MAP. Enlarge AREA, or check INVENTORY.")
        by_map, by_slope = (_curve(levels, slides, total) for (levels, slides), total in zip(ranked, counts))
        return Score(by_map, by_slope, separate, unmapped)

    def _slides(self) -> tuple[Array, int, float]:
        found, separate, every = [], 0, 0
        for hazards, slides, _ in self._blocks():
            kept, every = (slides > 0) & np.isfinite(hazards[0]), every + int(slides.sum())
            check_count("INVENTORY", every, SLIDE_CELLS, "cells of slides")
            found.append(np.repeat(hazards[:, kept], slides[kept], axis=1))
            separate += require("scipy.ndimage").label(kept, np.ones((3, 3)))[1]
        if not separate:
            raise InputError(
                "No slide of INVENTORY lies where MAP and DEM have values, within any AREA. Check their places and CRS."
            )
        hazards = np.hstack(found)
        return hazards, separate, 1 - hazards.shape[1] / every


def slope_angle(ground: Surface, grid: Grid) -> Array:
    """In degrees, from each cell's eight neighbours after Horn (1981), as QGIS takes it."""
    wider = grid.window(-1, -1, grid.rows + 2, grid.cols + 2)
    east, north = with_gradient(ground, wider)[1].reshape(2, *wider.shape)
    rises = []
    for rise in (east, north.T):
        own, beside = rise[1:-1, 1:-1], (rise[:-2, 1:-1], rise[2:, 1:-1])
        rises.append(0.5 * own + 0.25 * sum(np.where(np.isnan(each), own, each) for each in beside))
    return np.degrees(np.arctan(np.hypot(rises[0], rises[1].T)))


def _curve(levels: Array, slides: Array, stable: Array) -> Curve:
    from_worst = np.cumsum(stable[::-1])
    return Curve(levels[::-1], slides[::-1], from_worst[:-1:2], stable[::-1][1::2], int(from_worst[-1]))
