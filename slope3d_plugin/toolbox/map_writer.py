"""Writes the layers of a map as its tiles finish, and keeps what its results and report need."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import ExitStack

from ..engine.errors import InputError
from ..engine.gaps import REASONS, UNSTABLE, gap_warnings
from ..engine.geometry.arrays import Array
from ..engine.geometry.grid import Grid
from ..engine.hazard.chance import sampling_error
from ..engine.studies.probability import Draws
from ..layers.reading.scatters import read_draws
from ..layers.reading.site import SiteData
from ..layers.writing.fs_raster import fs_values
from ..palette import CLASSES
from ..report.map_summary import MapSummary
from .job import Job
from .keys.chance_keys import MAP_OUTPUTS, NO_PROBABILITY


def wanted_draws(job: Job, data: SiteData) -> Draws | None:
    if not NO_PROBABILITY.holds(job):
        return read_draws(job, data)
    for each in (each for each in MAP_OUTPUTS if job.outputs.wants(each.key)):
        job.warn(f"{each.key} is empty, as nothing varies. Give a deviation such as COHESION_SD, here or in MATERIALS.")
    return None


class MapWriter(ExitStack):
    """`keys` names the output of each layer. Every map has reasons, and may have a probability."""

    def __init__(self, job: Job, grid: Grid, keys: Mapping[str, str]) -> None:
        super().__init__()
        self._job, self._grid = job, grid
        self._keys = {**keys, "reason": "OUTPUT_REASON", "probability": "OUTPUT_PROBABILITY", "error": "OUTPUT_ERROR"}
        self._main = next(iter(keys))
        self.summaries: dict[str, MapSummary] = {}

    def __enter__(self) -> MapWriter:
        outputs = self._job.outputs
        with ExitStack() as opened:
            self._writers = {
                name: opened.enter_context(outputs.raster_blocks(key, self._grid))
                for name, key in self._keys.items()
                if outputs.wants(key)
            }
            self.push(opened.pop_all())
        return self

    def add(self, row: int, col: int, layers: Mapping[str, Array]) -> None:
        layers = {
            name: fs_values(each) if name == "fs" else each for name, each in layers.items() if name in self._keys
        }
        if "probability" in layers:
            layers["error"] = sampling_error(layers["probability"], self._job["SAMPLES"])
        for name, values in layers.items():
            if name not in self.summaries:
                output = self._job.outputs.destinations[self._keys[name]]
                self.summaries[name] = MapSummary(self._grid, CLASSES.get(output.style))
            self.summaries[name].add(row, col, values)
            if name in self._writers:
                self._writers[name].write(row, col, values)

    def finish(self, if_empty: str) -> None:
        """Refuse a map that is empty, warn of one with large gaps, and give the highest probability."""
        gaps, cells = dict(zip(REASONS, self.summaries["reason"].counts.tolist())), self.summaries[self._main].cells
        if not cells and not gaps[UNSTABLE]:
            raise InputError(if_empty)
        self._job.warn_all(gap_warnings(gaps, cells + sum(gaps.values())))
        if "probability" in self.summaries:
            self._job.results["PROBABILITY"] = self.summaries["probability"].highest
