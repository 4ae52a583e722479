"""What the tests of safe outputs share."""

import re
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException
from slope3d.algorithms import ALGORITHMS
from slope3d.slope3d_plugin.toolbox.job import Job

from .example import all_outputs
from .faults import SITE_TOOLS, SOIL, hill_job, site_tool_job, slab_shape, taking
from .qgis_run import Feedback, algorithm, run

EVERY_ALGORITHM = [each.key for each in ALGORITHMS]
EVERY_OUTPUT = [(each.key, product.key) for each in ALGORITHMS for product in each.products]
FINISHED = "The run itself finished"


def quick_job(files, name):
    if name == "sideresistancechart":
        return {"WIDTH_RATIOS": "2", "SLOPES": "3"}
    if name in SITE_TOOLS:
        return site_tool_job(files, name)
    own = {"endeffects": {"LC_RATIOS": "1"}}.get(name, {})
    return {**hill_job(files, name), **own} if name in taking() else {}


def coarse_slab(files):
    return {**slab_shape(files), **SOIL, "CELL_SIZE": 2}


def earlier_outputs(name, folder):
    """Every output of an algorithm, with an earlier file at each path. A folder holds one that the run will write."""
    folder.mkdir(exist_ok=True)
    outputs, files = all_outputs(algorithm(name), folder), {}
    for key, path in outputs.items():
        inside = "dem.tif" if name == "examplesite" else "slip_lc1_ls1.tif"
        files[key] = Path(path) if Path(path).suffix else Path(path) / inside
        files[key].parent.mkdir(exist_ok=True)
        files[key].write_text("earlier")
    return outputs, files


def table_in(path, name):
    return f"ogr:dbname='{path}' table=\"{name}\" (geom)"


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return list(database.iterdump())


def refusal(name, *parameters, **more):
    """The message of a run that is refused before it has done any work."""
    feedback = Feedback()
    with pytest.raises(QgsProcessingException) as error:
        run(name, *parameters, feedback=feedback, **more)
    assert feedback.progress() == 0 and FINISHED not in str(error.value) and "Traceback" not in str(error.value)
    return str(error.value)


def late_failure(name, *parameters, **more):
    """The message of a run that fails after its work, and the folder that it names."""
    with pytest.raises(QgsProcessingException, match=FINISHED) as error:
        run(name, *parameters, **more)
    assert "Traceback" not in str(error.value)
    named = re.search(r"kept in (.+) until", str(error.value))
    return str(error.value), named and Path(named[1])


def kept_numbers(folder):
    lines = (folder / "results.txt").read_text(encoding="utf-8")
    return {key: float(value) for key, value in re.findall(r"^([A-Z_0-9]+) = ([-+.\deE]+)$", lines, re.MULTILINE)}


@contextmanager
def just_before(action, owner=Job, method="commit"):
    """Let something happen at one moment of a run; by default, when its work is done."""
    original = getattr(owner, method)

    def after_action(*arguments, **options):
        action()
        return original(*arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, method, after_action)
        yield
