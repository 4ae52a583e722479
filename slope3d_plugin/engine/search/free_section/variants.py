"""Shapes near a runner's that small steps do not lead to, because FS is level or higher on the way."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...errors import NoSolutionError
from ...geometry.arrays import Array
from ..free_form.racing import Runner
from .chains import genes_of, joints
from .polyline import Polyline
from .screening import ChainScreen

_LIFT, _LIFTED_SHARES = 0.9, (1.0, 0.5)  # of a stratum's thickness; and of the stretch along it
_ON_FLOOR = 1e-3  # of the greatest depth
_SHEER_HEAD, _SHEER_SHARE = np.tan(np.radians(83)), 0.45  # of the greatest depth
_POINTS = 300
_HEADS_PASSED, _CLEAR_OF_HEAD = 2, 2  # the lowest so many; and by so many stations


def slanted_in_seam(screen: ChainScreen, runner: Runner, links: int) -> Iterator[Array]:
    """The steepest way along a thick seam runs from its top to its bottom."""
    transect, contact = screen.transect, runner.guide.contact
    if not contact or runner.guide.under:
        return
    floor, chain = _floor_and_chain(screen, runner)
    with suppress(NoSolutionError):
        line = Polyline.of(transect, chain, floor)
        depth = line.depth(transect.station)
        along = transect.station[(depth > 0) & (line.elevation(transect.station) < floor + _ON_FLOOR * depth.max())]
        room = np.maximum(transect.contacts[contact - 1] - floor, 0)
        for share in _LIFTED_SHARES if along.size > 1 else ():
            lift = np.interp(transect.station, [along[0], along[0] + share * np.ptp(along)], [_LIFT, 0])
            lifted = Polyline.of(transect, chain, floor + lift * np.median(room[transect.index(along)]))
            yield _genes_along(screen, lifted.station + 1j * lifted.z, links)


def with_sheer_head(screen: ChainScreen, runner: Runner, links: int) -> Iterator[Array]:
    """In cohesive ground, a head that is nearly a crack is a minimum of its own."""
    transect, (floor, chain) = screen.transect, _floor_and_chain(screen, runner)
    with suppress(NoSolutionError):
        line = Polyline.of(transect, chain, floor)
        station = np.linspace(line.head, line.exit, _POINTS)
        foot = station[np.argmax(line.depth(station) > _SHEER_SHARE * line.greatest_depth)]
        head = foot - float(line.depth(foot)) / _SHEER_HEAD
        rest = np.append(foot, line.station[line.station > foot])
        if not transect.site.crack_depth and head > line.head:
            yield _genes_along(
                screen, np.append(head + 1j * transect.ground_at(head), rest + 1j * line.elevation(rest)), links
            )


def above_supports(screen: ChainScreen, runner: Runner) -> Iterator[Runner]:
    """A surface that comes out just above the head of a support sheds all of its force at once."""
    transect, (_, chain) = screen.transect, _floor_and_chain(screen, runner)
    fronts = [np.maximum(each.head, each.head + each.span)[:, 0] for each in transect.screened_strands]
    exits = np.unique(transect.index(np.concatenate([[], *fronts]))) - _CLEAR_OF_HEAD
    first, last = transect.index(chain[[0, -1]].real)
    for index in exits[(exits > first) & (exits < last - _CLEAR_OF_HEAD)][-_HEADS_PASSED:]:
        yield runner._replace(genes=np.hstack([runner.genes[0], transect.path[index], runner.genes[2:]]))


def _floor_and_chain(screen: ChainScreen, runner: Runner) -> tuple[Array, Array]:
    return screen.floors.z[screen.guides.index(runner.guide)], joints(screen.transect, runner.genes[None])[0]


def _genes_along(screen: ChainScreen, line: Array, links: int) -> Array:
    """Of a chain whose joints lie on a line: each next one where that is furthest from the chain so far."""
    station = np.union1d(line.real, np.linspace(line[0].real, line[-1].real, _POINTS))
    z, chosen = np.interp(station, line.real, line.imag), [0, station.size - 1]
    for _ in range(links - 1):
        apart = np.abs(station[:, None] - station[chosen]).min(axis=1)
        miss = np.abs(z - np.interp(station, station[chosen], z[chosen])) + _ON_FLOOR * apart
        chosen = sorted([*chosen, int(np.argmax(miss))])
    return genes_of(screen.transect, (station + 1j * z)[None, chosen])[0]
