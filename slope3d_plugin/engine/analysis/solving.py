"""One method on fixed geometry, with the forces that hold the body from outside: its sides and reinforcement."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Callable

from ..body.columns import Columns
from ..body.forces import Forces
from ..body.sampled_body import SampledBody
from ..body.side_forces import Sides
from ..methods import method_named, solve
from ..methods.on_curves import result_on_curves
from ..methods.result import Options, Result
from ..methods.stresses import beyond_points

LIMIT_WARNING = (
    "This FS includes side resistance. Do not hold it against a limit that was written for 2D analyses: the same "
    "level of safety needs a higher 3D FS."
)
_NO_SIDES = "The body has no near-vertical sides along the slide, so side resistance adds nothing."
_NO_FRICTION = (
    "The sides have no friction, so they add nothing. To count an undrained strength there, set SIDE_COHESION."
)
_OUTWEIGHED = "The side forces outweigh the driving force, so SIDE_MODE external has no FS. Use mobilised."


@dataclass(frozen=True, eq=False)
class Analysis:
    """Ready to be run again with other strengths, water or seismic forces. `reinforcement` is divided by FS."""

    method: str
    options: Options
    sampled: SampledBody
    sides: Sides | None = None
    reinforcement: Forces | None = None

    def run(self, columns: Columns | None = None) -> Result:
        """Solve. `columns` saves building them again, if the caller has those of these prisms."""
        built = self.sampled.columns() if columns is None else columns
        if not built.strength.curves:
            return self._held(built)
        site = self.sampled.soil.site
        if (method := method_named(self.method)).needs_line:
            models = ", ".join(dict.fromkeys(each.model for each in site.materials if each.is_curved))
            reason = f"The method {method.label} {method.needs_line}, so it cannot take the curved model {models}."
            return Result(self.method, None, self.options.azimuth, f"{reason} Choose another METHOD.")
        result = result_on_curves(built, self._held)
        return (
            result if result.fs is None else replace(result, warnings=(*result.warnings, *beyond_points(site, result)))
        )

    def _held(self, built: Columns) -> Result:
        """On straight envelopes, with the sides and the reinforcement."""
        options, model = self.options, self.options.sides
        external, mobilised, sides = Forces.none(), self.reinforcement or Forces.none(), Forces.none()
        if self.sides is not None and model is not None:
            options = replace(options, azimuth=self.sides.azimuth)
            sides = self.sides.forces(model, built.bases)
            external, mobilised = (external, mobilised + sides) if model.mobilised else (sides, mobilised)

        def with_share(share: float) -> Result:
            added = external + mobilised.scaled(share)
            return solve(replace(built, loads=built.loads + added) if added else built, self.method, options)

        result = _mobilise(with_share, mobilised.size()) if mobilised.size() > 0 else with_share(0.0)
        result = replace(result, mobilised=mobilised) if mobilised else result
        if self.sides is None:
            return result
        return replace(
            result,
            reason=_OUTWEIGHED if external and not result.driven else result.reason,
            details={**result.details, "side_force": sides.size()},
            warnings=(*result.warnings, LIMIT_WARNING if sides.size() else _NO_FRICTION if sides else _NO_SIDES),
        )

    def thinned(self, count: int) -> Analysis:
        """The same on about `count` columns. Slices are few already, and are left as they are."""
        if self.sampled.bases.section is not None or len(self.sampled.bases) < 2 * count:
            return self
        sampled = self.sampled.thinned(count)
        sides = self.sides and replace(self.sides, column=sampled.bases.nearest(*self.sides.middle.T))
        return replace(self, sampled=sampled, sides=sides)


def _mobilise(with_share: Callable[[float], Result], total: float) -> Result:
    """Find the share of the holding forces that equals 1/FS. On a plane, 1/FS is linear in that share."""
    result = with_share(0.0)
    if result.fs is None or result.driving is None:
        return result
    if result.fs == 0:
        return _held_alone(with_share, result, abs(float(result.driving.sum())) / total)
    low, high = 0.0, 1 / result.fs
    before, gap_before = 0.0, -high
    share = 1 / (result.fs + total / max(abs(float(result.driving.sum())), 1e-300))
    for _ in range(60):
        result = with_share(share)
        if result.fs is None and result.driven:
            return result
        gap = share - (1 / result.fs if result.fs else 0.0)
        if abs(gap) < 1e-6 * share:
            return result
        low, high = (share, max(high, 2 * share)) if gap < 0 else (low, share)
        following = share - gap * (share - before) / (gap - gap_before) if gap != gap_before else math.nan
        before, gap_before = share, gap
        share = following if low < following < high else 0.5 * (low + high)
    return replace(result, fs=None, reason="The mobilised forces did not converge.")


def _held_alone(with_share: Callable[[float], Result], result: Result, guess: float) -> Result:
    """On a base without strength, 1/FS is the share of the holding forces that just stops the body."""
    low, high = 0.0, 100 * guess
    for _ in range(30):
        trial = with_share(0.5 * (low + high))
        low, high, result = (0.5 * (low + high), high, trial) if trial.driven else (low, 0.5 * (low + high), result)
    return replace(result, fs=1 / high if result.fs == 0 else None)
