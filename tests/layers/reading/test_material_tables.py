"""Material tables as users save them."""

import pytest
from qgis.core import QgsProcessingException
from support.qgis_run import run
from support.sites import SLAB_BOX, block_fs, rectangle, slab_ground

TABLES = {
    "German Excel": (
        "Bodenkennwerte\r\n\r\nName;Cohesion (kPa);Friction (°);Unit weight (kN/m³)\r\nLöß;5,0;15,0;19,0\r\n;;;\r\n"
    ).encode("cp1252"),
    "UTF-16 with tabs": "name\tc\tφ\tγ\nLöß\t5\t15\t19\n".encode("utf-16"),
    "BOM and quotes": '\ufeffNAME,C,PHI,GAMMA\n\n"Löß"," 5 ","15","19.0"\n'.encode(),
    "other units": "name,cohesion_MPa,phi [rad],Density (kg/m3)\nLöß,0.005,0.2617993878,1937.4608\n".encode(),
    "a row of units": "name,cohesion,friction,unit_weight\n,Pa,deg,kN/m3\nLöß,5000,15,19\n".encode(),
}


@pytest.fixture
def geometry(slab):
    return {key: slab[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE")}


@pytest.mark.parametrize("form", TABLES)
def test_tables_as_spreadsheets_save_them(files, geometry, form):
    path = files.folder / "soils.csv"
    path.write_bytes(TABLES[form])
    found = run("hovland3d", geometry, MATERIALS=path, REPORT=files.path(".html"))
    assert found["FS"] == pytest.approx(block_fs()) and "Löß" in found.text()
    assert ("Windows-1252" in found.warnings) == (form == "German Excel")


@pytest.mark.parametrize("suffix", [".xlsx", ".ods", ".gpkg"])
def test_workbooks_with_a_title_row_and_numbers_as_text(files, geometry, suffix):
    rows = [
        {"Soils of the site": "name", "b": "Cohesion (kPa)", "d": "phi", "e": "gamma"},
        {"Soils of the site": "clay", "b": "5", "d": "15,0", "e": "19"},
    ]
    for table in (rows, [{"c": 5, "phi": 15, "unit_weight": 19}]):
        assert run("hovland3d", geometry, MATERIALS=files.vector(None, [(None, row) for row in table], suffix=suffix))[
            "FS"
        ] == pytest.approx(block_fs())


def test_field_names_cut_by_a_shapefile(files, geometry):
    def zones(cohesion):
        return files.vector(
            "polygon",
            [(rectangle(-40, 40, -40, 40), {cohesion: 5, "friction_a": 15, "unit_weigh": 17, "sat_unit_w": 19})],
            suffix=".shp",
        )

    assert run("hovland3d", geometry, MATERIALS=zones("cohesion_k"), WATER_DEPTH=0)["FS"] == pytest.approx(
        block_fs(pressure=5 * 9.81)
    )
    with pytest.raises(QgsProcessingException, match="cohesion_M"):
        run("hovland3d", geometry, MATERIALS=zones("cohesion_M"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"unit_weight": 1900}, r"'unit_weight' of MATERIALS, row 1 \('clay'\), is 1900"),
        ({"friction": 90}, "'friction' .* row 1 .* is 90"),
        ({"cohesion": -2}, "'cohesion' .* row 1 .* is -2"),
        ({"cohesion": ""}, "'cohesion' .* row 1 .* is empty"),
        ({"cohesion": "1,200"}, "ambiguous"),
        ({"ru": 0.2}, "WATER_DEPTH = 2 and ru = 0.2 of 'clay'"),
        ({"sat_unit_weight (stone)": 2}, "is in 'stone'"),
    ],
)
def test_bad_table_values(files, geometry, change, cause):
    with pytest.raises(QgsProcessingException, match=cause):
        run(
            "hovland3d",
            geometry,
            WATER_DEPTH=2,
            MATERIALS=files.table({"name": "clay", "cohesion": 5, "friction": 15, "unit_weight": 19, **change}),
        )


def test_names_stay_text(files, geometry):
    materials = files.materials(("=A1", 5, 15, 19), ("<b>clay</b> $\\frac$", 5, 15, 19))
    base = files.raster(lambda x, y: slab_ground()(x, y) - 7, SLAB_BOX, 5)
    outline = files.one("polygon", rectangle(-30, 30, -15, 15), name="@<script>")
    found = run(
        "hovland3d",
        geometry,
        OUTLINE=outline,
        MATERIALS=materials,
        LAYER_BASES=[base],
        CELL_SIZE=5,
        OUTPUT_COLUMNS=files.path(".csv"),
        REPORT=files.path(".html"),
    )
    assert "&lt;b&gt;clay&lt;/b&gt;" in found.text() and "<b>clay" not in found.text() and "<script" not in found.text()
    assert {(row["body"], row["material"]) for row in found.rows("OUTPUT_COLUMNS")} == {("'@<script>", "'=A1")}
