"""A generated site to try every algorithm on: a hillside above a road cut, with a river below."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..geometry.arrays import Array
from ..geometry.fields import Raster
from ..geometry.grid import Grid
from ..geometry.polygons import polygon
from ..geometry.terrain import Terrain
from .bowl import bowl_surface

GRID = Grid(0.0, 300.0, 1.0, 300, 320)
_STRENGTHS = (
    {"name": "Colluvium", "cohesion": 6, "friction": 29, "unit_weight": 18.5, "sat_unit_weight": 19.5},
    {"name": "Weathered claystone", "cohesion": 14, "friction": 23, "unit_weight": 19.5, "sat_unit_weight": 20.5},
    {"name": "Sandstone", "cohesion": 80, "friction": 38, "unit_weight": 23, "sat_unit_weight": 23.5},
)
_PERMEABILITIES = (3e-6, 2e-7, 1e-7)
MATERIALS = tuple(each | {"permeability": value} for each, value in zip(_STRENGTHS, _PERMEABILITIES))
RIVER_LEVEL = 404.5
_DRAIN_LENGTH, _DRAIN_RISE = 60.0, 0.06
BASES = ("base_1_colluvium", "base_2_claystone")
SLIDE_DEPTH = 14.0
BUTTRESS = {"name": "Toe buttress", "elevation": 435.0, "side_slope": 60.0, "kind": "fill"}
# A cutting through the same soils, as it would be typed from a drawing: each line's stations and elevations.
SECTION = {
    "ground": ((0, 452), (30, 446), (43, 438), (46, 438), (56, 431), (80, 431)),
    "water": ((0, 446), (30, 440), (46, 434), (56, 430.5), (80, 430)),
    "Colluvium": ((0, 448), (39.75, 440)),
    "Weathered claystone": ((0, 435), (50, 427), (80, 424)),
}
# Each borehole's x, y and depth. The third ends within the claystone.
_HOLES = ((163, 190, 24), (170, 135, 22), (150, 115, 9), (205, 150, 25), (122, 145, 23), (172, 70, 22))
_ROAD_WIDTH = 9.0
ANCHOR = {"type": "anchor", "spacing": 2.5, "plunge": 25.0, "length": 34.0, "capacity": 950.0, "bond": 130.0}
ANCHOR |= {"bond_length": 8.0}
_ANCHOR_ROWS = (3.0, 7.0, 12.0, 18.0, 32.0, 48.0)  # m from the road, in plan
NAILS = tuple(
    {
        "name": f"Row {number}",
        "type": "nail",
        "elevation": float(level),
        "spacing": 1.5,
        "plunge": 15.0,
        "length": float(length),
    }
    | {"capacity": 250.0, "bond": 35.0, "plate": 120.0}
    for number, (level, length) in enumerate(
        ((432, 22), (433.5, 22), (435, 22), (436.5, 22), (439, 18), (441, 16), (443, 14)), 1
    )
)
CASES = (
    {"name": "Long term", "standard": "none", "target": 1.3},
    {"name": "DA1-1", "standard": "ec7_da1_c1"},
    {"name": "DA1-2", "standard": "ec7_da1_c2"},
    {"name": "Earthquake", "standard": "none", "target": 1.0, "kh": 0.08},
)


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
    """Ground, water table, the bases of the two upper strata, a watertight floor, and the slip surface."""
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
        "floor": smooth - 40,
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


def example_anchor_rows() -> list[Array]:
    """Along the cut and the hillside above it, across the mapped slide."""
    x = np.linspace(120, 210, 10)
    return [np.column_stack([x, _road(x)[0] + beyond]) for beyond in _ANCHOR_ROWS]


def example_drains() -> list[Array]:
    """Bored from the foot of the cut, rising gently under the mapped slide. Each is two rows of x, y and z."""
    x = np.linspace(105, 225, 16)
    edge, level = _road(x)
    heads = np.column_stack([x, edge, level + 0.3])
    return [np.array([each, each + _DRAIN_LENGTH * np.array([0, 1, _DRAIN_RISE])]) for each in heads]


def example_river() -> Array:
    """In plan, from edge to edge."""
    x = np.linspace(0, 320, 60)
    return np.column_stack([x, _river(x)])


def example_buttress() -> Array:
    """The crest of a fill against the cut, below the slide."""
    return np.array([[135.0, 101.5], [195.0, 100.0], [195.0, 108.0], [135.0, 110.0]])


def example_logs(rasters: dict[str, Raster]) -> Iterator[dict[str, Any]]:
    """A row for each interval of some boreholes, as a driller would log the example's strata."""
    for number, (east, north, end) in enumerate(_HOLES, 1):
        levels = {name: float(raster(np.array(east), np.array(north))) for name, raster in rasters.items()}
        water, *bases = (round(levels["dem"] - levels[name], 1) for name in ("water_table", *BASES))
        for material, top, base in zip(MATERIALS, (0.0, *bases), (*bases, end)):
            if base > 0 and top < end:
                yield {
                    "hole": f"B{number}",
                    "x": east,
                    "y": north,
                    "base_depth": min(base, end),
                    "material": material["name"],
                    "water_depth": water,
                }


STORM = ((12.0, 2.0), (6.0, 15.0), (6.0, 0.0), (2.0, 40.0), (4.0, 8.0))  # hours, and mm/h


def example_record() -> tuple[Array, Array]:
    """Time and acceleration of an invented earthquake: waves that swell and fade, with a peak of 0.35 g."""
    time, frequencies = np.arange(1500) / 100, np.geomspace(0.7, 6.0, 24)
    phases = np.arange(frequencies.size) ** 2
    shaking = np.sin(2 * np.pi * np.outer(time, frequencies) + phases).sum(axis=1) * time**2 * np.exp(-time / 1.7)
    return time, np.round(0.35 * shaking / np.abs(shaking).max(), 5)
