"""The strength, water depth or seismic coefficient that gives a target FS."""

from __future__ import annotations

from functools import partial

from ...slope3d_plugin.engine.studies.back_comparison import MODEL_LABELS, Unknown, compare_back_analyses
from ...slope3d_plugin.engine.studies.change import material_index, ready_to_vary, with_water_depth
from ...slope3d_plugin.engine.studies.quantities import DECLARED, SUPPORT_FORCE
from ...slope3d_plugin.layers.reading.cases import Case
from ...slope3d_plugin.layers.rows.back_comparison import strength_curve_rows
from ...slope3d_plugin.report.sections.back_comparison import describe_back_analysis
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import choice


class BackAnalysisAlgorithm(BodyAlgorithm):
    key = "backanalysis"
    title = "Back analysis"
    section = "design"
    summary = (
        "The strength, water depth, seismic coefficient or support force that gives a target FS, in 2D, in 3D and with "
        "sides."
    )
    use_when = (
        "for the strength of a slope that has failed (FS = 1), the drawdown or the anchors that reach a target, "
        "or the yield coefficient."
    )
    avoid_when = "with a conservative method or without the sides of a narrow slide: both overstate the strength found."
    then = "Give the strength, or supports with that force, to a Design check."
    inputs = (
        *body_keys.BODY,
        choice(
            "UNKNOWN",
            "Find",
            "Any number of any strength model. The input for a friction, cohesion or water depth that is sought may be "
            "left out. kh at FS = 1 is the yield coefficient. A support force is in kN, and in 2D in kN/m.",
            tuple(dict.fromkeys(("friction", "cohesion", "water_depth", "kh", *DECLARED))),
        ),
        quantity_keys.target_fs(1.0, "1 for a slope that has just failed."),
        method_keys.method("spencer"),
        *site_keys.SITE,
        site_keys.MATERIAL,
        *method_keys.SUPPORT_FORCE,
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (
        output_keys.BODIES_OUTPUT,
        TableOutput("OUTPUT_CURVE", "c against φ", "Pairs of strengths that all give the target FS."),
    )
    own_values = (
        Value("VALUE", "The value found, with sides if SIDE_K is set"),
        Value("VALUE_2D", "The value on the main section"),
        Value("VALUE_3D", "The value in 3D without sides"),
        Value("VALUE_SIDES", "The value in 3D with sides"),
    )

    def replaces(self, job: Job, strength: str) -> bool:
        return super().replaces(job, strength) or job["UNKNOWN"] == strength

    def analyse(self, job: Job, case: Case) -> Finding:
        slide, quantity = ready_to_vary(case.slide, job["UNKNOWN"]), job["UNKNOWN"]
        unknown = Unknown(quantity, job["TARGET_FS"], material_index(slide.site, job["MATERIAL"], quantity))
        friction_known = "friction" not in case.data.stand_ins
        found = compare_back_analyses(
            slide, job["METHOD"], method_keys.options(job), unknown, friction_known=friction_known
        )
        if slide.body.is_strip and quantity == SUPPORT_FORCE.name:
            job.note(
                "SLIP_SURFACE is the strip of a section, so VALUE_2D is the force that it needs, in kN/m. A larger "
                "surface with a higher FS may need more."
            )
        return Finding(
            found.result,
            {"VALUE": found.value, **{f"VALUE_{model}": found.value_by(model) for model in MODEL_LABELS}},
            describe=partial(
                describe_back_analysis, found=found, material_name=job["MATERIAL"], is_strip=slide.body.is_strip
            ),
            tables={"OUTPUT_CURVE": partial(strength_curve_rows, found)},
            # Of several bodies, the one that asks most of the slope governs.
            rank=(-found.demand,),
            shown=with_water_depth(slide, found.value) if quantity == "water_depth" else None,
        )
