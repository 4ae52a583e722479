"""The first trial circles: chords of all sizes, each with arcs of several depths."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...geometry.arrays import Array
from ...site.soil_at import SoilAt
from .screening import FLATTEST_ARC
from .transect import Transect

# From nearly the whole section down to a sixtieth of it.
_CHORDS = 0.98 / 1.5 ** np.arange(11)
_SHIFTS_PER_CHORD = 4
_HALF_ANGLES = np.radians([10, 25, 42, 60])
_SKIN = 1.05 * FLATTEST_ARC  # without cohesion the minimum is as flat as a circle may be
# The least fall of a chord over its length. A load or an earthquake can drive a body slightly uphill.
_LEAST_FALL, _LEAST_FALL_IF_PUSHED = 0.01, -0.05
_MOST_CONTACTS = 12  # each adds as many seeds as one half angle does
_ALONG_CHORD = np.linspace(0.02, 0.98, 48)  # where a boundary is looked at; at the very ends every arc meets the ground
# On a face, the exit must be given to within a few steps, which no descent would find.
_MOST_FACES = 12
_UP_THE_FACE = (0.0, 0.33, 0.67)
_BEHIND_FACE = 0.25 * 1.5 ** np.arange(8)  # entries, in heights of the face above the exit
_JUST_ABOVE = 0.998  # of the half angle, so that an arc does not dip into the boundary between those places


def circle_seeds(transect: Transect, stations: int) -> Array:
    """Rows of trials. Among them are those that touch each contact and the floor, where minima often lie."""
    ends = seed_chords(transect, stations)
    boundaries = [*transect.soil.bottoms[:_MOST_CONTACTS], *([] if transect.bottom is None else [transect.bottom])]
    angles = (*_HALF_ANGLES, _SKIN) if _has_bare_sand(transect) else _HALF_ANGLES
    halves = [np.full(len(ends), half) for half in angles]
    halves += [_touching(transect, ends, boundary) for boundary in boundaries]
    return np.vstack([np.column_stack([ends, half]) for half in halves])


def seed_chords(transect: Transect, stations: int) -> Array:
    """Rows of the stations at which a trial enters and leaves the ground."""
    chords = [*_sliding_chords(transect.length), _long_chords(transect.length, stations), *_onto_faces(transect)]
    return _falling(transect, np.vstack(chords))


def _has_bare_sand(transect: Transect) -> bool:
    """Whether any of the ground is of a soil without cohesion."""
    just_below = SoilAt.level(transect.soil, transect.ground - transect.step)
    return bool(np.any(just_below.is_cohesionless))


def _sliding_chords(length: float) -> Iterator[Array]:
    for chord in length * _CHORDS:
        entry = np.linspace(0, length - chord, 2 + int(_SHIFTS_PER_CHORD * (length - chord) / chord))
        yield np.column_stack([entry, entry + chord])


def _long_chords(length: float, stations: int) -> Array:
    """Every pair of evenly spaced stations. Long circles need closer ends than their size suggests."""
    return np.linspace(0, length, stations)[np.column_stack(np.triu_indices(stations, 2))]


def _onto_faces(transect: Transect) -> Iterator[Array]:
    """Chords that end at the foot of each steep face, part of the way up it, and at the contacts that it shows."""
    ground, station = transect.ground, transect.station
    is_steep = np.pad(transect.on_face, 1)
    faces = np.flatnonzero(np.diff(is_steep)).reshape(-1, 2)
    for top, foot in faces[np.argsort(np.diff(ground[faces]).ravel())[:_MOST_FACES]]:
        levels = [ground[foot] + share * (ground[top] - ground[foot]) for share in _UP_THE_FACE]
        levels += [each[top] for each in transect.soil.bottoms if ground[foot] < each[top] < ground[top]]
        for level in levels:
            leave = np.interp(-level, -ground[top : foot + 1], station[top : foot + 1])
            entry = station[top] - (ground[top] - level) * _BEHIND_FACE
            yield np.column_stack([entry, np.full(entry.size, leave)])[entry >= 0]


def _falling(transect: Transect, ends: Array) -> Array:
    least = _LEAST_FALL_IF_PUSHED if transect.is_pushed else _LEAST_FALL
    fall = transect.ground_at(ends[:, 0]) - transect.ground_at(ends[:, 1])
    return ends[fall > least * (ends[:, 1] - ends[:, 0])]


def _touching(transect: Transect, ends: Array, boundary: Array) -> Array:
    """The half angle of the deepest arc on each chord that stays above a boundary; 0 if there is none."""
    station = ends[:, :1] + np.diff(ends) * _ALONG_CHORD
    level = np.nan_to_num(transect.level_at(boundary, station), nan=-np.inf)
    high, low = transect.ground_at(ends).T[:, :, None]
    # An arc through a point below its chord has a half angle of 180° less the angle that the point subtends.
    to_entry, to_exit = np.arctan2(high - level, station - ends[:, :1]), np.arctan2(low - level, ends[:, 1:] - station)
    return np.maximum(_JUST_ABOVE * (to_entry + to_exit).min(axis=1, initial=np.pi), 0.0)
