"""A rapid drawdown in Duncan, Wright and Wong's three stages, by any method."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ..body.sampled_body import SampledBody
from ..methods.result import STAGES, Result
from ..methods.stresses import normal_stress
from ..site.drawdown import Consolidation, after_drawdown, before_drawdown


def in_stages(sampled: SampledBody, solve: Callable[[SampledBody], Result]) -> Result:
    """The lower of the last two stages, with the FS of each among its details.

    A body that is not stable before the drawdown has that FS, if it is lower still.
    """
    first = solve(sampled.with_soil(before_drawdown))
    if first.fs is None:
        return _unsolved(first, 0)
    after, consolidation = (
        sampled.with_soil(after_drawdown),
        Consolidation.of(normal_stress(first), np.asarray(first.fs)),
    )
    second = solve(replace(after, consolidation=consolidation))
    if second.fs is None:
        return _unsolved(second, 1)
    third = solve(replace(after, consolidation=consolidation.checked_against(normal_stress(second))))
    if third.fs is None:
        return _unsolved(third, 2)
    stages = dict(zip(STAGES, (first.fs, second.fs, third.fs)))
    result = first if first.fs < min(1, second.fs, third.fs) else second if second.fs < third.fs else third
    unstable = (
        f"FS is {first.fs:.3f} before the drawdown, so the slope cannot have consolidated under that water. The "
        "undrained strengths are those of soil that is just failing.",
    )
    return replace(result, details=result.details | stages, warnings=(*result.warnings, *unstable * (first.fs < 1)))


def _unsolved(result: Result, stage: int) -> Result:
    return replace(result, reason=f"{list(STAGES.values())[stage]}: {result.reason}")
