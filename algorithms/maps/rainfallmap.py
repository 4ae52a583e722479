"""The infinite slope in a storm."""

from __future__ import annotations

from ...slope3d_plugin.engine.files.seepage_file import StoredSeepage
from ...slope3d_plugin.engine.groundwater.infiltration import BASES
from ...slope3d_plugin.engine.groundwater.storm import STORM_FIELDS
from ...slope3d_plugin.engine.hazard.failing_area import FailingArea
from ...slope3d_plugin.engine.hazard.rainfall import RainMap
from ...slope3d_plugin.engine.hazard.soaking import SOAKING_FIELDS, check_water, soaking_warnings
from ...slope3d_plugin.engine.hazard.storm_heads import StormHeads
from ...slope3d_plugin.engine.site.flow_conditions import FlowConditions
from ...slope3d_plugin.layers.reading.cover import read_cover, read_quantities
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.reading.storm import HOURS_KINDS, read_storm
from ...slope3d_plugin.layers.rows.maps import failing_area_rows
from ...slope3d_plugin.report.sections.rainfall import describe_rainfall
from ...slope3d_plugin.toolbox.cover_algorithm import CoverAlgorithm, Gatherer
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import chance_keys, map_keys, output_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput
from ...slope3d_plugin.toolbox.kinds.unused import Unused
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, choice
from ...slope3d_plugin.toolbox.map_writer import wanted_draws
from ...slope3d_plugin.toolbox.seepage_writer import write_storm_site

_PERMEABILITY, _DIFFUSIVITY, _STEADY = SOAKING_FIELDS
_FILLS_BLANKS = "For each material that has none of its own."
_FLOWS_ANYWAY = Unused(lambda job: True, "in a storm the water always flows parallel to the ground", expected=True)


class RainfallMap(CoverAlgorithm):
    key = "rainfallmap"
    title = "Rainfall map (shallow slides in a storm)"
    summary = (
        "For every cell, the least FS of the soil cover as a storm soaks in, with the time and depth of failure. It is "
        "the saturated model of TRIGRS."
    )
    use_when = "for a soil cover that is already wet when the storm begins."
    avoid_when = (
        "for dry soil, whose wetting it does not model; or where water gathers in hollows, as no water flows between "
        "cells."
    )
    then = "Check it with Score a map. For a 3D FS in the storm, give its site file to Stability map."
    inputs = (
        site_keys.DEM,
        *map_keys.DEPTHS,
        VectorLayer(
            "STORM",
            "Storm",
            "One row for each period of steady rain.",
            required=True,
            geometry="none",
            fields=STORM_FIELDS,
        ),
        choice(
            "STORM_HOURS",
            "The storm's hours are",
            "Automatic takes four or more rising values as end times, those from 0 as start times, and others as "
            "durations.",
            HOURS_KINDS,
            advanced=True,
        ),
        *map_keys.with_raster(
            map_keys.number_of(_PERMEABILITY, "Permeability", f"Vertical, when saturated. {_FILLS_BLANKS}")
        ),
        *map_keys.with_raster(
            map_keys.number_of(_DIFFUSIVITY, "Diffusivity", f"Often 10 to 500 times the permeability. {_FILLS_BLANKS}")
        ),
        *map_keys.with_raster(
            map_keys.number_of(_STEADY, "Steady infiltration", "Before the storm.", 0.0).but(
                advanced=True, finest=1e-12
            )
        ),
        choice(
            "BASE", "Below the soil", "Water drains on downward; or it gathers on the base, which lowers FS.", BASES
        ),
        Number(
            "TIME",
            "Time",
            "From the storm's start. Blank gives each cell's lowest FS at any time.",
            "h",
            low=0,
            high=1e5,
        ),
        Number(
            "DEPTH_STEPS",
            "Depths that are tried",
            "Evenly, down to the base.",
            default=10,
            advanced=True,
            low=1,
            high=100,
            whole=True,
        ),
        *(each.unless(_FLOWS_ANYWAY) if each.key == "WATER_FLOW" else each for each in map_keys.COVER_DETAILS),
        *chance_keys.FOR_MAPS,
    )
    products = (
        map_keys.SHALLOW_FS.but(label="FS in the storm"),
        RasterOutput(
            "OUTPUT_TIME",
            "Time of failure",
            "The hour at which FS first falls below 1; NoData if it never does.",
            style="amount",
        ),
        RasterOutput("OUTPUT_DEPTH", "Depth of the least FS", "In metres.", style="amount"),
        TableOutput(
            "OUTPUT_CURVE", "Failing area", "By the hour: the rain so far (mm), and the area that has failed (m²)."
        ),
        output_keys.SITE_OUTPUT.but(key="OUTPUT_SITE", label="Site with the storm's heads"),
        *chance_keys.MAP_OUTPUTS,
        map_keys.REASON,
        output_keys.REPORT,
    )
    values = (output_keys.FS, map_keys.UNSTABLE_AREA, chance_keys.HIGHEST)
    layers = {"fs": "OUTPUT", "time": "OUTPUT_TIME", "depth": "OUTPUT_DEPTH"}

    def execute(self, job: Job) -> None:
        data, storm, wants = read_site(job), read_storm(job), job.outputs.wants
        check_water(data.site)
        cover = read_cover(job, data.site, read_quantities(job, SOAKING_FIELDS))
        job.warn_all(soaking_warnings(cover, storm))
        with_times = any(map(wants, ("OUTPUT_TIME", "OUTPUT_CURVE", "REPORT")))
        rain = RainMap(
            storm,
            job["BASE"],
            job["DEPTH_STEPS"],
            job["TIME"],
            with_times,
            wants("OUTPUT_SITE"),
            wanted_draws(job, data),
        )
        failing = FailingArea(storm, rain.time, cover.grid.cell)
        heads = StormHeads(cover.grid, rain.steps) if rain.with_heads else None
        gatherers: list[Gatherer] = [lambda _, __, layers: failing.add(layers["time"])] if with_times else []
        summaries = self.write_map(job, cover, rain, gatherers if heads is None else [*gatherers, heads.add])
        job.outputs.write_table("OUTPUT_CURVE", failing_area_rows(failing))
        if heads is not None:
            write_storm_site(job, StoredSeepage(heads.seepage(), FlowConditions(), len(job.stages)))
        if report := job.report():
            describe_rainfall(report, cover, rain, summaries, failing)
