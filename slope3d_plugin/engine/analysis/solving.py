"""One method on fixed geometry, with the forces that hold the body from outside: its sides and supports."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..body.columns import Columns
from ..body.even_support import even_support
from ..body.forces import Forces
from ..body.sampled_body import SampledBody
from ..body.side_forces import Sides
from ..body.supported import Crossed, Holding, holding_of
from ..methods import method_named
from ..methods.direction import driving_azimuth
from ..methods.on_curves import result_on_curves
from ..methods.result import Options, Result
from ..methods.running import solve
from ..methods.stresses import beyond_points
from .drawdown_stages import in_stages
from .mobilising import mobilised
from .support_summary import support_warnings

_PATCHES, _STRETCHES = 300, 30  # a base is so many times the part that carries one support: in 3D, and on a section
LIMIT_WARNING = (
    "This FS includes side resistance. Do not hold it against a limit that was written for 2D analyses: the same "
    "level of safety needs a higher 3D FS."
)
_NO_SIDES = "The body has no near-vertical sides along the slide, so side resistance adds nothing."
_NO_FRICTION = (
    "The sides have no friction, so they add nothing. To count an undrained strength there, set SIDE_COHESION."
)
_OUTWEIGHED = "The side forces outweigh the driving force, so SIDE_MODE external has no FS. Use mobilised."
_HELD_BACK = (
    "The active supports outweigh all that drives the body, so it has no FS. As passive ones they would give it one."
)


@dataclass(frozen=True, eq=False)
class Analysis:
    """Ready to be run again with other strengths, water or seismic forces. A study may add a `support_force` (kN)."""

    method: str
    options: Options
    sampled: SampledBody
    sides: Sides | None = None
    holding: Holding | None = None
    support_force: float = 0.0

    def supported(self, crossed: Sequence[Crossed], azimuth: float, *, per_metre: bool = False) -> Analysis:
        """With the supports that its body crosses, as it moves that way."""
        bases, is_curved = self.sampled.bases, any(each.is_curved for each in self.sampled.soil.site.materials)
        # On one narrow base, a force would run far up a curved envelope.
        sharing = max(len(bases) // (_PATCHES if bases.section is None else _STRETCHES), 1) if is_curved else 1
        independent = method_named(self.method).independent
        friction = np.broadcast_to(self.sampled.sheared.friction, bases.z.shape)
        holding = holding_of(crossed, bases, friction, azimuth, independent=independent, sharing=sharing)
        return replace(self, holding=replace(holding, is_per_metre=per_metre))

    def run(self, columns: Columns | None = None) -> Result:
        """Solve. `columns` saves building them again, if the caller has those of these prisms."""
        if self.sampled.soil.lowered is None:
            result = self._on_any_strength(self.sampled.columns() if columns is None else columns)
        else:
            result = in_stages(self.sampled, lambda staged: self._on_any_strength(staged.columns()))
        if self.holding is None:
            return result
        warnings = support_warnings(self.sampled.soil.site, self.holding)
        return replace(result, holding=self.holding, warnings=(*result.warnings, *warnings))

    def _on_any_strength(self, built: Columns) -> Result:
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
        """On straight envelopes, with the sides and the supports."""
        options, model, sides = self.options, self.options.sides, Forces.none()
        active, passive = self._support_forces(built)
        if self.holding is not None:
            built = replace(built, supported=self.holding.column[self.holding.each > 0].ravel())
        if self.sides is not None and model is not None:
            options = replace(options, azimuth=self.sides.azimuth)
            sides = self.sides.forces(model, built.bases)
        is_mobilised = model is not None and model.mobilised
        in_full, divided = (active, passive + sides) if is_mobilised else (active + sides, passive)
        result = _solved(built, in_full, divided, self.method, options)
        if in_full and not result.driven:
            result = replace(result, reason=_HELD_BACK if active else _OUTWEIGHED)
        if self.sides is None:
            return result
        return replace(
            result,
            details={**result.details, "side_force": sides.size()},
            warnings=(*result.warnings, LIMIT_WARNING if sides.size() else _NO_FRICTION if sides else _NO_SIDES),
        )

    def _support_forces(self, built: Columns) -> list[Forces]:
        """The active ones, and the passive ones."""
        holding, options = self.holding, self.options
        found = [
            Forces.none() if holding is None else holding.forces(built.bases, passive=each) for each in (False, True)
        ]
        if self.support_force:
            azimuth = driving_azimuth(built) if options.azimuth is None else options.azimuth
            found[options.support_is_passive] += even_support(
                built.bases, azimuth, options.support_plunge, self.support_force
            )
        return found

    def thinned(self, count: int) -> Analysis:
        """The same on about `count` columns. Slices are few already, and are left as they are."""
        if self.sampled.bases.section is not None or len(self.sampled.bases) < 2 * count:
            return self
        sampled = self.sampled.thinned(count)
        sides = self.sides and replace(self.sides, column=sampled.bases.nearest(*self.sides.middle.T))
        return replace(
            self, sampled=sampled, sides=sides, holding=self.holding and self.holding.moved_to(sampled.bases)
        )


def _solved(columns: Columns, in_full: Forces, divided: Forces, method: str, options: Options) -> Result:
    """With some forces as they are, and others divided by FS."""

    def with_share(share: float) -> Result:
        added = in_full + divided.scaled(share)
        return solve(replace(columns, loads=columns.loads + added) if added else columns, method, options)

    return replace(mobilised(with_share, divided.size()), mobilised=divided) if divided.size() > 0 else with_share(0.0)
