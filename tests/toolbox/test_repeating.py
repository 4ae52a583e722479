import html
import re
import shlex

import pytest
from support.faults import hill_job, main_number, site_tool_job, taking
from support.qgis_run import run
from support.sweeps import sweep


def repeated(found):
    _, _, name, _, *words = shlex.split(html.unescape(re.search("<pre>(.*)</pre>", found.text(), re.DOTALL)[1]))
    return run(name.removeprefix("slope3d:"), dict(word.split("=", 1) for word in words))


@pytest.mark.parametrize("name", sweep(taking(), 2))
def test_the_reports_command_repeats_the_run(files, name):
    found = run(name, hill_job(files, name), TITLE="It's <b>", REPORT=files.path(".html"))
    again = repeated(found)
    assert {key: value for key, value in found.items() if isinstance(value, float)}.items() <= again.items()


def test_a_default_that_replaces_the_sites_value_is_repeated(files):
    site = run("definesite", site_tool_job(files, "definesite"), KH=0.2, OUTPUT=files.path(".json"))["OUTPUT"]
    slip = hill_job(files, "hovland3d")["SLIP_SURFACE"]
    found = run("hovland3d", SITE=site, SLIP_SURFACE=slip, KH=0, REPORT=files.path(".html"))
    assert main_number(repeated(found)) == found["FS"] > 1.2 * run("hovland3d", SITE=site, SLIP_SURFACE=slip)["FS"]
