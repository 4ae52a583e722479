"""A ground model from spot heights and breaklines."""

from __future__ import annotations

import math

import numpy as np
from qgis.core import QgsGeometry

from ...slope3d_plugin.engine import limits
from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.geometry.arrays import Array
from ...slope3d_plugin.engine.geometry.fields import Raster
from ...slope3d_plugin.engine.geometry.grid import Grid, bounds_of, overlap
from ...slope3d_plugin.engine.geometry.polygons import Rings, contains, extent
from ...slope3d_plugin.engine.geometry.triangulation import plane_slopes
from ...slope3d_plugin.engine.progress import stage, steps
from ...slope3d_plugin.engine.surfaces.ground_model import GroundModel, ground_model
from ...slope3d_plugin.layers.reading.heights import elevation_column, with_heights
from ...slope3d_plugin.layers.reading.materials import Zones
from ...slope3d_plugin.layers.reading.tables import Column
from ...slope3d_plugin.layers.wkb import clipped, decode, polygon_geometry, rings_of
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.plan import Plan
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import FieldName

_FIELD_HELP = "Blank takes Z values, or else a field named elevation, elev or z."


class GroundModelAlgorithm(Algorithm):
    key = "groundmodel"
    title = "Ground model from points and lines"
    section = "surfaces"
    summary = (
        "A surface of triangles through spot heights, with breaklines or contours as edges, as a raster and as facets."
    )
    use_when = "to make a DEM from a survey or a scanned map, or a stratum's base or a water table from boreholes."
    avoid_when = "to extrapolate: the surface ends at the outermost points."
    inputs = (
        VectorLayer("POINTS", "Spot heights", "Points with elevations.", geometry="point"),
        FieldName("POINTS_FIELD", "Their elevation field", _FIELD_HELP, layer="POINTS"),
        VectorLayer(
            "BREAKLINES",
            "Breaklines or contours",
            "Crests, toes, streams or contours. They may meet but not cross.",
            geometry="line",
        ),
        FieldName("BREAKLINES_FIELD", "Their elevation field", _FIELD_HELP, layer="BREAKLINES"),
        VectorLayer("BOUNDARY", "Boundary", "The model is cut to these polygons.", geometry="polygon"),
        quantity_keys.length(
            "CELL_SIZE", "Cell size", "Blank is a round size of at most a third of the points' mean spacing."
        ),
        VectorLayer(
            "SURFACE_TYPES",
            "Surface types",
            "Polygons with a field type, such as rock or meadow, which each facet takes from its centre.",
            advanced=True,
            geometry="polygon",
        ),
        site_keys.Z_UNIT,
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
        output_keys.REPORT.but(usual=False),
    )
    values = (Value("FACETS", "Number of facets"),)

    def execute(self, job: Job) -> None:
        if job["POINTS"] is None and job["BREAKLINES"] is None:
            raise InputError("Give POINTS, BREAKLINES or both.")
        with stage(0.0, 0.4):
            spots, lines = _heights(job, "POINTS", "point"), _heights(job, "BREAKLINES", "line")
            model = ground_model(np.vstack([np.zeros((0, 3)), *spots]), lines)
        boundary = job.polygon("BOUNDARY")
        bounds = bounds_of(model.points) if boundary is None else overlap(bounds_of(model.points), extent(boundary))
        if bounds is None:
            raise InputError("BOUNDARY does not overlap the points and lines. Check its place and its CRS.")
        area, dip, _ = model.facets()
        cell = job["CELL_SIZE"] or _round_cell(
            (bounds[2] - bounds[0]) * (bounds[3] - bounds[1]), math.sqrt(area.sum() / len(model.points))
        )
        with stage(0.4, 0.7):
            raster = model.raster(Grid.covering(bounds, cell))
        if boundary is not None:
            inside = contains(boundary, *raster.grid.centres())
            if np.isnan(raster.values[inside]).sum() > 0.01 * inside.sum():
                job.warn("Part of BOUNDARY lies beyond the outermost points, and is NoData.")
            raster = Raster(raster.grid, np.where(inside, raster.values, np.nan))
        if np.isnan(raster.values).all():
            raise InputError("No cell lies on the surface. Check BOUNDARY, or set a smaller CELL_SIZE.")
        level = area[dip == 0].sum() / area.sum()
        if lines and 0.02 < level < 1:
            job.warn(
                f"{level:.0%} of the area is exactly level. Between contours that is false: add spot heights on "
                "summits, and breaklines along ridges and streams."
            )
        job.write_raster("OUTPUT", raster)
        if job.wants("OUTPUT_FACETS"):
            job.write_table("OUTPUT_FACETS", _facets(job, model, boundary))
        job.results["FACETS"] = len(model.triangles)
        if report := job.report():
            report.headline(
                ("Facets", f"{len(model.triangles):,}"),
                ("Points", f"{len(model.points):,}"),
                ("Cell size", f"{cell:g} m"),
            )
            plan = Plan(report, raster, raster.grid.bounds, 0.03)
            plan.lines(lines[:2000], "Breaklines", "#a6611a", width=0.5)
            plan.lines([np.vstack(spots[:2000])] if spots else [], "Spot heights", marker=".")
            report.figure(plan.finish(), "The surface: a Delaunay triangulation in which every breakline is an edge.")


