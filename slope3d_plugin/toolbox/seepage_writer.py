"""Writes a site with computed heads, and its water table."""

from __future__ import annotations

import math

import numpy as np

from ..engine.files.seepage_file import StoredSeepage
from ..engine.files.site_file import ONE_MATERIAL
from ..engine.geometry.grid import bounds_of, overlap
from ..engine.groundwater.fixed_heads import SITE_PONDS
from ..engine.groundwater.steady import SteadyFlow
from ..engine.progress import steps
from ..layers.reading.permeable_site import permeable
from .job import Job
from .site_algorithm import BLOCK
from .site_writer import SiteWriter

_REPLACED = ("water_depth", "ru", "heads_3d", "water_flow", "piezometric_surfaces", "piezometric_kind")
_MOST_CELLS = 4_000_000  # of the water table: beyond this its cells are a multiple of the DEM's


def write_seepage_site(job: Job, flow: SteadyFlow, stored: StoredSeepage) -> None:
    """The first water table stays only if it has ponds, for when Seepage runs again."""
    has_ponds = any(SITE_PONDS in each.budget.exchanges for each in flow.models)
    replaced = (*_REPLACED, *(() if has_ponds else ("water_table", "water_kind")))
    writer = SiteWriter(job, without=(*replaced, "seepage"))
    members = writer.members
    for key in ("materials", "spare_materials"):
        members[key] = [{"name": each["name"], **permeable(job, each)} for each in members[key]]
    if not members["materials"] and all(members.get(name) is not None for name in ONE_MATERIAL[:-1]):
        single = {name: members.pop(name, None) for name in ONE_MATERIAL}
        members["materials"] = [{"name": "soil", **permeable(job, single)}]
    writer.add_seepage(stored)
    writer.write()


def write_storm_site(job: Job, stored: StoredSeepage) -> None:
    writer = SiteWriter(job, without=(*_REPLACED, "water_table", "water_kind", "seepage"), key="OUTPUT_SITE")
    writer.add_seepage(stored)
    writer.write()
    if job["TIME"] is None:
        job.note("OUTPUT_SITE has the highest head that each point ever has. Give TIME for the heads of one moment.")


def write_water_table(job: Job, flow: SteadyFlow) -> None:
    if not job.outputs.wants("OUTPUT_WATER_TABLE"):
        return
    terrain, tilings = job.terrain, flow.seepage.tilings
    around = bounds_of(np.vstack([each.corners for each in tilings]), 2 * terrain.grid.cell)
    is_whole = not flow.seepage.is_2d or flow.seepage.alignment is not None
    west, south, east, north = bounds = (
        flow.extent.bounds if is_whole else overlap(around, terrain.grid.bounds) or around
    )
    cell = terrain.grid.cell
    grid = terrain.lattice(bounds, cell * math.ceil(math.sqrt((east - west) * (north - south) / _MOST_CELLS) / cell))
    with job.outputs.raster_blocks("OUTPUT_WATER_TABLE", grid) as writer:
        for row, col, block in steps(list(grid.blocks(BLOCK))):
            writer.write(row, col, flow.water_table(*block.centres()))
