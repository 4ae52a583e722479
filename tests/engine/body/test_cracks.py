"""Where a tension crack cuts, and what it leaves."""

import re

import numpy as np
import pytest
from slope3d import InputError, Material, Site
from slope3d.slope3d_plugin.engine.body.side_forces import SideModel
from slope3d.slope3d_plugin.engine.geometry.azimuths import along_across
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.methods.result import Options
from support.bodies import SOIL, hill, slab, slide_of
from support.sweeps import sweep


@pytest.mark.parametrize("seed", sweep(range(8), 2))
def test_it_takes_the_shallow_head_and_nothing_else(seed):
    slide = hill(seed, turn=47.0 * seed, crack_depth=3.0, cell=0.5)
    whole, azimuth = slide.body.whole, slide.direction(Options())
    gone = ~slide.body.encloses(whole.points.x, whole.points.y)
    along, across = along_across(*(np.array([whole.points.x, whole.points.y]).T - slide.columns.centre[:2]).T, azimuth)
    assert gone.any() and whole.depth[gone].max() < 3.1 and not gone[along > 0.5 * along.max()].any()
    assert gone[(along < 0) & (np.abs(across) < 3) & (whole.depth < 2.9)].all()


@pytest.mark.parametrize("seed", sweep(range(8), 1))
def test_turning_the_site_changes_nothing(seed):
    first, *others = (
        hill(seed, turn=turn, crack_depth=4.0, crack_water=1.0, water_depth=3.0, cell=0.4)
        .solve("spencer", Options())
        .fs
        for turn in (0, 45, 200)
    )
    assert others == pytest.approx([first] * 2, rel=0.004)


@pytest.mark.parametrize("method", ["hovland", "bishop", "spencer", "morgenstern_price", "mstab", "perturbations"])
def test_a_cylinder_has_the_fs_of_its_section(method):
    site = Site(lambda x, y: np.clip(-x / 2, 0, 10) + 0 * y, [SOIL], water_depth=2.0, crack_depth=3.0, crack_water=0.8)
    outline = polygon(np.array([[-30, -6], [10, -6], [10, 6], [-30, 6]]))
    slide = slide_of(site, lambda x, y: 22 - np.sqrt(np.maximum(23**2 - (x + 5) ** 2, 0)), 0.2, 30, outline=outline)
    whole, section = (solve(method, Options()).fs for solve in (slide.solve, slide.solve_main_section))
    assert whole == pytest.approx(section, rel=0.003)


def test_it_has_no_shear_where_it_runs_along_the_slide():
    found = hill(1, crack_depth=5.0).solve("janbu", Options(sides=SideModel()))
    assert found.details["side_force"] < 1e-4 * found.columns.total_weight


def test_a_slab_as_deep_as_its_crack_is_left_whole_with_its_sides():
    plain, cut = (slab([SOIL], crack_depth=each).solve("janbu", Options(sides=SideModel())).fs for each in (None, 5.0))
    assert cut == pytest.approx(plain)


def test_a_crack_deeper_than_the_body_is_refused():
    with pytest.raises(InputError, match="CRACK_DEPTH is 6 m, but the body is only 5 m deep"):
        slab([SOIL], crack_depth=6.0)


def test_the_suggested_depth_removes_the_tension():
    clay = Material(45, 0, 19)
    warnings = " ".join(hill(0, material=clay).solve_main_section("bishop", Options()).warnings)
    depth = float(re.search(r"try CRACK_DEPTH ([0-9.]*[0-9])", warnings)[1])
    assert "tension" not in " ".join(
        hill(0, material=clay, crack_depth=depth).solve_main_section("bishop", Options()).warnings
    )
