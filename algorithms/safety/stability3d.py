"""Several methods side by side, on a whole body."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ...slope3d_plugin.engine.methods import METHODS_3D
from ...slope3d_plugin.engine.studies.method_comparison import compare_methods
from ...slope3d_plugin.engine.studies.summaries import method_warnings
from ...slope3d_plugin.layers.reading.cases import Case
from ...slope3d_plugin.layers.rows.columns import column_rows_of_all
from ...slope3d_plugin.layers.rows.method_comparison import method_rows
from ...slope3d_plugin.report.sections.method_comparison import describe_method_comparison
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value


class Stability3D(BodyAlgorithm):
    key = "stability3d"
    title = "Compare methods in 3D"
    summary = (
        "Any set of methods on one given slip surface, side by side, with the ratio of 3D to 2D. FS is the lowest."
    )
    use_when = "for the FS that you will defend. Where the methods that balance force and moment agree, it is sound."
    avoid_when = (
        "to find a slip surface: it analyses the one that you give. Critical body of any shape (3D) searches for one."
    )
    then = "If FS is too low, Back analysis gives the support force that is needed."
    inputs = (
        *body_keys.BODY,
        method_keys.methods(METHODS_3D),
        *site_keys.SITE,
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (
        output_keys.BODIES_OUTPUT,
        TableOutput("OUTPUT_METHODS", "Methods", "One row per body and method, with its 2D FS and status.", usual=True),
    )
    own_values = (
        *method_keys.method_values(METHODS_3D),
        Value("FS_2D", "FS of the main section"),
        Value("RATIO", "3D FS over 2D FS"),
    )

    def analyse(self, job: Job, case: Case) -> Finding:
        found = compare_methods(case.slide, job["METHODS"], method_keys.options(job))
        values = {f"FS_{result.method.upper()}": result.fs for result in found.results}
        return Finding(
            replace(found.worst, warnings=()),
            values | {"FS_2D": found.fs_2d[found.worst.method], "RATIO": found.ratio(found.worst)},
            describe=partial(describe_method_comparison, found=found),
            tables={
                "OUTPUT_METHODS": partial(method_rows, found),
                "OUTPUT_COLUMNS": partial(column_rows_of_all, job.frame, case.slide.site, found.results),
            },
            warnings=method_warnings(found.results),
            methods=job["METHODS"],
        )
