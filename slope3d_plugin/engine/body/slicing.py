"""Where the slices of sections begin and end, so that FS hardly depends on how many there are.

Slices are narrow where the slip surface or the ground turns, and so close in on each kink. They break wherever the
base enters another soil or the water, and at the edges of loads. A place on the sections is one number: twice the
number of its run, plus the share of the way along that run.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Callable, NamedTuple

import numpy as np

from ..geometry.arrays import TINY, Array, expand
from ..geometry.polygons import crossing_stations, edges
from ..site.contacts import SlipContacts, followed_contacts
from ..site.loads import Load
from ..site.soil_profiles import SoilProfiles

# Close probes find the turns and the changes. There are fewer on each of very many sections.
_PROBES, _FEWEST_PROBES, _MOST_PROBES = 80_000, 100, 1000
_REFINEMENT = np.linspace(0, 1, 17)  # between two probes that differ
# A right angle of turning, or any more, earns this many slices for each one that the length does.
_FOR_TURNING, _FULL_TURNING = 0.6, math.pi / 2
_GROUND_TURNING = 0.5  # a kink of the ground changes only the weight, and so counts for less
# Properties that vary from place to place break a slice where they pass one of these steps, as ratios.
_STRENGTH_STEP, _WEIGHT_STEP = 1.15, 1.03
_UNDER_FORCE = 5e-4  # of a run: half the width of the slice that carries a line or point load
_NARROWEST = 1e-5  # of a run


class Probed(NamedTuple):
    """The slip surface's elevation and its rise along a section, and the site there."""

    z: Array
    rise: Array
    soil: SoilProfiles


class Slices(NamedTuple):
    """`followed` says, as contacts by slices, how near each slice's section runs along each contact."""

    run: Array
    station: Array
    length: Array
    followed: Array


