"""A cluster with another minor version of Python, which our code would crash. Its version is simulated."""

import pytest
from qgis.core import QgsProcessingException
from slope3d.slope3d_plugin.engine.parallel import cluster as pool
from support.clusters import Cluster
from support.faults import hill_job, taking
from support.outputs import just_before, refusal
from support.qgis_run import run
from support.sweeps import sweep

OTHER_PYTHON = """
from distributed import versions
versions.get_system_info = lambda true=versions.get_system_info(): {**true, "python": "3.8.18.final.0"}
"""


@pytest.fixture
def other(tmp_path):
    """What starts a worker of another Python. Any code of ours that reaches it imports `slope3d`, and leaves a mark."""
    folder = tmp_path / "other"
    folder.mkdir()
    (folder / "pretend.py").write_text(OTHER_PYTHON)
    (folder / "slope3d.py").write_text(f"open({str(folder / 'reached')!r}, 'w').close()")
    yield folder, "--preload", str(folder / "pretend.py")
    assert not (folder / "reached").exists()


def worker_at_the_start(files, other):
    with Cluster(files.folder) as cluster:
        cluster.add_worker(*other)
        cluster.wait_for(1)
        for name in taking("SCHEDULER"):
            message = refusal(name, hill_job(files, name), SCHEDULER=cluster.address)
            assert "worker at tcp://127.0.0.1" in message and "runs Python 3.8, and QGIS runs 3." in message


def scheduler(files, other):
    with Cluster(files.folder, *other[1:]) as cluster:
        cluster.add_worker(other[0])
        cluster.wait_for(1)
        message = refusal("stabilitymap", hill_job(files, "stabilitymap"), SCHEDULER=cluster.address)
    assert f"SCHEDULER '{cluster.address}' runs Python 3.8" in message


def run_with_a_new_worker(files, *worker):
    """The only worker gives way to another, after it has been examined and before the first task."""
    with Cluster(files.folder) as cluster:
        first = cluster.add_worker()
        cluster.wait_for(1)

        def swap():
            if first.poll() is None:
                first.kill(), first.wait()
                cluster.wait_for(0)
                cluster.add_worker(*worker)
                cluster.wait_for(1)

        with just_before(swap, pool._Pool, "submit"):
            return run("stabilitymap", hill_job(files, "stabilitymap"), SCHEDULER=cluster.address)


def worker_that_joins_later(files, other):
    with pytest.raises(QgsProcessingException, match="worker at .* runs Python 3.8"):
        run_with_a_new_worker(files, *other)


def fit_worker_that_joins_later(files, _):
    assert run_with_a_new_worker(files)["FS"] == run("stabilitymap", hill_job(files, "stabilitymap"))["FS"]


@pytest.mark.parametrize(
    "case", [worker_at_the_start, *sweep([scheduler, worker_that_joins_later, fit_worker_that_joins_later], 0)]
)
def test_code_goes_only_to_the_same_python(files, other, case):
    case(files, other)
