"""A quarry wall of three benches in bedded limestone. A seam of clay dips out of it, toward the south-south-east."""

from __future__ import annotations

import math

import numpy as np

from ...geometry.fields import Raster
from ...geometry.grid import Grid
from .data import JobData, Shapes, rows

_GRID = Grid(2000.0, 220.0, 1.0, 220, 220)
_DIP, _DIP_DIRECTION, _SEAM_THICKNESS = 18.0, 170.0, 0.4
# From the quarry's floor up: distance behind the toe, and elevation.
_WALL = ((0, 200), (5, 212), (11, 212), (16, 224), (22, 224), (27, 236), (200, 238))
_NOSE, _NOSE_WIDTH = 70.0, 55.0  # m, by which the wall stands out in its middle


def data() -> JobData:
    x, y = _GRID.centres()
    aside = (x - 2110) / _NOSE_WIDTH
    nose = _NOSE * np.exp(-(aside**2))
    behind = (y - 105 + nose) / np.hypot(1, 2 * aside * nose / _NOSE_WIDTH * np.exp(-np.abs(y - 105 + nose) / 60))
    ground = np.interp(behind, *np.transpose(_WALL))
    turn = math.radians(_DIP_DIRECTION)
    seam = 204 - math.tan(math.radians(_DIP)) * ((x - 2110) * math.sin(turn) + (y - 38) * math.cos(turn))
    rock = (110, 42, 25.5, _DIP, _DIP_DIRECTION, 40, 32)
    header = "name,cohesion,friction,unit_weight,bedding_dip,bedding_direction,bedding_cohesion,bedding_friction"
    materials = rows(header, ("Upper limestone", *rock), ("Clay seam", 12, 19, 20), ("Lower limestone", *rock))
    section = np.array([[2110.0, 215, 238], [2110, 5, 200]])
    return JobData(
        {"materials": materials},
        {
            "dem": Raster(_GRID, ground),
            "seam_top": Raster(_GRID, seam),
            "seam_base": Raster(_GRID, seam - _SEAM_THICKNESS),
        },
        {"section": Shapes("line", [section], rows("name", ("A",)))},
    )
