import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from slope3d import Material, Site
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import Ellipsoid
from support.bodies import COLUMN_METHODS, SOIL, hill, slide_of

seeds, methods = st.integers(0, 10_000), st.sampled_from([*COLUMN_METHODS, "mstab"])


def fs(slide, method):
    return slide.solve(method, Options()).fs


@given(seeds, methods, st.floats(0, 360), st.sampled_from([1, -1]))
def test_moving_turning_and_mirroring_change_nothing(seed, method, turn, mirror):
    here = hill(seed, water_depth=3).solve(method, Options())
    there = hill(seed, water_depth=3, turn=turn, mirror=mirror, shift=(6e5, 5e6, 2000)).solve(method, Options())
    assert there.fs == pytest.approx(here.fs, rel=0.005)
    assert (there.azimuth - turn - 90 - mirror * (here.azimuth - 90) + 180) % 360 == pytest.approx(180, abs=0.3)


@given(seeds, methods, st.floats(0.05, 50))
def test_scaling_lengths_and_cohesion_together_changes_nothing(seed, method, scale):
    scaled = hill(seed, scale=scale, material=Material(10 * scale, 25, 19))
    assert fs(scaled, method) == pytest.approx(fs(hill(seed), method), rel=0.002)


@given(seeds, methods)
def test_fs_rises_with_strength_and_falls_with_water_and_shaking(seed, method):
    plain = fs(hill(seed), method)
    assert (
        fs(hill(seed, material=Material(12, 25, 19)), method)
        > plain
        < fs(hill(seed, material=Material(10, 27, 19)), method)
    )
    assert fs(hill(seed, water_depth=2), method) < plain > fs(hill(seed, kh=0.1), method)


@given(seeds, st.sampled_from(["bishop", "janbu", "mstab"]), st.floats(40, 300))
def test_still_water_equals_buoyant_weight(seed, method, level):
    buoyant = hill(seed, material=Material(10, 25, 19 - 9.81), cell=0.4)
    assert fs(hill(seed, water_table=level, cell=0.4), method) == pytest.approx(fs(buoyant, method), rel=0.005)


@pytest.mark.parametrize("method", ["bishop", "janbu"])
def test_still_water_equals_buoyant_weight_with_vertical_faces(method):
    outline = polygon(np.array([[-10, -12], [14, -9], [14, 12], [-10, 9.0]]))
    shape = Ellipsoid(15, 0, 30, 42, 42, 50, 90)
    wet, dry = (
        slide_of(Site(lambda x, y: -x / 2, [soil], water_table=level), shape, 0.2, 20, outline=outline)
        for soil, level in ((SOIL, 30.0), (Material(10, 25, 19 - 9.81), None))
    )
    assert fs(wet, method) == pytest.approx(fs(dry, method), rel=0.005)


@pytest.mark.parametrize("method", COLUMN_METHODS)
def test_a_long_cylinder_tends_to_its_section(method):
    site = Site(lambda x, y: -x / 2, [SOIL])
    gaps = []
    for half_length in (5, 40, 1000):
        slide = slide_of(site, Ellipsoid(10, 0, 20, 30, 6, half_length, 90), 0.5, (40, half_length + 10))
        gaps.append(abs(fs(slide, method) / slide.solve_main_section(method, Options()).fs - 1))
    assert gaps[0] > gaps[1] > gaps[2] and gaps[2] < 0.005


@pytest.mark.parametrize("method", COLUMN_METHODS)
def test_finer_columns_converge(method):
    coarse, middle, fine, finest = (fs(hill(3, cell=cell), method) for cell in (4, 1, 0.25, 0.125))
    assert abs(coarse - finest) > abs(fine - finest) and middle == pytest.approx(finest, rel=0.005)
