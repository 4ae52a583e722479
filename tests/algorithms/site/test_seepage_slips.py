"""Slips in a model of seepage that would give too high an FS, and a second run on the same site."""

import numpy as np
import pytest
from support.faults import HILL_BOX, hill_ground, site_tool_job
from support.qgis_run import run
from support.sites import rectangle
from support.water_cases import section_site, seep

DAM = {"ground": [(0, 0), (20, 0), (40, 10), (45, 10), (65, 0), (85, 0)], "floor": [(0, -5), (85, -5)]}


def hill(files):
    return site_tool_job(files, "seepage") | {"FLOOR": files.raster(lambda x, y: 270, HILL_BOX, 5), "CELL_SIZE": 4}


def across(files, x, **values):
    return [files.one("line", [(x, -40), (x, 40)], **values)]


SLIPS = {
    "a head as a depth": ("below the floor", lambda files: {"HEADS": across(files, -48, head=3)}),
    "a trench's depth as its elevation": ("below the floor", lambda files: {"DRAINS": across(files, 10, elevation=2)}),
    "recharge in metres": ("not in metres", lambda files: {"RECHARGE": 0.4}),
    "a masked road": (
        "watertight wall",
        lambda files: {
            "DEM": files.raster(lambda x, y: np.where(abs(x + 20) < 4, np.nan, hill_ground(x, y)), HILL_BOX, 1)
        },
    ),
    "half a slope": ("rises on beyond", lambda files: {"AREA": files.one("polygon", rectangle(0, 45, -30, 30))}),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_named(files, slip):
    words, change = SLIPS[slip]
    assert words in seep(files, hill(files), change(files)).warnings
    assert words not in seep(files, hill(files), HEADS=across(files, -48, head=305)).warnings


@pytest.mark.parametrize(("to", "words"), [(28, "ends before its shore"), (85, "floods 2 separate places"), (42, None)])
def test_a_pond_must_end_on_its_dam(files, to, words):
    found = seep(files, SITE=section_site(files, DAM), HEADS=[files.table({"station": 0, "to": to, "head": 8})])
    assert words in found.warnings if words else "pond" not in found.warnings and "floods" not in found.warnings


@pytest.mark.parametrize("key", ["AREA", "SECTIONS"])
def test_a_second_run_lies_where_the_first_did(files, key):
    place = {"AREA": ("polygon", rectangle(-40, 45, -20, 30)), "SECTIONS": ("line", [(-45, 0), (45, 5)])}[key]
    first = seep(files, hill(files), {key: files.one(*place)})
    again = seep(files, SITE=first["OUTPUT"], CELL_SIZE=4, CELL_HEIGHT=4)
    assert (again["FLOW"], again["CELLS"]) == pytest.approx((first["FLOW"], first["CELLS"]))


def test_the_permeability_of_an_only_material_can_be_changed(files):
    first = seep(files, hill(files), RECHARGE=0, HEADS=across(files, -48, head=305))
    again = seep(files, SITE=first["OUTPUT"], PERMEABILITY=3e-6, CELL_SIZE=4, CELL_HEIGHT=4)
    assert again["FLOW"] == pytest.approx(3 * first["FLOW"], rel=1e-3)


def test_a_section_with_only_a_drawdown_line_goes_through_seepage(files):
    site = section_site(files, DAM | {"drawdown": [(0, 0), (85, 0)]})
    wet = seep(files, SITE=site, HEADS=[files.table({"station": 0, "to": 42, "head": 8})])["OUTPUT"]
    assert "drains as fast as the water falls" in run("criticalcircle", SITE=wet).warnings
