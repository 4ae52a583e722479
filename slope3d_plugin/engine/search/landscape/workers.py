"""Running patches on threads or on a Dask cluster, in order and with only a few in memory at a time."""

from __future__ import annotations

import io
import os

# Only for this package's own tasks, sent to the cluster that the user names.
import pickle  # nosec B403
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, fields
from typing import Any, Callable

from ...errors import InputError, require
from ...geometry.grid import Grid
from ...progress import advance, checkpoint, watching
from ...version import VERSION
from ..volume.evolution import Task, search_patch
from ..volume.trials import Trials

_CONNECT_SECONDS = 5
_ALONE_SECONDS = 60


@dataclass(frozen=True)
class Workers:
    """`submit` returns a future of a patch's trials, as a tuple of arrays. `check` raises if no work can be done."""

    submit: Callable[[Task], Future[Any]]
    count: int
    check: Callable[[], None] = lambda: None


def _as_arrays(trials: Trials | None) -> tuple[Any, ...] | None:
    return None if trials is None else tuple(getattr(trials, field.name) for field in fields(trials))


@contextmanager
def threads(count: int | None = None) -> Iterator[Workers]:
    """Threads of this process. numpy releases the interpreter while it computes."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count, stop = count or min(cores, 8), threading.Event()

    def run(task: Task) -> Any:
        with watching(None, stop.is_set):
            return _as_arrays(search_patch(task))

    with ThreadPoolExecutor(count) as pool:
        try:
            yield Workers(lambda task: pool.submit(run, task), count)
        finally:
            stop.set()


class _Renaming(pickle.Unpickler):
    """The sender's plugin folder may have any name; here the package is this one."""

    def find_class(self, module: str, name: str) -> Any:
        _, marker, inner = module.partition(".slope3d_plugin.")
        return super().find_class(__name__.partition(marker)[0] + marker + inner if marker else module, name)


def run_packed(payload: bytes) -> Any:
    """A cluster worker's entry point."""
    return _as_arrays(search_patch(_Renaming(io.BytesIO(payload)).load()))


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The workers of a Dask scheduler. Dask reruns the patches of a worker that is lost."""
    distributed = require("distributed")

    # Both are nested so that they travel as code, and not as names in a package that the worker may lack.
    def installed() -> str:
        try:
            return str(__import__("slope3d").__version__)
        except (ImportError, AttributeError):
            return "none"

    def run(payload: bytes, version: str) -> Any:
        if installed() != version:
            raise ImportError(f"a worker has Slope3D {installed()}, and this is {version}")
        return __import__("slope3d.slope3d_plugin.engine.search.landscape.workers", fromlist=["run_packed"]).run_packed(
            payload
        )

    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"SCHEDULER '{address}' cannot be reached ({error}). Start it with 'dask scheduler' and give its address, "
            "such as tcp://host:8786, or leave SCHEDULER blank to run here."
        ) from error
    with client:
        versions = client.run(installed)
        if not versions:
            raise InputError(f"SCHEDULER '{address}' has no workers. Start some with 'dask worker {address}'.")
        for worker, version in versions.items():
            if version != VERSION:
                raise InputError(
                    f"The SCHEDULER's worker at {worker} has Slope3D version {version}, and this is {VERSION}. "
                    "Install the same version there with pip, and restart the worker."
                )
        last_seen = time.monotonic()

        def check() -> None:
            nonlocal last_seen
            if client.status == "running" and client.nthreads():
                last_seen = time.monotonic()
            elif client.status != "running" or time.monotonic() - last_seen > _ALONE_SECONDS:
                raise InputError(f"SCHEDULER '{address}' or all of its workers were lost. Restart them, and run again.")

        executor = client.get_executor(pure=False)
        try:
            yield Workers(
                lambda task: executor.submit(run, pickle.dumps(task, 4), VERSION),
                sum(client.nthreads().values()),
                check,
            )
        except (ImportError, OSError, distributed.KilledWorker) as error:
            raise InputError(f"The cluster at SCHEDULER '{address}' failed: {error}.") from error
        finally:
            executor.shutdown(wait=False)


def results(workers: Workers, tasks: Iterable[Task | None], count: int) -> Iterator[tuple[Grid, Trials] | None]:
    """Each task's grid and trials, in order; None where a patch has none."""
    pending: deque[tuple[Grid, Future[Any]] | None] = deque()
    source, done = iter(tasks), 0
    while done < count:
        while len(pending) < 2 * workers.count + 1 and done + len(pending) < count:
            checkpoint()
            task = next(source)
            pending.append(None if task is None else (task.grid, workers.submit(task)))
        job = pending.popleft()
        while job is not None and not wait([job[1]], 0.2).done:
            checkpoint()
            workers.check()
        if job is not None and job[1].cancelled():
            raise InputError("The SCHEDULER dropped the work. Restart it, and run again.")
        arrays = None if job is None else job[1].result()
        done += 1
        advance(done / count)
        yield None if job is None or arrays is None else (job[0], Trials(*arrays))
