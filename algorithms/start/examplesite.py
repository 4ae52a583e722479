"""A generated site to try every algorithm on."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm

from ...slope3d_plugin.engine.site.material_fields import MATERIAL_FIELDS
from ...slope3d_plugin.engine.surfaces.example import example_rasters
from ...slope3d_plugin.engine.surfaces.jobs import example_jobs
from ...slope3d_plugin.layers.frame import Crs, Frame
from ...slope3d_plugin.layers.rows.example import example_site, example_tables
from ...slope3d_plugin.layers.rows.example_jobs import job_tables
from ...slope3d_plugin.layers.writing.example_project import CRS, ORIGIN, write_project
from ...slope3d_plugin.layers.writing.template import template_csv
from ...slope3d_plugin.layers.writing.text_file import write_text_file
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.kinds.outputs import FolderOutput, Value

_PROJECT, _SITE, _TEMPLATE = "example.qgz", "site.json", "materials_template.csv"


class ExampleSite(Algorithm):
    key = "examplesite"
    title = "Create the example site"
    section = "start"
    summary = (
        "Writes a generated hillside above a road cut, with strata, water, a mapped slide, a site file, a typed "
        f"section, borehole logs, supports, drains, design cases, a storm and a record. Open {_PROJECT} in the folder. "
        "It also writes the raw data of the manual's five jobs."
    )
    use_when = "to try any Slope3D tool, or to see how its inputs are laid out."
    avoid_when = (
        "in a folder that holds files of your own called dem.tif, outline.gpkg and the like: they are replaced."
    )
    then = "Open its project, or follow one of the five jobs in the manual."
    inputs = ()
    products = (FolderOutput("OUTPUT", "Folder", "Created if it does not exist."),)
    values = (Value("PROJECT", "QGIS project", text=True), Value("SITE", "Site file", text=True))

    def flags(self) -> Any:
        # A project may only be built on the main thread.
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def execute(self, job: Job) -> None:
        outputs, rasters = job.outputs, example_rasters()
        job.frame = Frame(Crs(CRS), ORIGIN, outputs.context.transformContext())
        folder, tables = outputs.paths["OUTPUT"], example_tables(job.frame, rasters)
        for name, data in example_jobs().items():
            rasters |= {f"{name}_{part}": raster for part, raster in data.rasters.items()}
            tables |= dict(job_tables(job.frame, name, data))
        outputs.expect("OUTPUT", [*(f"{name}.tif" for name in rasters), *tables, _SITE, _TEMPLATE, _PROJECT])
        for name, raster in rasters.items():
            outputs.write_raster_into("OUTPUT", f"{name}.tif", raster)
        with outputs.writing("OUTPUT"):
            for name, (geometry, table) in tables.items():
                outputs.write_table_file(folder / name, table, geometry)
            write_text_file(folder / _TEMPLATE, template_csv([each for each in MATERIAL_FIELDS if each.is_listed]))
            write_text_file(folder / _SITE, example_site(job.frame))
            write_project(folder / _PROJECT)
        job.results["PROJECT"] = str(Path(outputs.finals["OUTPUT"]) / _PROJECT)
        job.results["SITE"] = str(Path(outputs.finals["OUTPUT"]) / _SITE)
        job.log(f"Open {job.results['PROJECT']} with Project ▸ Open.")
