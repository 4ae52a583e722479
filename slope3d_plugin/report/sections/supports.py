"""The supports as they were given, and what each does on a slip surface."""

from __future__ import annotations

from collections import Counter, defaultdict

from ...engine.analysis.support_summary import Outcome, by_support
from ...engine.methods.result import Result
from ...engine.site.checks.supports import named
from ...engine.site.description import Site
from ...engine.site.supports.fields import MEASURES, NUMBERS
from ...engine.site.supports.support import Support
from ..formats import number, with_unit
from ..page import Report

_MOST_LISTED = 40  # more are grouped, and the layer has them all


def describe_supports(report: Report, site: Site) -> None:
    alike: dict[tuple[str, ...], list[Support]] = defaultdict(list)
    for each in site.supports:
        kind = {"point": "single", "line": "row", "polygon": "sheet"}[each.kind]
        alike[f"{each.values['type']}, {kind}", each.mode, _values(each)].append(each)
    report.table(("Supports", "Type", "Mode", "Fields"), [(named(own), *key) for key, own in alike.items()])


def _values(support: Support) -> str:
    def shown(name: str) -> str:
        unit = MEASURES[name][support.model.is_sheet].unit if name in MEASURES else NUMBERS[name].unit
        return with_unit(f"{name} {support.used[name]:,.6g}", unit)

    parts = [shown(name) for name in NUMBERS if name in support.used]
    parts += ["acts along the slip surface"] * (support.used.get("acts") == "tangent")
    parts += ["no limit on pull-out"] * (not support.model.shears and not support.used.keys() & {"bond", "interaction"})
    return ", ".join(parts)


def describe_holding(report: Report, site: Site, result: Result, *, heading: bool = True) -> None:
    if result.holding is None:
        return
    if heading:
        report.heading("Supports")
    outcomes, is_flat = by_support(site, result.holding), result.holding.is_per_metre
    unit = "kN/m" if is_flat else "kN"
    total = sum(each.total for each in outcomes)
    passive = (
        " Passive ones are then divided by FS."
        if any(each.total and each.support.mode == "passive" for each in outcomes)
        else ""
    )
    sheets = " A sheet counts as one for each metre of its width." * any(
        each.support.model.is_sheet for each in outcomes
    )
    report.paragraph(
        f"{sum(each.crossed > 0 for each in outcomes)} of the {len(outcomes)} supports hold, with {number(total)} "
        f"{unit} in all.{passive}{sheets}"
    )
    if len(outcomes) > _MOST_LISTED:
        _describe_groups(report, outcomes, unit)
        return
    crossed = "Crossed per m" if is_flat else "Crossed"
    rows = [
        (
            each.support.name,
            f"{each.crossed:,.{3 if is_flat else 1}f}",
            None if each.distance is None else f"{each.distance:.1f}",
            *(f"{force:,.1f}" for force in (each.force, each.total)),
            each.limit or "–",
            each.status,
        )
        for each in outcomes
    ]
    report.table(("Support", crossed, "From head (m)", "Each (kN)", f"In all ({unit})", "Limit", "Status"), rows)


def _describe_groups(report: Report, outcomes: list[Outcome], unit: str) -> None:
    groups = [(each.support.values["type"], each.limit or "–", each.status) for each in outcomes]
    totals: dict[tuple[str, ...], float] = defaultdict(float)
    for group, each in zip(groups, outcomes):
        totals[group] += each.total
    rows = [(*group, count, totals[group]) for group, count in Counter(groups).items()]
    report.table(("Type", "Limit", "Status", "Features", f"In all ({unit})"), rows)
