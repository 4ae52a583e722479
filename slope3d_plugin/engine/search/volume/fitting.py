"""Fitting trials to the ground. Each is cut; a sound body is analysed, and one that nearly is so is mended."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...geometry.arrays import Array
from ...progress import checkpoint
from .cut import Cut
from .patch import Patch
from .stability import analysed
from .trials import OUTWARD, Trials

_BATCH_POINTS = 262_144  # large enough that threads seldom wait for the interpreter
_LEAST_VOLUME = 0.02  # of the band's: a smaller body is too far off to be mended
_LEAST_FILLING = 0.16  # of its lattice: a body on fewer points is not resolved, and gets a closer window
_PARTING = 0.005  # of a body's length, by which its radius shrinks to part it from a neighbour
_BOX_SLACK = 4  # spacings of the lattice by which a box may exceed its body
# Each side of a window moves out by this share of its body's growth in length: a half, and some room.
_WINDOW_GROWTH = 0.6
# Shares of a narrow band's width: most of it stays open, and mending aims at its middle.
_NARROW_MARGIN, _NARROW_AIM = 0.2, 0.5


@dataclass(frozen=True)
class Resolution:
    """A volume must lie a share `margin` within its band, and is mended to lie a share `aim` within it."""

    size: int
    margin: float
    aim: float


# Rough volumes keep clear of the band's limits, so that the fine ones fall within them.
ROUGH = Resolution(size=16, margin=0.004, aim=0.015)
FOR_EVEN_SOIL = Resolution(size=24, margin=0.0, aim=0.002)
FINE = Resolution(size=32, margin=0.0, aim=0.002)


@dataclass(frozen=True, eq=False)
class Fitter:
    patch: Patch
    volumes: tuple[float, float]
    method: str
    longest: float

    def fit(self, trials: Trials, resolution: Resolution, attempts: int) -> Trials:
        """The trials that cut a sound body within so many attempts, and have an FS."""
        done, batch = [], _BATCH_POINTS // resolution.size**2
        for _ in range(attempts):
            again = []
            for start in range(0, len(trials), batch):
                checkpoint()
                cut = Cut(self.patch, trials[start : start + batch], resolution.size)
                hopeful = self._hopeful(cut, resolution)
                sound = hopeful & self._sound(cut, resolution)
                is_joined = cut.joins_another(sound, only_adjacent=resolution is ROUGH)
                sound &= ~is_joined
                if sound.any():
                    done.append(analysed(cut, sound, self.method))
                if (hopeful & ~sound).any():
                    again.append(self._mended(cut, hopeful & ~sound, is_joined, resolution))
            if not again:
                break
            trials = Trials.joined(again)
        found = Trials.joined(done)
        return found[np.isfinite(found.fs)]

    def _hopeful(self, cut: Cut, resolution: Resolution) -> Array:
        """The bodies that have no fault which another radius or window could not mend."""
        low = self.volumes[0]
        length = (cut.box[:, 2:] - cut.box[:, :2]).max(axis=1)
        hopeful = cut.exists & (cut.volume > _LEAST_VOLUME * low) & ~cut.overhangs
        hopeful &= ~cut.leaves_data
        hopeful &= ~(cut.touches_edge & (cut.volume < low) & ~cut.spills)
        hopeful &= length < self.longest * (1 + _BOX_SLACK / resolution.size)
        return hopeful & ~cut.has_neck & ~cut.has_sheer_rim

    def _sound(self, cut: Cut, resolution: Resolution) -> Array:
        """The bodies that lie in the band and within their windows, and fill enough of those."""
        low, high = self._within(resolution.margin, _NARROW_MARGIN)
        resolved = (cut.area > 0).sum(axis=1) > _LEAST_FILLING * resolution.size**2
        return (cut.volume >= low) & (cut.volume <= high) & resolved & ~cut.spills

    def _within(self, share: float, most: float) -> tuple[float, float]:
        """The band without that share at each end; in a narrow band, without `most` of its width."""
        low, high = self.volumes
        share = min(share, most * (high / low - 1))
        return low * (1 + share), high * (1 - share)

    def _mended(self, cut: Cut, chosen: Array, is_joined: Array, resolution: Resolution) -> Trials:
        """The chosen trials with a radius that should bring them into the band, and a window to fit."""
        trials, volume, box = cut.trials[chosen], cut.volume[chosen], cut.box[chosen]
        wanted = np.clip(volume, *self._within(resolution.aim, _NARROW_AIM))
        # A body that spills over its window is larger than it seemed, so it first gets only a new window.
        ratio = np.where(cut.spills[chosen] & (volume < self.volumes[0]), 1, wanted / volume)
        # A cap's volume grows as the square of its depth, or on a floor as that depth; its length, as the root.
        floored, growth = cut.floored[chosen], cut.growth[chosen]
        depth = 2 * volume / growth + floored**2 * growth / (2 * np.pi * trials.radius * trials.aspect)
        deepened = ratio ** (0.5 + 0.5 * floored)
        deeper = depth * (deepened - 1) - _PARTING * is_joined[chosen] * (box[:, 2:] - box[:, :2]).max(axis=1)
        wider = np.tile(box[:, 2:] - box[:, :2], 2) * (_WINDOW_GROWTH * (np.sqrt(deepened) - 1))[:, None]
        return replace(trials, radius=trials.radius + deeper, window=box + wider * OUTWARD)
