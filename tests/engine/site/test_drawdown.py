import numpy as np
import pytest
from slope3d import Grid, Material, Raster, Site, analyse
from slope3d.slope3d_plugin.engine.site.head_points import head_field

CLAY, POND = Material(10, 25, 20), 2.0


def ground(x, y):
    return np.clip(10 - 0.5 * x, 0, 10) + 0 * y


def table(x, y):
    return np.minimum(ground(x, y), 8.0)


def slip():
    grid = Grid(-15, 20, 0.6, 66, 80)
    x, y = grid.centres()
    return Raster(grid, 20 - np.sqrt(np.maximum(22**2 - (x - 14) ** 2 - 2 * y**2, 0)))


def test_heads_beside_a_pond_are_drawn_down_as_the_same_water_in_one_table():
    points = np.array([[x, y, z] for x in np.linspace(-15, 35, 11) for y in (-20, 20) for z in (-5.0, 10.0)])
    heads = head_field(points, np.maximum(table(*points.T[:2]), POND))
    by_heads = Site(ground, [CLAY], water_table=POND, heads_3d=heads, drawdown_table=table)
    by_table = Site(ground, [CLAY], water_table=lambda x, y: np.maximum(table(x, y), POND), drawdown_table=table)
    assert analyse(by_heads, slip(), "bishop").fs == pytest.approx(analyse(by_table, slip(), "bishop").fs, rel=0.015)


def test_bedrock_does_not_hide_that_all_the_soil_drains():
    rock = Material.of({"unit_weight": 25}, "rock", "impenetrable")
    site = Site(ground, [CLAY, rock], [-20.0], water_table=9.0, drawdown_table=0.0)
    assert any("No material has drawdown_d" in each for each in analyse(site, slip(), "bishop").warnings)


def test_a_script_is_told_of_a_number_that_the_toolbox_would_refuse():
    assert any("kh is -0.2" in each for each in analyse(Site(ground, [CLAY], kh=-0.2), slip()).warnings)
