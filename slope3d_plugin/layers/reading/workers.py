"""THREADS and SCHEDULER as the workers of a search or a map."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...engine.parallel.cluster import cluster
from ...engine.parallel.workers import Workers, threads
from .inputs import Inputs


@contextmanager
def open_workers(inputs: Inputs) -> Iterator[Workers]:
    with threads(inputs["THREADS"]) if inputs["SCHEDULER"] is None else cluster(inputs["SCHEDULER"]) as pool:
        yield pool
