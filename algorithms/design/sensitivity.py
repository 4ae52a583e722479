"""FS against one input."""

from __future__ import annotations

import math

from ...slope3d_plugin.engine.analysis.slide import Slide
from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.methods.result import Result
from ...slope3d_plugin.engine.progress import stage, steps
from ...slope3d_plugin.engine.site.materials import RANGES, check_range
from ...slope3d_plugin.engine.studies.backanalysis import crossing, run_with, sweep, usual_values
from ...slope3d_plugin.engine.studies.change import axis_label, material_index, with_water_depth
from ...slope3d_plugin.layers.reading.site import SiteData
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.charts import line_chart
from ...slope3d_plugin.report.page import Report, factor, number
from ...slope3d_plugin.toolbox.bodies import BodyAlgorithm, Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Numbers, choice
from ...slope3d_plugin.toolbox.sections import chosen_sections, lowest, mean_fs, section_warnings


class Sensitivity(BodyAlgorithm):
    key = "sensitivity"
    title = "Sensitivity"
    section = "design"
    summary = (
        "FS against water depth, cohesion, friction, unit weight or KH, in 3D and on sections, and where it crosses 1."
    )
    use_when = "to see which input matters, or how high the water may rise. FS is the lowest over the values."
    avoid_when = "to vary several inputs together: use Probability of failure."
    inputs = (
        *body_keys.BODY,
        choice(
            "VARIABLE",
            "Vary",
            "A water depth replaces any other water.",
            ("water_depth", "cohesion", "friction", "unit_weight", "kh"),
        ),
        Numbers(
            "VALUES",
            "Values",
            "A list such as 0.5, 1, 2, or a range such as 0:10:2. Blank spans the usual range.",
            low=0,
            high=1e6,
        ),
        method_keys.method("hovland"),
        *site_keys.SITE,
        site_keys.MATERIAL.but(
            help="A name from MATERIALS. Blank is the strength on the whole slip surface, or the weight of all."
        ),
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

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        method, options, variable = job["METHOD"], method_keys.options(job), job["VARIABLE"]
        material = material_index(slide.site, job["MATERIAL"], variable)
        analysis = slide.analysis(method, options)
        values = job["VALUES"] or usual_values(analysis, variable, material)
        for value in values:
            if variable in RANGES:
                check_range(variable, value, f"A {variable} in VALUES")
            elif variable == "kh" and value > 1:
                raise InputError(f"A kh in VALUES is {value:g}. Give values from 0 to 1.")
        with stage(0.0, 0.7):
            whole = sweep(analysis, variable, values, material)
        sections = chosen_sections(job, slide, slide.direction(options))
        with stage(0.7, 1.0):
            flat = {
                each.name: sweep(slide.section_analysis(each.cut, method, options), variable, values, material)
                for each in steps(sections)
                if each.cut
            }
        means = [mean_fs(results) for results in zip(*flat.values())]
        at_one = crossing(analysis, variable, values, whole, material)
        at_worst = values[whole.index(lowest(whole))]
        worst: Result = run_with(analysis, variable, at_worst, material)

        def rows() -> Table:
            by_section = {
                f"fs_2d_{number}": [each.fs for each in results]
                for number, results in enumerate(flat.values(), start=1)
            }
            return Table().add_many(
                len(values),
                value=list(values),
                fs=[each.fs for each in whole],
                status=[each.status for each in whole],
                fs_2d=means,
                **by_section,
            )

        def describe(report: Report) -> None:
            report.heading("Sensitivity")
            series = {"3D": [each.fs for each in whole], "2D, mean": means}
            series |= {f"2D, {name}": [each.fs for each in results] for name, results in list(flat.items())[:5]}
            order = sorted(range(len(values)), key=values.__getitem__)
            lines = {name: ([values[n] for n in order], [fs[n] for n in order]) for name, fs in series.items()}
            mark = None if at_one is None else (at_one, 1.0)
            report.figure(
                line_chart(lines, axis_label(variable), "FS", 1.0, mark=mark),
                "FS in 3D and on the sections. The plan and section below are for the lowest.",
            )
            report.table((axis_label(variable), *series), zip(values, *(map(factor, each) for each in series.values())))

        unsolved = [f"At {value:g}: {each.status}" for value, each in zip(values, whole) if each.fs is None][:5]
        headline = [
            ("Lowest 3D FS", factor(worst.fs)),
            (f"FS = 1 at {axis_label(variable).lower()}", "not in range" if at_one is None else number(at_one)),
        ]
        # Of several bodies, the one that fails over most of the values governs.
        failing = math.inf if worst.fs is not None and worst.fs < 1 else 0.0
        failing = failing if at_one is None else abs(at_one - at_worst)
        return Finding(
            worst,
            headline,
            describe,
            {"VALUE": at_one},
            {"OUTPUT": rows},
            warnings=[*unsolved, *section_warnings(sections)],
            rank=(-failing,),
            shown=with_water_depth(slide, at_worst) if variable == "water_depth" else None,
        )
