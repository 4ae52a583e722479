"""A storm on a map: the rain, and how the failing area grew."""

from __future__ import annotations

import numpy as np

from ...engine.hazard.cover import Cover
from ...engine.hazard.failing_area import FailingArea
from ...engine.hazard.rainfall import RainMap
from ..figures.charts import line_chart, stacked_charts
from ..formats import number
from ..page import Report
from .maps import Summaries, describe_amounts, describe_chance, describe_cover, describe_map, headline_cover

_METHOD = (
    "The rain soaks into wet soil as in the saturated model of TRIGRS (Iverson, 2000), {base}. Rain beyond the "
    "permeability runs off, and reaches no other cell. The pressure head is at most that of a water table at the "
    "ground, "
    "and suction is ignored. FS is the infinite slope's, and the least over {steps} depths and any contacts."
)
_BASES = {"infinite": "and drains on below the soil", "impermeable": "over a base that lets no water through"}
_HECTARE = 1e4


def describe_rainfall(report: Report, cover: Cover, rain: RainMap, summaries: Summaries, failing: FailingArea) -> None:
    storm, (hours, fallen, area) = rain.storm, failing.curve
    when = "at its lowest, in or after the storm" if rain.time is None else f"at {rain.time:g} hours"
    headline_cover(report, summaries["fs"])
    report.headline(("Storm", f"{number(float(storm.fallen(storm.duration)))} mm in {number(storm.duration)} h"))
    describe_map(report, cover.site.ground, summaries, "fs", f"FS of each cell {when}.")
    report.heading("Failing area")
    bars = np.repeat(storm.edges, 2), np.concatenate([[0], np.repeat(storm.rain, 2), [0]])
    panels = [("Rain (mm/h)", {"Rain": bars}, None), ("Area (ha)", {"Has failed": (hours, area / _HECTARE)}, None)]
    report.figure(
        stacked_charts(panels, "Hours"),
        f"The area where FS has fallen below 1. {area[0] / _HECTARE:.3g} ha fails before any rain.",
    )
    chart = line_chart({"Has failed": (fallen, area / _HECTARE)}, "Rain so far (mm)", "Area (ha)")
    report.figure(
        chart, "The same against the rain. A vertical part fails while no rain falls, as the water sinks deeper."
    )
    describe_amounts(report, cover.site.ground, summaries["time"], "Hours", "When each cell first fails.")
    describe_chance(report, cover.site, summaries, rain.draws)
    describe_cover(report, cover, _METHOD.format(base=_BASES[rain.base], steps=rain.steps))
