import re

import pytest
from qgis.core import QgsProcessingModelAlgorithm
from support import ROOT
from support.qgis_run import run
from support.sweeps import exhaustive_only


def run_model(name, parameters, tmp_path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "models" / f"{name}.model3")) and model.validate()[0]
    outputs = {
        each.name(): tmp_path / f"{number}.{each.defaultFileExtension()}"
        for number, each in enumerate(model.destinationParameterDefinitions())
    }
    found = run(model, parameters, outputs, OUTPUT=None)
    # Newer versions of QGIS name a model's outputs without the step.
    found.update({key.split(":")[-1].lower().replace(" ", "_"): value for key, value in found.items()})
    return found


def test_from_an_outline_to_a_comparison_of_methods(example, tmp_path):
    site = {**example["hovland2d"], "MAX_DEPTH": 14}
    found = run_model("outline_to_methods", site, tmp_path)
    rows = {row["method"]: row["fs"] for row in found.rows("methods")}
    assert len(rows) == 5 and rows["hovland"] == pytest.approx(run("hovland3d", site)["FS"], rel=0.005)
    assert "Side resistance" in found.text("report")


def test_from_a_search_to_a_spencer_check(example, tmp_path):
    site = example["criticalsurface"]
    found = run_model("search_to_spencer", site, tmp_path)
    bishop = run("stability3d", site, SLIP_SURFACE=found["critical_surface"], METHODS=["bishop"])
    (row,) = found.rows("bodies")
    assert row["method"] == "spencer" and (row["fs"], row["azimuth"]) == pytest.approx(
        (bishop["FS"], bishop["AZIMUTH"]), rel=0.01
    )


@exhaustive_only
def test_from_seepage_to_drains_to_the_critical_body(example, tmp_path):
    job = example["seepage"] | example["critical3d"] | {"SITE": example["earthworks"]["SITE"], "RECHARGE": 400}
    found = run_model("what_drains_gain", job, tmp_path)
    before, after = (
        float(re.search(r"<b>([\d.]+)</b>", found.text(f"report_{each}_drains"))[1]) for each in ("without", "with")
    )
    assert after > 1.1 * before and "Into drains" in found.text("seepage_report")
