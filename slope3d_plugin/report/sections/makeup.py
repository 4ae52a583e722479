"""What the base runs through."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.body.makeup import Portion, columns_makeup
from ...engine.methods import METHODS
from ...engine.methods.result import STAGES, Result
from ...engine.methods.stresses import stressed_materials
from ...engine.site.description import Site
from ..figures.envelopes import envelope_figure
from ..formats import factor
from ..page import Report

_MOST_MISSED = 12  # of the materials that the base misses, so many are listed


def describe_makeup(report: Report, site: Site, portions: Sequence[Portion], subject: str = "the slip surface") -> None:
    report.heading("What the base runs through")
    shown = [each for each in portions if each.area or len(portions) <= _MOST_MISSED]
    rows = [
        (each.name, _percent(each.area), _percent(each.resistance), _percent(each.under_water if each.area else None))
        for each in (shown if len(site.base_names) > 1 else shown[:1])
    ]
    report.table(("Material", "Share of the area (%)", "Share of the resistance (%)", "Under water (%)"), rows)
    text = f"Shares are of the true area of {subject}. Under water is the part of each that lies below its water."
    if not site.has_heads:
        text += " This site has none; a pore-pressure ratio does not count here."
    if site.slip_cohesion is not None or site.slip_friction is not None:
        text += " The slip surface has a strength of its own, in place of the materials'."
    report.paragraph(text)


def describe_base(report: Report, site: Site, result: Result, subject: str = "the slip surface") -> None:
    """The same for a result that has its columns."""
    describe_stages(report, result)
    if result.columns is not None:
        describe_makeup(report, site, columns_makeup(site, result.columns, result.resisting), subject)
        describe_envelopes(report, site, result)


def describe_stages(report: Report, result: Result, *, heading: bool = True) -> None:
    """Those of a rapid drawdown, if there is one."""
    if STAGES.keys() <= result.details.keys():
        (report.heading if heading else report.subheading)("Rapid drawdown")
        rows = [(f"{n}. {name}", factor(result.details[key])) for n, (key, name) in enumerate(STAGES.items(), 1)]
        report.table(("Stage", f"FS by {METHODS[result.method].label}"), rows)
        report.paragraph(
            "The first stage gives the stresses that set the undrained strengths. FS is the lower of the others."
        )


def describe_envelopes(report: Report, site: Site, result: Result) -> None:
    if result.fs is not None and result.columns is not None and result.normal is not None:
        report.figure(
            envelope_figure(list(stressed_materials(site, result))),
            f"The strength of what the base runs through, over the stresses that {METHODS[result.method].label} finds "
            "on it. Dots are bases. In a band, strength also depends on depth, direction or suction.",
        )


def _percent(share: float | None) -> str | None:
    return None if share is None else f"{100 * share:.1f}"
