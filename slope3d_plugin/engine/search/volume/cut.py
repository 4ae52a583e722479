"""Measuring a batch of trials on a patch.

Each trial is sampled on its own small lattice, which spans its window, so a trial costs the same at any size.
"""

from __future__ import annotations

import numpy as np

from ...errors import require
from ...geometry.arrays import Array
from ...methods.batch import Batch, total
from .patch import Patch
from .trials import F32, Trials

STEEPEST_ENTRY = 0.08  # the ground stays this share of the radius below the centre: a dip of 85°
_IN_PLANE = np.zeros((3, 3, 3), dtype=bool)
_IN_PLANE[1] = True


class Cut:
    """The bodies that a batch of trials cut, each on `size` by `size` points."""

    def __init__(self, patch: Patch, trials: Trials, size: int) -> None:
        self.patch, self.trials, self.size = patch, trials, size
        count, cell = len(trials), patch.cell
        low, high = trials.window[:, :2] / cell, trials.window[:, 2:] / cell
        span = np.maximum(high - low, size - 1)
        low = 0.5 * (low + high - span)
        trials.window = np.hstack([low, low + span]) * cell
        steps = np.floor(low[:, :, None] + span[:, :, None] * np.linspace(0, 1, size, dtype=F32) + 0.5)
        self.cols, self.rows = steps[:, 0], steps[:, 1]
        widths = np.gradient(steps, axis=2) * cell
        row, col = np.clip(self.rows, 0, patch.grid.rows - 1), np.clip(self.cols, 0, patch.grid.cols - 1)
        self.index = (row.astype(np.intp) * patch.grid.cols)[:, :, None] + col.astype(np.intp)[:, None, :]
        self.east = (self.cols * cell - trials.centre[:, :1])[:, None, :]
        self.south = (self.rows * cell - trials.centre[:, 1:2])[:, :, None]

        ground = patch.soil.ground.take(self.index)
        radius = trials.radius[:, None, None]
        square = radius * radius - trials.plan_distance(self.east, self.south)
        height = trials.centre[:, 2, None, None] - ground
        rim = np.maximum(height, STEEPEST_ENTRY * 0.5 * radius)
        rim *= rim
        level = square - rim
        self.drop = np.sqrt(np.maximum(square, rim))
        if patch.floor is not None:
            self.floor = patch.floor[0].take(self.index)
            level = np.minimum(level, 2 * radius * (ground - self.floor))
        share = _share(level)
        self.mask = self._own_body(level, share)
        share *= self.mask
        self.share = share
        self.area = (share * widths[:, 1, :, None] * widths[:, 0, None, :]).reshape(count, -1)
        self.base = trials.centre[:, 2, None, None] - self.drop
        if patch.floor is not None:
            self.on_floor = self.floor > self.base
            self.base = np.maximum(self.base, self.floor)
        self.base = np.minimum(self.base, ground).reshape(count, -1)
        self.depth = ground.reshape(count, -1) - self.base
        self.volume = total(self.area, self.depth)
        inside = self.mask & (level > 0)
        self.overhangs = (inside & (height < STEEPEST_ENTRY * radius)).any(axis=(1, 2))
        trials.mask = self.mask
        self.clear_radius = self._clear_radius()
        self.rows_reached, self.cols_reached = inside.any(axis=2), inside.any(axis=1)
        self.spills = self.rows_reached[:, [0, -1]].any(axis=1) | self.cols_reached[:, [0, -1]].any(axis=1)

    def _own_body(self, level: Array, share: Array) -> Array:
        """The connected part that lies at the anchor. One ellipsoid may cut several bodies."""
        labels, _ = require("scipy.ndimage").label(share > 0, _IN_PLANE)
        window, every = self.trials.window, np.arange(len(level))
        place = (self.trials.anchor[:, :2] - window[:, :2]) / (window[:, 2:] - window[:, :2]) * (self.size - 1) + 0.5
        col, row = np.clip(place, 0, self.size - 1).astype(np.intp).T
        own = labels[every, row, col]
        deepest = labels.reshape(len(level), -1)[every, level.reshape(len(level), -1).argmax(axis=1)]
        own = np.where(own > 0, own, np.where(deepest > 0, deepest, -1))
        return labels == own[:, None, None]

    def has_neck(self) -> Array:
        """Whether a body hangs together only by a thread, so that finer columns might find two."""
        solid = self.mask & (self.share > 0.9)
        labels, count = require("scipy.ndimage").label(solid, _IN_PLANE)
        volumes = self.area * self.depth
        parts = np.bincount(labels.ravel(), volumes.ravel(), count + 1)
        parts[0] = 0
        return parts[labels].reshape(volumes.shape).max(axis=1) < 0.99 * total(volumes, solid.reshape(volumes.shape))

    def _clear_radius(self) -> Array:
        """The greatest radius at which each body stays off the edge of the data; infinite if it does already.

        Every point of that edge is tried, because the bodies that reach the last cells only just clear it.
        """
        patch, window = self.patch, self.trials.window
        clear = np.where(patch.missing[patch.index(*self.trials.anchor[:, :2].T)], 0, np.inf).astype(F32)
        near = np.flatnonzero(patch.near_gaps(window))
        if not near.size:
            return clear
        trials = self.trials[near]
        low, high = trials.window[:, :2].min(axis=0), trials.window[:, 2:].max(axis=0)
        x, y, z = patch.edge[:, ((patch.edge[:2].T > low) & (patch.edge[:2].T < high)).all(axis=1)]
        square = trials.plan_distance(x - trials.centre[:, :1], y - trials.centre[:, 1:2])
        square += np.square(z - trials.centre[:, 2:])
        trial, point = np.divmod(np.flatnonzero(square < trials.radius[:, None] ** 2), max(x.size, 1))
        hit = trials.holds(trial, x[point], y[point])
        if patch.floor is not None:
            hit &= patch.floor[0][patch.index(x[point], y[point])] < z[point]
        np.minimum.at(clear, near[trial[hit]], np.sqrt(square[trial[hit], point[hit]]) * (1 - 2e-6))
        return clear

    def box(self, margin: float) -> Array:
        """The window that fits each body, widened by `margin` of its size on every side."""
        every, corners = np.arange(len(self.volume)), []
        for steps, reached in ((self.cols, self.cols_reached), (self.rows, self.rows_reached)):
            first, last = (
                steps[every, reached.argmax(axis=1)],
                steps[every, self.size - 1 - reached[:, ::-1].argmax(axis=1)],
            )
            extra = margin * (last - first) + (steps[:, -1] - steps[:, 0]) / (self.size - 1)
            # A body that spills over a side goes on for an unknown way.
            corners.append(
                [
                    first - extra - 0.3 * (last - first) * reached[:, 0],
                    last + extra + 0.3 * (last - first) * reached[:, -1],
                ]
            )
        return (np.array(corners).transpose(2, 1, 0).reshape(-1, 4) * self.patch.cell).astype(F32)

    def base_area(self) -> Array:
        """How fast the volume grows with the radius."""
        return total(self.area, (self.trials.radius[:, None, None] / self.drop).reshape(self.area.shape))

    def analysed(self, keep: Array, method: str) -> Trials:
        """The chosen trials, with their FS, volume, depth, direction and footprint."""
        patch, trials = self.patch, self.trials[keep]
        count = len(trials)
        area, base, index = self.area[keep], self.base[keep], self.index[keep].reshape(count, -1)
        east, south, inverse = self.east[keep], self.south[keep], np.reciprocal(self.drop[keep])
        slope_x, slope_y = east * inverse, south * inverse
        if not np.all(trials.aspect == 1):
            along_x, along_y = trials.heading[:, 0, None, None], trials.heading[:, 1, None, None]
            extra = (1 / trials.aspect**2 - 1)[:, None, None] * (slope_y * along_x - slope_x * along_y)
            slope_x, slope_y = slope_x - extra * along_y, slope_y + extra * along_x
        slope_x, slope_y = slope_x.reshape(count, -1), slope_y.reshape(count, -1)
        if patch.floor is not None:
            on_floor = self.on_floor[keep].reshape(count, -1)
            slope_x, slope_y = (
                np.where(on_floor, patch.floor[1][index], slope_x),
                np.where(on_floor, patch.floor[2][index], slope_y),
            )
        secant = np.sqrt(1 + slope_x * slope_x + slope_y * slope_y)
        batch = Batch(area, base, secant, patch.soil.take(index), trials.centre[:, 2:])

        down = push_x = push_y = None
        if patch.ground_slopes is not None:
            down, push_x, push_y = (
                batch.pond,
                batch.pond * patch.ground_slopes[0][index],
                batch.pond * patch.ground_slopes[1][index],
            )
        if patch.pressures is not None:
            load_x, load_y, load_down = self._pressures(keep, patch.pressures) + self._forces(trials, area)
            down, push_x, push_y = (
                (load_down, load_x, load_y) if down is None else (down + load_down, push_x + load_x, push_y + load_y)
            )
        pressing = area * (batch.weight if down is None else batch.weight + down) / secant
        heading = -np.column_stack([total(pressing, slope_x), total(pressing, slope_y)])
        if push_x is not None and push_y is not None:
            heading += np.column_stack([total(area / secant, push_x), total(area / secant, push_y)])
        heading[:, 0] += 1e-6 * pressing.sum(axis=1) + 1e-20
        heading /= np.hypot(*heading.T)[:, None]
        tan_alpha = slope_x * -heading[:, :1]
        tan_alpha -= slope_y * heading[:, 1:]
        along = None if push_x is None else push_x * heading[:, :1] + push_y * heading[:, 1:]
        fs = batch.fs(method, tan_alpha, down, along)

        # An ellipsoid turns about its own axis, so it must face the way that it is driven.
        round_ = trials.aspect == 1
        trials.fs = np.where(round_ | ((heading * trials.heading).sum(axis=1) > 0.99), fs, np.inf).astype(F32)
        trials.heading = np.where(round_[:, None], heading, trials.heading).astype(F32)
        plan = area.sum(axis=1)
        grid_area = area.reshape(count, self.size, self.size)
        middle = [total(grid_area.sum(axis=1), east[:, 0]), total(grid_area.sum(axis=2), south[:, :, 0])]
        trials.anchor = np.column_stack(
            [*(middle / plan + trials.centre[:, :2].T), total(area, batch.soil.ground) / plan]
        )
        trials.volume, trials.mask = self.volume[keep], self.mask[keep]
        trials.depth = (self.depth[keep] * (area > 0)).max(axis=1)
        return trials

    def _forces(self, trials: Trials, area: Array) -> Array:
        """The same for line and point loads, which count in full or not at all: a body's edge often lies at one."""
        forces = self.patch.forces
        square = trials.plan_distance(forces[:, 0] - trials.centre[:, :1], forces[:, 1] - trials.centre[:, 1:2])
        trial, piece = np.nonzero(square + (forces[:, 2] - trials.centre[:, 2:]) ** 2 < trials.radius[:, None] ** 2)
        row, col = trials.lattice_point(trial, forces[piece, 0], forces[piece, 1])
        place = (trial * self.size + row) * self.size + col
        sums = np.array([np.bincount(place, force, area.size) for force in forces[piece, 3:].T], dtype=F32)
        return sums.reshape(3, *area.shape) / np.where(area > 0, area, np.inf)

    def _pressures(self, keep: Array, sums: Array) -> Array:
        """East, south and downward load per plan area in each lattice cell, from summed-area tables."""
        edges = []
        for steps, last in ((self.rows[keep], sums.shape[1] - 1), (self.cols[keep], sums.shape[2] - 1)):
            between = np.floor(0.5 * (steps[:, 1:] + steps[:, :-1])) + 1
            edges.append(np.clip(np.hstack([steps[:, :1], between, steps[:, -1:] + 1]), 0, last).astype(np.intp))
        corners = sums[:, edges[0][:, :, None], edges[1][:, None, :]]
        cells = np.maximum(np.diff(edges[0])[:, :, None] * np.diff(edges[1])[:, None, :], 1) * self.patch.grid.cell**2
        return (np.diff(np.diff(corners, axis=2), axis=3) / cells).reshape(3, len(cells), -1).astype(F32)


def _share(level: Array) -> Array:
    """The part of each lattice cell in which `level` is positive, from its slope there."""
    flat, size = level.ravel(), level.shape[2]
    # Neighbours wrap round at a lattice's border, where only a body that spills over it is in question.
    change = np.empty_like(flat)
    across, down = flat[size + 1 : 1 - size] - flat[size - 1 : -size - 1], flat[2 * size :] - flat[: -2 * size]
    across *= across
    down *= down
    across += down
    change[size:-size] = np.sqrt(across, out=across)
    share = change.reshape(level.shape)
    share[:, [0, -1]] = share[:, :, [0, -1]] = 0
    share += 1e-12
    np.divide(level, share, out=share)
    share *= 2
    share += 0.5
    return np.clip(share, 0, 1, out=share)
