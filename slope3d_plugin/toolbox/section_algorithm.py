"""The course of the algorithms that solve sections through a given slip surface."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ..engine.studies.section_comparison import compare_on_sections
from ..layers.reading.cases import Case, read_sections
from ..layers.rows.section_comparison import solved_section_rows, solved_slice_rows
from ..report.sections.section_comparison import describe_section_comparison
from .body_algorithm import BodyAlgorithm
from .finding import Finding
from .job import Job
from .keys import method_keys, output_keys


class SectionAlgorithm(BodyAlgorithm):
    """Runs the chosen METHODS, or Hovland's method if the subclass declares no such choice."""

    own_products = (output_keys.SECTIONS_OUTPUT,)

    def analyse(self, job: Job, case: Case) -> Finding:
        options, chosen = method_keys.options(job), job["METHODS"] or []
        sections = read_sections(job, case, case.slide.direction(options))
        found = compare_on_sections(case.slide, sections, chosen or ["hovland"], options)
        worst = found.worst
        values = {
            "FS_MEAN": found.mean_fs(worst.method),
            "FS_3D": found.fs_3d(worst.method),
            "RATIO": found.ratio(worst.method),
        }
        return Finding(
            replace(worst, warnings=()),
            values | {f"FS_{method.upper()}": found.lowest_fs(method) for method in chosen},
            describe=partial(describe_section_comparison, found=found),
            tables={
                "OUTPUT": partial(solved_section_rows, job.frame, found, by_method=bool(chosen)),
                "OUTPUT_COLUMNS": partial(solved_slice_rows, job.frame, found),
            },
            warnings=found.warnings(),
            methods=found.methods,
            whole=found.on_columns(),
            own_figures=True,
        )
