"""Several methods side by side, on a whole body."""

from __future__ import annotations

from dataclasses import replace

from ...slope3d_plugin.engine.analysis.slide import Slide
from ...slope3d_plugin.engine.methods import METHODS, METHODS_3D
from ...slope3d_plugin.engine.methods.result import Result
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.layers.reading.site import SiteData
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.charts import bar_chart
from ...slope3d_plugin.report.page import Report, factor, solution
from ...slope3d_plugin.toolbox.bodies import BODIES_OUTPUT, BodyAlgorithm, Finding
from ...slope3d_plugin.toolbox.forces import column_table
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.sections import lowest, method_warnings, ratio


class Stability3D(BodyAlgorithm):
    key = "stability3d"
    title = "Compare methods in 3D"
    summary = (
        "Any set of methods on one given slip surface, side by side, with the ratio of 3D to 2D. FS is the lowest."
    )
    use_when = "for the FS that you will defend. Where the methods that balance force and moment agree, it is sound."
    avoid_when = "to find a slip surface: it analyses the one that you give. Critical surface searches for one."
    inputs = (
        *body_keys.BODY,
        method_keys.methods(METHODS_3D),
        *site_keys.SITE,
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (
        BODIES_OUTPUT,
        TableOutput("OUTPUT_METHODS", "Methods", "One row per body and method, with its 2D FS and status.", usual=True),
    )
    own_values = (
        *method_keys.method_values(METHODS_3D),
        Value("FS_2D", "FS of the main section"),
        Value("RATIO", "3D FS over 2D FS"),
    )

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        options, methods = method_keys.options(job), job["METHODS"]
        results: list[Result] = [slide.solve(method, options) for method in steps(methods)]
        flat = {
            result.method: slide.solve_main_section(result.method, replace(options, azimuth=result.azimuth)).fs
            for result in results
        }
        worst = lowest(results)
        values = {f"FS_{result.method.upper()}": result.fs for result in results}
        values |= {"FS_2D": flat[worst.method], "RATIO": ratio(worst.fs, flat[worst.method])}

        def method_rows() -> Table:
            table = Table()
            for each in results:
                fs_2d = flat[each.method]
                table.add(
                    method=each.method,
                    fs=each.fs,
                    status=each.status,
                    azimuth=each.azimuth,
                    fs_2d=fs_2d,
                    ratio=ratio(each.fs, fs_2d),
                )
            return table

        def column_rows() -> Table:
            table = Table()
            for result in results:
                table.extend(column_table(job.frame, slide.site, result))
            return table

        def describe(report: Report) -> None:
            report.heading("Methods compared")
            rows = [
                (
                    METHODS[each.method].label,
                    factor(each.fs),
                    factor(flat[each.method]),
                    factor(ratio(each.fs, flat[each.method])),
                    each.azimuth,
                    solution(each),
                )
                for each in results
            ]
            report.table(("Method", "3D FS", "2D FS", "3D / 2D", "Direction (°)", "Solution"), rows)
            series = {"3D": [each.fs for each in results], "2D, main section": list(flat.values())}
            report.figure(
                bar_chart([row[0] for row in rows], series),
                "FS by method. The 2D section runs through the centre of mass.",
            )

        return Finding(
            replace(worst, warnings=()),
            [(f"Lowest FS, {METHODS[worst.method].label}", factor(worst.fs))],
            describe,
            values,
            {"OUTPUT_METHODS": method_rows, "OUTPUT_COLUMNS": column_rows},
            warnings=method_warnings(results),
            methods=methods,
        )
