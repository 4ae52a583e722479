"""Trials without parents: caps of several sizes and depths, laid all over a patch or beside given targets."""

from __future__ import annotations

import math

import numpy as np

from ...geometry.arrays import Array
from .covering import Cells
from .patch import Patch
from .shapes import cap_reach, cap_sphere
from .task import Task
from .trials import OUTWARD, Trials

_VOLUME_STEP = 3.5  # the greatest ratio between one size of seed and the next
_BULGES = (0.14, 0.3, 0.55)  # a shallow, an ordinary and a deep slide
_SPACING = 0.75  # of a cap's reach, at normal effort, so that every point lies under several
_CLOSER = 0.18  # large seeds are few, and overlap more: one that is missed may be a whole mode of failure
_LEAST_SPACING = 2.4  # targets: closer seeds would compete for the same few
_EFFORT_POWER = 0.25  # so the number of seeds grows as the root of the effort: breeding makes better use of the rest
_WINDOW = 1.45  # of a cap's reach: on uneven ground its body is wider than its rim
_RIM_ANGLES = np.linspace(0, 2 * np.pi, 8, endpoint=False)
_RIM = np.array([np.cos(_RIM_ANGLES), np.sin(_RIM_ANGLES)])
_INNER = 0.7  # of a reach: the ring that halves a cap's area
_WAYS = 4  # that are tried from a target, for one with room
_SMALLEST = 1.1  # of the least volume


def seeds(patch: Patch, targets: Cells, task: Task) -> Trials:
    """On square patterns that extend one reach beyond the targets."""
    low, high = task.volumes
    found = []
    for volume in np.geomspace(low, high, 2 + int(math.log(high / low) / math.log(_VOLUME_STEP))):
        for bulge in _BULGES:
            reach = float(cap_reach(volume, bulge, task.soil_depth.thick))
            spacing = (
                max(_SPACING * reach * (low / volume) ** _CLOSER, _LEAST_SPACING * task.targets.cell)
                / task.effort**_EFFORT_POWER
            )
            lines = [
                np.arange(float(axis[0]) - reach, float(axis[-1]) + reach + spacing, spacing) for axis in targets[:2]
            ]
            x, y = (each.ravel() for each in np.meshgrid(*lines))
            known = ~patch.missing[patch.index(x, y)]
            x, y = x[known], y[known]
            found.append(_caps(patch, x, y, _local_reach(patch, x, y, volume, bulge, task), bulge))
    return Trials.joined(found)


def seeds_beside(patch: Patch, targets: Cells, task: Task, generator: np.random.Generator) -> Trials:
    """A cap of some size and depth for each target, on a side where it has room. Small ones fit most often."""
    (low, high), count = task.volumes, targets.x.size
    volume = np.minimum(_SMALLEST * low * (high / low) ** generator.random(count) ** 2, high)
    bulge = np.exp(generator.uniform(math.log(_BULGES[0]), math.log(_BULGES[-1]), count))
    reach = _local_reach(patch, targets.x, targets.y, volume, bulge, task)
    angle = generator.uniform(0, 2 * np.pi, (count, 1)) + np.arange(_WAYS) * (2 * np.pi / _WAYS)
    x, y = targets.x[:, None] + reach[:, None] * np.cos(angle), targets.y[:, None] + reach[:, None] * np.sin(angle)
    rim = patch.index(*_ring(x, y, reach[:, None]))
    way = np.arange(count), (patch.missing[rim] | (patch.thickness(rim) <= 0)).sum(axis=2).argmin(axis=1)
    return _caps(patch, x[way], y[way], _local_reach(patch, x[way], y[way], volume, bulge, task), bulge)


def _ring(x: Array, y: Array, radius: Array) -> tuple[Array, Array]:
    return x[..., None] + radius[..., None] * _RIM[0], y[..., None] + radius[..., None] * _RIM[1]


def _local_reach(patch: Patch, x: Array, y: Array, volume: Array, bulge: Array | float, task: Task) -> Array:
    """That of caps which hold the volume in the soil that lies around each place."""
    reach = np.broadcast_to(cap_reach(volume, bulge, task.soil_depth.usual), x.shape)
    if patch.floor is None:
        return reach
    thickness = np.minimum(patch.thickness(patch.index(*_ring(x, y, _INNER * reach))), reach[:, None]).mean(axis=1)
    return cap_reach(volume, bulge, np.maximum(thickness, task.soil_depth.thin))


def _caps(patch: Patch, x: Array, y: Array, reach: Array, bulge: Array | float) -> Trials:
    """Each lies below the plane that fits the ground within its rim."""
    rim = patch.ground_at(*_ring(x, y, reach))
    # By least squares, a slope is Σ z·cos θ over reach·Σ cos² θ.
    normal = np.column_stack([-(rim * _RIM[0]).sum(axis=1), -(rim * _RIM[1]).sum(axis=1), reach * _RIM_ANGLES.size / 2])
    middle = np.column_stack([x, y, 0.5 * (rim.mean(axis=1) + patch.ground_at(x, y))])
    centre, radius = cap_sphere(middle, normal / np.linalg.norm(normal, axis=1, keepdims=True), reach, bulge)
    window = np.tile(middle[:, :2], 2) + _WINDOW * reach[:, None] * OUTWARD
    return Trials.new(centre, radius, np.ones(x.size), np.tile([1.0, 0.0], (x.size, 1)), middle, window)
