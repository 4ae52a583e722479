"""Partial factors, and those of Eurocode 7's design approaches (EN 1997-1:2004, recommended values)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .strength.mixed import Strength
from .strength.model import Envelope


@dataclass(frozen=True)
class Factors:
    """`permanent` and `variable` multiply actions, and the others divide resistances.

    With `on_effects`, the factor on permanent actions multiplies their effect on the slip surface. That is the same as
    dividing every resistance, and the variable loads, by it.
    """

    permanent: float = 1.0
    variable: float = 1.0
    cohesion: float = 1.0
    friction: float = 1.0
    su: float = 1.0
    resistance: float = 1.0
    support: float = 1.0
    on_effects: bool = False

    @property
    def on_weights(self) -> float:
        return 1.0 if self.on_effects else self.permanent

    @property
    def on_variable_loads(self) -> float:
        return self.variable * self.on_weights / self.permanent

    @property
    def on_every_resistance(self) -> float:
        return self.resistance * self.permanent / self.on_weights

    @property
    def on_friction(self) -> float:
        return self.friction * self.on_every_resistance

    @property
    def on_supports(self) -> float:
        return self.support * self.on_every_resistance

    @property
    def on_bond(self) -> float:
        """A bond is the soil's strength too."""
        return self.support * self.on_friction

    def line(self, line: Envelope) -> Envelope:
        """A cohesion without any friction is an undrained strength."""
        if self == UNFACTORED:
            return line
        on_cohesion = np.where(line.tan_friction > 0, self.cohesion, self.su) * self.on_every_resistance
        return Envelope(line.cohesion / on_cohesion, line.tan_friction / self.on_friction)

    def strength(self, own: Strength) -> Strength:
        """A curved envelope has its whole shear strength divided, as friction is."""
        if self == UNFACTORED:
            return own
        return Strength(self.line(own.line), own.shares_of_curves(np.asarray(1 / self.on_friction)))


UNFACTORED = Factors()
_ON_MATERIALS = Factors(variable=1.3, cohesion=1.25, friction=1.25, su=1.4)
STANDARDS = {
    "none": ("No standard", UNFACTORED),
    "ec7_da1_c1": ("Eurocode 7, DA1 combination 1", Factors(1.35, 1.5)),
    "ec7_da1_c2": ("Eurocode 7, DA1 combination 2", _ON_MATERIALS),
    # Note 2 to clause 2.4.7.3.4.3 has the effect of the actions factored, for slopes.
    "ec7_da2": ("Eurocode 7, DA2", Factors(1.35, 1.5, resistance=1.1, on_effects=True)),
    "ec7_da3": ("Eurocode 7, DA3", _ON_MATERIALS),
}
