"""The slide's mass set down below it: a geometric estimate, with no mechanics of runout."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.slide import Slide
from ..body.shape import Body
from ..errors import InputError, refuse_where, require, sure
from ..geometry.arrays import Array
from ..geometry.azimuths import heading
from ..geometry.fields import Raster, on_grid
from ..geometry.grid import Grid, grown, overlap
from ..geometry.polygons import Rings, extent, footprint, neighbourhood, subdivide
from ..geometry.terrain import Terrain
from ..methods.result import Options
from .sweep import CrossSection, station_offset

_ESTIMATE = (
    "This is a geometric estimate, not a runout simulation: it places a given volume along the path that you chose."
)
_USUAL_SIDE_SLOPE = math.tan(math.radians(20))
_NOTABLE_DETACHED_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class SlideMass:
    """All that slides. The largest body is first, and gives the direction and the deposit's usual size."""

    bodies: Sequence[Body]
    azimuth: float
    centre: Array
    length: float
    width: float

    @classmethod
    def of(cls, slides: Sequence[Slide]) -> SlideMass:
        main = max(slides, key=lambda slide: slide.body.volume)
        bodies = [main.body, *(slide.body for slide in slides if slide is not main)]
        azimuth = main.direction(Options())
        length = float(np.ptp(np.vstack(main.body.boundary) @ heading(azimuth)))
        return cls(bodies, azimuth, main.columns.centre[:2], length, float(np.ptp(main.width(azimuth))))

    @property
    def volume(self) -> float:
        return sum(body.volume for body in self.bodies)

    @property
    def usual_path(self) -> Array:
        """From the slide's middle to half its length beyond the toe."""
        return self.centre + np.outer([0, self.length], heading(self.azimuth))


@dataclass(frozen=True, eq=False)
class Dam:
    """The greatest thickness along the `rivers`. `top` is x, y and z there; None if the deposit reaches no river."""

    rivers: Sequence[Array]
    height: float | None = None
    top: Array | None = None


@dataclass(frozen=True, eq=False)
class Deposit:
    """`emptied` is the ground without the body. `crest` has two rows of x, y and z."""

    emptied: Raster
    thickness: Raster
    crest: Array
    cut_off: bool

    @property
    def new_ground(self) -> Raster:
        return Raster(self.emptied.grid, self.emptied.values + np.nan_to_num(self.thickness.values))

    @property
    def volume(self) -> float:
        return float(np.nansum(self.thickness.values)) * self.thickness.grid.cell**2

    @property
    def area(self) -> float:
        return float(np.isfinite(self.thickness.values).sum()) * self.thickness.grid.cell**2

    @property
    def greatest_thickness(self) -> float:
        return float(np.nanmax(self.thickness.values))

    @cached_property
    def zone(self) -> Rings:
        return footprint(self.thickness)

    @property
    def detached_share(self) -> float:
        """The share of the volume that lies apart from the largest heap."""
        covered = np.isfinite(self.thickness.values)
        labels, _ = require("scipy.ndimage").label(covered, np.ones((3, 3)))
        heaps = np.bincount(labels[covered], self.thickness.values[covered])
        return float(1 - heaps.max() / heaps.sum())

    def dam(self, rivers: Sequence[Array]) -> Dam:
        if not rivers:
            return Dam(rivers)
        x, y = subdivide([river[:, :2] for river in rivers], 0.5 * self.thickness.grid.cell)[0].T
        thickness = np.nan_to_num(self.thickness(x, y))
        if not thickness.any():
            return Dam(rivers, 0.0)
        top = int(np.argmax(thickness))
        return Dam(rivers, float(thickness[top]), np.array([x[top], y[top], self.new_ground(x, y)[top]]))


def usual_height(width: float) -> float:
    """Of a deposit's cross-section, for sides that slope as loose debris does."""
    return 0.5 * width * _USUAL_SIDE_SLOPE


