"""Where a tension crack cuts lines that run along a slide. Bodies, circles and batches of trials share this rule."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

from ..geometry.arrays import TINY, Array

_DEEP_ENOUGH = 0.9995  # of the crack's depth, so that rounding does not cut a slab which is just as deep
# Toward the flanks a line may be shallower than the crack all along. It is cut where it nears its own depth.
_NEARLY_DEEPEST = 0.9


class CrackStations(NamedTuple):
    """For each line: where its soil begins, and how deep it is there.

    It `is_cut` unless it begins in a face that is deep enough already, and `is_deep` if it reaches the crack's depth.
    """

    station: Array
    depth: Array
    is_cut: Array
    is_deep: Array


def crack_stations(
    depth_at: Callable[[Array], Array], first: Array, last: Array, crack_depth: float, probes: int, halvings: int
) -> CrackStations:
    """The first station on each line at which the body is as deep as the crack.

    `depth_at` takes stations with one more axis than `first` and `last`, and gives no more than 0 off the body.
    """
    first, step = first[..., None], (last - first)[..., None] / probes
    stations = first + step * np.arange(probes + 1, dtype=step.dtype)
    depths = depth_at(stations)
    deepest = depths.max(axis=-1, keepdims=True)
    is_deep = deepest >= _DEEP_ENOUGH * crack_depth
    wanted = np.where(is_deep, _DEEP_ENOUGH * crack_depth, _NEARLY_DEEPEST * deepest)
    reached = np.argmax(depths >= wanted, axis=-1)[..., None]
    (behind, shallow), (ahead, deep) = (
        [np.take_along_axis(each, number, -1) for each in (stations, depths)]
        for number in (np.maximum(reached - 1, 0), reached)
    )
    for _ in range(halvings):
        middle = 0.5 * (behind + ahead)
        depth = depth_at(middle)
        is_ahead = depth >= wanted
        behind, shallow = np.where(is_ahead, behind, middle), np.where(is_ahead, shallow, depth)
        ahead, deep = np.where(is_ahead, middle, ahead), np.where(is_ahead, depth, deep)
    station = behind + (ahead - behind) * np.clip((wanted - shallow) / np.maximum(deep - shallow, TINY), 0, 1)
    is_cut = (shallow > 0) & (reached > 0)
    found = np.where(is_cut, station, ahead), np.where(is_cut, wanted, np.maximum(deep, 0)), is_cut, is_deep
    return CrackStations(*(each[..., 0] for each in found))
