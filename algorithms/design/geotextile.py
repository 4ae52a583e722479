"""The layers of geotextile that a slope needs."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ...slope3d_plugin.engine.body.section_lines import section_lines
from ...slope3d_plugin.engine.errors import NoSolutionError
from ...slope3d_plugin.engine.search.section.critical_circle import critical_circle
from ...slope3d_plugin.engine.studies.geotextile import Design, Geotextile, allowable_strength, design_geotextile
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.section_view import circle_figure
from ...slope3d_plugin.report.page import Report, factor
from ...slope3d_plugin.report.site import describe_site
from ...slope3d_plugin.toolbox import circles
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, quantity_keys, section_keys, side_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number

_REDUCTIONS = {
    "INSTALLATION": ("installation damage", 1.25),
    "CREEP": ("creep", 2.5),
    "CHEMICAL": ("chemical attack", 1.2),
    "BIOLOGICAL": ("biological attack", 1.1),
}
_METHOD = (
    "Layers are laid from the toe up, wrapped at the face. Each adds T·cos α to the resistance where the slip "
    "surface crosses it (T·y/R on a circle), in 3D over the width that is crossed. T is the allowable strength, or "
    "what the layer's length behind the surface anchors on both of its faces, if that is less. Each count is checked "
    "on the circle that is then critical. Sliding along a layer, bearing capacity and settlement are not checked."
)


class GeotextileAlgorithm(Algorithm):
    key = "geotextile"
    title = "Geotextile reinforcement"
    section = "design"
    summary = "The number, levels and lengths of geotextile layers that bring a slope to a target FS, in 2D and in 3D."
    use_when = (
        "to size the reinforcement of an embankment against rotational failure. Give its size, or a DEM and a section."
    )
    avoid_when = (
        "as a complete design: sliding on a layer, bearing capacity, settlement and the facing need their own checks."
    )
    inputs = (
        *circles.SLOPE,
        Number(
            "ULTIMATE_STRENGTH",
            "Ultimate tensile strength",
            "From the product's data sheet.",
            "kN/m",
            required=True,
            low=0.1,
            high=1e5,
        ),
        quantity_keys.target_fs(1.5, "Both designs reach this."),
        Number("SPACING", "Vertical spacing", "Between layers.", "m", 0.5, low=0.01, high=100),
        *(
            Number(
                f"RF_{key}",
                f"Reduction factor for {name}",
                "The default is only typical: take it from the product's certificate.",
                default=value,
                low=1,
                high=20,
            )
            for key, (name, value) in _REDUCTIONS.items()
        ),
        method_keys.method("hovland").but(advanced=True),
        Number(
            "LC_RATIO", "Cylinder half-length, lc/H", "Of the 3D body.", default=0.5, advanced=True, low=0, high=100
        ),
        Number("LS_RATIO", "End semi-axis, ls/H", "Of the 3D body.", default=1.0, advanced=True, low=0, high=100),
        Number(
            "INTERACTION",
            "Interaction coefficient",
            "The share of the soil's strength that grips each face of a layer.",
            default=0.7,
            advanced=True,
            low=0.05,
            high=1.5,
        ),
        Number(
            "PULLOUT_FS",
            "Factor against pull-out",
            "Divides the anchorage.",
            default=1.5,
            advanced=True,
            low=1,
            high=10,
        ),
        quantity_keys.length(
            "MAX_LENGTH", "Greatest length of a layer", "Blank is all the room that there is.", advanced=True
        ),
        Number(
            "FIRST_LEVEL",
            "Level of the lowest layer",
            "Blank is the toe's. An embankment's toe is at 0.",
            "m",
            advanced=True,
        ),
        section_keys.MIN_DEPTH.but(
            help="Shallower slips are left to the facing. Blank is a tenth of the height.", advanced=True
        ),
        *circles.SLOPE_DETAILS,
    )
    products = (
        TableOutput("OUTPUT", "Geotextile layers", "Level and length of each layer, in the 2D and in the 3D design."),
        output_keys.REPORT,
    )
    values = (
        Value("LAYERS_2D", "Layers needed in 2D; none if no number is enough"),
        Value("LAYERS_3D", "Layers needed in 3D; none if no number is enough"),
        Value("ALLOWABLE_STRENGTH", "Allowable strength (kN/m)"),
        Value("FS", "2D FS without reinforcement"),
        Value("FS_2D", "2D FS with its layers"),
        Value("FS_3D", "3D FS with its layers"),
    )

    def execute(self, job: Job) -> None:
        strength, target = (
            allowable_strength(job["ULTIMATE_STRENGTH"], *(job[f"RF_{key}"] for key in _REDUCTIONS)),
            job["TARGET_FS"],
        )
        fabric = Geotextile(strength, job["SPACING"], job["INTERACTION"] / job["PULLOUT_FS"], job["MAX_LENGTH"])
        slope = circles.read_slope(job, least_share=0.1)
        ends = job["LC_RATIO"] * slope.height, job["LS_RATIO"] * slope.height
        found = design_geotextile(
            slope.terrain,
            slope.search,
            fabric,
            target,
            method_keys.options(job),
            ends,
            slope.least_depth,
            job["FIRST_LEVEL"],
        )
        designs = dict(zip(("2D", "3D"), found))
        if job["DEM"] is not None:
            _check_other_face(job, slope)
        table = Table()
        for name, design in designs.items():
            job.results |= {f"LAYERS_{name}": design.count, f"FS_{name}": design.result.fs}
            verdict, layers, count = _verdict(design, target), design.layers, design.count or 0
            (job.warn if design.count is None else job.log)(f"In {name}: {verdict}")
            for warning in design.warnings:
                if warning not in slope.search.limits:
                    job.warn(f"With the layers in {name}: {warning}")
            if count:
                table.add_many(
                    count,
                    design=name,
                    layer=np.arange(1, count + 1),
                    level=layers.levels,
                    length=layers.face - layers.back,
                    strength=strength,
                    fs=design.result.fs,
                    status="ok",
                )
            else:
                table.add(
                    design=name,
                    layer=0,
                    level=None,
                    length=None,
                    strength=strength,
                    fs=design.result.fs,
                    status=verdict,
                )
        job.results |= {"ALLOWABLE_STRENGTH": strength, "FS": slope.search.result.fs}
        job.write_table("OUTPUT", table)
        if report := job.report():
            counts = [
                (f"Layers in {name}", "none found" if each.count is None else str(each.count))
                for name, each in designs.items()
            ]
            report.headline(*counts, ("Allowable strength", f"{strength:.1f} kN/m"), ("Target FS", f"{target:g}"))
            _describe(report, designs, target)
            report.heading("Without reinforcement")
            circles.describe_circle(report, slope.search)
            describe_site(report, slope.search.circle.transect.site)
            report.methods([job["METHOD"]], sides=side_keys.side_model(job) is not None)
            report.paragraph(
                f"{_METHOD} The 3D body has lc = {ends[0]:.3g} m and ls = {ends[1]:.3g} m; it holds only if something "
                "limits the slide to that width."
            )


def _check_other_face(job: Job, slope: circles.Slope) -> None:
    with suppress(NoSolutionError):
        transect = slope.search.circle.transect.reversed()
        fs = critical_circle(transect, job["METHOD"], method_keys.options(job), slope.least_depth).result.fs
        if fs is not None and fs < job["TARGET_FS"]:
            job.warn(
                f"A slope that faces the other way on this section has FS {factor(fs)}, and is not designed here. "
                "Give it a section of its own."
            )


def _verdict(design: Design, target: float) -> str:
    if design.count is None and design.result.fs is None:
        return f"The layers cannot be designed with this METHOD. {design.result.status}"
    if design.count is None:
        return (
            f"No number of layers that fits is enough: all {design.layers.levels.size} give FS "
            f"{factor(design.result.fs)}, below {target:g}. Use a stronger geotextile, closer or longer layers or a "
            "flatter slope, or improve the subsoil."
        )
    return (
        f"{design.count} layers give FS {factor(design.result.fs)}."
        if design.count
        else f"No layers are needed: FS is {factor(design.result.fs)}."
    )


def _describe(report: Report, designs: dict[str, Design], target: float) -> None:
    report.heading("Design")
    rows = [
        (
            name,
            factor(each.unreinforced.fs),
            factor(each.one_fewer.fs if each.one_fewer else None),
            factor(each.result.fs),
            _verdict(each, target),
        )
        for name, each in designs.items()
    ]
    report.table(("", "FS without layers", "With one fewer", "As designed", "Result"), rows)
    for name, design in designs.items():
        if design.count != 0:
            circle, layers = design.circle, design.layers
            behind = max(circle.entry - layers.back.min(), layers.face.max() - circle.exit, 0.0) / (
                circle.exit - circle.entry
            )
            lines = section_lines(circle.transect.site, circle.section(), margin=0.15 + behind)
            report.figure(
                circle_figure(lines, circle, layers=layers),
                f"The {name} design, and the circle that is critical with it.",
            )
    built = [each.layers if each.count else each.layers.lowest(0) for each in designs.values()]
    levels = max((each.levels for each in built), key=len)
    if levels.size:
        lengths = [
            [*(f"{value:.1f}" for value in each.face - each.back), *[None] * (levels.size - each.levels.size)]
            for each in built
        ]
        report.table(
            ("Layer", "Level (m)", "Length in 2D (m)", "Length in 3D (m)"),
            zip(range(1, levels.size + 1), (f"{level:.2f}" for level in levels), *lengths),
        )
