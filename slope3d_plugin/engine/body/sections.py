"""Vertical sections through a body, cut into slices. All sections of a set are cut at once."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, sure
from ..geometry.arrays import Array
from ..geometry.azimuths import along_across, azimuth_of, heading
from ..geometry.fields import Points
from ..limits import SECTIONS, check_count
from ..site.description import Site
from ..site.sampling import sample_soil
from .bases import Bases, Rim
from .forces import Forces
from .sampled_body import SampledBody
from .shape import Body
from .slicing import Probed, Slicer, Slices

SLICE_COUNT = 200
_ON_EDGE = 2.5e-4  # of a section's length: a load this near to the body's edge stands on it


@dataclass(frozen=True, eq=False)
class Sections:
    """Straight sections and their slices, in order of section and then from head to toe.

    `origin` and `direction` have one row per section. A run is one stretch of a section within the body; `runs`
    has rows of section number, first station and last station.
    """

    origin: Array
    direction: Array
    bases: Bases
    station: Array
    runs: Array
    rim: Rim

    def __len__(self) -> int:
        return len(self.origin)

    @property
    def number(self) -> Array:
        """The section of each slice."""
        return sure(self.bases.section)

    def azimuth(self, number: int) -> float:
        return azimuth_of(*self.direction[number])

    def spans(self, number: int) -> Array:
        """First and last station of each run of one section."""
        return self.runs[self.runs[:, 0] == number, 1:]

    def place(self, number: int, station: Array) -> tuple[Array, Array]:
        """x and y of stations on one section."""
        x, y = self.origin[number, :, None] + self.direction[number, :, None] * station
        return x, y

    def single(self, number: int) -> Sections:
        """One section on its own."""
        first, last = np.searchsorted(self.number, [number, number + 1])
        index, mine = np.arange(first, last), self.runs[:, 0] == number
        rim = self.rim.take(np.concatenate([mine, mine]))
        return Sections(
            self.origin[number : number + 1],
            self.direction[number : number + 1],
            replace(self.bases.take(index), section=np.zeros(index.size, dtype=np.intp)),
            self.station[index],
            self.runs[mine] * [0, 1, 1],
            replace(rim, column=rim.column - first),
        )

    @property
    def heads(self) -> Rim:
        """The face at the head of each section, which is its tension crack if the site has one."""
        return self.rim.take(np.unique(self.runs[:, 0], return_index=True)[1])

    def sampled(self, site: Site, load_width: float, load_axis: Array | None = None) -> SampledBody:
        """A single section, one metre wide, with its loads.

        Loads that it cannot cut are spread over a strip `load_width` wide, centred on `load_axis` or on itself.
        """
        spread, concentrated = Forces.none(), Forces.none()
        edges = self.station - 0.5 * self.bases.length
        slack = _ON_EDGE * float(self.bases.length.sum())
        span = float(self.runs[:, 1].min()) - slack, float(self.runs[:, 2].max()) + slack
        for load in site.loads:
            origin = load_axis if load_axis is not None and load.is_spread(self.direction[0]) else self.origin[0]
            station, size = load.along(origin, self.direction[0], span, load_width)
            column = np.maximum(np.searchsorted(edges, station, side="right") - 1, 0)
            on_body = station <= edges[column] + self.bases.length[column] + slack
            x, y = self.place(0, np.clip(station[on_body], span[0] + slack, span[1] - slack))
            in_plane = np.append(self.direction[0] * (load.vector[:2] @ self.direction[0]), load.vector[2])
            forces = Forces(column[on_body], np.array([x, y, site.ground(x, y)]), in_plane[:, None] * size[on_body])
            if load.kind == "polygon":
                spread += forces
            else:
                concentrated += forces
        return SampledBody.build(site, self.bases, self.rim, (spread, concentrated), crack=self.heads)


def assemble(origin: Array, direction: Array, runs: Array, slices: Slices, z: Array, rise: Array) -> Sections:
    """Sections from their slices, given the slip surface's elevation and its rise along the section at each."""
    run, station, length, followed = slices
    owner = runs[:, 0].astype(np.intp)
    number = owner[run]
    along = direction[number].T
    points = _places(origin, direction, number, station)
    bases = Bases(points, z, rise * along[0], rise * along[1], length, length, along, number, followed)

    first = np.searchsorted(run, np.arange(len(runs)))
    last = np.searchsorted(run, np.arange(len(runs)), side="right") - 1
    # The ends are set by the summed slopes, so that the water pressures on a run add up to its buoyancy.
    middle = 0.5 * (z[first] - 0.5 * (rise * length)[first] + z[last] + 0.5 * (rise * length)[last])
    half_rise = 0.5 * np.bincount(run, rise * length, len(runs))
    both = np.concatenate([owner, owner])
    rim = Rim(
        np.concatenate([first, last]),
        _places(origin, direction, both, np.concatenate([runs[:, 1], runs[:, 2]])),
        np.concatenate([middle - half_rise, middle + half_rise]),
        direction[both].T * np.repeat([-1.0, 1.0], len(runs)),
    )
    return Sections(origin, direction, bases, station, runs, rim)


