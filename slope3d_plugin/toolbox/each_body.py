"""Working through a run's bodies, so that one that fails does not stop the others."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, TypeVar

from ..engine.errors import InputError, NoSolutionError
from ..engine.progress import steps
from ..layers.reading.cases import Case
from .job import Job

Outcome = TypeVar("Outcome")


def for_each(job: Job, cases: Sequence[Case], work: Callable[[Case], Outcome]) -> dict[Case, Outcome]:
    """Do the work on each body. One that fails says why and the others go on; if all fail, so does the run."""
    done = {}
    for case in steps(cases):
        if case.body is not None:
            try:
                done[case] = work(case)
            except (InputError, NoSolutionError) as error:
                case.problem = job.explain(error)
    if not done:
        raise InputError(cases[0].problem)
    for case in cases:
        if case.problem:
            job.warn(f"Body {case.name} was not analysed. {case.problem}")
    return done
