"""The method of perturbations, with the critical added force."""

from __future__ import annotations

from functools import partial

from ...slope3d_plugin.engine.studies.added_force import added_force
from ...slope3d_plugin.engine.studies.column_values import normal_stress
from ...slope3d_plugin.layers.reading.cases import Case
from ...slope3d_plugin.layers.rows.perturbations import added_force_rows, prism_rows
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.sections.perturbations import describe_perturbations
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, choice


class Perturbations3D(BodyAlgorithm):
    key = "perturbations3d"
    method = "perturbations"
    title = "Method of perturbations"
    summary = (
        "FS from the equilibrium of the whole body, the normal stress on its base, and the force E that brings FS to 1."
    )
    use_when = "on a surface of any shape, as an independent check of Spencer, or to size an anchor or seismic force."
    avoid_when = "where much of the base is in tension, which the report warns of."
    then = "Set it beside the other methods with Compare methods in 3D."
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
        output_keys.BODIES_OUTPUT,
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

    def analyse(self, job: Job, case: Case) -> Finding:
        slide, options = case.slide, method_keys.options(job)
        result = slide.solve("perturbations", options)
        if job.outputs.wants("OUTPUT_PRISMS") and not options.triangles:
            job.warn("OUTPUT_PRISMS is empty, because PRISMS is cells. Set it to triangles, or use OUTPUT_COLUMNS.")
        if result.fs is None:
            return Finding(result)
        force, stress = added_force(slide.site, result, options, job["FORCE_ANGLE"]), normal_stress(slide, result)
        x, y = job.frame.point_from_local(*force.point[:2])
        unknowns = {key: result.details[key.lower()] for key in ("LAMBDA", "MU", "NU")}
        return Finding(
            result,
            {**unknowns, "CRITICAL_E": force.critical, "E_X": x, "E_Y": y},
            describe=partial(describe_perturbations, slide=slide, result=result, force=force, stress=stress),
            tables={
                "OUTPUT_CURVE": partial(added_force_rows, force),
                "OUTPUT_PRISMS": partial(prism_rows, job.frame, slide, result) if options.triangles else Table,
            },
            rasters={"OUTPUT_STRESS": stress},
            warnings=force.warnings(),
        )
