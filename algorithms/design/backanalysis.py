"""The strength, water depth or seismic coefficient that gives a target FS."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from ...slope3d_plugin.engine.analysis.slide import Slide
from ...slope3d_plugin.engine.body.sides import SideModel
from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.studies.backanalysis import BackAnalysis, back_analyse, strength_curve
from ...slope3d_plugin.engine.studies.change import QUANTITIES, axis_label, material_index, with_water_depth
from ...slope3d_plugin.layers.reading.site import SiteData
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.charts import line_chart
from ...slope3d_plugin.report.page import Report, factor, number
from ...slope3d_plugin.toolbox.bodies import BODIES_OUTPUT, BodyAlgorithm, Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import choice

_MODELS = {"2D": "2D, main section", "3D": "3D", "SIDES": "3D with sides"}


class BackAnalysisAlgorithm(BodyAlgorithm):
    key = "backanalysis"
    title = "Back analysis"
    section = "design"
    summary = (
        "The friction, cohesion, water depth or seismic coefficient that gives a target FS, in 2D, in 3D and with "
        "sides."
    )
    use_when = (
        "for the strength of a slope that has failed (FS = 1), the drawdown that reaches a target, or the yield "
        "coefficient."
    )
    avoid_when = "with a conservative method or without the sides of a narrow slide: both overstate the strength found."
    inputs = (
        *body_keys.BODY,
        choice(
            "UNKNOWN",
            "Find",
            "The unknown's own input may be left out. kh at FS = 1 is the yield coefficient.",
            ("friction", "cohesion", "water_depth", "kh"),
        ),
        quantity_keys.target_fs(1.0, "1 for a slope that has just failed."),
        method_keys.method("spencer"),
        *site_keys.SITE,
        site_keys.MATERIAL,
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (
        BODIES_OUTPUT,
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

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        method, options, unknown, target = job["METHOD"], method_keys.options(job), job["UNKNOWN"], job["TARGET_FS"]
        material = material_index(slide.site, job["MATERIAL"], unknown)
        analyses = {
            "2D": slide.main_analysis(method, options),
            "3D": slide.analysis(method, replace(options, sides=None)),
        }
        if "friction" not in data.stand_ins:
            with_sides = slide.analysis(method, replace(options, sides=options.sides or SideModel()))
            if options.sides or (with_sides.sides and with_sides.sides.face.size):
                analyses["SIDES"] = with_sides
        found: dict[str, BackAnalysis] = {
            name: back_analyse(analyses[name], unknown, target, material) for name in steps(list(analyses))
        }
        main = found["SIDES" if options.sides else "3D"]
        if main.value is None or main.result is None:
            raise InputError(main.reason)
        value, is_strength = main.value, unknown in ("friction", "cohesion")

        @cache
        def curves() -> dict[str, list[tuple[float, float]]]:
            return (
                {_MODELS[name]: strength_curve(each, target, material) for name, each in analyses.items()}
                if is_strength
                else {}
            )

        def curve_rows() -> Table:
            table = Table()
            for name, pairs in curves().items():
                table.add_many(
                    len(pairs), model=name, friction=[pair[0] for pair in pairs], cohesion=[pair[1] for pair in pairs]
                )
            return table

        def describe(report: Report) -> None:
            report.heading("Back analysis")
            subject = (
                "" if not is_strength else " on the slip surface" if material is None else f" of '{job['MATERIAL']}'"
            )
            report.paragraph(
                f"The {QUANTITIES[unknown][0].lower()}{subject} that gives FS = {target:g}. It replaces any value "
                "given for it."
            )
            flat = found["2D"].value
            rows = [
                (
                    _MODELS[name],
                    each.value,
                    f"{100 * (flat / each.value - 1):+.1f}" if flat and each.value else None,
                    each.reason or "ok",
                )
                for name, each in found.items()
            ]
            report.table(("Model", axis_label(unknown), "2D differs by (%)", "Status"), rows)
            if is_strength:
                report.paragraph(
                    "A model that leaves resistance out needs more strength to reach the same FS, and so overstates it."
                )
                series = {
                    name: ([pair[0] for pair in pairs], [pair[1] for pair in pairs]) for name, pairs in curves().items()
                }
                report.figure(
                    line_chart(series, axis_label("friction"), axis_label("cohesion")),
                    f"Every pair on a line gives FS = {target:g}.",
                )

        values = {"VALUE": value, **{f"VALUE_{name}": found[name].value if name in found else None for name in _MODELS}}
        headline = [(axis_label(unknown), number(value)), ("For FS", factor(main.result.fs))]
        # Of several bodies, the one that asks most of the slope governs.
        return Finding(
            main.result,
            headline,
            describe,
            values,
            {"OUTPUT_CURVE": curve_rows},
            rank=(value if unknown == "kh" else -value,),
            shown=with_water_depth(slide, value) if unknown == "water_depth" else None,
        )
