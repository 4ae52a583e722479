"""One declaration of a field serves the reader, the messages, the help and the template."""

from pathlib import Path

import pytest
from qgis.core import QgsApplication, QgsProcessingException
from slope3d.algorithms import ALGORITHMS
from slope3d.slope3d_plugin.engine.site.material_fields import MATERIAL_FIELDS
from slope3d.slope3d_plugin.layers.reading.header import Header
from slope3d.slope3d_plugin.layers.reading.row import Row
from support.qgis_run import run
from support.sites import block_fs

TABLES = {each.fields for algorithm in ALGORITHMS for each in algorithm.inputs if getattr(each, "fields", ())}


def test_every_name_and_unit_of_every_field_is_read():
    assert len(TABLES) >= 6
    for fields in TABLES:
        for declared in (each for each in fields if not each.is_text):
            for name in (declared.name, *declared.aliases):
                for unit, factor in (declared.measure.factors or {"": 1.0}).items():
                    header = Header("TABLE", [f"{name} ({unit})" if unit else name], fields)
                    assert header.index == {declared.name: 0}, (name, unit)
                    assert Row(header, [max(declared.low, 0.5) * 1.01 / factor], "row 1").number(
                        declared.name
                    ) == pytest.approx(max(declared.low, 0.5) * 1.01)


def test_the_help_names_every_field():
    algorithm = QgsApplication.processingRegistry().algorithmById("slope3d:hovland3d")
    assert all(
        each.name in algorithm.parameterDefinition("MATERIALS").help() for each in MATERIAL_FIELDS if each.is_listed
    )


def test_the_template_is_read_once_it_is_filled_in(example_folder, files, slab):
    geometry = {key: slab[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE")}
    header, table = (Path(example_folder) / "materials_template.csv").read_bytes(), Path(files.path(".csv"))
    table.write_bytes(header + b"clay,Mohr-Coulomb,5,15,19\n")
    assert run("hovland3d", geometry, MATERIALS=table)["FS"] == pytest.approx(block_fs())
    table.write_bytes(header + b"clay,cam_clay,5,15,19\n")
    with pytest.raises(QgsProcessingException, match="'model' of MATERIALS, row 1 .* is 'cam_clay'. Choose from mohr"):
        run("hovland3d", geometry, MATERIALS=table)