def deposit_warnings(mass: SlideMass, fill: Deposit, dam: Dam) -> list[str]:
    warnings = [_ESTIMATE]
    if fill.cut_off:
        warnings.append("The deposit reaches the edge of the DEM, and is piled up against it. Use a larger DEM.")
    if (detached := fill.detached_share) > _NOTABLE_DETACHED_SHARE:
        warnings.append(
            f"{detached:.0%} of the deposit lies apart from the rest, beyond higher ground. If the "
            "mass cannot get there, shorten PATH."
        )
    if dam.rivers and dam.top is None:
        warnings.append("The deposit does not reach RIVER, so there is no dam. Check PATH, and the river's place.")
    if len(mass.bodies) > 1:
        warnings.append(f"The mass of all {len(mass.bodies)} bodies is set down as one deposit.")
    return warnings


def emptied_ground(terrain: Terrain, bodies: Sequence[Body], grid: Grid) -> Array:
    values = np.array(on_grid(terrain.ground, grid))
    x, y = (np.ravel(each) for each in grid.centres())
    for body in bodies:
        inside = np.flatnonzero(body.encloses(x, y))
        values.flat[inside] = np.fmin(values.flat[inside], body.slip(x[inside], y[inside]))
    return values


def set_down(
    terrain: Terrain, bodies: Sequence[Body], path: Array, volume: float, friction: float, section: CrossSection
) -> Deposit:
    """Hang the cross-section upside down from a straight crest, and raise it until the fill holds `volume`.

    The crest runs between the ends of `path`, and falls at the dynamic `friction` angle (degrees) from the end
    that is nearer to the body. Beyond each end, the section is turned about it.
    """
    ends = path[[0, -1], :2]
    length = float(np.hypot(*(ends[1] - ends[0])))
    if length == 0:
        raise InputError("PATH has no length. Draw it along the crest of the deposit.")
    distance = np.hypot(*(ends - [bodies[0].points.x.mean(), bodies[0].points.y.mean()]).T)
    ends = ends[::-1] if distance[1] < distance[0] else ends
    refuse_where(
        np.isnan(terrain.ground(*ends.T)), ends[:, 0], ends[:, 1], "PATH runs off the DEM. Keep it on the DEM."
    )
    fall = math.tan(math.radians(friction))
    for margin in section.width * 0.75 * 2.0 ** np.arange(6):
        boxes = [extent([ends], margin), *(body.grid.bounds for body in bodies)]
        bounds = sure(overlap(extent([np.reshape(boxes, (-1, 2))]), terrain.grid.bounds))
        cell = terrain.fine_cell((bounds[2] - bounds[0]) * (bounds[3] - bounds[1]), bounds, 300_000)
        grid = terrain.lattice(grown(bounds, cell), cell)
        emptied = emptied_ground(terrain, bodies, grid)
        station, offset = station_offset(ends, *grid.centres())
        on_crest = np.clip(station, 0, length)
        top = -fall * on_crest - section.rise(np.copysign(np.hypot(offset, station - on_crest), offset))
        room = np.nan_to_num(top - emptied, nan=-np.inf)
        level = _level_for(room[np.isfinite(room)], volume / cell**2)
        covered = room + level > 0
        if covered.sum() == covered[1:-1, 1:-1].sum():
            break
    else:
        raise InputError("The deposit runs on downhill without end. Shorten PATH, or raise SECTION_HEIGHT.")
    crest = np.column_stack([ends, level - fall * np.array([0, length])])
    cut_off = bool((neighbourhood(covered) & np.isnan(emptied)).any())
    return Deposit(Raster(grid, emptied), Raster(grid, np.where(covered, room + level, np.nan)), crest, cut_off)


def _level_for(room: Array, total: float) -> float:
    """The level at which the positive part of `room + level` sums to `total`."""
    if not room.size:
        raise InputError("The deposit is narrower than one cell. Raise WIDTH.")
    low = -float(room.max())
    brentq = require("scipy.optimize").brentq
    return float(
        brentq(lambda level: np.maximum(room + level, 0).sum() - total, low, low + 1.001 * total + 1, maxiter=500)
    )
