import numpy as np
import pytest
from slope3d import InputError, analyse, open_site, search
from support.faults import HILL_BOX, hill_ground, site_tool_job
from support.qgis_run import EAST, NORTH, run
from support.sweeps import exhaustive_only

SECTION = np.array([[EAST - 48, NORTH], [EAST + 48, NORTH]])


@pytest.fixture
def site(files):
    floor = files.raster(lambda x, y: hill_ground(x, y) - 3, HILL_BOX, 1)
    return run("definesite", site_tool_job(files, "definesite"), FLOOR=floor, OUTPUT=files.path(".json"))["OUTPUT"]


def test_a_search_on_a_section_keeps_to_the_files_floor(site, files):
    slip, result = search(open_site(site), section=SECTION[::-1])
    toolbox = run("critical2d", SITE=site, SECTIONS=files.one("line", SECTION - [EAST, NORTH]))
    assert [result.fs, analyse(open_site(site), slip, "spencer").fs] == pytest.approx([toolbox["FS"]] * 2, rel=0.01)
    assert np.nanmax(open_site(site).ground(*slip.grid.centres()) - slip.values) < 3.05
    with pytest.raises(InputError, match="for a search in 3D"):
        search(open_site(site), section=SECTION, volumes=(1, 2))


@exhaustive_only
def test_a_search_in_3d(site):
    slip, result = search(open_site(site), "janbu", volumes=(1000, 3000))
    toolbox = run("critical3d", SITE=site, METHOD="janbu", MIN_VOLUME=1000, MAX_VOLUME=3000)
    assert [result.fs, analyse(open_site(site), slip, "janbu").fs] == pytest.approx([toolbox["FS"]] * 2, rel=0.01)
    assert 1000 <= result.details["volume"] <= 3000