def _heights(job: Job, key: str, kind: str) -> list[Array]:
    if job[key] is None:
        return []
    features = job.usable(key, (kind,), [elevation_column(job.frame, job[f"{key}_FIELD"])], limits.VERTICES)
    return [shape for feature in steps(features) for shape in with_heights(feature, job.frame)]


def _round_cell(area: float, spacing: float) -> float:
    """1, 2 or 5 times a power of ten, for between a few hundred thousand and a few million cells."""
    wanted = max(min(spacing / 3, math.sqrt(area / 100_000)), math.sqrt(area / 2_000_000))
    unit = 10.0 ** math.floor(math.log10(wanted))
    return max(step * unit for step in (1, 2, 5) if step * unit <= wanted * (1 + 1e-9))


def _facets(job: Job, model: GroundModel, boundary: Rings | None) -> Table:
    corners, (area, dip, direction) = model.corners, model.facets()
    typed = job.features("SURFACE_TYPES", ("polygon",), [Column("type", ("surface", "surface type"), text=True)])
    names = np.array([*(each.row.text("type") or each.name for each in typed), ""], dtype=object)
    kind = names[
        Zones([(number, each.rings) for number, each in enumerate(typed)])(*corners.mean(axis=1)[:, :2].T).astype(int)
    ]
    shapes: list[QgsGeometry] = [
        polygon_geometry(job.frame, [corners[number, [0, 1, 2, 0]]]) for number in steps(range(len(corners)))
    ]
    keep = np.arange(len(shapes))
    if boundary is not None:
        edge = polygon_geometry(job.frame, boundary)
        engine = QgsGeometry.createGeometryEngine(edge.constGet())
        engine.prepareGeometry()
        for number in steps(range(len(shapes))):
            if not engine.contains(shapes[number].constGet()):
                whole, shapes[number] = (
                    shapes[number].area(),
                    _on_plane(job, clipped(shapes[number], edge), corners[number]),
                )
                area[number] *= max(shapes[number].area(), 0.0) / whole
        keep = np.flatnonzero([not shape.isEmpty() for shape in shapes])
        shapes = [shapes[number] for number in keep]
    return Table().add_many(
        keep.size,
        shapes.__getitem__,
        facet=keep + 1,
        dip=dip[keep],
        dip_direction=direction[keep],
        area=area[keep],
        type=kind[keep],
    )


def _on_plane(job: Job, shape: QgsGeometry, corners: Array) -> QgsGeometry:
    """A clipped facet with every vertex back on the facet's plane."""
    if shape.isEmpty():
        return shape
    _, slope_x, slope_y = plane_slopes(corners[None])
    rings = [
        np.column_stack(job.frame.to_local(ring[:, 0], ring[:, 1], job.frame.home))
        for ring in rings_of(decode(shape)[1])
    ]
    return polygon_geometry(
        job.frame,
        [np.column_stack([ring, corners[0, 2] + (ring - corners[0, :2]) @ [slope_x[0], slope_y[0]]]) for ring in rings],
    )
