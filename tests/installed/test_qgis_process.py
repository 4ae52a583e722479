import json
import subprocess
from pathlib import Path

import pytest
from support import ROOT, data
from support.example import all_outputs, example_parameters
from support.faults import SITE_TOOLS, main_output
from support.qgis_run import algorithm
from support.sweeps import exhaustive_only, sweep


def test_every_algorithm_is_listed_and_has_an_example(profile):
    listed = json.loads(profile.call("list", "--json").stdout)["providers"]["slope3d"]["algorithms"]
    assert {name.split(":")[1] for name in listed} == set(example_parameters(""))


@pytest.mark.parametrize("name", sweep((name for name in example_parameters("") if name != "examplesite"), 2))
def test_each_algorithm_runs_from_the_zip(name, profile, site, tmp_path):
    key = main_output(algorithm(name))
    outputs = {key: all_outputs(algorithm(name), tmp_path)[key], "REPORT": tmp_path / "report.html"}
    results = profile.run(name, example_parameters(site)[name] | outputs)
    assert Path(results[key]).stat().st_size > (400 if name in SITE_TOOLS else 1000)
    assert "<h1>" in Path(results["REPORT"]).read_text(encoding="utf-8")
    assert any(isinstance(value, (int, float)) and value > 0 for value in results.values())


def test_an_error_exits_non_zero_with_its_cause(profile, site, tmp_path):
    parameters = {**example_parameters(site)["hovland2d"], "OUTPUT": tmp_path / "out.gpkg"}
    for change, cause in (({"WATER_DEPTH": 2}, "more than one way"), ({"KH": 7}, "KH")):
        done = profile.attempt("hovland3d", {**parameters, **change})
        assert done.returncode != 0 and cause in done.stderr and "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("grid", "tolerance"), sweep([("st_helens_100m", 1), ("st_helens_30m", 2)], 1))
def test_st_helens(profile, tmp_path, grid, tolerance):
    sphere = {
        "DEM": data(grid),
        "CENTER": "563224.63,5118596.13",
        "CENTER_Z": 3900,
        "RADIUS": 2216.44,
        "OUTPUT": tmp_path / "slip.tif",
    }
    slip = profile.run("ellipsoidsurface", sphere)["OUTPUT"]
    found = profile.run(
        "hovland3d",
        {
            "DEM": data(grid),
            "SLIP_SURFACE": slip,
            "COHESION": 1000,
            "FRICTION": 40,
            "UNIT_WEIGHT": 24,
            "OUTPUT": tmp_path / "fs.gpkg",
        },
    )
    # The references are for the 100 m grid; the finer one is other ground, and only has to come near.
    assert found["FS"] == pytest.approx(2.100, rel=0.01 * tolerance) and found["VOLUME"] == pytest.approx(
        4.146e8, rel=0.015 * tolerance
    )


@exhaustive_only
def test_a_git_clone_under_another_name(empty_profile, repository, profile, site, tmp_path):
    subprocess.run(["git", "clone", "-q", repository, empty_profile.plugins / "slope3d-main"], check=True)
    empty_profile.call("plugins", "enable", "slope3d-main")
    parameters = {**example_parameters(site)["hovland3d"], "OUTPUT": tmp_path / "out.gpkg"}
    assert empty_profile.run("hovland3d", parameters)["FS"] == profile.run("hovland3d", parameters)["FS"]


def test_a_missing_package_is_named_and_the_plugin_still_loads(profile, site, tmp_path, monkeypatch):
    for name in ("scipy", "matplotlib"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('not installed')\n")
    monkeypatch.setitem(profile.environment, "PYTHONPATH", str(tmp_path))
    parameters = {**example_parameters(site)["hovland3d"], "OUTPUT": tmp_path / "out.gpkg"}
    del parameters["OUTLINE"]
    assert "pip install scipy" in profile.attempt("hovland3d", parameters).stderr
    assert (
        "pip install matplotlib" in profile.attempt("hovland3d", {**parameters, "REPORT": tmp_path / "r.html"}).stderr
    )


def test_the_demo_prints_fs_and_the_report(tmp_path):
    printed = subprocess.run([ROOT / "scripts" / "demo", tmp_path], capture_output=True, text=True, check=True).stdout
    fs = printed.split()[2]
    assert 1 < float(fs) < 2 and fs in Path(printed.split("Report: ")[1].strip()).read_text(encoding="utf-8")


def test_the_help_gives_the_keys_of_choices(profile):
    printed = profile.call("help", "slope3d:stability3d").stdout
    assert "morgenstern_price" in printed and "us_feet" in printed


def test_a_misspelt_key_is_named_and_the_programs_own_options_are_not(profile, site, tmp_path):
    given = {**example_parameters(site)["planarsurface"], "OUTPUT": tmp_path / "out.tif", "CELLSIZE": 2}
    options = ["--distance_units=meters", "--ellipsoid=WGS84"]
    done = profile.call("run", "slope3d:planarsurface", *options, *(f"--{key}={value}" for key, value in given.items()))
    printed = done.stdout + done.stderr
    assert printed.count("is not used") == 1 and "Did you mean CELL_SIZE?" in printed
