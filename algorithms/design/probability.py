"""Probability of failure by Latin-hypercube sampling."""

from __future__ import annotations

import math

import numpy as np

from ...slope3d_plugin.engine import limits
from ...slope3d_plugin.engine.analysis.slide import Slide
from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.studies.change import QUANTITIES, axis_label, material_index
from ...slope3d_plugin.engine.studies.probability import Sampled, Scatter, correlated_pairs, sample
from ...slope3d_plugin.layers.reading.site import SiteData
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.charts import histogram
from ...slope3d_plugin.report.page import Report, factor
from ...slope3d_plugin.toolbox.bodies import BODIES_OUTPUT, BodyAlgorithm, Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, choice

_STRENGTH_HELP = (
    "Of the slip surface's own value if it has one, and otherwise of MATERIAL or of all materials together."
)


class Probability(BodyAlgorithm):
    key = "probability"
    title = "Probability of failure"
    section = "design"
    summary = (
        "The probability that FS is below 1, with the site's values as means and the standard deviations given here."
    )
    use_when = (
        "when the scatter of strength or water matters as much as their means. MATERIALS may have fields "
        "sd_cohesion, sd_friction and sd_unit_weight."
    )
    avoid_when = (
        "as the probability of any failure of the slope: it is that of this one surface, with no variation from "
        "place to place."
    )
    inputs = (
        *body_keys.BODY,
        method_keys.method("hovland"),
        *site_keys.SITE,
        Number("COHESION_SD", "Deviation of cohesion", _STRENGTH_HELP, "kPa", low=0, high=1e5),
        Number("FRICTION_SD", "Deviation of friction angle", _STRENGTH_HELP, "°", low=0, high=30),
        Number(
            "UNIT_WEIGHT_SD",
            "Deviation of unit weight",
            "Of MATERIAL, or of all materials together.",
            "kN/m³",
            low=0,
            high=30,
        ),
        Number(
            "WATER_SD",
            "Deviation of water level",
            "Always normal. A water table underground rises no higher than the ground.",
            "m",
            low=0,
            high=1e3,
        ),
        choice(
            "DISTRIBUTION",
            "Distribution",
            "Of strengths and weights. A normal value below zero is taken as zero.",
            ("normal", "lognormal"),
        ),
        Number(
            "SAMPLES",
            "Samples",
            "For a small probability, take at least ten over it.",
            default=2000,
            low=2,
            high=limits.SAMPLES,
            whole=True,
        ),
        Number(
            "CORRELATION", "Correlation of c and φ", "Usually negative.", default=0.0, advanced=True, low=-1, high=1
        ),
        Number(
            "SEED",
            "Seed",
            "The same seed gives the same samples.",
            default=1,
            advanced=True,
            low=0,
            high=2**31 - 1,
            whole=True,
        ),
        site_keys.MATERIAL.but(help="A name from MATERIALS that the deviations above apply to."),
        *body_keys.SLIP,
        *method_keys.METHOD_DETAILS,
    )
    own_products = (BODIES_OUTPUT, TableOutput("OUTPUT_SAMPLES", "Samples", "Each sample's values, FS and status."))
    own_values = (
        Value("PROBABILITY", "Probability of failure"),
        Value("P_LOW", "Lower end of its 95 % interval"),
        Value("P_HIGH", "Upper end of its 95 % interval"),
        Value("RELIABILITY", "Reliability index β"),
        Value("FS_MEAN", "Mean FS of the samples"),
        Value("FS_SD", "Standard deviation of FS"),
        Value("UNSOLVED", "Samples without a solution"),
    )

    def analyse(self, job: Job, data: SiteData, slide: Slide) -> Finding:
        scatters = _scatters(job, data)
        analysis = slide.analysis(job["METHOD"], method_keys.options(job))
        found = sample(
            analysis,
            scatters,
            job["SAMPLES"],
            job["SEED"],
            lognormal=job["DISTRIBUTION"] == "lognormal",
            correlation=job["CORRELATION"],
        )
        (low, high), (mean, deviation) = found.interval, found.moments or (None, None)
        values = dict(
            zip(
                (each.key for each in self.own_values),
                (found.probability, low, high, found.reliability, mean, deviation, found.unsolved),
            )
        )

        def sample_rows() -> Table:
            names = [each.quantity + ("" if each.material is None else f"_{each.material + 1}") for each in scatters]
            status = ["no solution" if np.isnan(fs) else "not driven" if np.isinf(fs) else "ok" for fs in found.fs]
            return Table().add_many(
                found.fs.size,
                sample=np.arange(1, found.fs.size + 1),
                fs=found.fs,
                status=status,
                **dict(zip(names, found.values.T)),
            )

        def describe(report: Report) -> None:
            report.heading("Samples")
            report.figure(
                histogram(found.fs),
                f"FS of {found.fs.size:,} Latin-hypercube samples: mean {factor(mean)}, deviation {factor(deviation)}.",
            )
            rows = [
                (
                    axis_label(each.quantity),
                    "slip surface"
                    if each.on_slip
                    else "all"
                    if each.material is None
                    else slide.site.materials[each.material].name,
                    column.mean(),
                    each.deviation,
                )
                for each, column in zip(scatters, found.values.T)
            ]
            report.table(("Variable", "Of", "Mean", "Deviation"), rows)
            report.paragraph(
                "β is (mean − 1) / deviation. The interval is Wilson's, which is cautious for stratified samples."
            )
            if found.columns < len(analysis.sampled.bases):
                report.paragraph(
                    f"Samples ran on {found.columns:,} of the columns, scaled to the FS of all at the means. Samples "
                    f"from both tails and nearest FS = 1 agree with the full body within {found.mismatch:.2%}."
                )

        headline = [
            ("Probability of failure", f"{found.probability:.2%}"),
            ("95 % interval", f"{low:.2%} to {high:.2%}"),
            ("Reliability index", factor(found.reliability)),
            ("FS at the means", factor(found.nominal.fs)),
        ]
        return Finding(
            found.nominal,
            headline,
            describe,
            values,
            {"OUTPUT_SAMPLES": sample_rows},
            warnings=[*_idle_inputs(job, data, scatters), *_warnings(found)],
            rank=(-found.probability, math.inf if found.reliability is None else found.reliability),
        )


