"""The first bowls: of all sizes and of several shapes, on each guide, wherever the ground falls."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...analysis.slide import Slide
from ...errors import NoSolutionError, require
from ...geometry.arrays import Array
from ...geometry.azimuths import along_across, turned
from ...geometry.grid import Bounds, Grid, bounds_of, grown
from ...methods.result import Options
from ...progress import checkpoint, steps
from ..distinct import lowest_distinct
from ..free_form.guides import Guide
from ..free_form.racing import History, Runner
from ..volume.request import Search
from .arena import Arena
from .bowls import POWERS, Gene, headings, sizes
from .cells import lattice
from .screening import BowlScreen

# Lengths are in cube roots of a seed's volume.
_CELL, _REACH = 1 / 7, 3.6
_CLOSEST, _FARTHEST, _PLACES = 0.4, 1.0, 900  # seeds lie as close as they can without exceeding so many places
_TILE = 256  # cells
_VOLUME_STEP, _INSET = 4.0, 0.8
_GENTLE = 0.25  # of a tile's steep ground: nothing flatter is seeded, unless it may be pushed
# The length and the width of bowls that hang free, and how much of its box times its depth each holds.
_FREE_BOXES, _FREE_FILL = ((1.3, 2.6), (2.0, 2.2), (2.0, 4.0), (3.2, 3.2)), 0.48
# Of trays on a guide: the length over the width, the share that each holds, and the depths that a guide may have.
_TRAY_ASPECTS, _TRAY_FILL, _TRAY_DEPTHS = (0.4, 0.8, 1.5), 0.55, (0.06, 1.1)
_BEDDED_DEPTHS, _BEDDED_SINK = (0.2, 0.45), 0.1  # the latter of the box's size
_COPY_WIDTHS, _FAR = (1.0, 1.5), 20.0
_FACES = np.tan(np.radians([50, 22, 42, 42]))  # of a tray's head, toe and sides
_STRAIGHT, _WEDGE_ROUNDNESS = -2.0, -1.4
_SIDE_POWERS = [Gene.LEFT_POWER, Gene.RIGHT_POWER]
_FREE_POWER, _TRAY_ROUNDNESS, _TRAY_SINK = 0.5, -0.8, 0.7
_LINES, _STRICTNESS, _BATCH = lattice(10), 0.15, 400
_KEPT, _OTHER_PLACE = 6, 0.45  # for each tile and guide; and a share of a box's size


class Spots(NamedTuple):
    """Places on the ground, with its level, and the way and the rate at which it falls there."""

    x: Array
    y: Array
    z: Array
    azimuth: Array
    fall: Array
    cell: Array

    def take(self, chosen: Array) -> Spots:
        return Spots(*(each[chosen] for each in self))


def seeded(search: Search, method: str, guides: Sequence[Guide], history: History) -> list[Runner]:
    """The best distinct seeds of each size on each guide."""
    (low, high), within = search.volumes, search.grid.bounds
    volumes = np.geomspace(_INSET * high, low / _INSET, 1 + round(math.log(high / low, _VOLUME_STEP)))
    tiles = [(size, tile) for size in np.cbrt(volumes) for _, _, tile in _grid(within, size).blocks(_TILE)]
    runners: list[Runner] = []
    for size, tile in steps(tiles):
        arena = Arena(search, _grid(grown(tile.bounds, _REACH * size), size), guides)
        spacing = math.sqrt((within[2] - within[0]) * (within[3] - within[1]) / (_PLACES * search.effort))
        spots = _spots(arena, tile, size, float(np.clip(spacing, _CLOSEST * size, _FARTHEST * size)))
        for guide in guides if spots.x.size else ():
            genes = np.vstack(list(_seeds(arena, guide, spots, size)))
            runners += _lowest(BowlScreen(arena, guide, method, _STRICTNESS), genes, history)
    return runners


def seeded_on(search: Search, method: str, guides: Sequence[Guide], slide: Slide, history: History) -> list[Runner]:
    """The same for seeds that lie about where a body does, as nearly its size as the volumes allow."""
    body, azimuth = slide.body.whole, _facing(slide)
    along, across = along_across(body.points.x, body.points.y, azimuth)
    middle = [0.5 * (each.min(keepdims=True) + each.max()) for each in (along, across)]
    x, y = along_across(middle[0], middle[1], azimuth)
    size = float(np.clip(body.volume, *search.volumes)) ** (1 / 3)
    length, width, depth = np.array([np.ptp(along), np.ptp(across), body.depth.max()]) * size / body.volume ** (1 / 3)
    reach = max(_REACH * size, math.hypot(length, width))
    arena = Arena(search, _grid(bounds_of(np.column_stack([x, y]), reach), max(size, reach / _FAR)), guides)
    if arena.patch.empty:
        return []
    fall = np.full(1, -np.polyfit(along, body.top, 1)[0])
    index = arena.index(x - arena.origin[0], y - arena.origin[1])
    spot = Spots(x, y, arena.patch.soil.ground[index].astype(float), np.radians([azimuth]), fall, index)
    runners: list[Runner] = []
    for guide in guides:
        copies = [] if guide.beds else [free_bowls(spot, length, width * k, depth / k) for k in _COPY_WIDTHS]
        genes = np.vstack([*copies, *_seeds(arena, guide, spot, size)])
        runners += _lowest(BowlScreen(arena, guide, method, _STRICTNESS), genes, history)
    return runners


def _facing(slide: Slide) -> float:
    try:
        return slide.direction(Options())
    except NoSolutionError:
        return 0.0


def apart(genes: Array, other: Array) -> Array:
    """How much boxes that are centred on their origins differ in place, length and direction."""
    (length, _), (other_length, other_width) = sizes(genes), sizes(other)
    east, north = (genes[..., each] - other[each] for each in (Gene.X, Gene.Y))
    along, across = turned(east, north, *headings(other))
    askew = np.abs(np.sin(0.5 * (genes[..., Gene.AZIMUTH] - other[Gene.AZIMUTH])))
    return np.hypot(along / other_length, across / other_width) + np.abs(np.log(length / other_length)) + askew


def _grid(bounds: Bounds, size: float) -> Grid:
    return Grid.covering(bounds, _CELL * size, limit=np.iinfo(np.int64).max)


def _spots(arena: Arena, tile: Grid, size: float, spacing: float) -> Spots:
    ground, site = arena.patch.soil.ground, arena.search.site
    west, south, east, north = tile.bounds
    places = (
        np.arange(low + 0.5 * min(spacing, high - low), high, spacing) for low, high in ((west, east), (south, north))
    )
    x, y = (each.ravel() for each in np.meshgrid(*places))
    index = arena.index(x - arena.origin[0], y - arena.origin[1])
    if arena.patch.empty:
        return Spots(x, y, x, x, x, index).take(index < 0)
    smooth = require("scipy.ndimage").uniform_filter(ground.reshape(arena.grid.shape), round(1.5 / _CELL))
    to_south, to_east = (each.take(index).astype(float) for each in np.gradient(smooth, arena.grid.cell))
    fall, allowed = np.hypot(to_east, to_south), arena.trespass[index] == 0
    least = 0.0 if site.loads or site.kh or not allowed.any() else _GENTLE * np.quantile(fall[allowed], 0.95) + 1e-3
    spots = Spots(x, y, ground[index].astype(float), np.arctan2(-to_east, to_south), fall, index)
    return spots.take(allowed & (fall >= least))


def _seeds(arena: Arena, guide: Guide, spots: Spots, size: float) -> Iterator[Array]:
    floor = arena.floors[guide]
    if guide.beds is not None:
        for share in _BEDDED_DEPTHS:
            yield from (on_beds(each, guide.beds) for each in _trays(spots, np.full(spots.x.size, share * size), size))
        return
    if guide == Guide() or guide.stays_clear:
        for length, width in _FREE_BOXES:
            yield free_bowls(spots, length * size, width * size, size / (_FREE_FILL * length * width))
    depth = np.full(spots.x.size, np.inf) if floor is None else spots.z - floor.surface.z[spots.cell]
    in_reach = (depth > _TRAY_DEPTHS[0] * size) & (depth < _TRAY_DEPTHS[1] * size)
    for genes in _trays(spots.take(in_reach), depth[in_reach], size):
        yield from (genes, wedges(arena, genes))


def _trays(spots: Spots, depth: Array, size: float) -> Iterator[Array]:
    area = size**3 / (_TRAY_FILL * depth)
    for aspect in _TRAY_ASPECTS:
        yield trays(spots, np.sqrt(area * aspect), np.sqrt(area / aspect), depth)


def free_bowls(spots: Spots, length: Array | float, width: Array | float, depth: Array | float) -> Array:
    """Nearly caps of ellipsoids, parallel to the ground."""
    genes = np.zeros((len(Gene), spots.x.size))
    genes[Gene.X], genes[Gene.Y], genes[Gene.AZIMUTH] = spots.x, spots.y, spots.azimuth
    genes[Gene.TOE], genes[Gene.RIGHT] = 0.5 * length, 0.5 * width
    genes[Gene.HEAD], genes[Gene.LEFT] = -genes[Gene.TOE], -genes[Gene.RIGHT]
    genes[Gene.LEVEL], genes[Gene.RISE_ALONG], genes[POWERS] = spots.z - depth, -spots.fall, _FREE_POWER
    return genes.T


def trays(spots: Spots, length: Array, width: Array, depth: Array) -> Array:
    """Bowls that reach well below a floor at that depth, with faces that slope as is usual above it."""
    genes = free_bowls(spots, length, width, (1 + _TRAY_SINK) * depth)
    powers = _FACES * 0.5 * np.column_stack([length, length, width, width]) / ((1 + _TRAY_SINK) * depth[:, None])
    genes[:, POWERS], genes[:, Gene.ROUNDNESS] = np.log(np.maximum(powers - 1, 0.2)), _TRAY_ROUNDNESS
    genes[:, _SIDE_POWERS] += np.log(length / width)[:, None]
    genes[:, Gene.RISE_ALONG] *= 0.5
    return genes


def wedges(arena: Arena, genes: Array) -> Array:
    """In the same boxes: a straight scarp and a straight exit, which meet far below the floor."""
    genes, (length, _) = genes.copy(), sizes(genes)
    ahead = 0.5 * length * np.array(headings(genes))
    middle = (genes[:, [Gene.X, Gene.Y]] - arena.origin).T
    head, toe = arena.ground_at(*(middle - ahead)), arena.ground_at(*(middle + ahead))
    scarp, leaving, side, _ = _FACES
    share = np.clip(((head - toe) / length + leaving) / (scarp + leaving), 0.1, 0.9)
    genes[:, Gene.APEX_ALONG] = np.log(share / (1 - share))
    genes[:, Gene.LEVEL], genes[:, Gene.RISE_ALONG] = head - 0.5 * scarp * length, -scarp
    # A side rises from the scarp's plane, which lies this deep in the middle of the box.
    height = np.maximum(0.5 * (scarp * length - head + toe), 0.1 * length)
    genes[:, POWERS], genes[:, Gene.ROUNDNESS] = _STRAIGHT, _WEDGE_ROUNDNESS
    genes[:, _SIDE_POWERS] = np.log(0.5 * side * length / height)[:, None]
    return genes


def on_beds(genes: Array, beds: tuple[float, float]) -> Array:
    """Trays whose own plane is their floor, and lies along the beds."""
    genes[:, Gene.RISE_ALONG], genes[:, Gene.RISE_ACROSS] = turned(
        np.array(beds[0]), np.array(beds[1]), *headings(genes)
    )
    genes[:, Gene.SINK] = _BEDDED_SINK * np.sqrt(np.prod(sizes(genes), axis=0))
    genes[:, Gene.LEVEL] += genes[:, Gene.SINK]
    return genes


def _lowest(screen: BowlScreen, genes: Array, history: History) -> Iterator[Runner]:
    cost = np.zeros(len(genes))
    for first in range(0, len(genes), _BATCH):
        checkpoint()
        cost[first : first + _BATCH] = screen.cost(genes[first : first + _BATCH], _LINES)
    history.add(len(genes), math.inf)
    for each in lowest_distinct(cost, lambda best: apart(genes, genes[best]) > _OTHER_PLACE, _KEPT):
        yield Runner(genes[each], screen.guide, float(cost[each]))
