import numpy as np
import pytest
from support.embankments import FILL, profile
from support.qgis_run import run
from support.sweeps import exhaustive_only, sweep

CLAY = {
    "HEIGHT": 6,
    "SLOPE": 1,
    "COHESION": 24,
    "FRICTION": 0,
    "UNIT_WEIGHT": 20,
    "SUBSOIL_DEPTH": 0,
    "SPACING": 0.5,
    "ULTIMATE_STRENGTH": 120,
    "RF_INSTALLATION": 1.2,
    "RF_CREEP": 2,
    "RF_CHEMICAL": 1.25,
    "RF_BIOLOGICAL": 1,
}


def clay_by_hand(layers):
    """The lowest (c·L·R + ΣT·y) / (W·x) over a dense set of circles through the face, with T = 40."""
    leave, entry, half = (
        each.ravel()
        for each in np.meshgrid(
            np.linspace(-4, 0, 33), np.linspace(-16, -6.01, 41), np.radians(np.linspace(15, 70, 56))
        )
    )
    dip = np.arctan2(6 + leave, leave - entry)
    radius = np.hypot(leave - entry, 6 + leave) / 2 / np.sin(half)
    centre, level = entry + radius * np.sin(dip + half), 6 + radius * np.cos(dip + half)
    x = entry[:, None] + (leave - entry)[:, None] * (np.arange(60) + 0.5) / 60
    base = level[:, None] - np.sqrt(np.maximum(radius[:, None] ** 2 - (x - centre[:, None]) ** 2, 0))
    driving = 20 * ((np.clip(-x, 0, 6) - base) * (centre[:, None] - x)).mean(axis=1) * (leave - entry)
    lowest = np.where(centre < leave, level - radius, -leave)
    held = sum(40 * (level - z) * (z > lowest) for z in 0.5 * np.arange(layers))
    return ((24 * 2 * half * radius**2 + held) / driving)[(lowest >= -1e-9) & (level > 6)].min()


def test_the_geotextile_count_matches_a_hand_calculation(files):
    found = run("geotextile", CLAY, REPORT=files.path(".html"))
    count = found["LAYERS_2D"]
    assert found["ALLOWABLE_STRENGTH"] == 40 and clay_by_hand(count - 1) < 1.5 <= clay_by_hand(count)
    assert (
        found["FS"] == pytest.approx(clay_by_hand(0), rel=0.01)
        and found["FS_2D"] >= 1.5 <= found["FS_3D"]
        and found["LAYERS_3D"] <= count
    )
    rows = [row for row in found.rows() if row["design"] == "2D"]
    assert [row["level"] for row in rows] == pytest.approx(0.5 * np.arange(count)) and all(
        3 < row["length"] < 20 for row in rows
    )


@exhaustive_only
def test_geotextile_says_when_none_are_needed_or_enough():
    none = run("geotextile", CLAY, COHESION=60)
    assert (none["LAYERS_2D"], none["LAYERS_3D"]) == (0, 0) and "No layers are needed" in none.rows()[0]["status"]
    weak = run("geotextile", CLAY, COHESION=15, ULTIMATE_STRENGTH=5)
    assert weak["LAYERS_2D"] is None and "No number of layers that fits is enough" in weak.warnings
    assert run("geotextile", CLAY, MAX_LENGTH=1)["LAYERS_2D"] is None


@pytest.mark.parametrize(
    "change",
    sweep(
        [
            {"SLOPE": 1, "ULTIMATE_STRENGTH": 100},
            {"SLOPE": 1, "COHESION": 4, "FRICTION": 30},
            {"SLOPE": 0.5, "COHESION": 8, "FRICTION": 30, "METHOD": "hovland"},
        ],
        1,
    ),
)
@exhaustive_only
def test_the_3d_design_is_no_safer_than_the_bare_fill_above_its_layers(change):
    found = run("geotextile", FILL, change, HEIGHT=6)
    bare = 6 - 0.5 * (found["LAYERS_3D"] - 1)
    top = run(
        "endeffects", FILL, change, HEIGHT=bare, SUBSOIL_DEPTH=0, LC_RATIOS=str(3 / bare), LS_RATIOS=str(6 / bare)
    )
    assert 1.5 <= found["FS_3D"] <= 1.005 * top["FS"]


def test_a_narrow_body_in_deep_clay_is_checked_on_its_toe_circle_too():
    clay = {**FILL, "HEIGHT": 6, "SLOPE": 1, "COHESION": 20, "FRICTION": 0, "METHOD": "hovland"}
    toe = run("endeffects", clay, SUBSOIL_DEPTH=0, LS_RATIOS="1")["FS"]
    found = run("geotextile", clay, TARGET_FS=1.1)
    assert found["LAYERS_3D"] == 0 and found["FS_3D"] <= 1.005 * toe


@exhaustive_only
def test_a_fill_is_designed_alike_whatever_lies_beyond_it(files):
    level = run("geotextile", FILL, COHESION=2, FRICTION=30, HEIGHT=6, SLOPE=1.5, SPACING=1)
    for x, z in sweep([([-155, -30, -9, 0, 30], [43.5, 6, 6, 0, 0]), ([-40, -9, 0, 100], [6, 6, 0, -5])], 1):
        found = run("geotextile", profile(files, x, z), COHESION=2, FRICTION=30)
        assert found["FS"] == pytest.approx(level["FS"], rel=0.02)
        assert abs(found["LAYERS_2D"] - level["LAYERS_2D"]) <= 1 and abs(found.rows()[0]["level"]) < 0.1


@exhaustive_only
def test_geotextile_warns_of_what_its_section_leaves_out(files):
    x, z = [-60, -38, -29, -9, 0, 30], [0, 0, 6, 6, 0, 0]
    assert "Lengthen the line" in run("geotextile", profile(files, x, z, (-11.5, 1)), TARGET_FS=1.8).warnings
    assert "faces the other way" in run("geotextile", profile(files, x, z)).warnings
    assert "Lengthen" not in run("geotextile", FILL, HEIGHT=6, SLOPE=1.5).warnings
