"""Bodies that outside forces hold or push, against closed forms."""

import math

import pytest
from slope3d import Material
from slope3d.slope3d_plugin.engine.body.side_forces import SideModel
from slope3d.slope3d_plugin.engine.methods.result import Options
from support.bodies import slab


@pytest.mark.parametrize("method", ["hovland", "janbu", "spencer"])
def test_mobilised_sides_hold_a_body_on_a_base_without_strength(method):
    result = slab([Material(0, 30, 19)], slip_friction=0).solve(method, Options(sides=SideModel("k0", mobilised=True)))
    sides = 2 * 20 * 0.5 * math.tan(math.radians(30)) * 19 * 25 / 2
    assert result.fs == pytest.approx(sides / (160 * 95 * math.sin(math.atan(0.5))), rel=1e-3)


def test_maslov_berer_gives_one_at_limit_equilibrium_under_a_horizontal_force():
    slide = slab([Material(0, 35, 19)], kh=math.tan(math.radians(35) - math.atan(0.5)))
    assert slide.solve_main_section("maslov_berer", Options()).fs == pytest.approx(1)
