"""FS against one input."""

from __future__ import annotations

from functools import partial

from ...slope3d_plugin.engine.site.checks.listed import listed_warnings
from ...slope3d_plugin.engine.studies.backanalysis import usual_values
from ...slope3d_plugin.engine.studies.change import material_index, ready_to_vary, with_water_depth
from ...slope3d_plugin.engine.studies.quantities import DECLARED
from ...slope3d_plugin.engine.studies.section_set import section_warnings
from ...slope3d_plugin.engine.studies.sensitivity import Variation, sensitivity_curves
from ...slope3d_plugin.layers.reading.cases import Case, read_sections
from ...slope3d_plugin.layers.rows.sensitivity import sensitivity_rows
from ...slope3d_plugin.report.sections.sensitivity import describe_sensitivity
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Numbers, choice


class Sensitivity(BodyAlgorithm):
    key = "sensitivity"
    title = "Sensitivity"
    section = "design"
    summary = "FS against water depth, a strength, unit weight or KH, in 3D and on sections, and where it crosses 1."
    use_when = "to see which input matters, or how high the water may rise. FS is the lowest over the values."
    avoid_when = "to vary several inputs together: use Probability of failure."
    then = "Give the inputs that matter most to Probability of failure."
    inputs = (
        *body_keys.BODY,
        choice(
            "VARIABLE",
            "Vary",
            "Any number of any strength model. A water depth replaces any other water but piezometric surfaces.",
            tuple(dict.fromkeys(("water_depth", "cohesion", "friction", "unit_weight", "kh", *DECLARED))),
        ),
        Numbers(
            "VALUES",
            "Values",
            "A list such as 0.5, 1, 2, or a range such as 0:10:2. Blank spans the usual range.",
            low=-1e5,
            high=1e6,
        ),
        method_keys.method("hovland"),
        *site_keys.SITE,
        site_keys.MATERIAL,
        *method_keys.SUPPORT_FORCE,
        *(each.but(advanced=True) for each in section_keys.SECTION_CHOICE),
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (
        TableOutput("OUTPUT", "FS by value", "One row per value: FS in 3D, the sections' mean, and each section's."),
    )
    own_values = (Value("VALUE", "The value at which the 3D FS crosses 1"),)

    def replaces(self, job: Job, strength: str) -> bool:
        return super().replaces(job, strength) or (job["VARIABLE"] == strength and job["VALUES"] is not None)

    def analyse(self, job: Job, case: Case) -> Finding:
        options, quantity = method_keys.options(job), job["VARIABLE"]
        slide = ready_to_vary(case.slide, quantity)
        material = material_index(slide.site, job["MATERIAL"], quantity)
        analysis = slide.analysis(job["METHOD"], options)
        variation = Variation(quantity, job["VALUES"] or usual_values(analysis, quantity, material), material)
        sections = read_sections(job, case, slide.direction(options))
        found = sensitivity_curves(slide, analysis, sections, options, variation)
        doubts = listed_warnings(slide.site, slide.body.top, quantity, job["VALUES"] or ())
        return Finding(
            found.worst,
            {"VALUE": found.at_one},
            describe=partial(describe_sensitivity, found=found),
            tables={"OUTPUT": partial(sensitivity_rows, found)},
            warnings=[*doubts, *found.warnings(), *section_warnings(sections)],
            # Of several bodies, the one that fails over most of the values governs.
            rank=(-found.failing_span,),
            shown=with_water_depth(slide, found.at_worst) if quantity == "water_depth" else None,
        )
