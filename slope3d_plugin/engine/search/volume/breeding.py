"""New trials from good ones: each is moved over its parent's ground, and changed in depth, size and width."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array
from .connected import reached_lines
from .covering import Cells
from .shapes import FLATTEST, FULLEST, NARROWEST, WIDEST, cap_sphere
from .trials import F32, Trials, first_and_last

# How much each quantity changes for one unit of the step, which is the shift as a share of the reach. Size may change
# most, because FS depends on it least.
_BULGE_RATE, _VOLUME_RATE, _ASPECT_RATE, _TURN_RATE = 1.2, 2.5, 1.5, 0.5
_VOLUME_INSET = 1.015  # keeps a volume this far within its band, so that few need mending
_THINNEST = 1e-3  # of the radius: the depth taken for a cap whose anchor has left it
_LEAST_UPWARD = 0.2  # of a unit normal: on a cliff, a shift in plan is not followed all the way down
_DOWNHILL_PULL = 0.5  # how strongly an ellipsoid is turned toward the fall of its ground
_FARTHEST, _FARTHEST_BACK = 0.5, 0.1  # of its reach, that a trial moves to meet a target
_SHORT_OF_CENTRE = 0.6  # of the way from a target's centre to its side
_WINDOW_ROOM = 0.9  # of the step, added to a window for the ground's being other than its parent's


class Changes(NamedTuple):
    """Normal random numbers, one for each trial, whose deviation is the step."""

    east: Array
    south: Array
    bulge: Array
    volume: Array
    aspect: Array
    turn: Array


@dataclass(frozen=True, eq=False)
class Breeder:
    """With `stretch`, offspring are ellipsoids; without, they keep their parents' aspect."""

    random: np.random.Generator
    volumes: tuple[float, float]
    stretch: bool

    def offspring(self, parents: Trials, step: float) -> Trials:
        """One for each parent."""
        change = Changes(*(self.random.standard_normal((len(Changes._fields), len(parents))) * step))
        normal, reach, bulge = _as_caps(parents)
        aspect, heading = parents.aspect, parents.heading
        if self.stretch:
            aspect = np.clip(aspect * np.exp(_ASPECT_RATE * change.aspect), NARROWEST, WIDEST)
            heading = _turned(heading, normal, change.turn)
        new_bulge = np.clip(bulge * np.exp(_BULGE_RATE * change.bulge), np.minimum(FLATTEST, bulge), FULLEST)
        volume = self._in_band(parents.volume * np.exp(_VOLUME_RATE * change.volume))
        # A shallow cap's volume is in proportion to aspect·reach²·depth. On a floor its depth counts for less.
        free = (1 - parents.floored) / (1 + parents.floored)
        swell = (volume / parents.volume * parents.aspect / aspect * (bulge / new_bulge) ** free) ** (1 / (2 + free))
        shift = np.column_stack([change.east, change.south]) * reach[:, None]
        anchor = _moved_in_plane(parents.anchor, normal, shift)
        centre, radius = cap_sphere(anchor, normal, reach * swell, new_bulge)
        growth = swell * np.maximum(aspect / parents.aspect, 1) * (1 + _WINDOW_ROOM * step)
        return Trials.new(centre, radius, aspect, heading, anchor, _windows(parents, shift, growth))

    def _in_band(self, volume: Array) -> Array:
        low, high = self.volumes
        inset = min(_VOLUME_INSET, math.sqrt(high / low))
        return np.clip(volume, low * inset, high / inset)


def reaching(trials: Trials, targets: Cells) -> Trials:
    """Each trial moved over its ground, until it just covers its own target."""
    normal, reach, _ = _as_caps(trials)
    sides = targets.sides_toward(np.arange(len(trials)), trials.anchor[:, 0], trials.anchor[:, 1])
    centre, (first, second) = np.column_stack([targets.x, targets.y, targets.z]), map(np.column_stack, sides)
    is_first = np.square(first - trials.centre).sum(axis=1) < np.square(second - trials.centre).sum(axis=1)
    place = centre + _SHORT_OF_CENTRE * (np.where(is_first[:, None], first, second) - centre)
    toward = _moved_in_plane(np.zeros(3), normal, _unit(place[:, :2] - trials.anchor[:, :2] + 1e-6))
    apart = place - trials.centre

    def square(offset: Array) -> Array:
        return trials.plan_distance(offset[:, 0], offset[:, 1]) + offset[:, 2] ** 2

    # The target's squared distance is a parabola in the length of the move.
    bend, along = square(toward), 0.25 * (square(apart + toward) - square(apart - toward))
    length = (along - np.sqrt(np.maximum(along**2 - bend * (square(apart) - trials.radius**2), 0))) / bend
    move = (toward * np.clip(length, -_FARTHEST_BACK * reach, _FARTHEST * reach)[:, None]).astype(F32)
    window = trials.window + np.tile(move[:, :2], 2)
    return replace(trials, centre=trials.centre + move, anchor=trials.anchor + move, window=window)


def _as_caps(trials: Trials) -> tuple[Array, Array, Array]:
    """The normal, reach and bulge of each trial, as a cap below a plane through its anchor."""
    axis = (trials.centre - trials.anchor).astype(float)
    distance = np.linalg.norm(axis, axis=1)
    depth = np.maximum(trials.radius - distance, _THINNEST * trials.radius)
    reach = np.sqrt(depth * (2 * trials.radius - depth))
    return axis / distance[:, None], reach, depth / reach


def _moved_in_plane(anchor: Array, normal: Array, shift: Array) -> Array:
    rise = -(shift * normal[:, :2]).sum(axis=1) / np.maximum(normal[:, 2], _LEAST_UPWARD)
    return anchor + np.column_stack([shift, rise])


def _turned(heading: Array, normal: Array, turn: Array) -> Array:
    """The weight drives a body from its own middle toward its centre of rotation, so headings lean that way."""
    # On level ground the normal has no direction, and the heading decides.
    downhill = _unit(normal[:, :2] + 1e-6 * heading)
    sideways = heading[:, ::-1] * [1, -1]
    return _unit(heading + _DOWNHILL_PULL * downhill + _TURN_RATE * turn[:, None] * sideways)


def _unit(vectors: Array) -> Array:
    return vectors / np.hypot(*vectors.T)[:, None]


def _windows(parents: Trials, shift: Array, growth: Array) -> Array:
    """The box around each parent's body, with a spacing to spare, shifted and grown."""
    start = parents.window[:, :2]
    spacing = (parents.window[:, 2:] - start) / (parents.mask.shape[1] - 1)
    cols, rows = map(first_and_last, reached_lines(parents.mask)[::-1])
    first, last = (np.column_stack(ends) for ends in zip(cols, rows))
    middle = start + 0.5 * (first + last) * spacing + shift
    half = (0.5 * (last - first) + 1) * spacing * growth[:, None]
    return np.hstack([middle - half, middle + half])
