from pathlib import Path

import pytest
from qgis.core import (
    QgsProject,
)
from support.faults import SITE_TOOLS
from support.qgis_run import run


def test_the_example_project_opens_whole(example_folder):
    project = QgsProject()
    assert project.read(str(Path(example_folder) / "example.qgz"))
    layers = project.mapLayers().values()
    assert len(layers) == 27 and all(layer.isValid() and layer.source().startswith(example_folder) for layer in layers)


def test_the_site_file_is_the_examples_layers(example, example_folder):
    body = {key: example["hovland2d"][key] for key in ("SLIP_SURFACE", "OUTLINE")}
    found = run("hovland3d", body, SITE=Path(example_folder) / "site.json")
    assert (found["FS"], found.warnings) == (run("hovland3d", example["hovland2d"])["FS"], "")


@pytest.mark.parametrize("name", SITE_TOOLS)
def test_the_examples_data_for_a_site_raises_no_warning(example, name):
    assert run(name, example[name]).warnings == ""
