"""The first chains: on chords of all sizes, arcs of several depths, and wedges on each guide."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...geometry.arrays import Array
from ..free_form.guides import Guide
from ..section.circle import Circle
from ..section.circle_seeds import seed_chords
from ..section.transect import Transect
from .chains import genes_of

LINKS = 4
_STATIONS, _EVERY_EXIT = 17, 24
_HALF_ANGLES = np.radians([6, 22, 42, 60])
# The falls of a scarp and of an exit. A guide cuts off the point at which they meet.
_WEDGES = np.radians([(55, -28), (42, -40), (72, -5)])
# On beds: the shares of the chord that a scarp and an exit take.
_ON_BEDS = ((0.15, 0.02), (0.35, 0.02), (0.2, 0.2), (0.03, 0.25))
_BEDDED_SCARP, _BEDDED_EXIT = np.radians([62, -28])


def chain_seeds(transect: Transect, guide: Guide) -> Array:
    """Rows of genes."""
    station = seed_chords(transect, _STATIONS)
    ends = station + 1j * (transect.ground_at(station) - [transect.site.crack_depth or 0.0, 0.0])
    if guide.beds is not None:
        fall = -float(np.arctan(np.dot(guide.beds, transect.direction)))
        chains = [*_on_beds(ends, fall), _planes(transect, fall)]
    elif guide == Guide():
        chains = [_arcs(ends, half) for half in _HALF_ANGLES]
    else:
        chains = [*_wedges(ends), _arcs(ends, _HALF_ANGLES[2])]
    every = np.vstack(chains)
    return genes_of(transect, every[(np.diff(every).real > 0).all(axis=1)])


def chain_on(circle: Circle) -> Array:
    """The genes of a chain whose joints lie on a circle."""
    station = np.array([circle.head, circle.exit])
    ends = station + 1j * circle.elevation(station)
    half = np.arcsin(min(abs(ends[1] - ends[0]) / (2 * circle.radius), 1))
    return genes_of(circle.transect, _arcs(ends[None], half))


def _arcs(ends: Array, half_angle: float) -> Array:
    around = np.exp(2j * half_angle * np.linspace(0, 1, LINKS + 1)) - 1
    return ends[:, :1] + np.diff(ends) * around / around[-1]


def _meeting(start: Array, first_fall: float, end: Array, last_fall: float) -> Array:
    """Where a line from `start` meets one that runs on to `end`."""
    turned = np.exp(1j * last_fall)
    forward = np.exp(-1j * first_fall)
    return start + forward * ((end - start) * turned).imag / ((forward * turned).imag or 1.0)


def _wedges(ends: Array) -> Iterator[Array]:
    head, toe = ends.T
    for scarp, leaving in _WEDGES:
        point = _meeting(head, scarp, toe, leaving)
        yield np.column_stack([head, 0.5 * (head + point), point, 0.5 * (point + toe), toe])


def _planes(transect: Transect, fall: float) -> Array:
    """Straight along the beds, from each place at which they come out of the ground back to where they enter it."""
    cover = transect.ground + np.tan(fall) * transect.station
    exits = np.flatnonzero(np.diff(cover) < 0)[::-1][::_EVERY_EXIT] + 1
    is_shallow = cover - (transect.site.crack_depth or 0.0) <= cover[exits, None]
    is_shallow &= (np.arange(cover.size) < exits[:, None]) & (np.diff(cover, append=0) > 0)
    heads = np.max(np.arange(cover.size) * is_shallow, axis=1, initial=0)
    station = np.linspace(transect.station[heads], transect.station[exits], LINKS + 1, axis=1)[heads > 0]
    return station + 1j * (cover[exits[heads > 0], None] - np.tan(fall) * station)


def _on_beds(ends: Array, fall: float) -> Iterator[Array]:
    """Beds that fall gently are the base, and those that fall steeply the scarp."""
    head, toe = ends.T
    for scarp, leaving in _ON_BEDS:
        foot = toe - leaving * np.abs(toe - head) * np.exp(-1j * min(_BEDDED_EXIT, fall))
        top = _meeting(head, max(_BEDDED_SCARP, fall + scarp), foot, fall)
        yield np.column_stack([head, top, 0.5 * (top + foot), foot, toe])
        foot = head + (1 - scarp - leaving) * np.abs(toe - head) * np.exp(-1j * fall)
        yield np.column_stack([head, 0.5 * (head + foot), foot, 0.5 * (foot + toe), toe])
