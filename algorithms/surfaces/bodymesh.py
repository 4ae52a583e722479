"""A body and its slip surface as meshes."""

from __future__ import annotations

from ...slope3d_plugin.engine.surfaces.mesh import body_mesh
from ...slope3d_plugin.layers.reading.cases import read_cases
from ...slope3d_plugin.layers.reading.materials import REQUIRED
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.rows.meshes import mesh_rows, on_map
from ...slope3d_plugin.palette import SLIP_COLOUR
from ...slope3d_plugin.report.dxf import meshes_dxf
from ...slope3d_plugin.report.formats import cubic_metres
from ...slope3d_plugin.report.meshes import obj_text, slip_2dm_text
from ...slope3d_plugin.report.sections.bodies import picture_body
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.each_body import for_each
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, output_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import FileOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number


class BodyMesh(Algorithm):
    key = "bodymesh"
    title = "Export a body as a mesh"
    section = "surfaces"
    summary = "The slip surface and the body above it as triangles, for QGIS's 3D view and for CAD programs."
    use_when = "to show a slide in 3D, or to set it against a design in CAD."
    avoid_when = "to analyse the body: every analysis takes the slip raster itself."
    then = (
        "In the layer's properties, under 3D View, choose Single Symbol with Absolute clamping. Then open a 3D map "
        "view."
    )
    inputs = (
        *body_keys.BODY,
        Number(
            "TRIANGLES",
            "Triangles",
            "About so many on each slip surface.",
            default=5000,
            advanced=True,
            low=100,
            high=200_000,
            whole=True,
        ),
        site_keys.Z_UNIT,
    )
    products = (
        TableOutput(
            "OUTPUT",
            "Mesh",
            "Polygons with Z: the slip surface, the top and any sides of each body.",
            style=SLIP_COLOUR,
            geometry="facet",
        ),
        FileOutput(
            "OUTPUT_DXF", "DXF drawing", "3D faces, with each part of each body on its own layer.", suffix="dxf"
        ),
        FileOutput("OUTPUT_OBJ", "OBJ file", "Each body as a closed solid, with z upward.", suffix="obj"),
        FileOutput("OUTPUT_2DM", "2DM file", "The slip surface, which QGIS opens as a mesh layer.", suffix="2dm"),
        output_keys.OPTIONAL_REPORT,
    )
    values = (Value("VOLUME", "Volume within the meshes (m³)"),)

    def execute(self, job: Job) -> None:
        cases, frame = read_cases(job, read_site(job, REQUIRED)), job.frame
        found = for_each(job, cases, lambda case: body_mesh(case.slide.body, job["TRIANGLES"]))
        job.results["VOLUME"] = volume = sum(mesh.volume for mesh in found.values())
        job.outputs.write_table("OUTPUT", mesh_rows(frame, {case.name: mesh for case, mesh in found.items()}))
        for key, text in (("OUTPUT_DXF", meshes_dxf), ("OUTPUT_OBJ", obj_text), ("OUTPUT_2DM", slip_2dm_text)):
            if job.outputs.wants(key):
                for_cad = key != "OUTPUT_2DM"
                job.outputs.write_text(key, text([on_map(frame, each, for_cad=for_cad) for each in found.values()]))
                if for_cad and frame.crs != frame.home:
                    job.warn(f"The DEM's CRS is not true to scale, so {key} is in metres from {frame.place(0, 0)}.")
        if report := job.report():
            report.headline(("Volume", cubic_metres(volume)), ("Bodies", str(len(found))))
            picture_body(report, next(iter(found)).slide, None)
