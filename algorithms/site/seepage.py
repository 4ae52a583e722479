"""A site with the pore pressures of steady groundwater flow."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...slope3d_plugin.engine.files.seepage_file import StoredSeepage
from ...slope3d_plugin.engine.groundwater.doubts import flow_warnings
from ...slope3d_plugin.engine.groundwater.readings import Readings, heads_at
from ...slope3d_plugin.engine.groundwater.steady import SteadyFlow, steady_flow
from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.engine.site.description import Site
from ...slope3d_plugin.engine.site.flow_conditions import DRAIN_FIELDS, FIXED_HEAD_FIELDS
from ...slope3d_plugin.layers.reading.flow_conditions import read_conditions
from ...slope3d_plugin.layers.reading.flow_extent import (
    DIMENSIONS,
    is_on_sections,
    is_swept,
    read_cell_sizes,
    read_extent,
)
from ...slope3d_plugin.layers.reading.heads import HEAD_POINT_FIELDS, read_named_heads
from ...slope3d_plugin.layers.reading.permeable_site import read_permeable_site
from ...slope3d_plugin.layers.rows.seepage import flow_rows, reading_rows, seepage_area_rows
from ...slope3d_plugin.palette import WATER_COLOUR
from ...slope3d_plugin.report.sections.seepage import describe_seepage
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.unused import Unused
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, choice
from ...slope3d_plugin.toolbox.seepage_writer import write_seepage_site, write_water_table
from ...slope3d_plugin.toolbox.site_algorithm import SiteAlgorithm

_SOLVED, _WRITTEN = 0.94, 0.97  # shares of the progress bar
_OF_THE_SITE = "Blank keeps any that the site's last seepage had."


class Seepage(SiteAlgorithm):
    key = "seepage"
    title = "Seepage and drains"
    summary = (
        "Computes steady groundwater flow, on sections or in 3D, and gives a site with its pore pressures. It finds "
        "the water table and where water seeps out, and what each drain takes."
    )
    use_when = "instead of guessing a water table, and to see what drains would gain. Then analyse the new site."
    avoid_when = "for a storm, or for a reservoir that falls fast: for the latter, give an analysis a DRAWDOWN_TABLE."
    then = "Give the new site to any search or analysis, or to a Design check."
    up_front = ("FLOOR", "SECTIONS")
    inputs = (
        site_keys.DEM,
        VectorLayer(
            "HEADS",
            "Fixed heads and ponds",
            "A line holds its head through the whole depth, and a polygon is a pond. Other edges are closed. For a "
            f"site from a section, a table. {_OF_THE_SITE}",
            geometry="none",
            fields=FIXED_HEAD_FIELDS,
            several=True,
        ),
        Number(
            "RECHARGE",
            "Recharge",
            f"The part of the rain that soaks in. {_OF_THE_SITE}",
            "mm a year",
            low=0.0,
            high=1e7,
        ),
        VectorLayer(
            "DRAINS",
            "Drains",
            "Trenches and bored drains as lines, wells as points, and blankets as polygons; or a table. "
            f"{_OF_THE_SITE}",
            geometry="none",
            fields=DRAIN_FIELDS,
            several=True,
        ),
        site_keys.FLOOR.but(label="Watertight floor", help="The bottom of the model. No slip passes below it either."),
        quantity_keys.soil_number(
            "PERMEABILITY",
            "Permeability",
            "Of every material that has none of its own; or of a site's only one.",
            "permeability",
        ),
        section_keys.SECTIONS.but(
            label="Sections", help=f"Straight lines down the slope. Without any, the model is 3D. {_OF_THE_SITE}"
        ).unless(Unused(lambda job: not is_on_sections(job), "the model is in 3D")),
        VectorLayer(
            "AREA",
            "Area",
            "Of a model in 3D. Blank is that of the site's last seepage, or else the whole DEM.",
            geometry="polygon",
        ).unless(Unused(is_on_sections, "the model is on sections. Set DIMENSIONS to 3d")),
        VectorLayer(
            "PIEZOMETERS",
            "Piezometer readings",
            "Points with Z, to set against the computed heads. Blank is the site's HEADS_3D.",
            geometry="point",
            fields=HEAD_POINT_FIELDS,
        ),
        choice(
            "DIMENSIONS",
            "Dimensions",
            "Auto is 2D if there are sections, or the site is one.",
            DIMENSIONS,
            advanced=True,
        ),
        quantity_keys.soil_number(
            "PERMEABILITY_RATIO",
            "Vertical over horizontal permeability",
            "Of every material that has none of its own. Blank is 1.",
            "permeability_ratio",
            advanced=True,
        ),
        quantity_keys.length(
            "CELL_SIZE", "Cell size", "In plan. Blank gives about 120,000 cells in 3D.", advanced=True
        ),
        quantity_keys.length(
            "CELL_HEIGHT",
            "Cell height",
            "Cells also end at every contact. Blank follows the model's thickness.",
            advanced=True,
        ),
        *(each.but(advanced=True) for each in site_keys.SITE),
        site_keys.FLOOR_KIND,
    )
    products = (
        output_keys.SITE_OUTPUT,
        RasterOutput(
            "OUTPUT_WATER_TABLE",
            "Water table",
            "The highest water, ponds included. NoData where the ground is dry to the floor.",
            usual=True,
            style="elevation",
            length=True,
        ),
        TableOutput(
            "OUTPUT_SEEPAGE",
            "Seepage areas",
            "Where water leaves the ground, with its flow (m³/s).",
            geometry="polygon",
            usual=True,
            style=WATER_COLOUR,
        ),
        TableOutput(
            "OUTPUT_FLOWS", "Flows", "What each head and drain gives and takes (m³/s).", geometry="none", usual=True
        ),
        TableOutput("OUTPUT_PIEZOMETERS", "Piezometers", "Measured and computed heads.", geometry="point"),
        output_keys.REPORT,
    )
    values = (
        Value("FLOW", "All that flows through the model (m³/s). On sections, the greatest, per metre"),
        Value("DRAIN_FLOW", "The part that drains take (m³/s)"),
        Value("IMBALANCE", "The difference between what enters and what leaves (% of the flow)"),
        Value("EXIT_LEVEL", "The highest level at which water seeps out (m)"),
        Value("MISFIT", "The root mean square of computed less measured heads (m)"),
        Value("CELLS", "Number of cells"),
    )

    def execute(self, job: Job) -> None:
        data, measured = (
            read_permeable_site(job),
            read_named_heads(job, "PIEZOMETERS" if job["PIEZOMETERS"] else "HEADS_3D"),
        )
        conditions = read_conditions(job, in_3d=not is_on_sections(job))
        extent, names = read_extent(job, data.site)
        sizes = read_cell_sizes(job)
        job.warn_all(self.doubts(job, data.site))
        with stage(0.0, _SOLVED):
            flow = steady_flow(extent, conditions, *sizes)
        if is_swept(job):
            flow = replace(
                flow, seepage=replace(flow.seepage, alignment=job["SITE"].section.sweep(job.frame).alignment.line)
            )
        job.warn_all(flow_warnings(flow))
        site = data.site.with_seepage(flow.seepage)
        readings = measured and _compared(job, site, *measured)
        _give_values(job, flow, readings)
        with stage(_SOLVED, _WRITTEN):
            write_seepage_site(
                job, flow, StoredSeepage(flow.seepage, flow.conditions, len(job.stages), extent.area, names, sizes)
            )
            write_water_table(job, flow)
        job.outputs.write_table("OUTPUT_FLOWS", flow_rows(flow, names))
        job.outputs.write_table("OUTPUT_SEEPAGE", seepage_area_rows(job.frame, flow, names))
        job.outputs.write_table("OUTPUT_PIEZOMETERS", reading_rows(job.frame, readings or Readings.none()))
        if report := job.report():
            describe_seepage(report, flow, site, job.terrain, names, readings)


def _compared(job: Job, site: Site, names: list[str], points: np.ndarray, heads: np.ndarray) -> Readings:
    readings = Readings(names, points, heads, heads_at(site, points))
    if outside := int(np.isnan(readings.computed).sum()):
        job.warn(
            f"{outside} of the {len(names)} piezometers lie outside the model or below its floor, and are not compared."
        )
    return readings


def _give_values(job: Job, flow: SteadyFlow, readings: Readings | None) -> None:
    budget = flow.main.budget
    job.results |= {
        "FLOW": budget.inflow,
        "DRAIN_FLOW": budget.drained,
        "IMBALANCE": 100 * flow.imbalance,
        "EXIT_LEVEL": budget.highest_exit,
        "MISFIT": readings and readings.root_mean_square,
        "CELLS": sum(len(each.cells) for each in flow.models),
    }
    job.log(
        f"Flow {budget.inflow:.4g} m³/s{' per metre' * flow.seepage.is_2d}, of which drains take {budget.drained:.4g}."
    )
