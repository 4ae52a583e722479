"""Another plugin's matplotlib settings do not reach the report, and the report does not reach them."""

from concurrent.futures import ThreadPoolExecutor

import matplotlib
import matplotlib.style
import pytest
from slope3d.slope3d_plugin.report.figures.settings import default_settings
from slope3d.slope3d_plugin.report.page import Report
from support.outputs import EVERY_OUTPUT, coarse_slab, just_before, quick_job
from support.qgis_run import run
from support.sweeps import exhaustive_only, sweep

FOREIGN = {
    "text.usetex": True,
    "font.family": "serif",
    "font.size": 22,
    "savefig.transparent": True,
    "image.origin": "lower",  # This one would turn the map of FS upside down.
    "figure.constrained_layout.use": True,
}


@pytest.fixture(autouse=True)
def _own_settings():
    with matplotlib.rc_context():
        yield


def elsewhere(call):
    with ThreadPoolExecutor(1) as other_thread:
        return other_thread.submit(call).result()


@pytest.mark.parametrize("name", sweep([name for name, key in EVERY_OUTPUT if key == "REPORT"], 1))
def test_every_report_is_unchanged_and_so_are_the_settings(files, name):
    job = {**quick_job(files, name), "REPORT": files.path(".html")}
    usual = run(name, job).text()
    matplotlib.style.use(["dark_background", FOREIGN])
    before = dict.copy(matplotlib.rcParams)
    unchanged = run(name, job).text() == usual
    assert unchanged and dict.copy(matplotlib.rcParams) == before and type(matplotlib.rcParams) is matplotlib.RcParams


@exhaustive_only
def test_a_plugin_that_works_while_the_report_is_drawn(files):
    job, seen = {**coarse_slab(files), "REPORT": files.path(".html")}, []
    usual = run("hovland3d", job).text()
    matplotlib.rcParams["lines.linewidth"] = 7

    def other_plugin():
        seen.append(matplotlib.rcParams["lines.linewidth"])
        matplotlib.style.use(["dark_background", FOREIGN])

    with just_before(lambda: elsewhere(other_plugin), Report, "figure"):
        unchanged = run("hovland3d", job).text() == usual
    assert unchanged and set(seen) == {7} and matplotlib.rcParams["font.size"] == 22


def test_a_report_that_ends_while_another_is_drawn():
    def font_size():
        with default_settings():
            return matplotlib.rcParams["font.size"]

    matplotlib.rcParams["font.size"] = 22
    with default_settings():
        assert (elsewhere(font_size), matplotlib.rcParams["font.size"]) == (10, 10)
    assert matplotlib.rcParams["font.size"] == 22
