"""What the reports of both searches for any shape say: how the search went, and whether its winner holds."""

from __future__ import annotations

from ...engine.methods import METHODS, free_form_method
from ...engine.methods.result import Result
from ...engine.search.free_form.racing import History
from ...engine.search.free_form.verdict import main_material
from ...engine.site.description import Site
from ..figures.charts import history_chart
from ..formats import factor
from ..page import Report


def runs_through(site: Site, result: Result) -> str:
    name, share = main_material(site, result)
    return f"{name}, {share:.0%}"


def headline_check(report: Report, check: Result) -> None:
    report.headline((f"Check, {METHODS[check.method].label}", factor(check.fs)))


def describe_search(report: Report, history: History, result: Result, rival: tuple[str, float | None]) -> None:
    """`rival` names what the search set out to beat, with its FS."""
    if not history.trials:
        return
    report.heading("How the search went")
    levels = {"Result": result.fs, rival[0]: rival[1]}
    report.figure(
        history_chart(history.trials, history.lowest, {name: fs for name, fs in levels.items() if fs is not None}),
        f"The lowest FS among {history.trials[-1]:,} trials, as estimated on coarse columns by "
        f"{METHODS[free_form_method(result.method)].label}. The result is from a full analysis of the surface that is "
        "written. If the line is still falling at its end, raise EFFORT.",
    )
