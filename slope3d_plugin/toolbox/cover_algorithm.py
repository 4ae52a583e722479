"""What the shallow maps share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Callable

from ..engine.hazard.cover import CellMap, Cover, Layers
from ..engine.progress import stage
from ..layers.reading.workers import open_workers
from ..report.map_summary import MapSummary
from .algorithm import Algorithm
from .job import Job
from .map_writer import MapWriter

_MAPPED = 0.9  # of the progress bar
_EMPTY = "No cell has every input. Check that the DEM, the depth, the water and the materials overlap."
Gatherer = Callable[[int, int, Layers], None]


class CoverAlgorithm(Algorithm):
    """`layers` names the output of each layer of its map; the main one is first."""

    section = "maps"
    layers: Mapping[str, str]

    def write_map(
        self, job: Job, cover: Cover, cell_map: CellMap, gatherers: Sequence[Gatherer] = ()
    ) -> dict[str, MapSummary]:
        with stage(0.0, _MAPPED), open_workers(job) as workers, MapWriter(job, cover.grid, self.layers) as writer:
            for tile in cover.mapped(cell_map, workers):
                for gather in (writer.add, *gatherers):
                    gather(*tile)
        writer.finish(_EMPTY)
        if (fs := writer.summaries.get("fs")) is not None:
            job.results |= {"FS": fs.lowest_fs, "UNSTABLE_AREA": fs.areas[0]}
        return writer.summaries
