"""Steady seepage: its flows, its heads in plan and on sections, and how they fit the piezometers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.body.section_lines import lines_along
from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Raster, on_grid
from ...engine.geometry.grid import Grid
from ...engine.geometry.terrain import Terrain
from ...engine.groundwater.budget import described
from ...engine.groundwater.drains import drains_on_line
from ...engine.groundwater.readings import Readings, area_outline, seepage_areas
from ...engine.groundwater.steady import Model, SteadyFlow
from ...engine.site.description import Site
from ...engine.site.flow_conditions import Drain
from ...engine.surfaces.overview import overview_lines
from ...palette import DRAIN_COLOUR, OUTLINE_COLOUR
from ..figures.flow_net import flow_net_figure, readings_figure
from ..figures.plan import Plan
from ..formats import level, number
from ..page import Report
from .site import describe_site

_A_DAY = 86_400  # s
_TRACE = 1e-5
_PLAN_CELLS, _MOST_SECTIONS, _MOST_AREAS = 300, 6, 10
_METHOD = (
    "Darcy's law is solved by finite volumes, for steady flow. The cells end at every contact. The floor and the edges "
    "are watertight, but where HEADS holds them. Water seeps out wherever it reaches the ground, and recharge that the "
    "ground cannot take runs off. A drain holds zero pressure, and never gives water. Above the water table, water "
    "only falls: no capillary flow is counted."
)


def describe_seepage(
    report: Report, flow: SteadyFlow, site: Site, terrain: Terrain, names: Sequence[str], readings: Readings | None
) -> None:
    """`site` has the seepage. `names` are those of the sections."""
    main, unit = flow.main, "m³/day" + " per m" * flow.seepage.is_2d
    report.headline(("Flow", f"{_daily(main.budget.inflow)} {unit}"))
    if flow.conditions.drains:
        report.headline(("Into drains", f"{_daily(main.budget.drained)} {unit}"))
    report.headline(("Mass balance", f"within {max(100 * flow.imbalance, 0.001):.3f} %"))
    if readings is not None and readings.root_mean_square is not None:
        report.headline(("Misfit of piezometers", f"{readings.root_mean_square:.2f} m"))
    if flow.seepage.is_2d:
        lines = {name: each.cells.tiling.ends for name, each in zip(names, flow.models)}
    else:
        lines = overview_lines(terrain, flow.extent.bounds, _busiest_drain(flow))
        _describe_plan(report, flow, site, lines)
    for name, ends in list(lines.items())[:_MOST_SECTIONS]:
        _describe_section(report, flow, site, name, ends)
    for name, model in zip(names, flow.models):
        _describe_flows(report, model, f"Flows on section {name}" if name else "Flows", unit)
    if readings is not None:
        _describe_readings(report, readings)
    describe_site(report, site)
    _describe_model(report, flow)


def _daily(flow: float, whole: float = 0.0) -> str:
    """Three figures, but none that is lost in the `whole`."""
    shown = 0.0 if flow < _TRACE * whole else flow * _A_DAY
    return np.format_float_positional(shown, 3, fractional=False, trim="-") if shown < 1000 else number(shown)


def _busiest_drain(flow: SteadyFlow) -> Array | None:
    """A place on it, for the sections to pass through."""
    taken = {each: exchange.outflow for each, exchange in flow.main.budget.exchanges.items() if isinstance(each, Drain)}
    if not taken:
        return None
    shapes = max(taken, key=taken.__getitem__).shapes
    return shapes[len(shapes) // 2][:, :2].mean(axis=0)


def _describe_plan(report: Report, flow: SteadyFlow, site: Site, lines: dict[str, Array]) -> None:
    bounds, model = flow.extent.bounds, flow.main
    grid = Grid.covering(bounds, max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / _PLAN_CELLS, bounds[:2])
    depth = on_grid(site.ground, grid) - flow.water_table(*grid.centres())
    plan = Plan(report, site.ground, bounds, margin=0.02)
    plan.amounts(Raster(grid, np.maximum(depth, 0)), "Depth to water (m)", "YlGnBu_r")
    plan.lines(
        [ring for each in seepage_areas(model) for ring in area_outline(model.cells.tiling, each)],
        "Seepage area",
        "#00e5ff",
    )
    for features, label, colour in (
        (flow.conditions.heads, "Fixed head", OUTLINE_COLOUR),
        (flow.conditions.drains, "Drain", DRAIN_COLOUR),
    ):
        points = [shape[:, :2] for each in features if each.kind == "point" for shape in each.shapes]
        plan.lines([np.vstack(points)] if points else [], label, colour, marker="o")
        plan.lines(
            [shape for each in features if each.kind != "point" for shape in each.shapes],
            label * (not points),
            colour,
            width=1.6,
        )
    plan.section_lines(lines)
    report.figure(plan.finish(), "The depth to the highest water, perched or not. It is blank where there is none.")


def _describe_section(report: Report, flow: SteadyFlow, site: Site, name: str, ends: Array) -> None:
    along = lines_along(site, ends)
    if np.isfinite(along.soil.ground).sum() < 0.05 * along.station.size:
        return
    floor = np.where(np.isfinite(along.soil.ground), flow.extent.floor_at(along.points), np.nan)
    drains = drains_on_line(flow.conditions.drains, site.ground, ends, flow.main.cells.tiling)
    in_3d = "" if flow.seepage.is_2d else " Flow lines show only the part of the flow that lies in the section."
    report.figure(flow_net_figure(along, floor, drains), f"Section {name}. Saturated ground is tinted blue.{in_3d}")


def _describe_flows(report: Report, model: Model, heading: str, unit: str) -> None:
    budget = model.budget
    report.heading(heading)
    rows = [
        (*described(owner), *(_daily(each, budget.inflow) for each in exchange))
        for owner, exchange in budget.exchanges.items()
    ]
    report.table(
        ("Name", "Type", f"In ({unit})", f"Out ({unit})"),
        [*rows, ("In all", "", _daily(budget.inflow), _daily(budget.outflow))],
    )
    if areas := seepage_areas(model)[:_MOST_AREAS]:
        size = "Length in plan (m)" if model.cells.tiling.is_section else "Area (m²)"
        listed = [
            (str(n), e.area, f"{e.lowest:.2f}", f"{e.highest:.2f}", _daily(e.flow)) for n, e in enumerate(areas, 1)
        ]
        report.table(("Seepage area", size, "From level (m)", "To level (m)", f"Flow ({unit})"), listed)


def _describe_readings(report: Report, readings: Readings) -> None:
    report.heading("Piezometers")
    if readings.root_mean_square is not None:
        caption = f"Computed against measured. The mean difference is {np.nanmean(readings.misfits):+.2f} m."
        report.figure(readings_figure(readings), caption)
    columns = readings.points[:, 2], readings.measured, readings.computed, readings.misfits
    rows = [
        (name, *(f"{each:.2f}" if np.isfinite(each) else None for each in values))
        for name, *values in zip(readings.names, *columns)
    ]
    report.table(("Piezometer", "Tip (m)", "Measured (m)", "Computed (m)", "Difference (m)"), rows)
    report.paragraph("A computed head at the level of the tip means that the model is dry there.")


def _describe_model(report: Report, flow: SteadyFlow) -> None:
    conditions, cells = flow.conditions, flow.main.cells
    report.heading("The model")
    if conditions.heads:
        report.table(
            ("Fixed head", "Type", "Head (m)"), [(*described(each), level(each.head)) for each in conditions.heads]
        )
    if conditions.drains:
        rows = [
            (*described(each), each.depth, level(each.elevation), level(each.head), 2 * each.radius, each.spacing)
            for each in conditions.drains
        ]
        report.table(("Drain", "Type", "Depth (m)", "Elevation (m)", "Head (m)", "Diameter (m)", "Spacing (m)"), rows)
    report.paragraph(
        f"Recharge is {conditions.recharge:,g} mm a year. There are {len(cells):,} cells, {cells.tiling.sides[0]:.3g} "
        f"m long and about {cells.height:.3g} m high, and their heads settled in {flow.main.steps} steps. {_METHOD}"
    )
