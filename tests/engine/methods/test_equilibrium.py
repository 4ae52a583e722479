"""Accepted solutions are checked here against statics written afresh from the base forces that they return."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from slope3d import Material, Site
from slope3d.slope3d_plugin.engine.geometry.azimuths import heading
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.site.loads import Load
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import Ellipsoid
from support.bodies import COLUMN_METHODS, SOIL, hill, slide_of


def statics(result):
    """Each column's net force, and the body's moment about the axis across the slide through a point."""
    columns, bases = result.columns, result.columns.bases
    ahead, up = np.append(heading(result.azimuth), 0), np.array([0, 0, 1.0])
    right = np.cross(ahead, up)
    normal = np.column_stack([-bases.slope_x, -bases.slope_y, np.ones(len(bases))]) / bases.secant[:, None]
    slip = np.cross(normal, right)
    slip /= np.linalg.norm(slip, axis=1, keepdims=True)
    strength = columns.cohesion * bases.true_area + result.normal * columns.tan_friction
    reaction = (
        normal * (result.normal + columns.capped_pressure * bases.true_area)[:, None]
        - slip * (strength / result.fs)[:, None]
    )
    body = columns.weight[:, None] * (columns.kh * ahead - (1 + columns.kv) * up)
    applied = columns.loads + columns.thrust
    net = reaction + body + applied.by_column(len(bases)).T

    def moment(about):
        def at(z):
            return np.column_stack([bases.points.x, bases.points.y, z]) - about

        return (
            np.cross(at(bases.z), reaction).sum(0)
            + np.cross(at(columns.centroid_z), body).sum(0)
            + applied.moment(about)
        ) @ right

    return net / columns.total_weight, lambda about: moment(about) / columns.total_weight / 50, ahead


soils = st.sampled_from([SOIL, Material(40, 0, 19), Material(0, 35, 19), Material(3, 45, 19)])
LOADS = [
    Load("point", [np.array([[2.0, 6.0]])], 3000, 250, 20),
    Load("polygon", polygon(np.array([[-15, -9], [0, -9], [0, 2.0]])), 40),
]


@settings(max_examples=120)
@given(
    st.integers(0, 9999),
    st.sampled_from(COLUMN_METHODS[1:]),
    soils,
    st.sampled_from([None, 4, 0]),
    st.sampled_from([0, 0.2]),
    st.booleans(),
    st.sampled_from([8, 18, 32]),
)
@example(1, "spencer", Material(3, 45, 19), 0, 0, False, 32)
def test_an_accepted_solution_balances_and_any_other_says_why(seed, method, soil, water, kh, loaded, depth):
    slide = hill(seed, cell=1.2, material=soil, water_depth=water, kh=kh, kv=kh / 2, loads=LOADS * loaded, depth=depth)
    result = slide.solve(method, Options())
    if result.fs is None:
        assert len(result.reason) > 20 and result.normal is None
        return
    net, moment, ahead = statics(result)
    force = net.sum(axis=0)
    assert abs(force[2]) < 1e-6 and abs(force[:2] @ [ahead[1], -ahead[0]]) < 2e-5
    if method in ("bishop", "janbu"):
        assert np.abs(net[:, 2]).max() < 1e-9
    if method == "bishop":
        axis = result.columns.centre + ahead * result.details["axis_station"]
        assert abs(moment(np.append(axis[:2], result.details["axis_elevation"]))) < 1e-6
    else:
        assert abs(force @ ahead) < 1e-6
    if method not in ("bishop", "janbu"):
        assert abs(moment(result.columns.centre)) < 1e-6


@pytest.mark.parametrize("method", COLUMN_METHODS[1:])
def test_ordinary_bodies_all_have_a_solution(method):
    assert all(hill(seed, cell=1.2, water_depth=2, kh=0.1).solve(method, Options()).fs for seed in range(20))


@pytest.mark.parametrize("method", ["bishop", "janbu"])
def test_a_steep_exit_is_refused_or_warned_of(method):
    site = Site(lambda x, y: np.clip(-x, 0, 12), [Material(0, 45, 19)], water_depth=0, kh=0.5)
    result = slide_of(site, Ellipsoid(0, 0, 3, 30, 30), 0.5).solve(method, Options(90))
    assert "m_α" in result.reason + "".join(result.warnings)


@pytest.mark.parametrize("method", [*COLUMN_METHODS, "mstab"])
def test_a_body_that_nothing_drives_has_no_fs(method):
    result = slide_of(Site(lambda x, y: 0 * x, [SOIL]), Ellipsoid(0, 0, 20, 30, 30), 1).solve(method, Options())
    assert result.fs is None and "Nothing drives" in result.reason


@pytest.mark.parametrize("method", ["janbu", "spencer", "morgenstern_price", "perturbations"])
def test_an_uneven_block_on_a_plane_has_the_exact_solution(method):
    site = Site(lambda x, y: -0.4 * x + 4 + np.sin(x / 5) * np.cos(y / 7) - (x**2 + y**2) / 200, [SOIL], kh=0.1)
    slide = slide_of(site, lambda x, y: -0.4 * x, 0.5)
    weight, area, dip = slide.columns.total_weight, slide.body.bases.true_area.sum(), np.arctan(0.4)
    normal, driving = weight * (np.cos(dip) - 0.1 * np.sin(dip)), weight * (np.sin(dip) + 0.1 * np.cos(dip))
    assert slide.solve(method, Options()).fs == pytest.approx(
        (10 * area + normal * np.tan(np.radians(25))) / driving, rel=1e-6
    )


@pytest.mark.parametrize("exponent", [1, 3])
def test_turning_the_shear_matters_less_as_its_exponent_grows(exponent):
    slide = hill(5)
    plain, turned, less = (
        slide.solve("perturbations", Options(shear_exponent=n)).fs for n in (None, exponent, 4 * exponent)
    )
    assert abs(turned - plain) > abs(less - plain) > 0
