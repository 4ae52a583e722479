"""The infinite slope, cell by cell, for shallow slides."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import gaps
from ..errors import InputError, refuse_where
from ..geometry.arrays import TINY, Array, either_side
from ..geometry.fields import Field, Points, on_grid
from ..geometry.grid import Grid
from ..methods.along_slide import AlongSlide
from ..methods.hovland import base_forces
from ..methods.resolved import NO_DRIVE
from ..site.contacts import CONTACT, SlipContacts
from ..site.description import Site
from ..site.sampling import sample_soil
from ..site.soil_at import SoilAt
from ..site.soil_profiles import SoilProfiles
from ..site.strength.bedding import Normal
from ..site.strength.model import NO_STRENGTH


class Slopes(NamedTuple):
    """What no soil or depth changes, by cell. Vectors are rows of east and north; loads are per unit of plan area."""

    gradient: Array
    fall: Array
    water_fall: Array  # of the water table, down the slope
    load_down: Array
    load_along: Array
    on_water: Array  # the part of the loads that b_bar acts on

    def take(self, index: Array) -> Slopes:
        return Slopes(*(each[..., index] if each.ndim else each for each in self))


class Planes(NamedTuple):
    """Cells in row order, each with a plane parallel to its ground at a vertical `depth` (m)."""

    soil: SoilProfiles
    slopes: Slopes
    depth: Array

    @classmethod
    def on(cls, site: Site, depth: Field, grid: Grid) -> Planes:
        if site.drawdown_table is not None:
            raise InputError("An infinite slope cannot take DRAWDOWN_TABLE. Leave it out, or use the stability map.")
        points, (ground, gradient) = Points.on(grid), with_gradient(site.ground, grid)
        thickness = np.broadcast_to(points.sample(depth), ground.shape)
        refuse_where(
            thickness < 0, points.x, points.y, "DEPTH_RASTER has negative values. Give depths below the ground."
        )
        soil = sample_soil(site, points, ground, strict=False)
        return cls(soil, _slopes(soil, gradient, grid), thickness)

    def take(self, index: Array) -> Planes:
        return Planes(self.soil.take(index), self.slopes.take(index), self.depth[index])

    def fs(self) -> Array:
        """FS = [c + (σ − u)·tan φ] / τ: Hovland's ratio for one column.

        It is infinite where nothing drives, and NaN where there is no plane.
        """
        column = Column(self)
        strength, driving = column.strength(), column.driving
        driven = driving > NO_DRIVE * column.weight * column.sec_alpha
        fs = np.where(driven, strength / np.where(driven, driving, 1.0), np.inf)
        return np.where(np.isnan(driving + strength) | ~column.exists, np.nan, fs)

    def reasons(self, result: Array) -> Array:
        """Why each cell that has ground has no `result`; otherwise NaN."""
        has_inputs = np.isfinite(self.soil.ground + self.depth + self.slopes.fall)
        return np.where(np.isnan(result), np.where(has_inputs, gaps.NO_SOIL, gaps.NO_DATA), np.nan)


def with_gradient(field: Field, grid: Grid) -> tuple[Array, Array]:
    """A field at each cell, and rows of its east and north slope."""
    padded = on_grid(field, grid.window(-1, -1, grid.rows + 2, grid.cols + 2))
    middle = padded[1:-1, 1:-1]
    east = either_side(padded[1:-1, 2:] - middle, middle - padded[1:-1, :-2])
    north = either_side(padded[:-2, 1:-1] - middle, middle - padded[2:, 1:-1])
    return middle.ravel(), np.array([east.ravel(), north.ravel()]) / grid.cell


def _slopes(soil: SoilProfiles, gradient: Array, grid: Grid) -> Slopes:
    site, fall = soil.site, np.hypot(*gradient)
    downhill, (water_fall, down, along, on_water) = -gradient / np.maximum(fall, TINY), map(np.asarray, np.zeros(4))
    if site.water_table is not None and soil.pond_pressure.any():
        water_fall = -np.nan_to_num(with_gradient(site.water_table, grid)[1] * downhill).sum(axis=0)
    for load in site.loads:
        east, north, size = load.pieces(grid)
        row, col = grid.cell_of(east, north)
        stress = np.bincount(row * grid.cols + col, size, fall.size) / grid.cell**2
        down, on_water = down - stress * load.vector[2], on_water + np.maximum(-stress * load.vector[2], 0.0)
        along = along + stress * (load.vector[:2] @ downhill)
    return Slopes(gradient, fall, water_fall, down, along, on_water)


def sheared_at(soil: SoilProfiles, base: Array, gradient: Array) -> SoilAt:
    """A plane that lies on a contact is taken to follow it."""
    return SlipContacts.following(soil, base, [CONTACT] * len(soil.boundaries)).sheared(soil, base, Normal(*gradient))


def resistance(sheared: SoilAt, pressing: Array, secant: Array, pore_pressure: Array) -> Array:
    """Per unit of plan area. The normal stress does not depend on the strength, so a curve needs no iteration."""
    normal, _ = base_forces(pressing, secant, secant, pore_pressure, *NO_STRENGTH)
    return sheared.slip_strength().at(normal / secant) * secant


class Column(AlongSlide):
    """Each cell's column, sliding down its own slope. Forces are per unit of plan area."""

    along: Array

    def __init__(self, planes: Planes) -> None:
        soil, slopes, site = planes.soil, planes.slopes, planes.soil.site
        self.sheared = sheared = sheared_at(soil, soil.ground - planes.depth, slopes.gradient)
        self.exists = (planes.depth > 0) & ~(sheared.blocked > 0)
        self.weight, self.pore_pressure, self.tan_alpha = sheared.overburden, sheared.pore_pressure, slopes.fall
        self.down = self.weight * (1 + site.kv) + slopes.load_down
        self.along = self.weight * site.kh + slopes.load_along
        if soil.pond_pressure.any():
            self._submerge(soil.pond_pressure, slopes.water_fall)
        if site.loads:
            self.pore_pressure = self.pore_pressure + sheared.b_bar * slopes.on_water

    def _submerge(self, pond: Array, water_fall: Array) -> None:
        """Under water the soil is buoyant, and is dragged along only as far as the water's surface slopes."""
        buoyancy = np.where(pond > 0, self.sheared.table_pressure - pond, 0.0)
        self.down -= buoyancy
        self.along += buoyancy * water_fall
        self.pore_pressure = np.where(buoyancy == 0, self.pore_pressure, self.sheared.excess_pressure)

    def strength(self) -> Array:
        return resistance(self.sheared, self.pressing, self.sec_alpha, self.pore_pressure)
