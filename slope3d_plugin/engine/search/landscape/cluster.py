"""Running tasks on the workers of a Dask scheduler. Dask reruns the tasks of a worker that is lost."""

from __future__ import annotations

import io

# Only for this package's own tasks, sent to the cluster that the user names.
import pickle  # nosec B403
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Callable

from ...errors import InputError, require
from ...version import VERSION
from .workers import Workers, run_task

_CONNECT_SECONDS = 5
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
        # A worker may have joined since the first look.
        if installed() != version:
            raise ImportError(f"a worker has Slope3D {installed()}, and this is {version}")
        return __import__(module, fromlist=["run_packed"]).run_packed(payload)

    return installed, run


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    distributed = require("distributed")
    installed, run = _remote_calls()
    with _connect(address) as client:
        _check_versions(address, client.run(installed))
        executor = client.get_executor(pure=False)
        try:
            yield Workers(
                lambda task: executor.submit(run, pickle.dumps(task, _PICKLE_PROTOCOL)),
                sum(client.nthreads().values()),
                _Watch(client, address).check,
            )
        except (ImportError, OSError, distributed.KilledWorker) as error:
            raise InputError(f"The cluster at SCHEDULER '{address}' failed: {error}.") from error
        finally:
            executor.shutdown(wait=False)


def _connect(address: str) -> Any:
    try:
        return require("distributed").Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"SCHEDULER '{address}' cannot be reached ({error}). Start it with 'dask scheduler' and give its address, "
            "such as tcp://host:8786, or leave SCHEDULER blank to run here."
        ) from error


def _check_versions(address: str, versions: Mapping[str, str]) -> None:
    if not versions:
        raise InputError(f"SCHEDULER '{address}' has no workers. Start some with 'dask worker {address}'.")
    for worker, version in versions.items():
        if version != VERSION:
            raise InputError(
                f"The SCHEDULER's worker at {worker} has Slope3D version {version}, and this is {VERSION}. "
                "Install the same version there with pip, and restart the worker."
            )


class _Watch:
    """Notices when the scheduler is gone, or has had no workers for a while."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address, self.last_seen = client, address, time.monotonic()

    def check(self) -> None:
        running = self.client.status == "running"
        if running and self.client.nthreads():
            self.last_seen = time.monotonic()
        elif not running or time.monotonic() - self.last_seen > _ALONE_SECONDS:
            raise InputError(
                f"SCHEDULER '{self.address}' or all of its workers were lost. Restart them, and run again."
            )