class Slicer:
    """`runs` has rows of section, first station and last station. `probe` takes sections and stations."""

    def __init__(self, runs: Array, probe: Callable[[Array, Array], Probed], *, may_follow: bool = True) -> None:
        self.runs, self.probe = runs, probe
        self.section, self.length = runs[:, 0].astype(np.intp), runs[:, 2] - runs[:, 1]
        sections = np.unique(self.section).size
        probes = np.clip(_PROBES // sections, _FEWEST_PROBES, _MOST_PROBES)
        self.counts = np.maximum(np.rint(probes * self._of_section(self.length)), 2).astype(np.intp)
        self.run, number = expand(self.counts)
        self.places = 2 * self.run + (number + 0.5) / self.counts[self.run]
        self.width, self.found = (self.length / self.counts)[self.run], self._probed(self.places)
        followed = followed_contacts(self.found.soil, self.found.z, self.width, self.section[self.run])
        self.followed = followed[:, np.cumsum(self.counts) - 1] * may_follow  # boundaries by runs

    def slices(self, count: int, load_edges: Array) -> Slices:
        """About `count` for each section. `load_edges` are places at which slices must break."""
        regular = self._regular_edges(count)
        breaks = np.concatenate([self._changes(), load_edges])
        # Each break takes the place of the edge nearest to it, so that no sliver is left between the two.
        nearest = np.rint(np.interp(breaks, regular, np.arange(regular.size))).astype(np.intp)
        edges = np.union1d(np.delete(regular, nearest[regular[nearest] % 1 > 0]), breaks)
        edges = _thinned(edges)
        starts = np.flatnonzero(edges[:-1] % 2 < 1)
        run, station = self._stations(0.5 * (edges[starts] + edges[starts + 1]))
        return Slices(run, station, np.diff(edges)[starts] * self.length[run], self.followed[:, run])

    def load_edges(self, loads: Sequence[Load], origin: Array, direction: Array) -> Array:
        """The places at which each run meets the edge of a pressure, and to either side of each force."""
        found = [np.zeros(0)]
        for outlines, offsets in _load_outlines(loads):
            for run, (section, (_, first, _), length) in enumerate(zip(self.section, self.runs, self.length)):
                shares = (crossing_stations(*outlines, origin[section], direction[section]) - first) / length
                shares = np.add.outer(shares, offsets).ravel()
                found.append(2 * run + shares[(shares > _UNDER_FORCE) & (shares < 1 - _UNDER_FORCE)])
        return np.concatenate(found)

    def _of_section(self, amounts: Array) -> Array:
        """Each run's share of its section's amount."""
        return amounts / np.bincount(self.section, amounts)[self.section]

    def _stations(self, places: Array) -> tuple[Array, Array]:
        run = (places // 2).astype(np.intp)
        return run, self.runs[run, 1] + (places - 2 * run) * self.length[run]

    def _probed(self, places: Array) -> Probed:
        run, station = self._stations(places)
        return self.probe(self.section[run], station)

    def _regular_edges(self, count: int) -> Array:
        """Edges between which each slice has the same sum of length and turning, the ends of the runs included."""
        section, joined = self.section[self.run], np.diff(self.run) == 0
        ground_rise = np.diff(self.found.soil.ground) / self.width[1:]
        ground_turning = _turning(np.where(joined, ground_rise, np.nan))
        turning = np.pad(_GROUND_TURNING * ground_turning, 1)
        slip_turning = np.pad(_turning(self.found.rise) * joined, 1)
        turning += 0.5 * (slip_turning[1:] + slip_turning[:-1])
        need = self.width / np.bincount(section, self.width)[section]
        need += _FOR_TURNING * turning / np.maximum(np.bincount(section, turning), _FULL_TURNING)[section]

        by_run = np.bincount(self.run, need)
        counts = np.maximum(np.rint(count * self._of_section(by_run)), 1).astype(np.intp)
        run, number = expand(counts + 1)
        wanted = (np.cumsum(by_run) - by_run)[run] + number / counts[run] * by_run[run]
        probes_before = np.interp(wanted, np.append(0.0, np.cumsum(need)), np.arange(need.size + 1))
        share = (probes_before - (np.cumsum(self.counts) - self.counts)[run]) / self.counts[run]
        return 2 * run + np.where(number == 0, 0.0, np.where(number == counts[run], 1.0, share))

    def _changes(self) -> Array:
        """The places at which the base, or the column above it, passes into something else."""
        kinds = self._kinds(self.places, self.found)
        before = np.flatnonzero((kinds[:, 1:] != kinds[:, :-1]).any(axis=0) & (np.diff(self.run) == 0))
        if not before.size:
            return np.zeros(0)
        closer = self.places[before, None] + np.diff(self.places)[before, None] * _REFINEMENT
        kinds = self._kinds(closer.ravel(), self._probed(closer.ravel())).reshape(-1, *closer.shape)
        return 0.5 * (closer[:, 1:] + closer[:, :-1])[(kinds[..., 1:] != kinds[..., :-1]).any(axis=0)]

    def _kinds(self, places: Array, probed: Probed) -> Array:
        """Rows of whole numbers, which differ between places that should not share a slice."""
        z, _, soil = probed
        kinds = [np.zeros(z.size), *(level > each for level in soil.water_levels for each in (z, soil.ground))]
        if soil.varies:
            contacts = SlipContacts.following(soil, z, self.followed[:, (places // 2).astype(np.intp)])
            sheared = contacts.sheared(soil, z, None)
            mean_weight = sheared.overburden / np.maximum(soil.ground - z, TINY)
            kinds += [sheared.stratum, sheared.material, _steps(mean_weight, _WEIGHT_STEP)]
            kinds += [_steps(each, _STRENGTH_STEP) for each in sheared.slip_strength().line]
            kinds += [] if contacts.on_weak is None else [contacts.on_weak]
        return np.array(np.broadcast_arrays(*kinds), dtype=float)


def _thinned(edges: Array) -> Array:
    """Without slivers. A crowd of edges at a sharp kink is only thinned, or one wide slice would hold the kink."""
    apart = np.diff(edges, prepend=-1.0) > _NARROWEST
    crowded = np.diff(np.floor(edges / _NARROWEST), prepend=-1.0) > 0
    crowded[2:] &= ~apart[1:-1]
    return edges[apart | crowded | (edges % 1 == 0)]


def _turning(rise: Array) -> Array:
    """The angle between each slope and the next."""
    return np.nan_to_num(np.abs(np.diff(np.arctan(rise))))


def _steps(values: Array, ratio: float) -> Array:
    # The offset keeps a round value, which rounding may leave on either side, off the edge of a step.
    return np.floor(np.log(np.fmax(values, TINY)) / math.log(ratio) + 0.37)


def _load_outlines(loads: Sequence[Load]) -> Iterator[tuple[tuple[Array, Array], Array]]:
    """The segments of the pressures and of the lines, each with the offsets at which slices break around them."""
    for kind, offsets in (("polygon", [0.0]), ("line", [-_UNDER_FORCE, _UNDER_FORCE])):
        shapes = [shape[:, :2] for load in loads if load.kind == kind for shape in load.shapes]
        if shapes:
            yield edges(shapes), np.array(offsets)
