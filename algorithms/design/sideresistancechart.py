"""The chart of 3D/2D FS against width over height."""

from __future__ import annotations

from ...slope3d_plugin.engine.body.side_forces import K_LABELS
from ...slope3d_plugin.engine.limits import LIST_VALUES, check_count
from ...slope3d_plugin.engine.site.materials import Material
from ...slope3d_plugin.engine.studies.side_chart import ChartModel, chart_warnings, greatest_ratio, side_chart
from ...slope3d_plugin.layers.reading.inputs import Inputs
from ...slope3d_plugin.layers.rows.side_chart import chart_rows
from ...slope3d_plugin.report.sections.side_chart import describe_chart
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
    then = "If the sides matter, analyse the real slide with Side resistance."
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
        site_keys.FRICTION.but(help="Of the sliding mass, and so of its sides and scarp.", default=30.0, unused=()),
        site_keys.COHESION.but(help="Of the sliding mass.", default=0.0, unused=()),
        site_keys.UNIT_WEIGHT.but(help="Of the sliding mass.", default=17.0),
        body_keys.SLIP_FRICTION.but(help="Of the weak layer under the mass.", default=8.0, advanced=False),
        body_keys.SLIP_COHESION.but(help="Of the weak layer under the mass.", default=0.0, advanced=False),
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
        side_keys.SIDE_POINTS,
        side_keys.SIDE_COHESION,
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
        slopes, widths = list(dict.fromkeys(job["SLOPES"])), sorted(set(job["WIDTH_RATIOS"]))
        check_count("SLOPES with WIDTH_RATIOS", len(slopes) * len(widths), LIST_VALUES, "cases")
        model, sides = _read_model(job), [side_keys.side_model_with(job, k) for k in job["SIDE_K"]]
        points = side_chart(model, slopes, widths, job["METHOD"], sides)
        job.warn_all([*model.slide(slopes[0]).site_warnings, *chart_warnings(points)])
        job.results["RATIO"] = greatest_ratio(points)
        job.outputs.write_table("OUTPUT", chart_rows(points))
        if report := job.report():
            describe_chart(report, model, points, widths)


def _read_model(inputs: Inputs) -> ChartModel:
    return ChartModel(
        inputs["HEIGHT"],
        Material(inputs["COHESION"], inputs["FRICTION"], inputs["UNIT_WEIGHT"], name="sliding mass"),
        Material(inputs["SLIP_COHESION"], inputs["SLIP_FRICTION"], inputs["UNIT_WEIGHT"], name="weak layer"),
        inputs["BASE_GRADE"] / 100,
        inputs["WATER_SHARE"],
        inputs["SCARP_ANGLE"],
        inputs["SETBACK"],
    )