def _places(origin: Array, direction: Array, number: Array, station: Array) -> Points:
    return Points(*(origin[number, axis] + direction[number, axis] * station for axis in (0, 1)))


def cut_sections(site: Site, body: Body, origin: Array, direction: Array, count: int = SLICE_COUNT) -> Sections:
    """Cut a body along the whole of each line through `origin`. A line that misses it has no slices."""
    check_count("SECTIONS", len(origin), SECTIONS, "sections")

    def slip(number: Array, points: Points) -> tuple[Array, Array]:
        z, slope_x, slope_y = body.base_at(points.x, points.y)
        return z, slope_x * direction[number, 0] + slope_y * direction[number, 1]

    def probe(number: Array, station: Array) -> Probed:
        points = _places(origin, direction, number, station)
        return Probed(*slip(number, points), sample_soil(site, points, strict=False))

    runs = _runs(body, origin, direction)
    if len(runs):
        slicer = Slicer(runs, probe)
        slices = slicer.slices(count, slicer.load_edges(site.loads, origin, direction))
    else:
        slices = Slices(np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros(0), np.zeros((0, 0), dtype=bool))
    number = runs[slices.run, 0].astype(np.intp)
    return assemble(origin, direction, runs, slices, *slip(number, _places(origin, direction, number, slices.station)))


def _runs(body: Body, origin: Array, direction: Array) -> Array:
    """Find each line's stretches within the body: cell by cell first, and then to a thousandth of a cell."""
    grid, cell = body.grid, body.grid.cell
    west, south, east, north = grid.bounds
    corners = np.array([[west, south], [west, north], [east, south], [east, north]])
    reach = np.einsum("sck,sk->sc", corners - origin[:, None], direction)
    scan = reach.min(axis=1)[:, None] + cell * np.arange(int(np.ptp(reach, axis=1).max() / cell) + 2)
    x, y = origin[:, :1] + direction[:, :1] * scan, origin[:, 1:] + direction[:, 1:] * scan
    inside = body.encloses(x.ravel(), y.ravel()).reshape(x.shape)
    number, position = np.nonzero(inside[:, 1:] != inside[:, :-1])
    entering = inside[number, position + 1]
    within, beyond = scan[number, position + entering], scan[number, position + ~entering]
    # A cell's centre may be on the body and its corner not, so the bracket starts one step further in.
    deeper = inside[number, np.where(entering, np.minimum(position + 2, scan.shape[1] - 1), position - 1)]
    within = within + deeper * (within - beyond) * 0.999
    for _ in range(11):
        middle = 0.5 * (within + beyond)
        found = body.contains(*(origin[number] + direction[number] * middle[:, None]).T)
        within, beyond = np.where(found, middle, within), np.where(found, beyond, middle)
    runs = np.column_stack([number[entering], within[entering], within[~entering]])
    return runs[runs[:, 2] - runs[:, 1] > 0.01 * cell]


def width_across(body: Body, centre: Array, azimuth: float) -> tuple[float, float]:
    """Offsets of the body's left (negative) and right edges from the axis through `centre`."""
    corners = np.vstack(body.boundary)
    _, across = along_across(corners[:, 0] - centre[0], corners[:, 1] - centre[1], azimuth)
    return float(across.min()), float(across.max())


def parallel_lines(centre: Array, azimuth: float, offsets: Array) -> tuple[Array, Array]:
    """Origins and directions of sections at offsets to the right of the axis through `centre`."""
    origin = centre[:2] + np.column_stack(along_across(np.zeros(len(offsets)), offsets, azimuth))
    return origin, np.tile(heading(azimuth), (len(offsets), 1))


def inner_offsets(left: float, right: float, count: int) -> Array:
    """`count` offsets that share each side of the axis evenly; with an odd count the middle one is the axis."""
    share = 2 * np.arange(1, count + 1) / (count + 1) - 1
    return share * np.where(share < 0, -left, right)


def straight_line(line: Array, name: str) -> tuple[Array, Array]:
    """The start and unit direction of a drawn section."""
    chord = line[-1, :2] - line[0, :2]
    length = float(np.hypot(*chord))
    if length == 0:
        raise InputError(f"{name} has no length. Draw it as a straight line across the slope.")
    direction = chord / length
    bend = float(np.abs((line[:, :2] - line[0, :2]) @ [-direction[1], direction[0]]).max())
    if bend > 0.01 * length:
        raise InputError(f"{name} bends {bend:.3g} m away from straight. Draw each section as a straight line.")
    return line[0, :2], direction
