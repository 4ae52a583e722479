"""A site after cuts and fills."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.geometry.fields import Raster
from ...slope3d_plugin.engine.places import quoted
from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.engine.site.checks.supports import moved_support_warnings
from ...slope3d_plugin.engine.site.finished_ground import Stage, with_earthworks
from ...slope3d_plugin.engine.site.zones import material_named
from ...slope3d_plugin.engine.surfaces.earthworks.doubts import area_warnings, design_warnings, water_warnings
from ...slope3d_plugin.engine.surfaces.earthworks.grading import Design, Grading, graded
from ...slope3d_plugin.layers.reading.areas import AREA_FIELDS, read_areas
from ...slope3d_plugin.layers.reading.fills import add_fills
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.report.sections.earthworks import describe_earthworks
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import RasterLayer, VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Text
from ...slope3d_plugin.toolbox.site_algorithm import STRATA_COUNT, SiteAlgorithm
from ...slope3d_plugin.toolbox.site_writer import SiteWriter

_GRADED, _WRITTEN = 0.6, 0.9  # shares of the progress bar
_NEW_FILL = "With the other two, it makes FILL a new material."


class Earthworks(SiteAlgorithm):
    key = "earthworks"
    title = "Earthworks: cut and fill"
    summary = (
        "Takes a site and gives the site after cuts, fills, benches or a toe buttress, with their volumes. A cut "
        "exposes the strata, and a fill is a new stratum."
    )
    use_when = "to try a design or a remedy. Run the same analysis on the old site and on the new."
    avoid_when = "for a wall or a reinforced fill: its faces are only soil."
    inherits = site_keys.WHOLE_SITE
    then = "Run Seepage and drains again if the site had seepage. Then compare the two sites in a Design check."
    inputs = (
        site_keys.SITE_FILE.but(required=True, help="The site before the works, from any tool of this group."),
        VectorLayer(
            "AREAS",
            "Platforms",
            "Polygons, each at a level, from whose edges slopes run to the ground. They are built in their order.",
            geometry="polygon",
            fields=AREA_FIELDS,
        ),
        RasterLayer("NEW_GROUND", "Or a design surface", "The finished levels. Where it is NoData, the ground stays."),
        Text("FILL", "Fill material", "The name of one of the site's materials, or of a new one."),
        quantity_keys.soil_number("FILL_COHESION", "Cohesion of a new fill", _NEW_FILL, "cohesion"),
        quantity_keys.soil_number("FILL_FRICTION", "Friction angle of a new fill", _NEW_FILL, "friction"),
        quantity_keys.soil_number("FILL_UNIT_WEIGHT", "Unit weight of a new fill", _NEW_FILL, "unit_weight"),
        site_keys.MATERIALS.but(
            label="More materials",
            help="A table of fills to choose from. A row with the name of one of the site's materials replaces it.",
            advanced=True,
            from_site=False,
        ),
        quantity_keys.length(
            "CELL_SIZE", "Cell size", "Of the new ground. Blank is fine enough for the volumes.", advanced=True
        ),
    )
    products = (
        output_keys.SITE_OUTPUT,
        RasterOutput(
            "OUTPUT_CHANGE",
            "Cut and fill",
            "The change in level: positive in fill.",
            usual=True,
            style="change",
            length=True,
        ),
        output_keys.GROUND_OUTPUT.but(label="Finished ground", help="On the cells of the DEM.", usual=False),
        output_keys.REPORT,
    )
    values = (Value("CUT_VOLUME", "Volume of cut (m³)"), Value("FILL_VOLUME", "Volume of fill (m³)"), STRATA_COUNT)

    def execute(self, job: Job) -> None:
        if job["AREAS"] is None and job["NEW_GROUND"] is None:
            raise InputError("Give the works as AREAS, as NEW_GROUND, or as both.")
        fill = add_fills(job)
        data, surface = read_site(job), job.raster("NEW_GROUND")
        areas = [replace(each, fill=each.fill or fill) for each in read_areas(job)]
        design = None if surface is None else Design(surface, surface.grid, fill)
        materials = {
            name: material_named(
                data.every_material, name, "FILL" if name == fill else "The material of a feature of AREAS"
            )
            for name in filter(None, (fill, *(each.fill for each in areas)))
        }
        with stage(0.0, _GRADED):
            grading = graded(job.terrain, design, areas, job["CELL_SIZE"])
        job.warn_all(area_warnings(data.site, job.terrain, grading, areas))
        _check(job, grading, fill, [each.name for each in data.every_material])
        job.warn_all(design_warnings(data.site, design, grading) if design else ())
        grounds = grading.new_grounds()
        stages = [Stage(ground, name and materials[name]) for ground, name in grounds]  # type: ignore[arg-type]
        finished = with_earthworks(data.natural, [*data.stages, *stages])
        job.warn_all(water_warnings(data.site, finished, grading))
        job.warn_all(moved_support_warnings(data.site, finished.ground))
        if data.site.has_seepage:
            job.warn("The seepage of SITE is that of the ground before these works. Run Seepage on the new site next.")
        self.check(job, finished)
        job.results |= {"CUT_VOLUME": grading.cut_volume, "FILL_VOLUME": grading.fill_volume}
        job.log(f"Cut {grading.cut_volume:,.0f} m³, fill {grading.fill_volume:,.0f} m³.")
        with stage(_GRADED, _WRITTEN):
            _write_site(job, grounds)
            job.outputs.write_raster("OUTPUT_CHANGE", grading.rise)
            self.write_ground(job, finished.ground, job.terrain.grid)
        if report := job.report():
            describe_earthworks(report, data.site, finished, job.terrain, grading)


def _check(job: Job, grading: Grading, fill: str | None, names: Sequence[str]) -> None:
    if not (grading.cut_volume or grading.fill_volume):
        raise InputError(
            "The works change nothing: AREAS and NEW_GROUND leave the ground as it is. Check their levels."
        )
    if lacking := next((each for each in grading.moved if each.fill_volume and each.fill is None), None):
        raise InputError(
            f"The works need {lacking.fill_volume:,.1f} m³ of fill, in {lacking.name}, and FILL is missing. Name one "
            f"of {quoted(names)}; or give FILL_COHESION, FILL_FRICTION and FILL_UNIT_WEIGHT; or set an area's kind to "
            "cut."
        )
    if fill is not None and not any(each.fill == fill for each in grading.moved):
        job.warn("FILL is not used: the works have no fill, or each area has a material of its own.")


def _write_site(job: Job, grounds: Sequence[tuple[Raster, str | None]]) -> None:
    writer = SiteWriter(job)
    stages = writer.members["earthworks"]
    for ground, fill in grounds:
        with writer.new_raster(f"earthworks {len(stages) + 1}", ground.grid) as (name, raster):
            raster.write(0, 0, ground.values)
        stages.append({"ground": name, "fill": fill})
    writer.write()
