"""A square kilometre of steep, soil-covered hills, and the slides of one storm."""

from __future__ import annotations

import numpy as np

from ...geometry.fields import Raster
from ...geometry.grid import Grid
from .data import JobData, Shapes, rows

_GRID = Grid(3000.0, 1000.0, 10.0, 100, 100)
_STORM = ((10.0, 3.0), (5.0, 12.0), (2.0, 35.0), (7.0, 4.0))
_SLIDES = 60


def data() -> JobData:
    x, y = _GRID.centres()
    valley = np.hypot(x - 3500 - 70 * np.sin(y / 160), 40)
    ground = 600 + 0.06 * y + 190 * np.tanh(valley / 380) + 24 * np.sin(y / 62 + x / 210) * np.tanh(valley / 170)
    south, east = np.gradient(ground, _GRID.cell)
    hollowness = np.gradient(south, axis=0) + np.gradient(east, axis=1)
    depth = np.clip(1.5 + 10 * hollowness, 0.6, 2.6)
    # The slides favour steep ground and deep soil. They are drawn by chance, and come from no analysis.
    proneness = (np.hypot(south, east) ** 6 * depth**2).ravel()
    cells = np.searchsorted(np.cumsum(proneness), (np.arange(_SLIDES) + 0.5) / _SLIDES * proneness.sum())
    slides = np.column_stack([each.ravel()[cells] for each in (x, y, ground)])
    return JobData(
        {"storm": rows("hours,intensity", *_STORM)},
        {"dem": Raster(_GRID, ground), "soil_depth": Raster(_GRID, depth)},
        {"slides": Shapes("point", list(slides[:, None]), rows("name", *((f"S{n + 1}",) for n in range(_SLIDES))))},
    )
