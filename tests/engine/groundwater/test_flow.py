"""Steady flow on generated sites."""

from dataclasses import replace

import numpy as np
import pytest
from slope3d.slope3d_plugin.engine.groundwater import multigrid
from slope3d.slope3d_plugin.engine.groundwater.readings import heads_at
from slope3d.slope3d_plugin.engine.groundwater.steady import steady_flow
from slope3d.slope3d_plugin.engine.site.flow_conditions import Drain, FlowConditions
from support.sweeps import sweep
from support.wet_sites import wet_site

# These have dry gravel on clay, whose film of water is the hardest thing to settle.
DRY_GRAVEL = (25, 131)


def coarse(extent):
    return (extent.bounds[2] - extent.bounds[0]) / 30


def in_the_ground(flow, count=300):
    cells = flow.main.cells
    some = np.random.default_rng(0).choice(len(cells), count)
    return np.column_stack([*(each[cells.tile[some]] for each in cells.tiling.centres()), cells.centre[some]])


def heads_in(flow, points):
    return heads_at(flow.extent.site.with_seepage(flow.seepage), points)


@pytest.mark.parametrize("in_3d", [False, True])
@pytest.mark.parametrize("seed", [*DRY_GRAVEL, *sweep(range(200, 230), 3)])
def test_it_settles_with_a_closed_balance(seed, in_3d):
    extent, conditions = wet_site(seed, in_3d=in_3d)
    flow = steady_flow(extent, conditions, coarse(extent) if in_3d else None)
    assert flow.imbalance < 1e-3 and flow.main.budget.inflow > 0
    assert not any(given for owner, (given, _) in flow.main.budget.exchanges.items() if isinstance(owner, Drain))


@pytest.mark.parametrize("seed", sweep([0, 2, 5, 9], 1))
def test_water_at_one_level_is_at_rest_in_any_strata(seed):
    extent, conditions = wet_site(seed, in_3d=False)
    river = conditions.heads[0]
    flow = steady_flow(replace(extent, floor=None), FlowConditions([replace(river, head=99.0)]))
    points = in_the_ground(flow)
    deep = points[points[:, 2] < 98]
    assert heads_in(flow, deep) == pytest.approx(99.0, abs=0.005)


@pytest.mark.parametrize("seed", sweep([0, 1, 3, 8], 2))
def test_a_drain_raises_no_head_and_more_rain_lowers_none(seed):
    extent, conditions = wet_site(seed, in_3d=False)
    well = Drain("Wells", "point", [extent.sections[0].mean(axis=0, keepdims=True)], "well", elevation=97.0, spacing=5)
    changes = {}, {"drains": [*conditions.drains, well]}, {"recharge": conditions.recharge + 200}
    flows = [steady_flow(extent, replace(conditions, **each)) for each in changes]
    plain, drained, rainy = (heads_in(each, in_the_ground(flows[0])) for each in flows)
    assert (drained < plain + 0.02).all() and (rainy > plain - 0.02).all() and drained.mean() < plain.mean()


def test_multigrid_gives_the_heads_that_elimination_does(monkeypatch):
    extent, conditions = wet_site(0, in_3d=True)
    eliminated = steady_flow(extent, conditions, 2 * coarse(extent))
    monkeypatch.setattr(multigrid, "_DIRECT", 100)
    grouped, points = steady_flow(extent, conditions, 2 * coarse(extent)), in_the_ground(eliminated)
    assert heads_in(grouped, points) == pytest.approx(heads_in(eliminated, points), abs=0.002)


def test_a_row_of_wells_counts_once_on_a_section_however_it_is_drawn():
    extent, conditions = wet_site(0, in_3d=False)
    start, end = extent.sections[0]
    across = (end - start)[::-1] * [1, -1] / np.hypot(*(end - start))

    def with_wells(*offsets):
        places = (0.5 * (start + end) + each * across for each in offsets)
        wells = [Drain("Well", "point", [each[None]], "well", elevation=97.0, spacing=5) for each in places]
        return steady_flow(extent, replace(conditions, drains=wells))

    points = in_the_ground(with_wells(0))
    assert heads_in(with_wells(-10, -5, 0, 5, 10), points) == pytest.approx(heads_in(with_wells(0), points), abs=0.005)
    assert heads_in(with_wells(20), points) == pytest.approx(heads_in(with_wells(), points), abs=0.005)
