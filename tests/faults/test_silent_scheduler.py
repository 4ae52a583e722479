"""A scheduler that accepts and never answers. Each run here ends while it is still silent."""

import signal
import socket
import threading

import pytest
from qgis.core import QgsProcessingException
from slope3d.slope3d_plugin.engine.parallel import cluster as pool
from slope3d.slope3d_plugin.engine.parallel import connection
from support.clusters import Cluster
from support.faults import hill_job, safety, taking
from support.outputs import just_before
from support.qgis_run import Feedback, run
from support.sweeps import exhaustive_only, sweep

MOMENTS = {"examining": (pool._Pool, "_look"), "sending": (pool._Pool, "submit"), "waiting": (pool._Pool, "check")}


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.add_worker()
        cluster.wait_for(1)
        yield cluster


@pytest.fixture
def cluster(shared):
    shared.freeze = lambda: shared.scheduler.send_signal(signal.SIGSTOP)
    yield shared
    shared.scheduler.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("name", sweep(taking("SCHEDULER"), 1))
def test_cancel_while_connecting(files, name):
    feedback, calls = Feedback(), []
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=lambda: (calls.append(server.accept()[0]), feedback.cancel()), daemon=True).start()
        address = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        assert not run(name, hill_job(files, name), SCHEDULER=address, feedback=feedback)
    calls[0].close()


# A shallow map of the hill is back before the run has to wait for it.
CANCELS = [
    (name, each) for name in taking("SCHEDULER") for each in MOMENTS if each != "waiting" or name == "stabilitymap"
]


@pytest.mark.parametrize(("name", "moment"), sweep(CANCELS, 1))
def test_cancel_in_the_run(files, cluster, name, moment):
    feedback = Feedback()
    with just_before(lambda: (cluster.freeze(), feedback.cancel()), *MOMENTS[moment]):
        assert not run(name, hill_job(files, name), SCHEDULER=cluster.address, feedback=feedback)


def test_without_a_cancel_the_run_gives_up(files, cluster, monkeypatch):
    def fall_silent():
        cluster.freeze()
        monkeypatch.setattr(connection, "_SILENT_SECONDS", 0)

    with (
        just_before(fall_silent, *MOMENTS["examining"]),
        pytest.raises(QgsProcessingException, match="SCHEDULER .* has not answered"),
    ):
        run("stabilitymap", hill_job(files, "stabilitymap"), SCHEDULER=cluster.address)


@pytest.mark.parametrize("name", sweep(taking("SCHEDULER"), 1))
@exhaustive_only
def test_silence_at_the_close_does_not_cost_the_result(files, cluster, name):
    with just_before(cluster.freeze, connection.Connection, "close"):
        found = run(name, hill_job(files, name), SCHEDULER=cluster.address)
    assert safety(found) == safety(run(name, hill_job(files, name)))
