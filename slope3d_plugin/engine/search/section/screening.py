"""The FS of many trial circles at once.

A trial is a row of three numbers: the stations at which it enters and leaves the ground, and half the angle that its
arc subtends.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Callable

import numpy as np

from ...body.trial_columns import TrialColumns
from ...body.trial_supports import CellBases, TrialForces
from ...geometry.arrays import Array, clipped
from ...geometry.shares import negative_share_of_parabola
from ...methods import METHODS
from ...methods.batch import Batch, Pulled, Push
from ...methods.running import solve_stages
from ...site.contacts import SlipContacts
from ...site.strength.bedding import Normal
from .transect import Located, Transect
from .trial_lines import TrialLines

FLATTEST_ARC = np.radians(3.0)  # a flatter half angle is the infinite slope's plane
_STEEPEST_END = np.radians(89.5)  # beyond the vertical, an arc would overhang
# In steps of the transect: a smaller circle is not resolved by them.
SHORTEST_CHORD, SHALLOWEST = 20, 4
_CRACK_PROBES, _LEAST_ARC = 24, 1e-3
_TIP = 0.004  # of the half angle: about a slice of the ordinary path
_ON_FLOOR = 0.01  # steps: rounding must not put an arc that ends on the floor below it


@dataclass(frozen=True, eq=False)
class Screen:
    """The rules by which a search judges circles. `method` has a batched form."""

    transect: Transect
    method: str
    least_depth: float = 0.0

    def fs(self, trials: Array, slices: int) -> Array:
        """Infinite for a trial that is not admissible."""
        fs, possible = np.full(len(trials), np.inf), self._possible(trials)
        if possible.any():
            cut = _Slices(self.transect, trials[possible], _turns(slices, has_tips=self.method == "spencer"))
            fs[possible] = np.where(
                self._fits(cut) & cut.reaches_crack, solve_stages(self._batches(cut), self.method).fs, np.inf
            )
        return fs

    def _possible(self, trials: Array) -> Array:
        """The trials that are arcs on the section, neither too small nor overhanging."""
        transect, (entry, leave, half) = self.transect, trials.T
        possible = (entry >= 0) & (leave <= transect.length) & (leave - entry > SHORTEST_CHORD * transect.step)
        possible &= half >= FLATTEST_ARC
        possible[possible] = np.abs(transect.arcs(trials[possible]).dip) + half[possible] < _STEEPEST_END
        return possible

    def _fits(self, cut: _Slices) -> Array:
        """The arcs that stay below the ground and above any floor, and are deep enough."""
        transect, depth = self.transect, cut.soil.ground - cut.base
        fits = depth.min(axis=1) > -transect.step
        fits &= depth.max(axis=1) >= max(self.least_depth, SHALLOWEST * transect.step)
        if transect.bottom is not None:
            fits &= ~cut.share_below(transect.bottom - _ON_FLOOR * transect.step).any(axis=1)
        return fits

    def _batches(self, cut: _Slices) -> list[Batch]:
        transect = self.transect
        # Each slice is weighed by its share in each stratum, so a search gains nothing from where the slices fall.
        below = [cut.share_below(bottom) for bottom in transect.contacts]
        tan_alpha = cut.sine / cut.cosine
        normal = Normal(*np.multiply.outer(-transect.direction, tan_alpha)) if transect.site.has_bedding else None
        columns = TrialColumns(SlipContacts(None, below).sheared(cut.soil, cut.base, normal), cut.width, 1 / cut.cosine)
        foot = cut.edge_base[:, :1] if transect.site.crack_depth else cut.base[:, :1]
        forces = None
        if transect.site.supports:
            lines = TrialLines(transect, cut.edges, cut.edge_base, CellBases.of(columns, tan_alpha))
            forces = lines.forces(independent=METHODS[self.method].independent)
        return [
            section_batch(transect, each, tan_alpha, cut.edges, foot, cut.z, forces) for each in columns.in_stages()
        ]


def section_batch(
    transect: Transect,
    columns: TrialColumns,
    tan_alpha: Array,
    edges: Array,
    crack_foot: Array,
    centre_z: Array | None = None,
    forces: Sequence[TrialForces | None] | None = None,
    of_slices: Callable[[Array], Array] = lambda values: values,
) -> Batch:
    """Trials with their ponds, loads, cracks and supports. `of_slices` gives each column its slice's value."""
    width, in_crack = np.diff(edges), None
    down = along = None
    if columns.pond.any():
        down, along = columns.pond, columns.pond * of_slices(np.diff(transect.ground_at(edges)) / width)
    if transect.carried is not None:
        summed_to = transect.located(edges - 0.5 * transect.step)
        loads = [of_slices(np.diff(summed_to.on(each)) / width) for each in transect.carried]
        down, along = loads if down is None or along is None else (down + loads[0], along + loads[1])
        columns.carry(loads[0])
    if transect.site.crack_depth:
        soil = transect.soil_at(edges[:, :1])
        in_crack = Push(*columns.push_on_crack(soil, np.minimum(crack_foot, soil.ground), np.ones(())))
    station = of_slices(edges[:, :-1] + 0.5 * width)
    pulled = None if forces is None else Pulled.of(forces, columns, station)
    return Batch(columns, tan_alpha, centre_z, down, along, pulled, in_crack, station)


@cache
def _turns(slices: int, *, has_tips: bool) -> Array:
    """The edges of the slices, from 1 at the head to −1 at the toe. Spencer's root may depend on an arc's very ends."""
    edges = np.linspace(1, -1, slices + 1)
    return np.insert(edges, [1, slices], [1 - _TIP, _TIP - 1]) if has_tips else edges


class _Slices:
    """Arrays of trials by slices. Slices span equal angles, so they are narrow where an arc is steep."""

    def __init__(self, transect: Transect, trials: Array, turns: Array) -> None:
        arcs, half, self.reaches_crack = transect.arcs(trials), trials[:, 2:], np.asarray(True)
        self.station, self.z, self.radius, dip = (each[:, None] for each in arcs)
        if transect.site.crack_depth:
            crack = transect.cracks(arcs, trials[:, 0], trials[:, 1], _CRACK_PROBES)
            head, toe = np.arcsin(clipped((self.station - crack.station[:, None]) / self.radius, -1, 1)), dip - half
            head = np.maximum(head, toe + _LEAST_ARC)
            dip, half, self.reaches_crack = 0.5 * (head + toe), 0.5 * (head - toe), crack.is_deep
        self._edge_alpha = dip + half * turns
        self.edges = self.station - self.radius * np.sin(self._edge_alpha)
        self.width = np.diff(self.edges, axis=1)
        alpha = dip + half * (0.5 * (turns[1:] + turns[:-1]))
        self.sine, self.cosine = np.sin(alpha), np.cos(alpha)
        self.base = self.z - self.radius * self.cosine
        self.transect, self.middles = transect, self.station - self.radius * self.sine
        self.soil = transect.soil_at(self.middles)

    @cached_property
    def edge_base(self) -> Array:
        return self.z - self.radius * np.cos(self._edge_alpha)

    @cached_property
    def _located(self) -> tuple[Located, Located]:
        return self.transect.located(self.edges), self.transect.located(self.middles)

    def share_below(self, levels: Array) -> Array:
        """The share of each slice's base that lies below a surface, which is given at the transect's stations."""
        at_edges, at_middles = self.edge_base - self._located[0].on(levels), self.base - self._located[1].on(levels)
        return negative_share_of_parabola(at_edges[:, :-1], at_middles, at_edges[:, 1:])
