"""The method of perturbations, with the critical added force."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.analysis.slide import Slide
from ...slope3d_plugin.engine.errors import sure
from ...slope3d_plugin.engine.methods.result import Result
from ...slope3d_plugin.engine.studies.added_force import added_force
from ...slope3d_plugin.layers.reading.site import SiteData
from ...slope3d_plugin.layers.wkb import polygon_geometry
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.charts import line_chart
from ...slope3d_plugin.report.figures.plan import Plan
from ...slope3d_plugin.report.page import Report, factor
from ...slope3d_plugin.toolbox.bodies import BODIES_OUTPUT, BodyAlgorithm, Finding
from ...slope3d_plugin.toolbox.forces import on_cells
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, choice


class Perturbations3D(BodyAlgorithm):
    key = "perturbations3d"
    title = "Method of perturbations"
    summary = (
        "FS from the equilibrium of the whole body, the normal stress on its base, and the force E that brings FS to 1."
    )
    use_when = "on a surface of any shape, as an independent check of Spencer, or to size an anchor or seismic force."
    avoid_when = "where much of the base is in tension, which the report warns of."
    inputs = (
        *body_keys.BODY,
        *site_keys.SITE,
        Number(
            "FORCE_ANGLE",
            "Inclination of the force E",
            "Its line rises along the slide at this angle; so a holding E plunges at it.",
            "°",
            0.0,
            low=-80,
            high=80,
        ),
        choice(
            "PRISMS",
            "Prisms stand on",
            "The raster's cells, or triangles as in the paper.",
            ("cells", "triangles"),
            advanced=True,
        ),
        *method_keys.PERTURBATIONS,
        *body_keys.SLIP,
        *side_keys.SIDES,
    )
    own_products = (
        BODIES_OUTPUT,
        RasterOutput(
            "OUTPUT_STRESS",
            "Normal stress",
            "Total normal stress on the slip surface, in kPa.",
            usual=True,
            style="amount",
        ),
        TableOutput("OUTPUT_CURVE", "E against FS", "The added force, in kN, that gives each FS."),
        TableOutput(
            "OUTPUT_PRISMS",
            "Triangular prisms",
            "Number, neighbours, centre of gravity, base normal, areas and soil.",
            style="#555555",
            geometry="facet",
        ),
    )
    own_values = (
        Value("LAMBDA", "λ"),
        Value("MU", "μ"),
        Value("NU", "ν"),
        Value("CRITICAL_E", "Force E for FS = 1 (kN); positive pushes, negative holds"),
        Value("E_X", "x of the point at which E acts"),
        Value("E_Y", "y of the point at which E acts"),
    )

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        options = method_keys.options(job)
        result = slide.solve("perturbations", options)
        if job.wants("OUTPUT_PRISMS") and not options.triangles:
            job.warn("OUTPUT_PRISMS is empty, because PRISMS is cells. Set it to triangles, or use OUTPUT_COLUMNS.")
        if result.fs is None:
            return Finding(result)
        columns = sure(result.columns)
        force = added_force(slide.site, result, options, job["FORCE_ANGLE"])
        stress = on_cells(slide, result, sure(result.normal) / columns.bases.true_area + columns.capped_pressure)
        x, y = job.frame.from_local(force.point[:1], force.point[1:2])
        values = {name.upper(): result.details[name] for name in ("lambda", "mu", "nu")}
        critical = "none" if force.critical is None else f"{force.critical:,.0f} kN"

        def describe(report: Report) -> None:
            report.heading("Solution and added force")
            report.table(
                ("FS", "λ", "μ", "ν", "Critical E"),
                [(factor(result.fs), *(f"{value:.4f}" for value in values.values()), critical)],
            )
            report.paragraph(
                f"E acts on the ground above the centre of gravity, at {job.frame.place(*force.point[:2])}, on a line "
                f"that rises along the slide at {job['FORCE_ANGLE']:g}°. It is positive if it pushes the body, as an "
                "earthquake does, and negative if it holds it."
            )
            mark = None if force.critical is None else (1.0, force.critical)
            report.figure(
                line_chart({"E": (force.fs, force.force)}, "FS", "E (kN)", 0.0, mark=mark),
                "The added force that gives each FS. The ring is the critical one.",
            )
            plan = Plan.of_body(report, slide, result.azimuth)
            plan.amounts(stress, "Total normal stress (kPa)")
            report.figure(plan.finish(), "Normal stress on the slip surface.")

        tables = {"OUTPUT_CURVE": lambda: Table().add_many(len(force.fs), fs=force.fs, force=force.force)}
        if options.triangles:
            tables["OUTPUT_PRISMS"] = lambda: _prisms(job, slide, result)
        return Finding(
            result,
            [("FS, perturbations", factor(result.fs)), ("Critical E", critical)],
            describe,
            {**values, "CRITICAL_E": force.critical, "E_X": float(x[0]), "E_Y": float(y[0])},
            tables,
            {"OUTPUT_STRESS": lambda: stress},
            []
            if force.critical is not None
            else ["No force E at this inclination gives FS = 1 with the base in compression."],
        )


def _prisms(job: Job, slide: Slide, result: Result) -> Table:
    """As the paper lists them. A neighbour of 0 is the body's edge."""
    mesh, columns = slide.triangles, sure(result.columns)
    bases = columns.bases
    x, y = job.frame.from_local(bases.points.x, bases.points.y)
    return Table().add_many(
        len(bases),
        lambda part: [polygon_geometry(job.frame, [corners[[0, 1, 2, 0]]]) for corners in mesh.corners[part]],
        number=np.arange(1, len(bases) + 1),
        **{f"neighbour{side + 1}": mesh.neighbours[:, side] + 1 for side in range(3)},
        x=x, y=y, z=columns.centroid_z,
        nx=-bases.slope_x / bases.secant, ny=-bases.slope_y / bases.secant, nz=1 / bases.secant,
        base_area=bases.true_area, plan_area=bases.area,
        soil=[slide.site.materials[index].name for index in columns.material],
    )  # fmt: skip
