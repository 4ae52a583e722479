"""A generated site to try every algorithm on: a hillside above a road cut, with a river below."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Array
from ..geometry.fields import Raster
from ..geometry.grid import Grid
from ..geometry.polygons import polygon
from ..geometry.terrain import Terrain
from .bowl import bowl_surface

GRID = Grid(0.0, 300.0, 1.0, 300, 320)
MATERIALS = (
    {"name": "Colluvium", "cohesion": 6, "friction": 29, "unit_weight": 18.5, "sat_unit_weight": 19.5},
    {"name": "Weathered claystone", "cohesion": 14, "friction": 23, "unit_weight": 19.5, "sat_unit_weight": 20.5},
    {"name": "Sandstone", "cohesion": 80, "friction": 38, "unit_weight": 23, "sat_unit_weight": 23.5},
)
SLIDE_DEPTH = 14.0
_ROAD_WIDTH = 9.0


def _road(x: Array) -> tuple[Array, Array]:
    """The northing and level of the road's uphill edge."""
    return 92 + 7 * np.sin(x / 85), 431.0 + 0.012 * (x - 160)


def _river(x: Array) -> Array:
    return 30 + 6 * np.sin(x / 47 + 1)


def _hillside(x: Array, y: Array) -> Array:
    above = np.abs(y - _river(x))
    spur = 4.5 * np.exp(-(((x - 165) / 60) ** 2) - ((y - 125) / 70) ** 2)
    gullies = -3 * np.exp(-(((x - 55 - 0.1 * y) / 14) ** 2)) - 2.5 * np.exp(-(((x - 275 + 0.08 * y) / 16) ** 2))
    return 405 + 0.01 * x + 105 * np.tanh((np.hypot(above, 8) - 8) / 235) + spur + gullies * np.tanh(above / 60)


def _roughness(x: Array, y: Array) -> Array:
    waves = np.arange(1, 15)[:, None, None]
    turn, length = 2.4 * waves, 95 / (1 + 0.45 * waves)
    return (0.0075 * length * np.sin((x * np.cos(turn) + y * np.sin(turn)) * 2 * np.pi / length + waves**2)).sum(axis=0)


def example_rasters() -> dict[str, Raster]:
    """Ground, water table, the bases of the two upper strata, and the slip surface."""
    x, y = GRID.centres()
    smooth = _hillside(x, y)
    edge, level = _road(x)
    off_road = np.maximum(np.maximum(y - edge, edge - _ROAD_WIDTH - y), 0.0)
    natural = smooth + 0.6 * _roughness(x, y)
    ground = np.clip(natural, level - off_road / 1.3, level + off_road / 1.3)
    drained = np.minimum(
        smooth - 2.0 - 6.5 * np.tanh(np.abs(y - _river(x)) / 70), level - 0.8 + 0.4 * np.maximum(y - edge, 0)
    )
    rasters = {
        "dem": ground,
        "water_table": np.minimum(drained, ground - 0.5),
        "base_1_colluvium": smooth - 3.5 - np.sin(x / 40),
        "base_2_claystone": smooth - 17 - 2 * np.cos(x / 70),
    }
    found = {name: Raster(GRID, values.round(3)) for name, values in rasters.items()}
    slip = bowl_surface(Terrain(found["dem"], GRID), polygon(example_outline()), max_depth=SLIDE_DEPTH, cell=0.5)
    return {**found, "slip_surface": slip.raster}


def example_outline() -> Array:
    """The mapped slide, with its toe at the foot of the cut."""
    angle = np.linspace(0, 2 * np.pi, 72, endpoint=False)
    wobble = 1 + 0.04 * np.sin(3 * angle + 1) + 0.02 * np.cos(5 * angle)
    x, y = 165 + 36 * wobble * np.sin(angle) * (1 - 0.15 * np.cos(angle)), 138 + 46 * wobble * np.cos(angle)
    return np.column_stack([x, np.maximum(y, _road(x)[0] + 0.5)])


def example_lines() -> dict[str, list[Array]]:
    """Sections, the river and the deposit's crest, in plan."""
    x = np.linspace(2, 318, 60)
    return {
        "sections": [np.array([[east, 230.0], [east, 70.0]]) for east in (148.0, 165.0, 182.0)],
        "river": [np.column_stack([x, _river(x)])],
        "deposit_path": [np.array([[165.0, 100.0], [165.0, 35.0]])],
    }


def example_traffic() -> Array:
    """The road's surface."""
    x = np.linspace(5, 315, 40)
    edge = _road(x)[0]
    return np.vstack([np.column_stack([x, edge - 1]), np.column_stack([x, edge - _ROAD_WIDTH + 1])[::-1]])
