"""How far one body slides in an earthquake."""

from __future__ import annotations

import math
from functools import partial

from ...slope3d_plugin.engine.studies.displacement.movement import Earthquake, movement_of
from ...slope3d_plugin.engine.studies.displacement.regressions import SHAKING_FIELDS, chosen_regression
from ...slope3d_plugin.layers.reading.cases import Case
from ...slope3d_plugin.layers.reading.cover import read_quantities
from ...slope3d_plugin.layers.reading.record import AUTO, RECORD_UNITS, read_record
from ...slope3d_plugin.layers.rows.displacement import sliding_rows
from ...slope3d_plugin.report.sections.displacement import describe_movement
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, shaking_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.site_input import File
from ...slope3d_plugin.toolbox.kinds.unused import beside, without
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, choice


class Displacement(BodyAlgorithm):
    key = "displacement"
    title = "Earthquake displacement"
    section = "design"
    summary = "A body's yield coefficient, and how far it slides as a rigid block, under a record or by a regression."
    use_when = "when FS with KH is near or below 1, to see whether the movement can be accepted. Try several records."
    avoid_when = "where soil may liquefy or lose strength as it moves."
    then = "Set the displacement against what the structure can bear."
    inputs = (
        *body_keys.BODY,
        method_keys.method("janbu"),
        File(
            "RECORD",
            "Record",
            "A table of time (s) and acceleration, or a PEER file.",
            suffix="csv at2 txt",
            format="record",
        ),
        choice(
            "RECORD_UNIT",
            "Unit of the record",
            "Automatic is the one that it states, or else g.",
            (AUTO, *RECORD_UNITS),
            advanced=True,
        ).unless(without("RECORD")),
        Number(
            "RECORD_SCALE",
            "Factor on the record",
            "To scale it to a design PGA.",
            default=1.0,
            advanced=True,
            low=0.01,
            high=100,
        ).unless(without("RECORD")),
        shaking_keys.MODEL.unless(beside("RECORD")),
        *(each if each.key == "MAGNITUDE" else each.unless(beside("RECORD")) for each in shaking_keys.MEASURES),
        *shaking_keys.without_kh(site_keys.SITE),
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (
        output_keys.BODIES_OUTPUT,
        TableOutput(
            "OUTPUT_HISTORY", "Sliding", "Under a record: the displacement so far (cm), with each of its signs."
        ),
    )
    own_values = (
        Value("YIELD", "Yield coefficient"),
        Value("DISPLACEMENT", "Displacement (cm)"),
        Value("D_LOW", "A regression's displacement, one deviation below the median (cm)"),
        Value("D_HIGH", "The same, one deviation above (cm)"),
    )

    def execute(self, job: Job) -> None:
        self._earthquake = _read_earthquake(job)
        super().execute(job)

    def analyse(self, job: Job, case: Case) -> Finding:
        found = movement_of(case.slide.analysis(job["METHOD"], method_keys.options(job)), self._earthquake)
        low, high = (None, None) if found.estimate is None else map(float, found.estimate[1:])
        return Finding(
            found.static,
            {"YIELD": found.ky, "DISPLACEMENT": found.displacement, "D_LOW": low, "D_HIGH": high},
            describe=partial(describe_movement, movement=found),
            tables={"OUTPUT_HISTORY": partial(sliding_rows, found)},
            warnings=list(found.warnings()),
            # Of several bodies, one that fails without shaking governs.
            rank=(found.ky or (0.0 if (found.static.fs or math.inf) <= 1 else math.inf),),
        )


def _read_earthquake(job: Job) -> Earthquake:
    shaking = read_quantities(job, SHAKING_FIELDS)
    if job["RECORD"] is not None:
        record = read_record(job)
        return Earthquake(shaking | record.measures, record)
    regression = chosen_regression(job["MODEL"], shaking, "RECORD; or ")
    job.log(f"The regression is {regression.label}.")
    job.warn_all(regression.warnings(shaking))
    return Earthquake(shaking, regression=regression)
