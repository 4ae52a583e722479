"""What every slip-surface builder writes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..engine.analysis.slide import Slide
from ..engine.body.section_lines import section_lines
from ..engine.errors import NoSolutionError
from ..engine.geometry.fields import Raster
from ..engine.methods.result import Options
from ..engine.site.description import Site
from ..engine.site.materials import Material
from ..engine.surfaces.slip_raster import SlipSurface
from ..layers.wkb import polygon_geometry
from ..layers.writing.output_table import Table
from ..report.figures.plan import Plan
from ..report.figures.section_view import section_figure
from .job import Job
from .keys import output_keys
from .kinds.outputs import Value

PRODUCTS = (output_keys.SLIP_OUTPUT, output_keys.OUTLINE_OUTPUT, output_keys.REPORT.but(usual=False))
VALUES = (output_keys.VOLUME, Value("DEPTH", "Greatest depth (m)"), Value("AREA", "Plan area (m²)"))


def write_surface(job: Job, built: SlipSurface, method: str, extra: Sequence[tuple[str, str]] = ()) -> None:
    """The raster, its outline, its size and a report. `method` says in words how it was made."""
    job.write_raster("OUTPUT", built.raster)
    table = Table()
    for number, body in enumerate(built.bodies, start=1):
        sizes = {"volume": body.volume, "area": float(body.bases.area.sum()), "max_depth": float(body.depth.max())}
        table.add(
            polygon_geometry(job.frame, body.boundary) if job.wants("OUTPUT_OUTLINE") else None,
            body=str(number),
            **sizes,
            status="ok",
        )
    job.write_table("OUTPUT_OUTLINE", table)
    main = built.bodies[0]
    for warning in main.warnings():
        job.warn(warning)
    if len(built.bodies) > 1:
        job.warn(
            f"The surface cuts {len(built.bodies)} separate bodies; the largest holds {main.volume:,.0f} m³. Each is "
            "analysed on its own."
        )
    depth, area = (
        max(float(body.depth.max()) for body in built.bodies),
        sum(float(body.bases.area.sum()) for body in built.bodies),
    )
    job.results |= {"VOLUME": built.volume, "DEPTH": depth, "AREA": area}
    job.log(f"Volume {built.volume:,.1f} m³, greatest depth {depth:.2f} m, cells of {built.raster.grid.cell:.3g} m.")
    if report := job.report():
        report.headline(
            ("Volume", f"{built.volume:,.0f} m³"),
            ("Greatest depth", f"{depth:.2f} m"),
            ("Plan area", f"{area:,.0f} m²"),
            *extra,
        )
        slide = Slide(Site(main.ground, [Material(0, 0, 1)]), main)
        plan = Plan.of_body(report, slide, None)
        plan.amounts(Raster(main.grid, main.slip.spread(np.asarray(main.depth))), "Depth (m)")
        try:
            section = slide.main_section(slide.direction(Options()))
            plan.section(section, "A")
        except NoSolutionError:
            section = None
        report.figure(plan.finish(), "Depth of the slip surface.")
        if section is not None:
            report.figure(section_figure(section_lines(slide.site, section)), "Section A, down the main axis.")
        report.heading("Method")
        report.paragraph(method)
