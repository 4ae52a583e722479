"""The probability of failure, and the samples that it comes from."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.site.description import Site
from ...engine.studies.probability import Sampled, Scatter
from ...engine.studies.quantities import axis_label
from ..figures.charts import histogram
from ..formats import factor
from ..page import Report


def describe_probability(
    report: Report, found: Sampled, scatters: Sequence[Scatter], site: Site, body_columns: int
) -> None:
    """`body_columns` is the number of columns in the full body, of which the samples may have used only some."""
    (low, high), (mean, deviation) = found.interval, found.moments or (None, None)
    report.headline(
        ("Probability of failure", f"{found.probability:.2%}"),
        ("95 % interval", f"{low:.2%} to {high:.2%}"),
        ("Reliability index", factor(found.reliability)),
        ("FS at the means", factor(found.nominal.fs)),
    )
    report.heading("Samples")
    report.figure(
        histogram(found.fs),
        f"FS of {found.fs.size:,} Latin-hypercube samples: mean {factor(mean)}, deviation {factor(deviation)}.",
    )
    rows = [
        (axis_label(each.quantity), owner_of(each, site), column.mean(), each.deviation)
        for each, column in zip(scatters, found.values.T)
    ]
    report.table(("Variable", "Of", "Mean", "Deviation"), rows)
    report.paragraph("β is (mean − 1) / deviation. The interval is Wilson's, which is cautious for stratified samples.")
    if found.columns < body_columns:
        report.paragraph(
            f"Samples ran on {found.columns:,} of the columns, scaled to the FS of all at the means. Samples "
            f"from both tails and nearest FS = 1 agree with the full body within {found.mismatch:.2%}."
        )


def owner_of(scatter: Scatter, site: Site) -> str:
    if scatter.on_slip:
        return "slip surface"
    return "all" if scatter.material is None else site.materials[scatter.material].name
