from pathlib import Path

from qgis.core import (
    QgsProject,
)


def test_the_example_project_opens_whole(example_folder):
    project = QgsProject()
    assert project.read(str(Path(example_folder) / "example.qgz"))
    layers = project.mapLayers().values()
    assert len(layers) == 18 and all(layer.isValid() and layer.source().startswith(example_folder) for layer in layers)
