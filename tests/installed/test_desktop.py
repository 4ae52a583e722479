import csv
import json
import shutil
import subprocess
from pathlib import Path

import pytest
from slope3d.algorithms import ALGORITHMS
from support import ROOT
from support.example import example_parameters
from support.faults import taking
from support.sweeps import sweep

OFFLINE = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[app]
news-feed\items\httpsfeedqgisorg\disabled=true
plugin_installer\checkOnStart=false
[plugins]
automatically-check-for-updates=false
[fonts]
downloadMissingFonts=false
"""


@pytest.fixture(scope="module")
def desktop(module_profile, package):
    """What was seen in one real window, and the folder of its files and screenshots."""
    folder, script = module_profile.folder.parent, Path(__file__).with_name("drive_desktop.py")
    (folder / "models").mkdir()
    for model in sweep(sorted((ROOT / "models").iterdir()), 2):
        shutil.copy(model, folder / "models")
    places = {"SLOPE3D_DESKTOP": str(folder), "SLOPE3D_ZIP": package, "SLOPE3D_SCRIPTS": str(script.parent)}
    places["SLOPE3D_WITH_SITE"] = json.dumps(
        {name: example_parameters(folder / "site")[name] for name in sweep(taking("SITE"), 2)}
    )
    environment = {**module_profile.environment, **places, "PYTHONDONTWRITEBYTECODE": "1"}
    settings = module_profile.folder / "profiles" / "default" / "QGIS" / "QGIS3.ini"
    settings.parent.mkdir()
    # No news feed, font download or look for updates: the test stays off the network.
    settings.write_text(OFFLINE)
    window = [
        "xvfb-run",
        "-a",
        "-s",
        "-screen 0 1500x1000x24",
        "timeout",
        "240",
        "qgis",
        "--nologo",
        "--noversioncheck",
    ]
    done = subprocess.run(
        [*window, "--profiles-path", module_profile.folder, "--code", script], env=environment, capture_output=True
    )
    assert (folder / "seen.json").exists(), done.stderr.decode()
    seen = json.loads((folder / "seen.json").read_text())
    assert "error" not in seen, seen["error"]
    return seen.pop("widgets"), seen, folder


def test_the_desktop_from_zip_to_styled_layers(desktop, profile, site, tmp_path):
    _, seen, folder = desktop
    parameters = {**example_parameters(site)["hovland2d"], "OUTPUT": tmp_path / "out.gpkg"}
    del parameters["OUTLINE"]
    fs = profile.run("hovland3d", parameters)["FS"]
    assert seen == {
        "installed": len(ALGORITHMS),
        "fs": pytest.approx(fs),
        "layers": {"Bodies": "RuleRenderer", "Local FS": "singlebandpseudocolor"},
        "reports": [True],
        "project model": ["RuleRenderer"],
        "unloaded": 0,
        "reloaded": pytest.approx(fs),
        "reloaded choice": "US survey feet",
    }
    still, shaken = (
        float(next(csv.DictReader((folder / f"batch{row}.csv").read_text().splitlines()))["fs"]) for row in (0, 1)
    )
    assert still == pytest.approx(fs) and shaken < still


ENTERED = {
    "stability3d": {
        "METHODS": "spencer, morgenstern_price",
        "LOADS": "traffic, anchors",
        "SIDE_K": "k0",
        "SIDE_COHESION": "True",
        "KH": "0.0625",
        "SLIP_COHESION": "0",
    },
    "boreholesite": {"BOREHOLES": "borehole_logs", "TREND": "landform"},
    "ellipsoidsurface": {"CENTER": "500165.25, 5200095.5"},
    "outlinesurface": {"DEPTH_FIELD": "slip_depth"},
    "sideresistancechart": {"SLOPES": "2, 3.5", "SIDE_K": "ka", "METHOD": "hovland"},
}


@pytest.mark.parametrize("name", ENTERED)
def test_every_kind_of_widget_runs_and_comes_back_from_the_history_and_a_batch(desktop, name):
    seen = desktop[0][name]
    given = seen["first"]["given"]
    assert {key: given[key] for key in ENTERED[name]} == ENTERED[name]
    assert seen["first"]["numbers"] and seen["again"] == seen["first"] and seen["batch"] == given


def test_a_dialog_with_a_site_gives_what_the_separate_keys_give(desktop):
    seen = desktop[0]["site"]
    assert seen and all(through_dialog == separate != {} for through_dialog, separate in seen.values())


def test_choices_show_words(desktop):
    words = desktop[0]["words"]
    assert {"Morgenstern-Price", "US survey feet"} <= set(words)
    assert [each for each in words if not each[:1].isupper() or "_" in each] == []


def test_an_untouched_dialog_holds_only_defaults(desktop):
    assert desktop[0]["preset"] == {}


def test_a_typed_number_beyond_its_range_is_refused_and_not_moved_into_it(desktop):
    refusals = desktop[0]["refusals"]
    assert "is -2" in refusals["WATER_DEPTH"] and "is 95" in refusals["FRICTION"] and "is -0.1" in refusals["KH"]


def test_the_modeler_keeps_the_values_of_saved_steps(desktop):
    steps = desktop[0]["modeler"]
    in_files = sum(path.read_text(encoding="utf-8").count('name="alg_id"') for path in desktop[2].glob("models/*"))
    assert 0 < in_files < len(steps)  # the rest are those of the project's own model
    assert all(each == {"valid": True, "changed": {}, "added": {}} for each in steps)
