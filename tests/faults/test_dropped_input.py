"""Each column, row and sheet is used, or named as unused."""

import html
import re

import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException
from slope3d.algorithms import ALGORITHMS
from slope3d.slope3d_plugin.engine.site.material_fields import MATERIAL_FIELDS
from slope3d.slope3d_plugin.layers.reading.header import Header
from support.faults import SOIL, hill_job, slab_fs, slab_shape, taking
from support.given import NO_SOIL, SOIL_ROW, WHOLE_SLAB, delimited, same_on_the_hill, text_file, workbook
from support.qgis_run import EAST, NORTH, run
from support.sites import rectangle
from support.sweeps import sweep


def on_slab(files, materials, **more):
    return run("hovland3d", slab_shape(files), MATERIALS=materials, **more)


def test_our_own_label_for_ru(files):
    found = on_slab(files, files.table({**SOIL_ROW, "Pore-pressure ratio ru": 0.3}))
    assert (found["FS"], found.warnings) == (pytest.approx(1.252, abs=5e-4), "")


def test_every_label_in_the_dialogs_is_read_as_its_field():
    fields = {each.name.upper(): each.name for each in MATERIAL_FIELDS if not each.is_text}
    fields |= {f"{key[3:]}_SD": name for key, name in fields.items() if key.startswith("SD_")}
    declared = [each for algorithm in ALGORITHMS for each in algorithm.inputs if each.key in fields]
    labels = {(text, fields[each.key]) for each in declared for text in (each.key, each.label, each.title)}
    assert len({name for _, name in labels}) >= 8
    for label, name in labels:
        header = Header("MATERIALS", [label], MATERIAL_FIELDS)
        assert header.index == {name: 0} and header.factor(name, header.units[name], "") == 1, label


def test_the_reports_table_of_materials_is_read_back(files):
    wet = files.table({**SOIL_ROW, "sat_unit_weight": 20, "ru": 0.3})
    first = on_slab(files, wet, REPORT=files.path(".html"))
    table = next(each for each in re.findall("<table>.*?</table>", first.text()) if "γsat" in each)
    rows = [re.findall("<t[hd][^>]*>(.*?)</t[hd]>", row) for row in re.findall("<tr>.*?</tr>", table)]
    again = on_slab(files, text_file(files, html.unescape("\n".join(map("\t".join, rows)))))
    assert (again["FS"], again.warnings) == (pytest.approx(first["FS"]), "") and "MATERIALS that" not in again.log


@pytest.mark.parametrize(
    "column", [{"gamma_c": 1.25}, {"cohesion_gradient": 2}, {"drainage": "undrained"}, {"phi": 15}, {"": 7}]
)
def test_an_unused_column_of_materials_is_a_warning(files, column):
    found = on_slab(files, files.table({**SOIL_ROW, **column}))
    assert found["FS"] == pytest.approx(slab_fs()) and f"'{next(iter(column)) or 'column 5'}'" in found.warnings


@pytest.mark.parametrize("name", sweep(taking("MATERIALS"), 2))
def test_every_algorithm_names_what_it_does_not_use(files, name):
    tables = [files.table({**SOIL_ROW, **more}) for more in ({}, {"gamma_c": 1.25, "notes": "lab"})]
    _, found = same_on_the_hill(files, name, *({**NO_SOIL, "MATERIALS": each} for each in tables))
    assert "'gamma_c'" in found.warnings and "'notes'" in found.log and "notes" not in found.warnings


def test_descriptive_columns_go_to_the_log_and_the_report(files):
    found = on_slab(
        files,
        files.table({"fid": 1, **SOIL_ROW, "Notes": "from BH 3", "sd_c": 2, "blank": ""}),
        OUTLINE=files.one("polygon", rectangle(-20, 20, -10, 10), fs=1.2, volume=300),
        REPORT=files.path(".html"),
    )
    assert found.warnings == ""
    for name in ("Notes", "sd_cohesion", "blank", "fs", "volume"):
        assert f"'{name}'" in found.log and f"'{name}'" in html.unescape(found.text())


def test_numbers_in_loads_and_planes_are_warned_of_and_text_is_not(files):
    load = files.one("point", (0, 0), magnitude=10, inclination=20, maker="Acme")
    found = run("hovland3d", slab_shape(files), SOIL, LOADS=[load])
    assert "'inclination'" in found.warnings and "maker" not in found.warnings and "'maker'" in found.log
    planes = files.one("point", (20, 0, 292.4), dip=12, dip_direction=90, friction=18)
    assert "'friction'" in run("planarsurface", hill_job(files, "planarsurface"), PLANES=planes).warnings


def test_a_field_of_elevations_that_z_values_overrule(files):
    def model(offset):
        spots = [((x, y, 300 + x), {"elevation": 300 + x + offset, "accuracy": 0.02}) for x in (0, 9) for y in (0, 9)]
        return run("groundmodel", POINTS=files.vector("point", spots))

    agreeing = model(0)
    assert agreeing.warnings == "" and "'elevation'" in agreeing.log and "'accuracy'" in agreeing.log
    assert "'elevation' of POINTS is not used" in model(-12).warnings


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("fill,1,20,18\nname,c,phi,gamma\nclay,5,30,19", "The row 'fill 1 20 18'"),
        ("All strengths in psf\nname,c,phi,gamma\nclay,5,30,19", "nothing is converted from 'psf'"),
        ("name,c,phi,gamma\n# clay,5,30,19", "looks like a comment or a total, but is used"),
        ("name,c,phi,gamma,layer\nclay,5,30,19,1.5", "'layer' of MATERIALS is not used"),
    ],
)
def test_rows_that_are_not_what_they_seem(files, text, said):
    assert said in on_slab(files, text_file(files, text)).warnings


def test_titles_and_comments_are_named(files):
    found = on_slab(files, text_file(files, "Job 12\nname,c,phi,gamma\n# from the lab\nclay,5,30,19"))
    assert found.warnings == "" and "'Job 12', '# from the lab'" in found.log


def test_other_sheets_and_layers(files):
    found = on_slab(files, workbook(files, Peak=SOIL_ROW, Residual={**SOIL_ROW, "friction": 15}))
    assert found["FS"] == pytest.approx(slab_fs()) and "also in 'Residual'" in found.warnings
    package = files.one("polygon", WHOLE_SLAB, magnitude=10)
    gdal.VectorTranslate(package, files.one("point", (0, 0), magnitude=5), accessMode="update", layerName="anchors")
    assert "'anchors'" in run("hovland3d", slab_shape(files), SOIL, LOADS=[package]).warnings
    chosen = run("hovland3d", slab_shape(files), SOIL, LOADS=[f"{package}|layername=layer"])
    assert chosen.warnings == "" and "'anchors'" in chosen.log


def test_rows_and_cells_that_qgis_drops(files):
    text = f"x,y,magnitude\n{EAST},{NORTH},10\n{EAST} m,{NORTH},900\n"
    loads = delimited(text_file(files, text), "xField=x&yField=y")
    assert "coordinates in 1 rows of LOADS" in run("hovland3d", slab_shape(files), SOIL, LOADS=[loads]).warnings
    with pytest.raises(QgsProcessingException, match="Row 1 of LOADS has more cells"):
        run(
            "hovland3d",
            slab_shape(files),
            SOIL,
            LOADS=[text_file(files, f"WKT,magnitude\nPOINT ({EAST} {NORTH}),12,5\n")],
        )
