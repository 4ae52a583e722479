"""What must hold of any slope, whatever the strength model."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from slope3d import Material
from slope3d.slope3d_plugin.engine.body.side_forces import SideModel
from slope3d.slope3d_plugin.engine.methods import METHODS, METHODS_3D
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.methods.stresses import normal_stress
from slope3d.slope3d_plugin.engine.site.strength import hoek_brown
from support.bodies import COLUMN_METHODS, CURVED, hill, material, slab
from support.sweeps import sweep

SEEDS = sweep(range(12), 2)
ON_CURVES = [key for key, method in METHODS.items() if not method.needs_line]


def every_fs(slide, methods=ON_CURVES):
    whole = {f"{each} in 3D": slide.solve(each, Options()).fs for each in methods if each in METHODS_3D}
    return whole | {each: slide.solve_main_section(each, Options()).fs for each in methods}


def beds(seed, turn=0.0, **strength):
    dip, direction = np.random.default_rng(seed).uniform([5, 30], [50, 150])
    strength = {"bedding_cohesion": 3, "bedding_friction": 18} | strength
    return {"bedding_dip": dip, "bedding_direction": (direction + turn) % 360, **strength}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_straight_curve_is_mohr_coulomb(seed):
    cohesion, friction, depth = np.random.default_rng(seed).uniform([0, 15, 1], [20, 38, 8])
    points = tuple((each, cohesion + each * math.tan(math.radians(friction))) for each in (0, 30, 90, 500))
    site = {"water_depth": depth, "kh": 0.05, "cell": 1.2}
    straight = every_fs(hill(seed, material=Material(cohesion, friction, 19), **site))
    assert every_fs(hill(seed, material=material("curve", envelope=points), **site)) == pytest.approx(
        straight, rel=2e-4
    )


def test_so_it_is_on_the_sides():
    points = ((0, 8), (20, 8 + 20 * math.tan(math.radians(30))), (200, 8 + 200 * math.tan(math.radians(30))))
    for cohesion in (False, True):
        plain, curve = (
            slab([each]).solve("janbu", Options(sides=SideModel(cohesion=cohesion))).details["side_force"]
            for each in (Material(8, 30, 19), material("curve", envelope=points))
        )
        assert curve == pytest.approx(plain)


def test_a_side_has_the_curve_at_its_own_horizontal_stress():
    found = slab([material("power", power_a=2, power_b=0.7)]).solve("janbu", Options(sides=SideModel(0.5)))
    assert found.details["side_force"] == pytest.approx(2 * 20 * 2 * (0.5 * 19) ** 0.7 * 5**1.7 / 1.7, rel=0.005)


@pytest.mark.parametrize("seed", SEEDS)
def test_beds_as_strong_as_their_material_change_nothing(seed):
    bedded = material(cohesion=10, friction=25, **beds(seed, bedding_cohesion=10, bedding_friction=25))
    found = every_fs(hill(seed, material=bedded, cell=1.2), METHODS)
    assert found == pytest.approx(every_fs(hill(seed, cell=1.2), METHODS), rel=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_turning_a_site_with_its_beds_changes_nothing(seed):
    def fs(turn, bed_turn):
        rock = material("power", power_a=2, power_b=0.8, **beds(seed, bed_turn))
        return every_fs(hill(seed, turn=turn, material=rock), ["hovland", "janbu", "bishop"])

    turn = np.random.default_rng(seed).uniform(60, 300)
    assert fs(turn, turn) == pytest.approx(fs(0, 0), rel=0.005)
    assert fs(0, 180)["janbu in 3D"] > 1.01 * fs(0, 0)["janbu in 3D"]


@pytest.mark.parametrize("seed", SEEDS)
def test_water_in_a_crack_never_raises_fs(seed):
    site = {"crack_depth": np.random.default_rng(seed).uniform(2, 5), "cell": 1.2, "water_depth": [None, 1.5][seed % 2]}
    dry, half, full = (every_fs(hill(seed, crack_water=share, **site), METHODS) for share in (0, 0.5, 1))
    assert [each for each in dry if not full[each] < half[each] <= dry[each] * (1 + 1e-9)] == []


@pytest.mark.parametrize("name", CURVED)
@pytest.mark.parametrize("seed", SEEDS)
def test_every_base_ends_on_its_envelope(name, seed):
    slide = hill(seed, material=CURVED[name], water_depth=3, cell=1.0)
    for method in COLUMN_METHODS:
        result = slide.solve(method, Options())
        true = np.maximum(result.columns.strength.at(normal_stress(result)), 0) * result.columns.bases.true_area
        assert np.abs(result.resisting - true).sum() < 5e-4 * true.sum(), method
        assert "flattened" not in " ".join(result.warnings)


@pytest.mark.parametrize("method", [key for key in METHODS if key not in ON_CURVES])
def test_a_method_that_needs_a_line_refuses_a_curve_by_name(method):
    reason = slab([CURVED["hoek_brown"]]).solve_main_section(method, Options()).reason
    assert METHODS[method].label in reason and "hoek_brown" in reason


@pytest.mark.parametrize(("gsi", "mi", "disturbance"), [(5, 2, 0), (35, 10, 0.7), (90, 32, 0), (60, 5, 1)])
def test_hoek_brown_is_the_envelope_of_its_mohr_circles(gsi, mi, disturbance):
    mb, s = mi * math.exp((gsi - 100) / (28 - 14 * disturbance)), math.exp((gsi - 100) / (9 - 3 * disturbance))
    a, ucs = 0.5 + (math.exp(-gsi / 15) - math.exp(-20 / 3)) / 6, 30_000
    minor = -s * ucs / mb + np.geomspace(1e-7, 1e5, 200_000)
    radius = ucs * (mb * minor / ucs + s) ** a / 2
    stress = np.array([-0.5 * s * ucs / mb, 0, 10, 300, 5000])
    highest = np.sqrt(np.max(radius**2 - (stress[:, None] - minor - radius) ** 2, axis=1))
    values = {"ucs": ucs, "gsi": gsi, "mi": mi, "disturbance": disturbance}
    np.testing.assert_allclose(hoek_brown.tangent(values, stress).at(stress), highest, rtol=1e-5)


def test_janbu_on_a_power_curve_agrees_with_plain_slices():
    slide = hill(3, material=material("power", power_a=2.5, power_b=0.6))
    ours = slide.solve_main_section("janbu", Options())
    columns = ours.columns
    fall = -(columns.bases.direction * [columns.bases.slope_x, columns.bases.slope_y]).sum(axis=0)
    vertical = columns.weight / columns.bases.area

    def unbalanced(fs):
        stress = [brentq(lambda s, w=w, t=t: s + 2.5 * s**0.6 * t / fs - w, 0, 1e5) for w, t in zip(vertical, fall)]
        return (columns.bases.area * (2.5 * np.power(stress, 0.6) * (1 + fall**2) / fs - vertical * fall)).sum()

    assert ours.fs == pytest.approx(brentq(unbalanced, 0.3, 5), rel=1e-4)
