"""A map against mapped slides."""

from __future__ import annotations

import numpy as np

from ...engine.geometry.fields import Raster, on_grid
from ...engine.geometry.grid import Grid
from ...engine.hazard.scoring import Score, Scoring
from ..figures.charts import draw_lines, label_axes, new_figure
from ..figures.plan import Plan
from ..formats import factor
from ..page import Report
from .methods import describe_procedure

_METHOD = (
    "The AUC is the chance that a slide ranks as more hazardous than a stable place: 0.5 is a guess, and 1 is perfect. "
    "The map and the slope angle are scored on the same cells. {stable} The interval is Hanley and McNeil's, for the "
    "number of separate slides. An inventory that holds the runout of slides, as well as their sources, lowers any "
    "score."
)
_SHARES = (0.05, 0.1, 0.2, 0.3, 0.5)
_PICTURE_CELLS, _MOST_MARKS = 600, 2000
_SHOWN = (2, 90)  # percentiles of the hazard, from the worst


def describe_score(report: Report, scoring: Scoring, score: Score) -> None:
    report.headline(
        ("AUC of the map", f"{factor(score.map.auc)} ± {score.map.error(score.separate):.2f}"),
        ("AUC of the slope angle alone", factor(score.slope.auc)),
        ("Separate slides", f"{score.separate:,}"),
    )
    report.heading("ROC curve")
    figure, axes = new_figure(4.2)
    draw_lines(axes, {"The map": score.map.line, "Slope angle": score.slope.line})
    axes.plot([0, 1], [0, 1], color="0.5", lw=0.8, ls=":")
    axes.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
    label_axes(axes, "Share of the stable ground that is flagged", "Share of the slides that are flagged")
    report.figure(figure, "The higher a curve, the more slides are caught for the same false alarms.")
    rows = [
        (100 * share, *(round(100 * float(np.interp(share, *each.line))) for each in (score.map, score.slope)))
        for share in _SHARES
    ]
    report.table(("Stable ground flagged (%)", "Slides caught by the map (%)", "By the slope angle (%)"), rows)
    _describe_plan(report, scoring)
    stable = (
        "Only ground that was mapped as stable counts as such."
        if len(scoring.inventory.stable)
        else "All other ground counts as stable."
    )
    describe_procedure(report, _METHOD.format(stable=stable))


def _describe_plan(report: Report, scoring: Scoring) -> None:
    whole, inventory = scoring.grid, scoring.inventory
    grid = Grid.covering(whole.bounds, whole.cell * -(-max(whole.shape) // _PICTURE_CELLS), (whole.west, whole.north))
    plan, values = Plan(report, scoring.ground, whole.bounds, 0.01), on_grid(scoring.values, grid)
    if np.isfinite(values).any():
        limits = np.sort(-scoring.sign * np.nanpercentile(-scoring.sign * values, _SHOWN))
        plan.amounts(Raster(grid, np.clip(values, *limits)), "The map", "YlOrBr" if scoring.sign > 0 else "YlOrBr_r")
    rows, cols = np.nonzero(inventory.on(grid)[0]) if inventory.raster is not None else ([], [])
    points = np.vstack([inventory.slides.points, np.column_stack(grid.centre(np.array(rows), np.array(cols)))])
    plan.lines([points] if len(points) else [], "Slides", "#0050c8", marker="x")
    rings = [ring for each in inventory.slides.polygons[:_MOST_MARKS] for ring in each]
    plan.lines(rings, "" if len(points) else "Slides", "#0050c8")
    report.figure(plan.finish(), "The map, darkest where it is most hazardous, and the slides.")
