"""A few steep columns leave a result, and a warning that says where they are."""

import numpy as np
import pytest
from support.faults import SOIL, hill_ground, hill_job, hill_slip, main_number, place_in, taking
from support.qgis_run import run
from support.sweeps import sweep

METHODS = ["bishop", "janbu", "spencer", "morgenstern_price"]
STEEP = "too steeply for this method"
FEATURES = {
    "knoll": lambda x, y: 2.5 * np.exp(-((x - 6) ** 2 + (y - 4) ** 2) / 0.3),
    "spike": lambda x, y: 9.0 * (np.hypot(x - 6.1, y - 4.1) < 0.2),
    "shaft": lambda x, y: -4.0 * (np.hypot(x - 6, y - 4) < 0.4),
}


def by_depth(files, feature, cell=0.25):
    box = (-26, -20, 26, 20)
    return {
        "DEM": files.raster(lambda x, y: hill_ground(x, y) + feature(x, y), box, cell),
        "SLIP_SURFACE": files.raster(lambda x, y: np.maximum(hill_ground(x, y) - hill_slip(x, y), 0), box, cell),
        "SLIP_KIND": "depth",
    }


@pytest.mark.parametrize("feature", FEATURES)
def test_each_method_gives_nearly_the_fs_of_the_smooth_hill(files, feature):
    smooth = run("stability3d", by_depth(files, lambda x, y: 0), SOIL, METHODS=METHODS)
    found = run(
        "stability3d", by_depth(files, FEATURES[feature]), SOIL, METHODS=METHODS, OUTPUT_METHODS="TEMPORARY_OUTPUT"
    )
    for key in (f"FS_{method.upper()}" for method in METHODS):
        assert found[key] == pytest.approx(smooth[key], rel=0.02)
    if feature == "knoll":
        assert place_in(found.warnings, STEEP) == pytest.approx((6, 4), abs=1)
        assert "⟨" not in found.rows()[0]["warnings"]


@pytest.mark.parametrize("name", sweep(taking("SLIP_SURFACE", "METHOD"), 2))
def test_every_study_has_a_result(files, name):
    job = hill_job(files, name) | {"METHOD": "bishop"}
    smooth, found = (run(name, job, by_depth(files, each)) for each in (lambda x, y: 0, FEATURES["knoll"]))
    assert main_number(found) == pytest.approx(main_number(smooth), rel=0.05) and STEEP in found.warnings


def test_a_section_through_the_knoll_has_a_result(files):
    line = files.one("line", [(-25, 4), (25, 4)])
    found = run("stability2d", by_depth(files, FEATURES["knoll"]), SOIL, METHODS=METHODS, SECTIONS=line)
    assert all(found[f"FS_{method.upper()}"] for method in METHODS) and STEEP in found.warnings
