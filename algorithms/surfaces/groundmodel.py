"""A ground model from spot heights and breaklines."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.engine.surfaces.ground_model import ground_model
from ...slope3d_plugin.engine.surfaces.ground_raster import ground_raster, terrace_warnings
from ...slope3d_plugin.layers.reading.survey import read_heights, read_surface_types
from ...slope3d_plugin.layers.reading.table_fields import ELEVATION_FIELD, SURFACE_TYPE_FIELD
from ...slope3d_plugin.layers.rows.facets import facet_rows
from ...slope3d_plugin.report.sections.ground_model import describe_ground_model
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.unused import without_output
from ...slope3d_plugin.toolbox.kinds.value_inputs import FieldName

_FIELD_HELP = "Blank takes Z values, or else a field that is named as an elevation."
_TRIANGULATED, _RASTERISED = 0.4, 0.7  # shares of the progress bar


class GroundModelAlgorithm(Algorithm):
    key = "groundmodel"
    title = "Ground model from points and lines"
    section = "surfaces"
    summary = (
        "A surface of triangles through spot heights, with breaklines or contours as edges, as a raster and as facets."
    )
    use_when = "to make a DEM from a survey or a scanned map, or a stratum's base or a water table from boreholes."
    avoid_when = "to extrapolate: the surface ends at the outermost points."
    then = "Give the raster to Define a site from layers."
    inputs = (
        VectorLayer("POINTS", "Spot heights", "Points with elevations.", geometry="point", fields=(ELEVATION_FIELD,)),
        FieldName("POINTS_FIELD", "Their elevation field", _FIELD_HELP, layer="POINTS"),
        VectorLayer(
            "BREAKLINES",
            "Breaklines or contours",
            "Crests, toes, streams or contours. They may meet but not cross.",
            geometry="line",
            fields=(ELEVATION_FIELD,),
        ),
        FieldName("BREAKLINES_FIELD", "Their elevation field", _FIELD_HELP, layer="BREAKLINES"),
        VectorLayer("BOUNDARY", "Boundary", "The model is cut to these polygons.", geometry="polygon"),
        quantity_keys.length(
            "CELL_SIZE", "Cell size", "Blank is a round size of at most a third of the points' mean spacing."
        ),
        VectorLayer(
            "SURFACE_TYPES",
            "Surface types",
            "Each facet takes the type of the polygon at its centre.",
            advanced=True,
            geometry="polygon",
            fields=(SURFACE_TYPE_FIELD,),
        ).unless(without_output("OUTPUT_FACETS")),
        site_keys.Z_UNIT.but(from_site=False),
    )
    products = (
        RasterOutput("OUTPUT", "Surface", "Float64 elevations.", style="elevation", length=True, ground=True),
        TableOutput(
            "OUTPUT_FACETS",
            "Facets",
            "Triangles with Z, dip, dip direction, plan area and surface type.",
            style="#555555",
            geometry="facet",
        ),
        output_keys.OPTIONAL_REPORT,
    )
    values = (Value("FACETS", "Number of facets"),)

    def execute(self, job: Job) -> None:
        if job["POINTS"] is None and job["BREAKLINES"] is None:
            raise InputError("Give POINTS, BREAKLINES or both.")
        with stage(0.0, _TRIANGULATED):
            spots, lines = read_heights(job, "POINTS", "point"), read_heights(job, "BREAKLINES", "line")
            model = ground_model(np.vstack([np.zeros((0, 3)), *spots]), lines)
        boundary = job.polygon("BOUNDARY")
        with stage(_TRIANGULATED, _RASTERISED):
            raster = ground_raster(model, boundary, job["CELL_SIZE"], job.warn)
        if lines:
            job.warn_all(terrace_warnings(model))
        job.results["FACETS"] = len(model.triangles)
        job.outputs.write_raster("OUTPUT", raster)
        if job.outputs.wants("OUTPUT_FACETS"):
            types = read_surface_types(job, *model.centres())
            job.outputs.write_table("OUTPUT_FACETS", facet_rows(job.frame, model, types, boundary))
        if report := job.report():
            describe_ground_model(report, model, raster, spots, lines)
