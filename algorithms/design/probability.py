"""Probability of failure by Latin-hypercube sampling."""

from __future__ import annotations

import math
from functools import partial

from ...slope3d_plugin.engine.studies.probability import Sampled, sample
from ...slope3d_plugin.engine.studies.sample_checks import sample_warnings
from ...slope3d_plugin.layers.reading.cases import Case
from ...slope3d_plugin.layers.reading.scatters import idle_scatter_warnings, read_scatters
from ...slope3d_plugin.layers.rows.probability import sample_rows
from ...slope3d_plugin.report.sections.probability import describe_probability
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, chance_keys, method_keys, output_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value


class Probability(BodyAlgorithm):
    key = "probability"
    title = "Probability of failure"
    section = "design"
    summary = (
        "The probability that FS is below 1, with the site's values as means and the standard deviations given here."
    )
    use_when = (
        "when the scatter of strength or water matters as much as their means. MATERIALS may give a deviation for any "
        "number of any model: sd_cohesion, sd_su, sd_gsi and so on."
    )
    avoid_when = (
        "as the probability of any failure of the slope: it is that of this one surface, with no variation from "
        "place to place."
    )
    then = "Try a remedy, and run it again."
    inputs = (
        *body_keys.BODY,
        method_keys.method("hovland"),
        *site_keys.SITE,
        *chance_keys.UNCERTAINTY,
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (
        output_keys.BODIES_OUTPUT,
        TableOutput("OUTPUT_SAMPLES", "Samples", "Each sample's values, FS and status."),
    )
    own_values = (
        Value("PROBABILITY", "Probability of failure"),
        Value("P_LOW", "Lower end of its 95 % interval"),
        Value("P_HIGH", "Upper end of its 95 % interval"),
        Value("RELIABILITY", "Reliability index β"),
        Value("FS_MEAN", "Mean FS of the samples"),
        Value("FS_SD", "Standard deviation of FS"),
        Value("UNSOLVED", "Samples without a solution"),
    )

    def analyse(self, job: Job, case: Case) -> Finding:
        scatters = read_scatters(job, case.data)
        analysis = case.slide.analysis(job["METHOD"], method_keys.options(job))
        lognormal = job["DISTRIBUTION"] == "lognormal"
        found = sample(
            analysis, scatters, job["SAMPLES"], job["SEED"], lognormal=lognormal, correlation=job["CORRELATION"]
        )
        site, columns = case.slide.site, len(analysis.sampled.bases)
        return Finding(
            found.nominal,
            _values(found),
            describe=partial(describe_probability, found=found, scatters=scatters, site=site, body_columns=columns),
            tables={"OUTPUT_SAMPLES": partial(sample_rows, found, scatters)},
            warnings=[*idle_scatter_warnings(job, case.data, scatters), *sample_warnings(found)],
            # Of several bodies, the likeliest to fail governs; of equals, the least reliable.
            rank=(-found.probability, math.inf if found.reliability is None else found.reliability),
        )


def _values(found: Sampled) -> dict[str, float | None]:
    (low, high), (mean, deviation) = found.interval, found.moments or (None, None)
    return {
        "PROBABILITY": found.probability,
        "P_LOW": low,
        "P_HIGH": high,
        "RELIABILITY": found.reliability,
        "FS_MEAN": mean,
        "FS_SD": deviation,
        "UNSOLVED": found.unsolved,
    }
