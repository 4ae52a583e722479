"""The infinite slope, cell by cell, for shallow slides."""

from __future__ import annotations

import numpy as np

from ..body.makeup import Portion, makeup
from ..errors import InputError, refuse_where, sure
from ..geometry.arrays import TINY, Array, either_side
from ..geometry.fields import Below, Field, Points, on_grid
from ..geometry.grid import Grid
from ..methods.along_slide import AlongSlide
from ..methods.hovland import base_forces
from ..methods.resolved import NO_DRIVE
from ..site.checks.survey import AREA, Level, Survey
from ..site.contacts import CONTACT, SlipContacts
from ..site.description import Site
from ..site.impenetrable import floor_with_bedrock
from ..site.loads import Load
from ..site.sampling import sample_soil
from ..site.soil_at import SoilAt
from ..site.soil_profiles import SoilProfiles
from ..site.strength.bedding import Normal
from ..site.strength.model import NO_STRENGTH


def _with_gradient(field: Field, grid: Grid) -> tuple[Array, Array]:
    """A field at each cell, and rows of its east and north slope."""
    padded = on_grid(field, grid.window(-1, -1, grid.rows + 2, grid.cols + 2))
    middle = padded[1:-1, 1:-1]
    east = either_side(padded[1:-1, 2:] - middle, middle - padded[1:-1, :-2])
    north = either_side(padded[:-2, 1:-1] - middle, middle - padded[2:, 1:-1])
    return middle.ravel(), np.array([east.ravel(), north.ravel()]) / grid.cell


def infinite_slope(site: Site, depth: Field, grid: Grid) -> Array:
    """FS = [c + (σ − u)·tan φ] / τ on a plane parallel to the ground at a vertical `depth` (m).

    It is Hovland's ratio for one column. FS is infinite where nothing drives, and NaN where data is missing.
    """
    if site.drawdown_table is not None:
        raise InputError("An infinite slope cannot take DRAWDOWN_TABLE. Leave it out, or use the stability map.")
    points = Points.on(grid)
    ground, gradient = _with_gradient(site.ground, grid)
    thickness = np.broadcast_to(points.sample(depth), ground.shape)
    refuse_where(thickness < 0, points.x, points.y, "DEPTH_RASTER has negative values. Give depths below the ground.")
    soil = sample_soil(site, points, ground, strict=False)
    thickness = _above_bedrock(site, points, ground, thickness)
    plane = _Plane(_sheared(soil, soil.ground - thickness, gradient), gradient, grid)
    secant = plane.sec_alpha
    strength = _resistance(plane.sheared, plane.pressing, secant, plane.pore_pressure)
    driven = plane.driving > NO_DRIVE * plane.weight * secant
    fs = np.where(driven, strength / np.where(driven, plane.driving, 1.0), np.inf)
    return np.where(
        np.isnan(plane.driving + strength) | ~(thickness > 0) | (plane.sheared.blocked > 0), np.nan, fs
    ).reshape(grid.shape)


def _above_bedrock(site: Site, points: Points, ground: Array, depth: Array) -> Array:
    bedrock = floor_with_bedrock(site, None)
    return (
        depth if bedrock is None else np.where(np.isnan(depth), np.nan, np.fmin(depth, ground - points.sample(bedrock)))
    )


def _resistance(sheared: SoilAt, pressing: Array, secant: Array, pore_pressure: Array) -> Array:
    """Per unit of plan area. The normal stress does not depend on the strength, so a curve needs no iteration."""
    normal, _ = base_forces(pressing, secant, secant, pore_pressure, *NO_STRENGTH)
    return sheared.slip_strength().at(normal / secant) * secant


def _sheared(soil: SoilProfiles, base: Array, gradient: Array) -> SoilAt:
    """A plane that lies on a contact is taken to follow it."""
    return SlipContacts.following(soil, base, [CONTACT] * len(soil.boundaries)).sheared(soil, base, Normal(*gradient))


def plane_survey(site: Site, depth: Field, points: Points) -> Survey:
    """The site over the planes at those of the points that have one."""
    ground = points.sample(site.ground)
    base = ground - _above_bedrock(site, points, ground, points.sample(depth))
    known = np.isfinite(base)
    depths = [Level("DEPTH_RASTER", "", Below(site.ground, depth))] if callable(depth) else []
    return Survey(site, Points(points.x[known], points.y[known]), AREA, base=base[known], others=depths)


def plane_makeup(survey: Survey, cell: float) -> list[Portion]:
    """What the planes run through. Their resistance is judged under the weight alone."""
    site, x, y = survey.site, survey.points.x, survey.points.y
    rises = [site.ground(x + east, y + north) - site.ground(x - east, y - north) for east, north in np.eye(2) * cell]
    gradient = np.nan_to_num(rises) / (2 * cell)
    sheared, secant = _sheared(survey.soil, sure(survey.base), gradient), np.sqrt(1 + np.square(gradient).sum(axis=0))
    strength = _resistance(sheared, sheared.overburden, secant, sheared.pore_pressure - survey.soil.pond_pressure)
    return makeup(site, sheared.material, secant, sheared.pore_pressure, strength)


class _Plane(AlongSlide):
    """Each cell's column, sliding down its own slope. Forces are per unit of plan area."""

    along: Array

    def __init__(self, sheared: SoilAt, gradient: Array, grid: Grid) -> None:
        soil, site = sheared.profiles, sheared.profiles.site
        self.sheared, self.weight, self.pore_pressure = sheared, sheared.overburden, sheared.pore_pressure
        self.tan_alpha = np.hypot(*gradient)
        self._downhill = -gradient / np.maximum(self.tan_alpha, TINY)
        self.down, self.along = self.weight * (1 + site.kv), self.weight * site.kh
        if site.water_table is not None and soil.pond_pressure.any():
            self._submerge(soil.pond_pressure, _with_gradient(site.water_table, grid)[1])
        for load in site.loads:
            self._carry(load, grid)

    def _submerge(self, pond: Array, water_gradient: Array) -> None:
        """Under water the soil is buoyant, and is dragged along only as far as the water's surface slopes."""
        buoyancy = np.where(pond > 0, self.sheared.table_pressure - pond, 0.0)
        self.down -= buoyancy
        self.along -= buoyancy * np.nan_to_num(water_gradient * self._downhill).sum(axis=0)
        self.pore_pressure = np.where(buoyancy == 0, self.pore_pressure, self.sheared.excess_pressure)

    def _carry(self, load: Load, grid: Grid) -> None:
        east, north, size = load.pieces(grid)
        row, col = grid.cell_of(east, north)
        stress = np.bincount(row * grid.cols + col, size, self.weight.size) / grid.cell**2
        self.down -= stress * load.vector[2]
        self.pore_pressure = self.pore_pressure + self.sheared.b_bar * np.maximum(-stress * load.vector[2], 0.0)
        self.along += stress * (load.vector[:2] @ self._downhill)
