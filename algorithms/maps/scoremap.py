"""A map against mapped slides."""

from __future__ import annotations

from ...slope3d_plugin.engine.errors import InputError, sure
from ...slope3d_plugin.engine.geometry.grid import overlap
from ...slope3d_plugin.engine.geometry.polygons import extent
from ...slope3d_plugin.engine.hazard.cover import map_grid
from ...slope3d_plugin.engine.hazard.scoring import Scoring
from ...slope3d_plugin.layers.reading.inventory import INVENTORY_FIELDS, read_inventory
from ...slope3d_plugin.layers.reading.raster_marks import ANY_VALUES
from ...slope3d_plugin.layers.rows.maps import roc_rows
from ...slope3d_plugin.report.sections.scoring import describe_score
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, search_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import RasterLayer, VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import choice

_SIGNS = {"low_values": -1.0, "high_values": 1.0}


class ScoreMap(Algorithm):
    key = "scoremap"
    title = "Score a map against mapped slides"
    section = "maps"
    summary = (
        "The ROC curve of any map against mapped slides, and the area under it (AUC), beside those of the slope "
        "angle alone."
    )
    use_when = "before you trust a map. One that does not beat the slope angle has gained nothing from its soil data."
    avoid_when = "on the slides that the map's soil was fitted to."
    then = "If the map does not beat the slope angle, improve its soil data before you use it."
    inputs = (
        site_keys.DEM.but(help="For the slope angle."),
        RasterLayer("MAP", "Map", "Of FS, probability, displacement or any other hazard.", required=True),
        choice(
            "HAZARD",
            "The hazard lies in",
            "Low values of FS or ky; high ones of probability or displacement.",
            tuple(_SIGNS),
        ),
        VectorLayer(
            "INVENTORY",
            "Mapped slides",
            "Points or polygons, or a table with x and y. Best are their sources, without the runout.",
            geometry="none",
            fields=INVENTORY_FIELDS,
        ),
        RasterLayer("INVENTORY_RASTER", "Or slides by cell", "Above 0 on slides.", advanced=True),
        search_keys.AREA.but(help="Polygons of the ground that was searched for slides. Blank is the whole map."),
        site_keys.Z_UNIT,
    )
    products = (
        TableOutput(
            "OUTPUT_CURVE",
            "ROC curves",
            "At each threshold, the shares of stable ground and of slides that are flagged.",
        ),
        output_keys.REPORT,
    )
    values = (Value("AUC", "AUC of the map"), Value("AUC_SLOPE", "AUC of the slope angle alone"))

    def execute(self, job: Job) -> None:
        values, area, sign = sure(job.raster("MAP", declared=ANY_VALUES)), job.polygon("AREA"), _SIGNS[job["HAZARD"]]
        within = values.grid.bounds if area is None else overlap(values.grid.bounds, extent(area))
        if within is None:
            raise InputError("AREA does not overlap MAP. Check its place and its CRS.")
        grid = map_grid(job.dem.grid, within, values.grid.cell if values.grid.cell < 0.9 * job.dem.grid.cell else None)
        scoring = Scoring(values, sign, job.terrain.ground, read_inventory(job), grid, area)
        score = scoring.score()
        job.results |= {"AUC": score.map.auc, "AUC_SLOPE": score.slope.auc}
        job.log(f"AUC = {score.map.auc:.3f}; of the slope angle alone, {score.slope.auc:.3f}.")
        job.warn_all(score.warnings())
        if outside := (slides := scoring.inventory.slides).outside(grid):
            job.warn(
                f"{outside:,} of the {len(slides):,} slides of INVENTORY lie beyond MAP, DEM or AREA, and are not used."
            )
        job.outputs.write_table("OUTPUT_CURVE", roc_rows(score, sign))
        if report := job.report():
            describe_score(report, scoring, score)
