"""A site from a DEM and borehole logs."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

from ...slope3d_plugin.engine.errors import InputError, require
from ...slope3d_plugin.engine.geometry.grid import Grid
from ...slope3d_plugin.engine.limits import MAP_CELLS
from ...slope3d_plugin.engine.progress import stage, steps
from ...slope3d_plugin.engine.site.description import Site
from ...slope3d_plugin.engine.surfaces.boreholes.doubts import model_warnings
from ...slope3d_plugin.engine.surfaces.boreholes.horizon import AUTO
from ...slope3d_plugin.engine.surfaces.boreholes.logs import Hole
from ...slope3d_plugin.engine.surfaces.boreholes.model import BoreholeModel, model_grid
from ...slope3d_plugin.layers.reading.ags_logs import read_ags_logs
from ...slope3d_plugin.layers.reading.log_table import LOG_FIELDS, read_log_table
from ...slope3d_plugin.layers.reading.logs import holes_of
from ...slope3d_plugin.layers.reading.site import drawn_down, read_site
from ...slope3d_plugin.layers.rows.boreholes import explored_row, hole_rows
from ...slope3d_plugin.palette import OUTLINE_COLOUR
from ...slope3d_plugin.report.sections.borehole_site import describe_borehole_site
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.map_inputs import CoordinateSystem
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.site_input import File
from ...slope3d_plugin.toolbox.kinds.unused import Unused
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, choice
from ...slope3d_plugin.toolbox.site_algorithm import BLOCK, NAMED_MATERIALS, STRATA_COUNT, SiteAlgorithm
from ...slope3d_plugin.toolbox.site_writer import SiteWriter

_FITTED, _WRITTEN = 0.1, 0.92  # shares of the progress bar
_OTHER_WATER = ("WATER_TABLE", "WATER_DEPTH", "RU")
_HAS_POINTS = Unused(
    lambda job: bool(job["BOREHOLES"] and job["BOREHOLES"].extent), "the points have a CRS of their own"
)


class BoreholeSite(SiteAlgorithm):
    key = "boreholesite"
    title = "Site from boreholes"
    summary = (
        "Makes a site file from a DEM and borehole logs, in a table or in AGS4: the strata and the water table over "
        "the whole DEM, with each hole's leave-one-out error."
    )
    use_when = "when you know the ground from boreholes or trial pits. Check the report's sections before you analyse."
    avoid_when = "across a fault, or for beds that are overturned: the strata are smooth, and keep one order."
    then = (
        "Build the surface of a known slide with Slip surface from an outline, or search with Critical body of any "
        "shape (3D)."
    )
    inputs = (
        site_keys.DEM.but(from_site=False),
        VectorLayer(
            "BOREHOLES",
            "Logs as a table",
            "One row for each interval of each hole.",
            geometry="none",
            fields=LOG_FIELDS,
        ),
        File(
            "AGS",
            "Or as an AGS4 file",
            "Its groups LOCA and GEOL are read, and water from WSTG, WSTD and MOND.",
            suffix="ags",
            format="AGS4 file",
        ),
        NAMED_MATERIALS,
        choice(
            "TREND",
            "The strata follow",
            "Between and beyond the holes. Ground keeps each base's depth, landform does so without cuttings and "
            "gullies, level keeps its elevation, and plane its dip. Auto takes for each base the one that predicts "
            "the holes best.",
            (AUTO, "ground", "landform", "level", "plane"),
        ),
        Number(
            "POND_LEVEL",
            "Level of a lake or river",
            "All ground below it is under water, and the water table is nowhere lower.",
            "m",
            advanced=True,
        ),
        CoordinateSystem("HOLE_CRS", "CRS of the holes' x and y", "Blank is the DEM's.", advanced=True).unless(
            _HAS_POINTS
        ),
        choice(
            "HOLE_LEVELS",
            "Depths are measured from",
            "The ground level in each log, if it has one; or always the DEM.",
            ("log", "dem"),
            advanced=True,
        ),
        quantity_keys.length(
            "CELL_SIZE", "Cell size", "Blank is the DEM's, or less if the holes are close.", advanced=True
        ),
        *site_keys.some(*_OTHER_WATER, "WATER_KIND", "WATER_UNIT_WEIGHT", "KH", "KV", "LOADS", "Z_UNIT", advanced=True),
        *site_keys.GROUND_DETAILS,
    )
    products = (
        output_keys.SITE_OUTPUT,
        TableOutput(
            "OUTPUT_HOLES",
            "Boreholes",
            "Each hole with its log, and its leave-one-out errors in metres.",
            usual=True,
            style="#000000",
            geometry="point",
        ),
        TableOutput(
            "OUTPUT_EXPLORED",
            "Explored ground",
            "Beyond it, the model is extrapolated.",
            usual=True,
            style=OUTLINE_COLOUR,
            geometry="polygon",
        ),
        output_keys.REPORT,
    )
    values = (Value("HOLES", "Number of holes used"), STRATA_COUNT)

    def execute(self, job: Job) -> None:
        require("shapely.geometry")
        names = self.material_names(job)
        with stage(0.0, _FITTED):
            key = "BOREHOLES" if job["AGS"] is None else "AGS"
            model = BoreholeModel(_read_holes(job, names), job.terrain, job["TREND"], key, job["POND_LEVEL"])
        job.values["LOGGED_WATER"] = model.water
        job.warn_all(model_warnings(model, names))
        strata = [names[material] for material in model.order]
        site = _site(job, model, strata)
        self.check(job, site)
        writer = SiteWriter(job)
        self.keep_spares(job, writer, strata)
        with stage(_FITTED, _WRITTEN):
            writer.members |= _write_surfaces(job, writer, model, strata)
        writer.members |= {"strata": strata, "explored": writer.on_map(model.explored), "explored_depth": model.deepest}
        writer.write()
        job.results["HOLES"] = len(model.holes)
        job.outputs.write_table("OUTPUT_HOLES", hole_rows(job.frame, model, names))
        job.outputs.write_table("OUTPUT_EXPLORED", explored_row(job.frame, model))
        if report := job.report():
            describe_borehole_site(report, site, job.terrain, model, names)


def _read_holes(job: Job, names: Sequence[str]) -> list[Hole]:
    if (job["BOREHOLES"] is None) == (job["AGS"] is None):
        raise InputError("Give the logs as exactly one of BOREHOLES and AGS.")
    key, logs = ("BOREHOLES", read_log_table(job)) if job["AGS"] is None else ("AGS", read_ags_logs(job, names))
    holes = holes_of(job, key, logs, names)
    has_water = any(hole.water_depth is not None for hole in holes)
    others = [each for each in _OTHER_WATER if job[each] is not None]
    if job["POND_LEVEL"] is not None and (others or not has_water):
        raise InputError(f"POND_LEVEL adds to the water levels in {key}. Without those, give the pond as WATER_TABLE.")
    if has_water and others:
        job.warn(f"The water levels in {key} are not used: {others[0]} takes their place.")
        return [replace(hole, water_depth=None) for hole in holes]
    if not (has_water or others):
        job.warn(f"No hole of {key} has a water level, so the site is dry at any depth. If it is not, give its water.")
    return holes


def _site(job: Job, model: BoreholeModel, strata: Sequence[str]) -> Site:
    surfaces = model.surfaces()
    water = None if model.water is None else surfaces.pop()
    site = read_site(job, strata=strata, bases=surfaces, with_seepage=water is None).site
    if water is not None and site.has_ru:
        raise InputError("The logs have water levels, and MATERIALS has ru. Keep one of them.")
    return site if water is None else drawn_down(job, replace(site, water_table=water))


def _write_surfaces(job: Job, writer: SiteWriter, model: BoreholeModel, strata: Sequence[str]) -> dict[str, object]:
    """The rasters, and the members of the site file that name them."""
    dem, cell = job.dem.grid, job["CELL_SIZE"]
    grid = model_grid(model, dem) if cell is None else Grid.covering(dem.bounds, cell, (dem.west, dem.north), MAP_CELLS)
    job.warn_if_cropped()
    if model.spacing and grid.cell > model.spacing / 2:
        job.warn(
            f"Cells of {grid.cell:.3g} m are too coarse to follow holes {model.spacing:.3g} m apart. Set a smaller "
            "CELL_SIZE."
        )
    roles = [f"base {number} {name}" for number, name in enumerate(strata[:-1], 1)] + ["water"] * (
        model.water is not None
    )
    with ExitStack() as stack:
        rasters = dict(stack.enter_context(writer.new_raster(role, grid)) for role in roles)
        for row, col, block in steps(list(grid.blocks(BLOCK)) if roles else []):
            for raster, levels in zip(rasters.values(), model.levels(*block.centres())):
                raster.write(row, col, levels)
    files = list(rasters)
    return {"layer_bases": files} if model.water is None else {"layer_bases": files[:-1], "water_table": files[-1]}
