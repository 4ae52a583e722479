"""FS without and with the shear on a slide's sides."""

from __future__ import annotations

from functools import partial

from ...slope3d_plugin.engine.body.side_forces import K_LABELS
from ...slope3d_plugin.engine.studies.side_resistance import study_sides
from ...slope3d_plugin.engine.studies.summaries import ratio
from ...slope3d_plugin.layers.reading.cases import Case
from ...slope3d_plugin.layers.rows.side_resistance import side_face_rows, side_variant_rows
from ...slope3d_plugin.palette import SIDE_COLOUR
from ...slope3d_plugin.report.sections.side_resistance import describe_sides
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value


class SideResistance(BodyAlgorithm):
    key = "sideresistance"
    title = "Side resistance"
    summary = "FS in 2D, in 3D, and in 3D with the shear on the near-vertical sides that column methods leave out."
    use_when = (
        "for a translational slide that is less than about six times as wide as it is high, above all in back analysis."
    )
    avoid_when = "on a bowl, which has no vertical sides, or to meet a limit that was written for 2D."
    then = "Use the same sides in a Back analysis."
    inputs = (
        *body_keys.BODY,
        *site_keys.SITE,
        method_keys.method("janbu"),
        side_keys.SIDE_K.but(default="ktau", options=tuple(K_LABELS), advanced=False),
        side_keys.SIDE_MODE.but(advanced=False),
        *side_keys.SIDE_DETAILS,
        *body_keys.SLIP,
    )
    own_products = (
        output_keys.BODIES_OUTPUT,
        TableOutput(
            "OUTPUT_SIDES",
            "Side faces",
            "The foot of each face, with its area, force and centroid.",
            usual=True,
            style=SIDE_COLOUR,
            geometry="line",
        ),
        TableOutput("OUTPUT_TABLE", "FS by K and mode", "The three K, each as an external and as a mobilised force."),
    )
    own_values = (
        Value("FS_2D", "FS of the main section"),
        Value("FS_3D", "FS in 3D without sides"),
        Value("RATIO", "FS with sides over 2D FS"),
        Value("SIDE_FORCE", "Force on the sides (kN)"),
    )

    def analyse(self, job: Job, case: Case) -> Finding:
        found = study_sides(case.slide, job["METHOD"], method_keys.options(job))
        values = {
            "FS_2D": found.fs_2d,
            "FS_3D": found.fs_3d,
            "RATIO": ratio(found.result.fs, found.fs_2d),
            "SIDE_FORCE": found.result.details["side_force"],
        }
        return Finding(
            found.result,
            values,
            describe=partial(describe_sides, slide=case.slide, found=found),
            tables={
                "OUTPUT_SIDES": partial(side_face_rows, job.frame, found),
                "OUTPUT_TABLE": partial(side_variant_rows, found),
            },
        )
