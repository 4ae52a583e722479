"""Running tasks on threads, in order and with only a few in memory at a time."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable
from weakref import WeakKeyDictionary

from ..errors import InputError
from ..progress import advance, checkpoint, watching

_MOST_THREADS = 8  # more would only wait for the interpreter
POLL_SECONDS = 0.2  # between looks at whether the user has cancelled
_PROGRESS_SECONDS = 0.03

# A function of this package with its data. It gives only plain values and arrays, which can come back from a machine
# where the package has another name.
Work = Callable[[], Any]


@dataclass(frozen=True)
class Workers:
    """`submit` returns a future of what `run_task` gives. `check` raises if no work can be done.

    `under_way` is the share that is done of a future's work, if that is known.
    """

    submit: Callable[[Work], Future[Any]]
    count: int
    check: Callable[[], None] = lambda: None
    under_way: Callable[[Future[Any]], float] | None = None


def run_task(work: Work) -> tuple[Any, tuple[Any, ...] | None]:
    """Its result; or else what made it refuse its input."""
    try:
        return work(), None
    except InputError as error:
        return None, (str(error), error.where)


@contextmanager
def threads(count: int | None = None) -> Iterator[Workers]:
    """Threads of this process. numpy releases the interpreter while it computes."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count, stop = count or min(cores, _MOST_THREADS), threading.Event()

    shares: WeakKeyDictionary[Future[Any], list[float]] = WeakKeyDictionary()

    def run(task: Work, done: list[float]) -> Any:
        with watching(done.append, stop.is_set):
            return run_task(task)

    def submit(task: Work) -> Future[Any]:
        done = [0.0]
        future = pool.submit(run, task, done)
        shares[future] = done
        return future

    with ThreadPoolExecutor(count) as pool:
        try:
            yield Workers(submit, count, under_way=lambda future: shares[future][-1])
        finally:
            stop.set()


def results(workers: Workers, tasks: Iterable[Work | None], count: int) -> Iterator[Any]:
    """What each of `count` tasks gives, in order; None where there is no task."""
    pending: deque[Future[Any] | None] = deque()
    source, ahead = iter(tasks), 2 * workers.count + 1
    poll = POLL_SECONDS if workers.under_way is None else _PROGRESS_SECONDS
    for done in range(count):
        while len(pending) < min(ahead, count - done):
            checkpoint()
            task = next(source)
            pending.append(None if task is None else workers.submit(task))
        while (first := pending[0]) is not None and not wait([first], poll).done:
            begun = [] if workers.under_way is None else map(workers.under_way, filter(None, pending))
            advance((done + sum(begun)) / count)
            workers.check()
        pending.popleft()
        found = None if first is None else _outcome(first)
        advance((done + 1) / count)
        yield found


def _outcome(future: Future[Any]) -> Any:
    if future.cancelled():
        raise InputError("The SCHEDULER dropped the work. Restart it, and run again.")
    found, refusal = future.result()
    if refusal is not None:
        raise InputError(*refusal)
    return found
