"""The chart of 3D/2D FS against width over height."""

from __future__ import annotations

from dataclasses import replace

from ...slope3d_plugin.engine.analysis.solving import LIMIT_WARNING
from ...slope3d_plugin.engine.body.section_lines import section_lines
from ...slope3d_plugin.engine.body.sides import K_LABELS, SideModel
from ...slope3d_plugin.engine.limits import LIST_VALUES, check_count
from ...slope3d_plugin.engine.site.materials import Material
from ...slope3d_plugin.engine.studies.side_chart import ChartModel, side_chart
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.charts import line_chart
from ...slope3d_plugin.report.figures.section_view import section_figure
from ...slope3d_plugin.report.page import factor
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, quantity_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Choice, Number, Numbers


class SideResistanceChart(Algorithm):
    key = "sideresistancechart"
    title = "Side resistance chart"
    section = "design"
    summary = (
        "The ratio of 3D to 2D FS against a translational slide's width over height. The defaults are the paper's "
        "model."
    )
    use_when = "to judge, before building a 3D model, whether side resistance matters for your slope."
    avoid_when = "as the FS of a real slide: the model is a straight slope on one weak plane."
    inputs = (
        quantity_keys.length("HEIGHT", "Slope height H", "From toe to crest.").but(default=10.0),
        Numbers("SLOPES", "Slopes", "Horizontal over vertical; one curve each.", "H:V", "1, 3, 5", low=0.3, high=20),
        Numbers(
            "WIDTH_RATIOS",
            "Widths over height, W/H",
            "The points of each curve.",
            default="1, 1.5, 2, 4, 5, 6, 8, 10",
            low=0.1,
            high=1000,
        ),
        site_keys.FRICTION.but(help="Of the sliding mass, and so of its sides and scarp.", default=30.0),
        site_keys.COHESION.but(help="Of the sliding mass.", default=0.0),
        site_keys.UNIT_WEIGHT.but(help="Of the sliding mass.", default=17.0),
        body_keys.SLIP[1].but(help="Of the weak layer under the mass.", default=8.0, advanced=False),
        body_keys.SLIP[0].but(help="Of the weak layer under the mass.", default=0.0, advanced=False),
        Number(
            "WATER_SHARE",
            "Water height over H",
            "Under the top of the scarp; it falls to nil at the toe. 0 is dry.",
            default=0.5,
            low=0,
            high=1,
        ),
        Choice(
            "SIDE_K",
            "Earth pressure on the sides",
            "One curve each.",
            default=("k0", "ktau", "ka"),
            options=tuple(K_LABELS),
            several=True,
        ),
        method_keys.method("janbu").but(advanced=True),
        side_keys.SIDE_MODE,
        *(each for each in side_keys.SIDE_DETAILS if each.key in ("SIDE_POINTS", "SIDE_COHESION")),
        Number("BASE_GRADE", "Dip of the weak layer", "Toward the toe.", "%", 3.0, advanced=True, low=0, high=100),
        Number("SCARP_ANGLE", "Dip of the back scarp", "Blank is 45° + φ/2.", "°", advanced=True, low=10, high=85),
        Number(
            "SETBACK",
            "Scarp behind the crest",
            "How far behind the crest the scarp reaches the ground.",
            "m",
            0.0,
            advanced=True,
            low=0,
            high=1e4,
        ),
    )
    products = (
        TableOutput("OUTPUT", "Chart table", "FS in 2D and 3D, and their ratio, for each slope, K and W/H."),
        output_keys.REPORT,
    )
    values = (Value("RATIO", "The greatest ratio of 3D to 2D FS"),)

    def execute(self, job: Job) -> None:
        slopes, widths, coefficients = job["SLOPES"], sorted(job["WIDTH_RATIOS"]), job["SIDE_K"]
        check_count("SLOPES with WIDTH_RATIOS", len(slopes) * len(widths), LIST_VALUES, "cases")
        model = ChartModel(
            job["HEIGHT"],
            Material(job["COHESION"], job["FRICTION"], job["UNIT_WEIGHT"], name="sliding mass"),
            Material(job["SLIP_COHESION"], job["SLIP_FRICTION"], job["UNIT_WEIGHT"], name="weak layer"),
            job["BASE_GRADE"] / 100,
            job["WATER_SHARE"],
            job["SCARP_ANGLE"],
            job["SETBACK"],
        )
        sides = SideModel(
            "ktau", job["SIDE_MODE"] == "mobilised", job["SIDE_POINTS"] == "columns", job["SIDE_COHESION"]
        )
        points = side_chart(model, slopes, widths, job["METHOD"], [replace(sides, k=k) for k in coefficients])
        table = Table()
        for point in points:
            table.add(
                slope=point.slope,
                k=point.k,
                w_over_h=point.width_ratio,
                fs_2d=point.plain.fs,
                fs_3d=point.with_sides.fs,
                ratio=point.ratio,
                status=point.with_sides.status,
            )
            if point.ratio is None:
                job.warn(
                    f"Slope {point.slope:g}:1, {K_LABELS[str(point.k)]}, W/H = {point.width_ratio:g}: "
                    f"{point.with_sides.status}"
                )
        job.warn(LIMIT_WARNING)
        job.write_table("OUTPUT", table)
        job.results["RATIO"] = max((point.ratio for point in points if point.ratio), default=None)
        if report := job.report():
            report.headline(("Greatest 3D / 2D", factor(job.results["RATIO"])))
            curves = [points[start : start + len(widths)] for start in range(0, len(points), len(widths))]
            series = {
                f"{curve[0].slope:g}:1, {K_LABELS[str(curve[0].k)]}": (widths, [each.ratio for each in curve])
                for curve in curves
            }
            report.figure(
                line_chart(series, "W / H", "3D FS / 2D FS", 1.0, len(coefficients)), "The gain from side resistance."
            )
            rows = [
                (name, factor(curve[0].plain.fs), *map(factor, ratios))
                for (name, (_, ratios)), curve in zip(series.items(), curves)
            ]
            report.table(("Slope, K", "2D FS", *(f"W/H {width:g}" for width in widths)), rows)
            slide = model.slide(slopes[-1])
            report.figure(
                section_figure(section_lines(slide.site, slide.main_section(90.0))),
                f"The model, on the slope of {slopes[-1]:g}:1.",
            )
            report.methods([job["METHOD"]], sides=True)
