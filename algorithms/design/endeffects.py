"""How a slide's ends change the FS of its critical circle."""

from __future__ import annotations

import itertools

from ...slope3d_plugin.engine.errors import InputError, NoSolutionError
from ...slope3d_plugin.engine.limits import check_count
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.studies.critical_slope import CriticalSlope
from ...slope3d_plugin.engine.studies.end_sweep import EndEffect, end_effect, end_warnings, lowest_3d
from ...slope3d_plugin.engine.studies.summaries import ratio
from ...slope3d_plugin.layers.rows.end_sweep import end_effect_rows
from ...slope3d_plugin.report.sections.circles import describe_slope
from ...slope3d_plugin.report.sections.end_sweep import describe_end_effects
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, section_keys, side_keys, slope_keys
from ...slope3d_plugin.toolbox.kinds.outputs import FolderOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Numbers
from ...slope3d_plugin.toolbox.slope_algorithm import SlopeAlgorithm

_SURFACE_NAME = "slip_lc{:g}_ls{:g}.tif"
_MOST_BODIES = 400


class EndEffects(SlopeAlgorithm):
    key = "endeffects"
    title = "End effects"
    summary = (
        "The critical circle drawn out as a cylinder with ellipsoidal ends, and the ratio of 3D to 2D FS for each "
        "length."
    )
    use_when = (
        "to see how much a slide of limited width gains over plane strain. Give an embankment's size, or a DEM and a "
        "section."
    )
    avoid_when = "to claim a gain where nothing limits the slide's width: a long slope fails at its 2D FS."
    then = "Search the real ground with Critical body of any shape (3D)."
    up_front = ("COHESION", "FRICTION", "UNIT_WEIGHT", "SECTIONS")
    inputs = (
        *slope_keys.SLOPE,
        Numbers("LC_RATIOS", "Cylinder half-lengths, lc/H", "A list; one curve each.", default="0.5", low=0, high=100),
        Numbers(
            "LS_RATIOS",
            "End semi-axes, ls/H",
            "A list. 0 ends the cylinder in vertical sides.",
            default="1, 2, 4",
            low=0,
            high=100,
        ),
        method_keys.method("hovland"),
        section_keys.MIN_DEPTH,
        *slope_keys.SLOPE_DETAILS,
    )
    products = (
        TableOutput("OUTPUT", "End effects", "FS in 2D and 3D, their ratio, and the volume, for each pair of lengths."),
        FolderOutput("OUTPUT_SURFACES", "Slip rasters", "One for each body, named by its lc/H and ls/H."),
        output_keys.REPORT,
    )
    values = (
        Value("FS", "The lowest 3D FS"),
        Value("FS_2D", "FS of the critical circle"),
        Value("RATIO", "The lowest 3D FS over the 2D FS"),
    )

    def execute(self, job: Job) -> None:
        cylinders, ends = job["LC_RATIOS"], sorted(job["LS_RATIOS"])
        pairs = list(itertools.product(cylinders, ends))
        check_count("LC_RATIOS with LS_RATIOS", len(pairs), _MOST_BODIES, "bodies")
        job.outputs.expect("OUTPUT_SURFACES", [_SURFACE_NAME.format(*pair) for pair in pairs])
        slope = self.find_circle(job)
        effects = [self._try_lengths(job, slope, cylinder, end) for cylinder, end in steps(pairs)]
        job.warn_all(end_warnings(effects))
        fs_3d, fs_2d = lowest_3d(effects), slope.search.result.fs
        job.results |= {"FS": fs_3d, "FS_2D": fs_2d, "RATIO": ratio(fs_3d, fs_2d)}
        job.outputs.write_table("OUTPUT", end_effect_rows(effects, fs_2d))
        if report := job.report():
            describe_end_effects(report, slope, effects, cylinders, ends)
            describe_slope(report, slope.search, sides=side_keys.side_model(job) is not None)

    def _try_lengths(self, job: Job, slope: CriticalSlope, cylinder: float, end: float) -> EndEffect:
        """Solve one body, and write its slip raster."""
        try:
            effect, surface = end_effect(slope, cylinder, end, method_keys.options(job))
        except (InputError, NoSolutionError) as error:
            return EndEffect(cylinder, end, problem=job.explain(error))
        job.outputs.write_raster_into("OUTPUT_SURFACES", _SURFACE_NAME.format(cylinder, end), surface)
        return effect
