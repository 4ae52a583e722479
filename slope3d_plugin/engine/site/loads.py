"""Surcharges, line loads and anchors, and how they are cut into pieces."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.azimuths import heading
from ..geometry.grid import Bounds, Grid, overlap
from ..geometry.interpolation import within
from ..geometry.polygons import coverage, extent, split_at_cells
from .table_field import TableField
from .units import ANGLE, FORCE, LINE_FORCE, PRESSURE, any_of

WITH_SECTION = math.tan(math.radians(20))  # a section cannot cut a line that runs this nearly along it
LOAD_MEASURES = {"polygon": PRESSURE, "line": LINE_FORCE, "point": FORCE}
MAGNITUDE_FIELD = TableField(
    "magnitude",
    "In kPa of plan area on a polygon, kN/m on a line, and kN at a point",
    any_of(*LOAD_MEASURES.values()),
    ("load", "force", "pressure"),
    required=True,
)
AZIMUTH_FIELD = TableField(
    "azimuth", "The way that it pushes, clockwise from north", ANGLE, ("trend",), low=-360.0, high=720.0
)
PLUNGE_FIELD = TableField(
    "plunge", "Its angle below the horizontal. Blank is 90, straight down", ANGLE, low=-90.0, high=90.0
)
PERMANENT, VARIABLE = ACTIONS = ("permanent", "variable")
ACTION_FIELD = TableField("action", "For the partial factors of a design check. Blank is permanent", options=ACTIONS)
LOAD_FIELDS = (MAGNITUDE_FIELD, AZIMUTH_FIELD, PLUNGE_FIELD, ACTION_FIELD)


@dataclass(frozen=True, eq=False)
class Load:
    """A load on the ground.

    `kind` is "polygon" (kPa of plan area; `shapes` are rings), "line" (kN/m; polylines) or "point" (kN at each
    point). `plunge` is in degrees below the horizontal, toward `azimuth`. `action` is one of ACTIONS.
    """

    kind: str
    shapes: list[Array]
    magnitude: float
    azimuth: float | None = None
    plunge: float = 90.0
    action: str = PERMANENT

    def __post_init__(self) -> None:
        if self.kind not in LOAD_MEASURES:
            raise InputError(f"A load is a polygon, a line or a point, not '{self.kind}'.")
        PLUNGE_FIELD.check(self.plunge, "The plunge of a load")
        AZIMUTH_FIELD.check(self.azimuth or 0.0, "The azimuth of a load")
        if abs(self.plunge) != 90 and self.azimuth is None:
            raise InputError(f"A load with a plunge of {self.plunge:g}° has no azimuth. Give the way that it pushes.")

    @property
    def vector(self) -> Array:
        """East, north and up components per unit of the load's size."""
        east, north = heading(self.azimuth or 0.0)
        level = 0.0 if abs(self.plunge) == 90 else math.cos(math.radians(self.plunge))
        return self.magnitude * np.array([east * level, north * level, -math.sin(math.radians(self.plunge))])

    def pieces(self, grid: Grid) -> tuple[Array, Array, Array]:
        """x, y and size (m², m or 1) of the load's pieces within a grid."""
        if self.kind == "polygon":
            share = coverage(self.shapes, grid)
            rows, cols = np.nonzero(share)
            return (*grid.centre(rows, cols), share[rows, cols] * grid.cell**2)
        if self.kind == "line":
            start, end = split_at_cells(self.shapes, grid)
            points, size = 0.5 * (start + end), np.hypot(*(end - start).T)
        else:
            points = np.vstack(self.shapes)[:, :2]
            size = np.ones(len(points))
        inside = within(grid.shape, *grid.position(*points.T))
        return points[inside, 0], points[inside, 1], size[inside]

    def pieces_within(self, bounds: Bounds, cell: float) -> tuple[Array, Array, Array]:
        """The load's pieces in a box, finer than `cell` where that keeps their number modest."""
        shared = overlap(extent(self.shapes, cell), bounds)
        if shared is None:
            return np.zeros(0), np.zeros(0), np.zeros(0)
        area = (shared[2] - shared[0]) * (shared[3] - shared[1])
        division = int(np.clip(cell / math.sqrt(area / 250_000), 1, 8))
        return self.pieces(Grid.covering(shared, cell / division, (bounds[0], bounds[3])))

    def along(self, origin: Array, direction: Array, span: tuple[float, float], width: float) -> tuple[Array, Array]:
        """Station and size per metre of width of the load's pieces on a section.

        Polygons, and lines that cross the section, count as they are cut. Points and lines that run with the
        section cannot be cut, so they are spread over `width`, if they lie within half of it.
        """
        axes = np.array([direction, [-direction[1], direction[0]]])
        turned = replace(self, shapes=[(shape[:, :2] - origin) @ axes.T for shape in self.shapes])
        count = 4000
        cell = (span[1] - span[0]) / count
        if not self.is_spread(direction):
            station, _, size = turned.pieces(Grid(span[0], cell / 2, cell, 1, count))
            return station, size / cell
        squeezed = replace(turned, shapes=[shape * [1, cell / width] for shape in turned.shapes])
        station, _, size = squeezed.pieces(Grid(span[0], cell / 2, cell, 1, count))
        if self.kind == "line":
            lengths = [sum(np.hypot(*np.diff(s, axis=0).T).sum() for s in load.shapes) for load in (turned, squeezed)]
            size = size * lengths[0] / lengths[1]
        return station, size / width

    def is_spread(self, direction: Array) -> bool:
        """Whether a section in this direction cannot cut the load: a point, or a line within 20° of it."""
        if self.kind != "line":
            return self.kind == "point"
        steps = np.vstack([np.diff(shape[:, :2], axis=0) for shape in self.shapes])
        across = np.abs(steps @ [-direction[1], direction[0]]).sum()
        return bool(across < WITH_SECTION * np.abs(steps @ direction).sum())
