"""Talking to a Dask scheduler, which may fall silent at any moment, without ever blocking Cancel.

Dask's calls cannot be interrupted, so each runs in a thread that can be left behind.
"""

from __future__ import annotations

import threading
import time
from concurrent.futures import Future, wait
from typing import Any, Callable, TypeVar

from ..errors import InputError, require
from ..progress import checkpoint
from .workers import POLL_SECONDS

Answer = TypeVar("Answer")
_CONNECT_SECONDS = 5
_GREETING_SECONDS = 15  # Dask's own limit does not cover the wait for a first answer
_SILENT_SECONDS = 60
_CLOSE_SECONDS = 0.5


class Connection:
    """Use the `client` only inside `ask`."""

    def __init__(self, address: str) -> None:
        self.address, client_class = address, require("distributed").Client
        connecting = _aside(lambda: client_class(address, timeout=_CONNECT_SECONDS, set_as_default=False))
        try:
            self._await(connecting, _GREETING_SECONDS)
        except BaseException:
            connecting.add_done_callback(lambda late: late.exception() or _close(late.result()))
            raise
        if (error := connecting.exception()) is not None:
            raise InputError(
                f"SCHEDULER '{address}' cannot be reached ({str(error) or 'it does not answer'}). Start it with 'dask "
                "scheduler' and give its address, such as tcp://host:8786, or leave SCHEDULER blank to run here."
            ) from error
        self.client = connecting.result()

    def ask(self, call: Callable[[], Answer]) -> Answer:
        answer = _aside(call)
        self._await(answer, _SILENT_SECONDS)
        if (error := answer.exception()) is not None:
            raise self.failure(error) from error
        return answer.result()

    def failure(self, error: BaseException) -> InputError:
        return InputError(
            f"The cluster at SCHEDULER '{self.address}' failed: {str(error) or type(error).__name__}. Restart it, with "
            "the version of distributed that QGIS has, and run again."
        )

    def close(self) -> None:
        """The scheduler then drops this client's tasks."""
        wait([_close(self.client)], _CLOSE_SECONDS)

    def _await(self, answer: Future[Any], seconds: int) -> None:
        deadline = time.monotonic() + seconds
        while not wait([answer], POLL_SECONDS).done:
            checkpoint()
            if time.monotonic() > deadline:
                raise InputError(
                    f"SCHEDULER '{self.address}' has not answered for {seconds} s. Check its address, restart "
                    "it, and run again."
                )


def _close(client: Any) -> Future[Any]:
    # With no time limit: a client that is left half closed would block whichever thread collects it.
    return _aside(lambda: client.close(timeout=None))


def _aside(call: Callable[[], Answer]) -> Future[Answer]:
    """In a daemon thread. An executor's threads would keep QGIS from closing."""
    future: Future[Answer] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, name="Slope3D scheduler", daemon=True).start()
    return future
