"""Running tasks on the workers of a Dask scheduler. Dask reruns the tasks of a worker that is lost."""

from __future__ import annotations

import io

# Only for this package's own tasks, sent to the cluster that the user names.
import pickle  # nosec B403
import sys
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, Callable

from ..errors import InputError, require
from ..version import VERSION
from .connection import Connection
from .workers import Work, Workers, run_task

_ALONE_SECONDS = 60
_PACKAGE = ".slope3d_plugin."
_PICKLE_PROTOCOL = 4


class _Renaming(pickle.Unpickler):
    """The sender's plugin folder may have any name; here the package is this one."""

    def find_class(self, module: str, name: str) -> Any:
        _, marker, inner = module.partition(_PACKAGE)
        return super().find_class(__name__.partition(marker)[0] + marker + inner if marker else module, name)


def run_packed(payload: bytes) -> Any:
    """A worker's entry point."""
    return run_task(_Renaming(io.BytesIO(payload)).load())


def _remote_calls() -> tuple[Callable[[], str], Callable[[bytes], Any]]:
    """Functions that ask a worker for its version, and run a task on it.

    Both are nested so that they travel as code, and not as names in a package that the worker may lack.
    """
    version, module = VERSION, f"slope3d{_PACKAGE}{__name__.partition(_PACKAGE)[2]}"

    def installed() -> str:
        try:
            return str(__import__("slope3d").__version__)
        except (ImportError, AttributeError):
            return "none"

    def run(payload: bytes) -> Any:
        # A worker may have been restarted at the same address since it was examined.
        if installed() != version:
            raise ImportError(f"a worker has Slope3D {installed()}, and this is {version}")
        return __import__(module, fromlist=["run_packed"]).run_packed(payload)

    return installed, run


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    distributed = require("distributed")
    with closing(Connection(address)) as connection:
        try:
            pool = _Pool(connection)
            yield Workers(pool.submit, pool.threads, pool.check)
        except (ImportError, OSError, distributed.KilledWorker) as error:
            raise connection.failure(error) from error


class _Pool:
    """Tasks go only to workers that have been found fit, because one may join at any time."""

    def __init__(self, connection: Connection) -> None:
        self._connection, self._address = connection, connection.address
        self._installed, self._run = _remote_calls()
        self._fit: set[str] = set()
        self._waiting: dict[Future[Any], tuple[bytes, set[str]]] = {}
        self._last_seen = time.monotonic()
        self.threads = self._look()
        if not self._fit:
            raise InputError(
                f"SCHEDULER '{self._address}' has no workers. Start some with 'dask worker {self._address}'."
            )

    def submit(self, task: Work) -> Future[Any]:
        future: Future[Any] = Future()
        self._waiting = {each: sent for each, sent in self._waiting.items() if not each.done()}
        self._send(future, pickle.dumps(task, _PICKLE_PROTOCOL))
        return future

    def _send(self, future: Future[Any], payload: bytes) -> None:
        self._waiting[future] = payload, self._fit
        if self._fit:
            client, workers = self._connection.client, sorted(self._fit)
            sent = self._connection.ask(
                lambda: client.get_executor(pure=False, workers=workers).submit(self._run, payload)
            )
            sent.add_done_callback(partial(_pass_on, future))

    def check(self) -> None:
        """Notice a scheduler that is gone or has long had no workers, and send again what has lost all of its own."""
        running = self._connection.client.status == "running"
        if running and self._look():
            self._last_seen = time.monotonic()
            for future, (payload, workers) in list(self._waiting.items()):
                if not future.done() and workers.isdisjoint(self._fit):
                    self._send(future, payload)
        elif not running or time.monotonic() - self._last_seen > _ALONE_SECONDS:
            raise InputError(
                f"SCHEDULER '{self._address}' or all of its workers were lost. Restart them, and run again."
            )

    def _look(self) -> int:
        """Examine the workers that are new, and count the threads of all that are fit."""
        client, ask = self._connection.client, self._connection.ask
        threads = ask(client.nthreads)
        fit, new = self._fit & set(threads), set(threads) - self._fit
        if new:
            # Dask answers this itself. Any code of ours would crash another Python.
            systems = ask(client.get_versions)
            _check_python(f"SCHEDULER '{self._address}'", systems["scheduler"])
            answered = sorted(new & set(systems["workers"]))
            for worker in answered:
                _check_python(f"The SCHEDULER's worker at {worker}", systems["workers"][worker])
            versions = ask(lambda: client.run(self._installed, workers=answered, on_error="ignore")) if answered else {}
            _check_versions(versions)
            fit |= set(versions)
        self._fit = fit
        return sum(threads[worker] for worker in fit)


def _pass_on(future: Future[Any], sent: Future[Any]) -> None:
    """A task that was sent twice ends as its first sending does."""
    if future.done():
        return
    if sent.cancelled():
        future.cancel()
        future.set_running_or_notify_cancel()
    elif sent.exception() is not None:
        future.set_exception(sent.exception())
    else:
        future.set_result(sent.result())


def _check_python(who: str, system: Mapping[str, Any]) -> None:
    ours, theirs = "{}.{}".format(*sys.version_info), ".".join(system["host"]["python"].split(".")[:2])
    if theirs != ours:
        raise InputError(
            f"{who} runs Python {theirs}, and QGIS runs {ours}. Dask cannot send work from one to the other. Start the "
            f"scheduler and its workers with Python {ours}, or leave SCHEDULER blank to run here."
        )


def _check_versions(versions: Mapping[str, str]) -> None:
    for worker, version in versions.items():
        if version != VERSION:
            raise InputError(
                f"The SCHEDULER's worker at {worker} has Slope3D version {version}, and this is {VERSION}. "
                "Install the same version there with pip, and restart the worker."
            )
