"""MSTAB-3D, by sections and block elements."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ...slope3d_plugin.engine.analysis.slide import SPANNING_SECTIONS
from ...slope3d_plugin.engine.studies.block_elements import block_elements, parse_run
from ...slope3d_plugin.layers.reading.cases import Case, read_drawn_lines
from ...slope3d_plugin.layers.rows.block_elements import element_rows, element_section_rows, element_slice_rows
from ...slope3d_plugin.report.sections.block_elements import describe_elements
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import (
    body_keys,
    method_keys,
    output_keys,
    quantity_keys,
    section_keys,
    side_keys,
    site_keys,
)
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Text


class Mstab3D(BodyAlgorithm):
    key = "mstab3d"
    method = "mstab"
    title = "MSTAB-3D"
    summary = "A known slide as block elements between parallel sections: the FS of each, and the force that it lacks."
    use_when = "for a mapped or moving slide on a weak layer, to see where drainage, a buttress or anchors help most."
    avoid_when = "on a near-circular slip surface: the method has no moment equation."
    then = "Try a remedy with Earthworks or with Seepage and drains."
    inputs = (
        *body_keys.BODY,
        *site_keys.SITE,
        section_keys.SECTION_COUNT.but(
            default=SPANNING_SECTIONS, help="From edge to edge of the body. 1 gives the main section alone."
        ),
        section_keys.SECTIONS.but(
            help="Parallel lines along the slide, from edge to edge of the body, instead of a count.", from_site=False
        ),
        quantity_keys.target_fs(1.3, "Each part's lacking force is what would bring it to this FS."),
        Text(
            "ELEMENTS",
            "Run of elements",
            "Such as 5-12, numbered from the left looking downhill. Gives FS_ELEMENTS.",
            advanced=True,
        ),
        *method_keys.MSTAB,
        section_keys.SLICES,
        *body_keys.SLIP,
        *side_keys.SIDES,
    )
    own_products = (
        output_keys.BODIES_OUTPUT,
        TableOutput(
            "OUTPUT_ELEMENTS",
            "Block elements",
            "T, H and the lacking force in kN, and FS.",
            usual=True,
            style="fs",
            geometry="polygon",
        ),
        TableOutput(
            "OUTPUT_SECTIONS",
            "Sections",
            "T, H and the lacking force in kN per metre of width, and FS.",
            style="fs",
            geometry="line",
        ),
    )
    own_values = (
        Value("FS_STAB", "FS by STAB-3D"),
        Value("FS_WIDTH", "FS with cohesion on the width"),
        Value("FS_BASE", "FS with cohesion on the base"),
        Value("FS_ELEMENTS", "FS of the run of elements"),
        Value("BETA_G", "Overall angle βg (°)"),
        Value("LACKING", "Force lacking for the target FS (kN)"),
    )

    def analyse(self, job: Job, case: Case) -> Finding:
        slide, target, run = case.slide, job["TARGET_FS"], job["ELEMENTS"]
        drawn = read_drawn_lines(job, case)
        found = block_elements(slide, method_keys.options(job), job["SECTION_COUNT"], drawn, job["SLICES"])
        values = {
            "FS_STAB": found.result.details.get("fs_stab"),
            "FS_WIDTH": found.fs_with(cohesion_on_base=False),
            "FS_BASE": found.fs_with(cohesion_on_base=True),
            "FS_ELEMENTS": None if run is None else found.run_of(*parse_run(run)),
            "BETA_G": found.terms.overall_angle,
            "LACKING": found.lacking(target),
        }
        run_with_fs = None if run is None else (run, values["FS_ELEMENTS"])
        return Finding(
            replace(found.result, azimuth=found.azimuth),
            values,
            describe=partial(describe_elements, slide=slide, found=found, target=target, run=run_with_fs),
            tables={
                "OUTPUT_ELEMENTS": partial(element_rows, job.frame, slide, found, target),
                "OUTPUT_SECTIONS": partial(element_section_rows, job.frame, slide.site, found, target),
                "OUTPUT_COLUMNS": partial(element_slice_rows, job.frame, found),
            },
            warnings=found.warnings,
            own_figures=True,
        )
