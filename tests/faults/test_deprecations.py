"""What newer versions of QGIS and the plugin repository complain of."""

import warnings

import pytest
from qgis.core import QgsRasterLayer
from slope3d.slope3d_plugin.layers.writing.styles import apply_style
from support import ROOT
from support.qgis_run import run
from support.sweeps import exhaustive_only


def test_the_metadata_claims_qgis_4_by_its_version_alone():
    metadata = (ROOT / "metadata.txt").read_text(encoding="utf-8")
    assert "supportsQt6" not in metadata and "qgisMaximumVersion=4.99" in metadata


@pytest.mark.parametrize(("level", "limits"), [(lambda x, y: 300 + x, (300.5, 309.5)), (lambda x, y: -9999, (0, 0))])
def test_a_ramp_spans_the_values_without_a_warning(files, level, limits):
    layer = QgsRasterLayer(files.raster(level, (0, 0, 10, 10), 1))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        apply_style(layer, "elevation")
    assert (layer.renderer().classificationMin(), layer.renderer().classificationMax()) == limits


@exhaustive_only
def test_tables_rasters_and_styles_use_nothing_deprecated(files):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DeprecationWarning)
        run("examplesite", OUTPUT=files.folder / "site")
    assert [str(each.message) for each in caught if "slope3d_plugin" in each.filename] == []
