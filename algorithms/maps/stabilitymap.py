"""The lowest FS of any trial body, for every cell of a landscape."""

from __future__ import annotations

from ...slope3d_plugin.engine.hazard.body_chance import BodyChance
from ...slope3d_plugin.engine.methods import SIMPLIFIED_METHODS
from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.engine.search.landscape.stability_map import StabilityMap
from ...slope3d_plugin.layers.reading.search import read_search
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.reading.workers import open_workers
from ...slope3d_plugin.layers.rows.searched_bodies import critical_body_rows
from ...slope3d_plugin.report.sections.maps import describe_stability_map
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import chance_keys, map_keys, method_keys, output_keys, search_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.unused import without_output
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number
from ...slope3d_plugin.toolbox.map_writer import MapWriter, wanted_draws

_UNWRITTEN_BODIES = 10  # are kept if no layer of them is wanted
_LAYERS = {"fs": "OUTPUT", "volume": "OUTPUT_VOLUME", "depth": "OUTPUT_DEPTH"}
_EMPTY = (
    "No body between MIN_VOLUME and MAX_VOLUME fits on the DEM and is driven by its weight. Change the volumes, or "
    "use a larger DEM."
)
_MAPPED = 0.95  # of the progress bar


class StabilityMapAlgorithm(Algorithm):
    key = "stabilitymap"
    title = "Stability map (deep slides)"
    section = "maps"
    summary = (
        "For every cell, the lowest FS of any trial sphere or ellipsoid that covers it, with that body's volume and "
        "depth."
    )
    use_when = "to screen a whole landscape for rotational slides within a range of volumes."
    avoid_when = (
        "near the DEM's edge, where few bodies fit and FS is too high. For slides in a thin soil cover, give its base "
        "as FLOOR, or use Infinite slope map."
    )
    then = "Check it with Score a map, and search its worst areas with Critical body of any shape (3D)."
    inputs = (
        site_keys.DEM,
        *search_keys.RANGE,
        search_keys.AREA.but(
            help="Polygons of the cells to map; bodies may reach beyond them. Blank is the whole DEM."
        ),
        method_keys.method("bishop", SIMPLIFIED_METHODS),
        search_keys.EFFORT.but(advanced=True),
        *site_keys.SITE,
        site_keys.FLOOR.but(advanced=True),
        site_keys.FLOOR_KIND,
        Number(
            "MAX_BODIES",
            "Most polygons to write",
            "Those of lowest FS are kept.",
            default=5000,
            advanced=True,
            low=1,
            high=200_000,
            whole=True,
        ).unless(without_output("OUTPUT_BODIES")),
        *map_keys.WORKERS,
        *chance_keys.FOR_MAPS,
    )
    products = (
        RasterOutput("OUTPUT", "Lowest FS", "Up to 99; NoData where no body reaches.", style="fs"),
        RasterOutput("OUTPUT_VOLUME", "Volume of the critical body", "In m³.", style="amount"),
        RasterOutput("OUTPUT_DEPTH", "Greatest depth of the critical body", "In metres.", style="amount"),
        TableOutput(
            "OUTPUT_BODIES",
            "Critical bodies",
            "Each body that governs a cell, with the values that rebuild it as an ellipsoid.",
            style="fs",
            geometry="polygon",
        ),
        *chance_keys.MAP_OUTPUTS,
        map_keys.REASON,
        output_keys.REPORT,
    )
    values = (
        output_keys.FS,
        Value("VOLUME", "Volume of the body of lowest FS (m³)"),
        Value("BODIES", "Bodies that govern a cell"),
        chance_keys.HIGHEST,
    )

    def execute(self, job: Job) -> None:
        data, bodies_wanted = read_site(job), job.outputs.wants("OUTPUT_BODIES")
        search, draws = read_search(job, data.site), wanted_draws(job, data)
        found = StabilityMap(
            search,
            job["MAX_BODIES"] if bodies_wanted else _UNWRITTEN_BODIES,
            None if draws is None else BodyChance(draws),
        )
        with stage(0.0, _MAPPED), open_workers(job) as workers, MapWriter(job, found.grid, _LAYERS) as writer:
            for block in found.blocks(workers):
                writer.add(block.row, block.col, block.layers)
        writer.finish(_EMPTY)
        best = found.bodies[0]
        job.results |= {"FS": best.fs, "VOLUME": best.volume, "BODIES": found.body_count}
        if bodies_wanted:
            self._write_bodies(job, found)
        if report := job.report():
            describe_stability_map(report, found, writer.summaries, draws)

    def _write_bodies(self, job: Job, found: StabilityMap) -> None:
        if found.body_count > len(found.bodies):
            job.warn(
                f"OUTPUT_BODIES holds the lowest {len(found.bodies):,} of {found.body_count:,} bodies. Raise "
                "MAX_BODIES for more."
            )
        job.outputs.write_table("OUTPUT_BODIES", critical_body_rows(job.frame, found.bodies))