def _scatters(job: Job, data: SiteData) -> list[Scatter]:
    site = data.site
    scatters = []
    for quantity in ("cohesion", "friction", "unit_weight"):
        if deviation := job[f"{quantity.upper()}_SD"]:
            material = material_index(site, job["MATERIAL"], quantity)
            if (
                any(name == quantity and material in (None, index) for index, name in data.deviations)
                and getattr(site, f"slip_{quantity}", None) is None
            ):
                raise InputError(
                    f"The deviation of {QUANTITIES[quantity][0].lower()} is given both in MATERIALS and as "
                    f"{quantity.upper()}_SD. Keep one."
                )
            scatters.append(Scatter(quantity, deviation, material, getattr(site, f"slip_{quantity}", None) is not None))
    scatters += [Scatter(quantity, deviation, index) for (index, quantity), deviation in data.deviations.items()]
    if job["WATER_SD"]:
        scatters.append(Scatter("water_level", job["WATER_SD"]))
    if not scatters:
        raise InputError(
            "Nothing varies. Give COHESION_SD, FRICTION_SD, UNIT_WEIGHT_SD or WATER_SD, or deviations in MATERIALS."
        )
    return scatters


def _idle_inputs(job: Job, data: SiteData, scatters: list[Scatter]) -> list[str]:
    warnings = [
        f"SLIP_{name.upper()} overrides MATERIALS on the slip surface, so sd_{name} does not act there. Use "
        f"{name.upper()}_SD."
        for _, name in data.deviations
        if job[f"SLIP_{name.upper()}"] is not None and not job[f"{name.upper()}_SD"]
    ]
    if job["CORRELATION"] and not correlated_pairs(scatters):
        warnings.append("CORRELATION has no effect, as no soil has deviations of both c and φ.")
    return warnings


def _warnings(found: Sampled) -> list[str]:
    count = found.fs.size
    warnings = [f"Where {name} is 0, it does not vary: a lognormal value needs a mean above 0." for name in found.fixed]
    if found.unsolved:
        warnings.append(
            f"{found.unsolved} of {count} samples have no solution. They are counted as failures; try another METHOD."
        )
    if found.clipped > 0.01 * count:
        warnings.append(
            f"{found.clipped} of {count} samples fell outside a property's range and were set to its limit. Consider "
            "lognormal."
        )
    if found.failures < 10:
        warnings.append(
            f"Only {found.failures} samples fail, so the probability is rough: quote the interval, or take more "
            "SAMPLES."
        )
    return warnings
