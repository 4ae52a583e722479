"""What the tools share that give a site file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..engine.errors import InputError
from ..engine.geometry.fields import Surface, on_grid
from ..engine.geometry.grid import Grid
from ..engine.places import quoted
from ..engine.progress import steps
from ..engine.site.checks import site_warnings
from ..engine.site.checks.survey import AREA, Survey, area_probes, floor_level
from ..engine.site.description import Site
from ..layers.reading.materials import material_entries
from ..layers.reading.site import read_floor
from .algorithm import Algorithm
from .job import Job
from .keys import site_keys
from .kinds.outputs import Value
from .site_writer import SiteWriter

BLOCK = 512  # cells along the side of what is in memory at once
STRATA_COUNT = Value("STRATA", "Number of strata")
NAMED_MATERIALS = site_keys.MATERIALS.but(
    label="Materials table",
    help="One row for each material, by name, from the top down. Rows that no stratum has are kept for Earthworks.",
    required=True,
    from_site=False,
)


class SiteAlgorithm(Algorithm):
    section = "site"
    values: Sequence[Value] = (STRATA_COUNT,)

    def material_names(self, job: Job) -> list[str]:
        if job["MATERIALS"].has_polygons:
            raise InputError("MATERIALS holds zones, but here the strata name their materials. Give a table.")
        return [each.name for each in material_entries(job)]

    def keep_spares(self, job: Job, writer: SiteWriter, strata: Sequence[str]) -> None:
        writer.keep_only(strata)
        if spares := [each["name"] for each in writer.members["spare_materials"]]:
            job.warn(
                f"No stratum has these rows of MATERIALS: {quoted(spares)}. They are kept in the site, for Earthworks."
            )

    def check(self, job: Job, site: Site) -> None:
        job.warn_all(self.doubts(job, site))
        job.results["STRATA"] = len(site.layer_bases) + 1

    def doubts(self, job: Job, site: Site) -> list[str]:
        """As every analysis will, but over all of the ground, of which the boreholes never cover the whole."""
        probes = area_probes(job.terrain, job.terrain.grid.bounds)
        survey = Survey(replace(site, explored=None), probes, AREA, others=floor_level(read_floor(job)))
        if not survey.on_ground.x.size:
            raise InputError("DEM has no values: it is NoData throughout. Check the layer.")
        return [each.replace("was not analysed", "cannot be analysed") for each in site_warnings(survey)]

    def write_ground(self, job: Job, ground: Surface, grid: Grid) -> None:
        if job.outputs.wants("OUTPUT_GROUND"):
            with job.outputs.raster_blocks("OUTPUT_GROUND", grid) as writer:
                for row, col, block in steps(list(grid.blocks(BLOCK))):
                    writer.write(row, col, on_grid(ground, block))
