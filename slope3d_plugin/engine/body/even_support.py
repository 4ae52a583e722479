"""The force that supports would have to give, before any are laid out."""

from __future__ import annotations

import math

import numpy as np

from ..geometry.azimuths import heading
from .bases import Bases
from .forces import Forces


def even_support(bases: Bases, azimuth: float, plunge: float, force: float) -> Forces:
    """As from parallel bars at even spacings, which point against the slide and reach beyond every base.

    A base carries as many as it would meet, unless the slide would push on them there.
    """
    (east, north), sine, cosine = heading(azimuth), math.sin(math.radians(plunge)), math.cos(math.radians(plunge))
    fall = -(bases.slope_x * east + bases.slope_y * north)
    share = bases.area * np.maximum(sine + fall * cosine, 0) * (cosine > fall * sine)
    column = np.flatnonzero(share)
    point = np.array([bases.points.x[column], bases.points.y[column], bases.z[column]])
    vector = np.outer([-east * cosine, -north * cosine, -sine], force * share[column] / (share.sum() or 1.0))
    return Forces(column, point, vector)
