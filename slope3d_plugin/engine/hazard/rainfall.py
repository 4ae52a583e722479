"""The infinite slope in a storm: the least FS over depth, and when each cell first fails."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Callable, NamedTuple

import numpy as np

from ..errors import sure
from ..geometry.arrays import Array
from ..groundwater.infiltration import Infiltration
from ..groundwater.storm import Storm
from ..progress import checkpoint
from ..site.description import PARALLEL
from ..site.soil_profiles import SoilProfiles
from ..studies.change import Change, changed_landscape
from ..studies.probability import Draws
from .chance import failing_share
from .cover import Layers
from .infinite_slope import Planes
from .soaking import soaking_of

_LEAST_FLOW = 1e-6  # of β, where the steady infiltration is all that the soil can take
_THINNEST = 1e-3  # m
_HALVINGS = 12  # of the rise in head, to find that at which a plane fails


class Wetted(NamedTuple):
    """Cells before the rain. `flow` is β = cos²s − I0/Ks, the steady pressure head for each metre below the water.

    A rise is by cell and depth, at even depths from the ground to the base, and is over the soil's depth.
    """

    planes: Planes
    flow: Array

    def take(self, cells: Array) -> Wetted:
        return Wetted(self.planes.take(cells), self.flow[cells])

    @property
    def first_water(self) -> Array:
        soil = self.planes.soil
        return soil.ground - self.planes.depth if soil.water is None else soil.water

    def water(self, rise: Array) -> Array:
        """The table whose steady flow has the head that one depth has. So the head is at most β·Z."""
        ground, first = self.planes.soil.ground, self.first_water
        return np.maximum(np.minimum(first + rise * self.planes.depth / self.flow, ground), first)

    def heads(self, rise: Array) -> Array:
        """Total heads (m), by depth and cell."""
        ground, shares = self.planes.soil.ground, np.linspace(0, 1, rise.shape[1])[:, None]
        z, water = ground - shares * self.planes.depth, self.water(rise.T)
        return z + np.maximum(water - ground, 0) + self.flow * (np.minimum(water, ground) - z)

    def levels(self, rise: Array) -> Iterator[tuple[Array, Array]]:
        """The depth of each plane that is tried, and the rise there: at each step, and on each contact."""
        soil, depth, steps = self.planes.soil, self.planes.depth, rise.shape[1] - 1
        for number in range(steps, 0, -1):
            yield depth * (number / steps), rise[:, number]
        for level in soil.boundaries:
            below = soil.ground - level
            below = np.where((below > _THINNEST) & (below < depth), below, depth)
            place, every = np.nan_to_num(below / np.maximum(depth, _THINNEST)) * steps, np.arange(depth.size)
            first = np.minimum(place.astype(np.intp), steps - 1)
            yield below, rise[every, first] * (first + 1 - place) + rise[every, first + 1] * (place - first)

    def fs(self, depth: Array, rise: Array) -> Array:
        soil = replace(self.planes.soil, water=self.water(rise), flow=self.flow)
        return Planes(soil, self.planes.slopes, depth).fs()

    def least(self, rise: Array) -> tuple[Array, Array]:
        """FS, and the depth that has it."""
        least, where = np.full((2, self.flow.size), np.nan)
        for depth, own in self.levels(rise):
            fs = self.fs(depth, own)
            where, least = np.where((fs < least) | np.isnan(least), depth, where), np.fmin(fs, least)
        return least, np.where(np.isfinite(least), where, np.nan)

    def failing_rise(self, depth: Array, peak: Array) -> Array:
        """The rise at which each plane fails: infinite if it holds at its `peak`, and 0 if it never held."""
        low, high = np.zeros_like(peak), peak
        for _ in range(_HALVINGS):
            middle = 0.5 * (low + high)
            fails = self.fs(depth, middle) < 1
            low, high = np.where(fails, low, middle), np.where(fails, middle, high)
        return np.where(self.fs(depth, 0 * peak) < 1, 0.0, np.where(self.fs(depth, peak) < 1, high, np.inf))


@dataclass(frozen=True, eq=False)
class RainMap:
    """At `time` (h), or else when each depth is wettest. The flags ask for the layers `time` and `heads`."""

    storm: Storm
    base: str
    steps: int
    time: float | None = None
    with_times: bool = False
    with_heads: bool = False
    draws: Draws | None = None

    def __call__(self, planes: Planes, others: Layers) -> Layers:
        wetted, infiltration = self._before(planes, others)
        peak = self._peak(infiltration) if self.time is None or self.with_times else None
        rise = infiltration.rise(self.time) if self.time is not None else sure(peak)
        fs, depth = wetted.least(rise)
        found = {"fs": fs, "depth": depth, "reason": wetted.planes.reasons(fs)}
        if peak is not None and self.with_times:
            found["time"] = self._first_failure(wetted, infiltration, peak)
        if self.with_heads:
            found |= {"heads": wetted.heads(rise), "ground": wetted.planes.soil.ground, "thickness": planes.depth}
        if self.draws is not None:
            found["probability"] = failing_share(self.draws, fs.size, lambda cells: _varied(wetted, rise, cells))
        return found

    def _before(self, planes: Planes, others: Layers) -> tuple[Wetted, Infiltration]:
        permeability, diffusivity, steady = soaking_of(planes.soil, others)
        cosine_squared = 1 / (1 + planes.slopes.fall**2)
        pace = diffusivity / cosine_squared / np.maximum(planes.depth, _THINNEST) ** 2
        flow = np.maximum(cosine_squared - steady / permeability, _LEAST_FLOW)
        known = np.isfinite(pace + flow)
        soil = _flowing(planes.soil, known)
        # A cell without a result takes the values of another, so that it does not widen the tables.
        usable = known & (planes.depth > 0)
        pace, permeability = (
            np.where(usable, each, each[usable][0] if usable.any() else 1.0)
            for each in np.broadcast_arrays(pace, permeability)
        )
        return Wetted(planes._replace(soil=soil), flow), Infiltration(
            self.storm, self.base, self.steps, pace, permeability
        )

    def _times(self, infiltration: Infiltration) -> Iterator[float]:
        for hours in self.storm.times(self.time).tolist():
            checkpoint()
            yield hours
            if infiltration.has_peaked(hours):
                return

    def _peak(self, infiltration: Infiltration) -> Array:
        return reduce(np.maximum, map(infiltration.rise, self._times(infiltration)))

    def _first_failure(self, wetted: Wetted, infiltration: Infiltration, peak: Array) -> Array:
        """In hours; NaN for a cell that holds."""
        found, cells = np.full(wetted.flow.size, np.nan), np.flatnonzero(wetted.least(peak)[0] < 1)
        if not cells.size:
            return found
        failing = wetted.take(cells)
        needed = np.array([failing.failing_rise(*each) for each in failing.levels(peak[cells])])
        first, before, earlier = np.where((needed == 0).any(axis=0), 0.0, np.inf), np.zeros_like(needed), 0.0
        for hours in self._times(infiltration):
            now = np.array([own for _, own in failing.levels(infiltration.rise(hours, cells))])
            level, cell = np.nonzero((now >= needed) & (before < needed))
            share = (needed - before)[level, cell] / (now - before)[level, cell]
            np.minimum.at(first, cell, earlier + share * (hours - earlier))
            before, earlier = now, hours
        found[cells] = first
        return found


def _flowing(soil: SoilProfiles, known: Array) -> SoilProfiles:
    """The storm gives all the pore pressure, as that of a water table that flows."""
    strata = tuple(replace(each, values={**each.values, "water": np.zeros((), np.int16)}) for each in soil.strata)
    site = replace(soil.site, water_flow=PARALLEL)
    return replace(soil, site=site, ground=np.where(known, soil.ground, np.nan), strata=strata, heads=None)


def _varied(wetted: Wetted, rise: Array, cells: Array) -> Callable[[Sequence[Change]], Array]:
    some, rise = wetted.take(cells), rise[cells]
    soil = replace(some.planes.soil, water=some.first_water)

    def fs(changes: Sequence[Change]) -> Array:
        return some._replace(planes=some.planes._replace(soil=changed_landscape(soil, changes))).least(rise)[0]

    return fs
