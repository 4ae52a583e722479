"""The sphere or ellipsoid of lowest FS in an area: each tile offers its own, and the lowest are confirmed."""

from __future__ import annotations

from dataclasses import astuple, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, NoSolutionError
from ...geometry.arrays import Array
from ...geometry.grid import Grid
from ...methods.result import Options
from ...parallel.workers import Workers, results
from ...progress import stage, steps
from ...surfaces.ellipsoid import Ellipsoid
from ..volume.competition import distinct_bodies
from ..volume.confirming import Minimum, confirm
from ..volume.evolution import search_patch
from ..volume.patch import Patch
from ..volume.placed import PlacedTrials
from ..volume.request import Search
from ..volume.task import Task
from ..volume.trials import Trials
from .tiles import plan_tiles, task_of

_LOWEST_UNSOLVED = "the bodies that METHOD can solve on fine columns"
_SCREENING_SHARE = 0.8  # of the time


class Candidates(NamedTuple):
    shapes: list[Ellipsoid]
    anchor: Array
    volume: Array
    fs: Array

    def finalists(self, count: int) -> list[int]:
        """The lowest distinct ones, and the lowest spheres, so that allowing ellipsoids cannot raise the result."""
        of_spheres = np.where([shape.end_length == shape.radius for shape in self.shapes], self.fs, np.inf)
        chosen = [distinct_bodies(self.anchor, self.volume, fs, count) for fs in (self.fs, of_spheres)]
        return list(dict.fromkeys(np.concatenate(chosen).tolist()))


def critical_surfaces(search: Search, method: str, options: Options, workers: Workers, count: int = 5) -> list[Minimum]:
    """The lowest body by `method`, and the next distinct minima, in order of FS."""
    with stage(0.0, _SCREENING_SHARE):
        offered = _candidates(search, workers)
    confirmed: dict[int, Minimum] = {}
    reason = ""
    with stage(_SCREENING_SHARE, 1.0):
        # One more than is wanted, as fine columns may change the order.
        for number in steps(offered.finalists(count + 1)):
            try:
                confirmed[number] = confirm(search, offered.shapes[number], offered.anchor[number], method, options)
            except (InputError, NoSolutionError) as error:
                reason = str(error)
    if not confirmed:
        raise InputError(f"None of the lowest bodies could be confirmed with this METHOD. {reason}")
    if int(np.argmin(offered.fs)) not in confirmed:
        confirmed = {key: replace(each, limits=(*each.limits, _LOWEST_UNSOLVED)) for key, each in confirmed.items()}
    numbers, minima = list(confirmed), list(confirmed.values())
    fs = np.array([each.result.fs for each in minima], dtype=float)
    return [minima[each] for each in distinct_bodies(offered.anchor[numbers], offered.volume[numbers], fs, count)]


def _search_tile(task: Task) -> tuple[tuple[Any, ...], tuple[Array, ...]] | None:
    trials = search_patch(task, Patch(task.site, task.grid, task.floor))
    return (astuple(task.grid), trials.arrays()) if len(trials) else None


def _candidates(search: Search, workers: Workers) -> Candidates:
    tiles = plan_tiles(search, best_only=True)
    work = (None if task is None else partial(_search_tile, task) for task in map(partial(task_of, search), tiles))
    searched = filter(None, results(workers, work, len(tiles)))
    found = [PlacedTrials(Grid(*grid), Trials(*arrays)) for grid, arrays in searched]
    if not found:
        raise InputError(
            "No body between MIN_VOLUME and MAX_VOLUME fits in the area and is driven by its weight. Change the "
            "volumes, or enlarge AREA or the DEM."
        )
    return Candidates(
        [each.ellipsoid(number) for each in found for number in range(len(each.trials))],
        np.vstack([each.anchors for each in found]),
        np.concatenate([each.trials.volume for each in found]).astype(float),
        np.concatenate([each.trials.fs for each in found]).astype(float),
    )
