"""A real Dask scheduler and its workers, on loopback."""

import os
import socket
import subprocess
import sys
import time

from . import ROOT


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, folder, *scheduler_options):
        self.folder, self.processes, port = folder, [], free_port()
        self.address = f"tcp://127.0.0.1:{port}"
        (folder / "lib").mkdir()
        (folder / "lib" / "slope3d").symlink_to(ROOT)
        self.scheduler = self._start("", "scheduler", "--port", str(port), *scheduler_options)

    def add_worker(self, package=None, *options):
        """`package` is a folder that holds a `slope3d`; by default, this one."""
        words = ("worker", self.address, "--nthreads", "1", "--no-nanny", *options)
        return self._start(package or self.folder / "lib", *words)

    def wait_for(self, count):
        """Until there are exactly that many workers."""
        from distributed import Client

        with Client(self.address, timeout=60, set_as_default=False) as client:
            for _ in range(1200):
                if len(client.nthreads()) == count:
                    return
                time.sleep(0.05)
        raise TimeoutError(f"The cluster did not come to {count} workers.")

    def _start(self, path, *words):
        local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        environment = {**os.environ, "PYTHONPATH": str(path)}
        command = [sys.executable, "-m", "dask", *words, *local]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, env=environment, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()
            process.wait()
