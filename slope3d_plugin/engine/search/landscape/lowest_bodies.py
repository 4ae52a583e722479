"""The sphere or ellipsoid of lowest FS: screened by patches, and confirmed on fine columns by the ordinary path."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...analysis.slide import Slide
from ...errors import InputError, NoSolutionError
from ...geometry.arrays import Array
from ...geometry.polygons import contains, neighbourhood
from ...methods.result import Options, Result
from ...progress import stage, steps
from ...surfaces.ellipsoid import Ellipsoid, ellipsoid_surface
from ...surfaces.slip_raster import SlipSurface
from ..volume.cut import STEEPEST_ENTRY
from ..volume.evolution import ASPECTS, FLATTEST, WIDEST, distinct
from .request import Search
from .tiles import ellipsoid_of, origin_of, slots, tasks
from .workers import Workers, results


@dataclass(frozen=True, eq=False)
class Minimum:
    shape: Ellipsoid
    surface: SlipSurface
    slide: Slide
    result: Result
    limits: tuple[str, ...]


def critical_surfaces(search: Search, method: str, options: Options, workers: Workers, count: int = 5) -> list[Minimum]:
    """The lowest body by `method`, and the next distinct minima, in order of FS."""
    planned = slots(search, best_only=True)
    shapes: list[Ellipsoid] = []
    table = [np.zeros((0, 4))]
    with stage(0.0, 0.8):
        for grid, trials in filter(None, results(workers, tasks(search, planned, best_only=True), len(planned))):
            shapes += [ellipsoid_of(trials, number, grid) for number in range(len(trials))]
            table.append(
                np.column_stack([origin_of(grid) + trials.anchor[:, :2] * [1.0, -1.0], trials.volume, trials.fs])
            )
    if not shapes:
        raise InputError(
            "No body between MIN_VOLUME and MAX_VOLUME fits in the area and is driven by its weight. Change the "
            "volumes, or enlarge AREA or the DEM."
        )
    rows = np.vstack(table)
    place, volume, fs = rows[:, :2], rows[:, 2], rows[:, 3]
    # The best spheres are always confirmed too, so that allowing ellipsoids cannot raise the result.
    spheres = np.where([shape.end_length == shape.radius for shape in shapes], fs, np.inf)
    chosen = dict.fromkeys(
        [*distinct(place, volume, fs, count + 1).tolist(), *distinct(place, volume, spheres, count + 1).tolist()]
    )
    found, reason = [], ""
    with stage(0.8, 1.0):
        for number in steps(list(chosen)):
            try:
                found.append((number, _confirm(search, shapes[number], place[number], method, options)))
            except (InputError, NoSolutionError) as error:
                reason = str(error)
    if not found:
        raise InputError(f"None of the lowest bodies could be confirmed with this METHOD. {reason}")
    numbers = [number for number, _ in found]
    confirmed = np.array([minimum.result.fs for _, minimum in found], dtype=float)
    return [found[each][1] for each in distinct(place[numbers], volume[numbers], confirmed, count)]


def _confirm(search: Search, shape: Ellipsoid, anchor: Array, method: str, options: Options) -> Minimum:
    """Analyse a trial on fine columns, after trimming its radius if its volume lies just outside the range."""
    low, high = search.volumes
    # The search keeps bodies off NoData, but may bring them up against it.
    terrain = replace(search.terrain, ground=lambda x, y: search.terrain.ground(x, y))
    for _ in range(4):
        surface = ellipsoid_surface(terrain, shape, search.floor, seeds=anchor[None])
        body = surface.bodies[0]
        if low <= body.volume <= high:
            break
        growth = (np.clip(body.volume, low * 1.001, high * 0.999) - body.volume) / body.bases.true_area.sum()
        shape = replace(
            shape,
            radius=shape.radius + growth,
            end_length=shape.end_length + growth * (shape.end_length / shape.radius),
        )
    else:
        raise NoSolutionError("Its volume on fine columns lies outside the range.")
    slide = Slide(search.site, body)
    result = slide.solve(method, options)
    if result.fs is None:
        raise NoSolutionError(result.reason)
    return Minimum(shape, surface, slide, result, _limits(search, shape, slide))


def _limits(search: Search, shape: Ellipsoid, slide: Slide) -> tuple[str, ...]:
    """The limits of the search on which a body lies. Beyond each, a lower FS is likely."""
    body, (low, high) = slide.body, search.volumes
    size = body.volume ** (1 / 3)
    x, y = body.grid.centre(*np.nonzero(neighbourhood(body.slip.mask) & ~body.slip.mask))
    outward = np.array([x - x.mean(), y - y.mean()])
    x, y = np.array([x, y]) + 0.1 * size * outward / np.hypot(*outward)
    reach = np.sqrt(body.bases.area.sum() / np.pi)
    aspect = shape.end_length / shape.radius
    limits = {
        "MIN_VOLUME": body.volume < 1.07 * low,
        "MAX_VOLUME": body.volume > 0.93 * high,
        "the edge of the DEM": bool(np.isnan(search.terrain.ground(x, y)).any()),
        "the edge of AREA": search.area is not None and not contains(search.area, x, y).all(),
        "the flattest shape that is tried": body.depth.max() < 1.5 * FLATTEST * reach
        or max(np.ptp(x), np.ptp(y)) > 0.95 * WIDEST * high ** (1 / 3),
        "the steepest head that is tried": shape.z - body.top.max() < 1.5 * STEEPEST_ENTRY * shape.radius,
        "the widest or narrowest ellipsoid that is tried": not 1.05 * ASPECTS[0] < aspect < 0.95 * ASPECTS[1],
    }
    return tuple(name for name, reached in limits.items() if reached)
