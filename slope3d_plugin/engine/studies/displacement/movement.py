"""One body in one earthquake: its yield coefficient, and how far it moves."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...analysis.solving import Analysis
from ...geometry.arrays import Array
from ...methods.result import Result
from ..backanalysis import back_analyse, run_with
from .record import Record
from .regressions import Estimate, Regression, Shaking, usable

_TRIED = (0.0, 0.1, 0.3, 0.6, 1.0, 2.0, 3.0)  # values of KH
_BARELY_STABLE = 0.02  # of ky


@dataclass(frozen=True, eq=False)
class Earthquake:
    """A `record` or a `regression`. With a record, `shaking` holds its measures."""

    shaking: Shaking
    record: Record | None = None
    regression: Regression | None = None


@dataclass(frozen=True, eq=False)
class Movement:
    """`static` is the result without KH. Without a `ky`, the `reason` says why."""

    earthquake: Earthquake
    static: Result
    ky: float | None
    reason: str = ""

    @cached_property
    def histories(self) -> list[Array]:
        """Of the record as given, and turned round."""
        record = self.earthquake.record
        return [] if record is None or self.ky is None else [record.sliding(self.ky, each) for each in (1, -1)]

    @cached_property
    def estimates(self) -> dict[Regression, Estimate]:
        shaking = self.earthquake.shaking
        return {each: each.estimate(np.asarray(self.ky), shaking) for each in usable(shaking) if self.ky is not None}

    @property
    def estimate(self) -> Estimate | None:
        return None if self.earthquake.regression is None else self.estimates.get(self.earthquake.regression)

    @property
    def displacement(self) -> float | None:
        """In cm."""
        if self.estimate is not None:
            return float(self.estimate.median)
        return max((float(each[-1]) for each in self.histories), default=None)

    def warnings(self) -> Iterator[str]:
        regression, estimate = self.earthquake.regression, self.estimate
        if self.ky is None:
            yield self.reason
        elif self.ky < _BARELY_STABLE:
            yield f"ky is only {self.ky:.2g}, so the displacement depends wildly on the strength. Take it as a failure."
        if (
            regression is not None
            and estimate is not None
            and regression.is_stretched(np.asarray(self.ky), estimate.median)
        ):
            yield regression.stretch_warning()


def movement_of(analysis: Analysis, earthquake: Earthquake) -> Movement:
    """ky is the KH at which FS is 1."""
    static = run_with(analysis, "kh", 0.0)
    if static.fs is not None and static.fs <= 1:
        reason = f"FS is {static.fs:.3f} without shaking, so the body has no yield coefficient and no displacement."
        return Movement(earthquake, static, None, reason)
    found = back_analyse(analysis, "kh", 1.0, values=_TRIED)
    reason = found.reason.replace("TARGET_FS", "FS =")
    return Movement(earthquake, static, found.value, f"There is no yield coefficient. {reason}")
