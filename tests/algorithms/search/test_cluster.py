import contextlib
import os
import socket
import subprocess
import sys

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support import ROOT
from support.qgis_run import Feedback, run


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def cluster(folder, packages):
    """A scheduler on loopback, and one worker for each folder that holds a `slope3d`."""
    from distributed import Client

    port = free_port()
    address = f"tcp://127.0.0.1:{port}"

    def start(*words, path=""):
        command = [
            sys.executable,
            "-m",
            "dask",
            *words,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        return subprocess.Popen(
            command, cwd=folder, env={**os.environ, "PYTHONPATH": str(path)}, stderr=subprocess.DEVNULL
        )

    processes = [start("scheduler", "--port", str(port))]
    processes += [start("worker", address, "--nthreads", "1", "--no-nanny", path=path) for path in packages]
    try:
        with Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(len(packages), 60)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_map(example, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "slope3d").symlink_to(ROOT)
    site = {**example["stabilitymap"], "MIN_VOLUME": 2000, "MAX_VOLUME": 9000}
    with cluster(tmp_path, [tmp_path / "lib"] * 2) as (address, workers):
        feedback = Feedback()
        feedback.progressChanged.connect(lambda done: workers[0].kill() if done > 20 else None)
        remote = run("stabilitymap", site, SCHEDULER=address, feedback=feedback)
        assert workers[0].wait(5) < 0 and workers[1].poll() is None
    np.testing.assert_array_equal(remote.array(), run("stabilitymap", site, THREADS=1).array())


def test_a_worker_with_another_version_and_an_unreachable_scheduler(example, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "slope3d.py").write_text("__version__ = '0.0.1'\n")
    with (
        cluster(tmp_path, [tmp_path / "old"]) as (address, _),
        pytest.raises(QgsProcessingException, match="has Slope3D version 0.0.1"),
    ):
        run("stabilitymap", example["stabilitymap"], SCHEDULER=address)
    with pytest.raises(QgsProcessingException, match="SCHEDULER .* cannot be reached"):
        run("stabilitymap", example["stabilitymap"], SCHEDULER=f"tcp://127.0.0.1:{free_port()}")
