"""A slip surface that is given as a depth copies every bump of the ground, and the bumps lock it."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Array, scattered
from .shape import Body

_PROBES, _FEWEST = 2000, 50
_APART = 0.5  # of the mean depth: a real slip surface shears through bumps that are shorter than the body is deep
_ROUGH = 0.07  # a bump's height over that distance
_COPIED = 0.5  # the base copies the ground if the depth has under this share of its bumps


def roughness_warnings(body: Body) -> list[str]:
    points, mean_depth = body.bases.points, float(body.depth.mean())
    apart, some = max(_APART * mean_depth, body.grid.cell), scattered(points.x.size, _PROBES)
    steps = apart * np.array([[-1, 1, 0, 0], [0, 0, -1, 1]])[:, :, None]
    around = body.slip.member_at(points.x[some] + steps[0], points.y[some] + steps[1])
    inside = (around >= 0).all(axis=0)
    if apart > mean_depth or inside.sum() < _FEWEST:
        return []

    def bumps(values: Array) -> float:
        return float(np.median(np.abs(values[some] - values[around].mean(axis=0))[inside]))

    height = bumps(body.slip.z)
    if height < _ROUGH * apart or bumps(body.depth) > _COPIED * height:
        return []
    return [
        f"The slip surface copies the ground's roughness, with bumps of about {height:.2g} m within {apart:.2g} m. "
        "They interlock, and raise FS. Give a smooth surface of elevations, or a larger CELL_SIZE."
    ]
