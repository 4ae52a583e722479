"""The part of a cell, or of a slice, on which a quantity is negative."""

from __future__ import annotations

import numpy as np

from .arrays import TINY, Array, clipped


def negative_share(values: Array) -> Array:
    """For cells whose last two axes are rows and columns. The sign changes only between neighbours that differ in it.

    The cells on the border must be of no interest, because neighbours are taken along the flat array.
    """
    flat, negative = values.ravel(), values.ravel() < 0
    beyond = np.zeros_like(flat)
    for stride in (1, values.shape[-1]):
        first = np.flatnonzero(negative[:-stride] != negative[stride:])
        second = first + stride
        zero_at = flat[first] / (flat[first] - flat[second])
        beyond[first], beyond[second] = np.fmax(beyond[first], 0.5 - zero_at), np.fmax(beyond[second], zero_at - 0.5)
    return np.where(negative, 1 - beyond, beyond).reshape(values.shape)


def negative_share_of_parabola(start: Array, middle: Array, end: Array) -> Array:
    """For slices, from three values in each. It sees a shallow dip that lies wholly between them."""
    slope, bend = 0.5 * (end - start), 0.5 * (start + end) - middle
    share = (middle < 0).astype(float)
    doubtful = np.abs(middle) < np.abs(slope) + np.abs(bend)
    middle, slope, bend = middle[doubtful], slope[doubtful], bend[doubtful]
    bend = np.where(bend == 0, TINY, bend)
    square = slope * slope - 4 * bend * middle
    # This form of the roots stays exact as the parabola straightens.
    half = -0.5 * (slope + np.copysign(np.sqrt(np.abs(square)) + TINY, slope))
    between = 0.5 * np.abs(clipped(half / bend, -1, 1) - clipped(middle / half, -1, 1)) * (square > 0)
    share[doubtful] = np.where(bend > 0, between, 1 - between)
    return share
