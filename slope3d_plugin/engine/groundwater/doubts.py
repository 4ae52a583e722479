"""What an engineer should know before trusting a model of seepage."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..geometry.fields import Points
from ..places import near, percent, quoted
from ..site.flow_conditions import BOUNDARY
from ..site.sampling import sample_soil
from .budget import RECHARGE
from .slips import slip_warnings
from .steady import MM_A_YEAR, Model, SteadyFlow
from .surface import SHORE

_LITTLE_TAKEN = 0.5  # of the recharge
_ONE_OF_A_ROW = " Of a row, a section takes only the drain that lies within half a spacing of it."


def flow_warnings(flow: SteadyFlow) -> Iterator[str]:
    yield from slip_warnings(flow)
    yield from _of_features(flow)
    yield from _of_floor(flow)
    yield from _of_uplift(flow)
    if not any(each.budget.inflow for each in flow.models):
        yield "No water flows: all of it stands at one level. If it should, give a second head, DRAINS or RECHARGE."
    if not flow.conditions.heads and not any(np.isfinite(each.cells.ground.pond).any() for each in flow.models):
        yield (
            "There are no HEADS, so no water crosses the model's edges, and it leaves only through the ground's "
            "surface and any drains. That is right if the edges are watersheds or rivers at ground level."
        )
    for model in flow.models if flow.conditions.recharge else ():
        yield from _of_recharge(model, flow.conditions.recharge)


def _of_features(flow: SteadyFlow) -> Iterator[str]:
    conditions, budgets = flow.conditions, [each.budget for each in flow.models]
    for key, features in (("HEADS", conditions.heads), ("DRAINS", conditions.drains)):
        if missed := [each.name for each in features if not any(each in budget.exchanges for budget in budgets)]:
            yield (
                f"{quoted(missed)} of {key}: not used, as no part lies within the model, between the ground and its "
                "floor. Check the place, the levels and the CRS."
                + _ONE_OF_A_ROW
                * (flow.seepage.is_2d and key == "DRAINS")
            )
    reaching = [each for each in conditions.drains if any(each in budget.exchanges for budget in budgets)]
    if dry := [each.name for each in reaching if not any(b.exchanges.get(each, (0, 0))[1] for b in budgets)]:
        yield f"{quoted(dry)} of DRAINS: dry, as the water does not rise so high. Set lower, a drain would take some."
    if not flow.seepage.is_2d and (single := [e.name for e in conditions.drains if e.spacing and not e.is_row]):
        yield f"{quoted(single)} of DRAINS: the spacing is not used. In 3D each is one drain, so draw them all."
    for head in (each for each in conditions.heads if each.type == BOUNDARY or each.kind == "line"):
        points = np.vstack([np.linspace(shape[:-1], shape[1:], 5).reshape(-1, 2) for shape in head.shapes])
        ground = flow.extent.site.ground(*points.T)
        if np.isfinite(ground).any() and (above := head.head - np.nanmax(ground)) > flow.models[0].cells.height:
            yield (
                f"{head.label} is {above:.3g} m above the ground, but is no pond, so its water does not weigh on the "
                "slope. For standing water, give a polygon."
            )


def _of_floor(flow: SteadyFlow) -> Iterator[str]:
    extent = flow.extent
    points = [np.array(each.cells.tiling.centres())[:, each.cells.ground.known] for each in flow.models]
    x, y = np.hstack(points)
    lacking = np.ones(x.size, dtype=bool) if extent.floor is None else np.isnan(Points(x, y).sample(extent.floor))
    if lacking.any():
        where = (
            "There is no FLOOR"
            if lacking.all()
            else f"FLOOR has no value on {percent(lacking.mean())} of the model, {near(x, y, lacking)}"
        )
        yield (
            f"{where}, so the model ends at an elevation of {extent.lowest:.1f} m. The flows and heads depend on that. "
            "Give the top of the watertight ground as FLOOR."
        )


def _of_uplift(flow: SteadyFlow) -> Iterator[str]:
    """Judged at the bottom of each cell."""
    for model in flow.models:
        cells, profile = model.cells, model.profile
        x, y = (each[cells.tile] for each in cells.tiling.centres())
        suspect = np.flatnonzero(profile.is_wet & (profile.bottom > cells.ground.contacts[0, cells.tile] + SHORE))
        if not suspect.size:
            continue
        site, z = flow.extent.site, cells.bottom[suspect]
        soil = sample_soil(site.with_seepage(flow.seepage), Points(x[suspect], y[suspect]), strict=False)
        ratio = (site.water_unit_weight * (profile.bottom[suspect] - z) - soil.pond_pressure) / soil.overburden(z)
        if (lifted := ratio > 1).any():
            yield (
                f"The water pressure is up to {np.nanmax(ratio):.2f} times the weight of the soil above it, "
                f"{near(x[suspect], y[suspect], lifted)}. There the ground would heave or boil, and a search may find "
                "small slips with next to no FS. Relieve it with DRAINS, or weigh it down."
            )


def _of_recharge(model: Model, recharge: float) -> Iterator[str]:
    ground = model.cells.ground
    area = np.count_nonzero(ground.has_cells & np.isnan(ground.pond)) * ground.tiling.area
    taken = model.budget.exchanges.get(RECHARGE, (0.0, 0.0))[0] / max(area * recharge * MM_A_YEAR, 1e-300)
    if area and taken < _LITTLE_TAKEN:
        yield (
            f"The ground takes only {percent(taken)} of RECHARGE. The rest runs off, because the ground is full or "
            "too tight. Check the permeabilities, and that water can leave by HEADS."
        )
