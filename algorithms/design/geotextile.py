"""The layers of geotextile that a slope needs."""

from __future__ import annotations

from ...slope3d_plugin.engine.studies.critical_slope import CriticalSlope, other_face_fs
from ...slope3d_plugin.engine.studies.geotextile.design import design_geotextile
from ...slope3d_plugin.engine.studies.geotextile.layers import Geotextile, allowable_strength
from ...slope3d_plugin.layers.rows.geotextile import geotextile_rows
from ...slope3d_plugin.layers.rows.supports import support_rows
from ...slope3d_plugin.report.formats import factor
from ...slope3d_plugin.report.sections.circles import describe_slope
from ...slope3d_plugin.report.sections.geotextile import describe_designs, describe_layer_method, verdict
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, quantity_keys, section_keys, slope_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number
from ...slope3d_plugin.toolbox.slope_algorithm import SlopeAlgorithm

_REDUCTIONS = {
    "INSTALLATION": ("installation damage", 1.25),
    "CREEP": ("creep", 2.5),
    "CHEMICAL": ("chemical attack", 1.2),
    "BIOLOGICAL": ("biological attack", 1.1),
}


class GeotextileAlgorithm(SlopeAlgorithm):
    key = "geotextile"
    title = "Geotextile reinforcement"
    summary = "The number, levels and lengths of geotextile layers that bring a slope to a target FS, in 2D and in 3D."
    use_when = (
        "to size the reinforcement of an embankment against rotational failure. Give its size, or a DEM and a section."
    )
    avoid_when = (
        "as a complete design: sliding on a layer, bearing capacity, settlement and the facing need their own checks."
    )
    least_share = 0.1  # shallower slips are left to the facing
    then = "Give its sheets to a Design check as supports."
    up_front = ("COHESION", "FRICTION", "UNIT_WEIGHT", "SECTIONS")
    inputs = (
        *slope_keys.SLOPE,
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
                advanced=True,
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
        *slope_keys.SLOPE_DETAILS,
    )
    products = (
        TableOutput("OUTPUT", "Geotextile layers", "Level and length of each layer, in the 2D and in the 3D design."),
        TableOutput(
            "OUTPUT_SHEETS",
            "Sheets of the 2D design",
            "As a layer that SUPPORTS takes. Widen them to suit.",
            geometry="polygon",
        ),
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
        strength = allowable_strength(job["ULTIMATE_STRENGTH"], *(job[f"RF_{key}"] for key in _REDUCTIONS))
        fabric = Geotextile(strength, job["SPACING"], job["INTERACTION"] / job["PULLOUT_FS"], job["MAX_LENGTH"])
        slope, target, options = self.find_circle(job), job["TARGET_FS"], method_keys.options(job)
        ends = job["LC_RATIO"] * slope.height, job["LS_RATIO"] * slope.height
        in_2d, in_3d = design_geotextile(slope, fabric, target, options, ends, job["FIRST_LEVEL"])
        designs = {"2D": in_2d, "3D": in_3d}
        verdicts = {name: verdict(design, target) for name, design in designs.items()}
        self._check_other_face(job, slope)
        if options.sides is not None and not in_3d.result.details.get("side_force"):
            job.warn("The critical body in 3D has no vertical sides, so side resistance adds nothing.")
        said = (*slope.search.limits, *slope.search.result.warnings)
        for name, design in designs.items():
            (job.warn if design.count is None else job.log)(f"In {name}: {verdicts[name]}")
            job.warn_all(f"With the layers in {name}: {text}" for text in design.warnings if text not in said)
            job.results |= {f"LAYERS_{name}": design.count, f"FS_{name}": design.result.fs}
        job.results |= {"ALLOWABLE_STRENGTH": strength, "FS": slope.search.result.fs}
        job.outputs.write_table("OUTPUT", geotextile_rows(designs, verdicts, strength))
        job.outputs.write_table("OUTPUT_SHEETS", support_rows(job.frame, in_2d.layers.sheets if in_2d.count else []))
        if report := job.report():
            describe_designs(report, designs, strength, target)
            report.heading("Without reinforcement")
            describe_slope(report, slope.search, sides=options.sides is not None)
            describe_layer_method(report, *ends)

    def _check_other_face(self, job: Job, slope: CriticalSlope) -> None:
        fs = None if job["DEM"] is None else other_face_fs(slope, method_keys.options(job))
        if fs is not None and fs < job["TARGET_FS"]:
            job.warn(
                f"A slope that faces the other way on this section has FS {factor(fs)}, and is not designed here. "
                "Give it a section of its own."
            )
