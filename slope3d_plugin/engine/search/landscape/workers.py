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

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.grid import Grid
from ...progress import advance, checkpoint, watching
from ..volume.evolution import search_patch
from ..volume.placed import PlacedTrials
from ..volume.task import Task
from ..volume.trials import Trials

_MOST_THREADS = 8  # more would only wait for the interpreter
POLL_SECONDS = 0.2  # between looks at whether the user has cancelled


@dataclass(frozen=True)
class Workers:
    """`submit` returns a future of what `run_task` gives. `check` raises if no work can be done."""

    submit: Callable[[Task], Future[Any]]
    count: int
    check: Callable[[], None] = lambda: None


def run_task(task: Task) -> tuple[Array, ...] | None:
    """A task's trials as plain arrays, which can come back from a machine where this package has another name."""
    trials = search_patch(task)
    return None if trials is None else trials.arrays()


@contextmanager
def threads(count: int | None = None) -> Iterator[Workers]:
    """Threads of this process. numpy releases the interpreter while it computes."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count, stop = count or min(cores, _MOST_THREADS), threading.Event()

    def run(task: Task) -> Any:
        with watching(None, stop.is_set):
            return run_task(task)

    with ThreadPoolExecutor(count) as pool:
        try:
            yield Workers(lambda task: pool.submit(run, task), count)
        finally:
            stop.set()


def results(workers: Workers, tasks: Iterable[Task | None], count: int) -> Iterator[PlacedTrials | None]:
    """The trials of each of `count` tasks, in order; None where a task has none."""
    pending: deque[tuple[Grid, Future[Any]] | None] = deque()
    source, ahead = iter(tasks), 2 * workers.count + 1
    for done in range(count):
        while len(pending) < min(ahead, count - done):
            checkpoint()
            task = next(source)
            pending.append(None if task is None else (task.grid, workers.submit(task)))
        submitted = pending.popleft()
        found = None if submitted is None else _awaited(workers, *submitted)
        advance((done + 1) / count)
        yield found


def _awaited(workers: Workers, patch: Grid, future: Future[Any]) -> PlacedTrials | None:
    while not wait([future], POLL_SECONDS).done:
        checkpoint()
        workers.check()
    if future.cancelled():
        raise InputError("The SCHEDULER dropped the work. Restart it, and run again.")
    arrays = future.result()
    return None if arrays is None else PlacedTrials(patch, Trials(*arrays))
