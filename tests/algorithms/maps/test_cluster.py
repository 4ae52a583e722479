import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support.clusters import Cluster, free_port
from support.qgis_run import TEMPORARY, Feedback, run
from support.sweeps import exhaustive_only, sweep


@exhaustive_only
def test_a_cluster_that_loses_a_worker_gives_the_same_map(example, tmp_path):
    site = {**example["stabilitymap"], "MIN_VOLUME": 150, "MAX_VOLUME": 9000}
    with Cluster(tmp_path) as cluster:
        workers, feedback = [cluster.add_worker(), cluster.add_worker()], Feedback()
        cluster.wait_for(2)
        feedback.progressChanged.connect(lambda done: workers[0].kill() if done > 20 else None)
        remote = run("stabilitymap", site, SCHEDULER=cluster.address, feedback=feedback)
        assert workers[0].wait(5) < 0 and workers[1].poll() is None
    np.testing.assert_array_equal(remote.array(), run("stabilitymap", site, THREADS=1).array())


def test_every_map_runs_on_a_cluster(example, tmp_path):
    chance = {"FRICTION_SD": 3, "SAMPLES": 30, "OUTPUT_PROBABILITY": TEMPORARY}
    jobs = {"stabilitymap": chance, "infiniteslope": chance, "rainfallmap": chance, "displacementmap": {}}
    with Cluster(tmp_path) as cluster:
        cluster.add_worker()
        cluster.wait_for(1)
        for name, more in sweep(jobs.items(), 1):
            remote, local = (run(name, example[name], more, SCHEDULER=each) for each in (cluster.address, None))
            for key in ("OUTPUT", *more.keys() & {"OUTPUT_PROBABILITY"}):
                np.testing.assert_array_equal(remote.array(key), local.array(key))


@exhaustive_only
def test_a_worker_with_another_version_and_an_unreachable_scheduler(example, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "slope3d.py").write_text("__version__ = '0.0.1'\n")
    with Cluster(tmp_path) as cluster:
        cluster.add_worker(tmp_path / "old")
        cluster.wait_for(1)
        with pytest.raises(QgsProcessingException, match="has Slope3D version 0.0.1"):
            run("stabilitymap", example["stabilitymap"], SCHEDULER=cluster.address)
    with pytest.raises(QgsProcessingException, match="SCHEDULER .* cannot be reached"):
        run("stabilitymap", example["stabilitymap"], SCHEDULER=f"tcp://127.0.0.1:{free_port()}")
