"""Bases seen along the slide, on arrays of any shape: what one body and a batch of trials have in common."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..geometry.arrays import Array


class AlongSlide:
    """A subclass gives the fall of each base, and the external forces on its column."""

    @cached_property
    def tan_alpha(self) -> Array:
        """The base's fall along the slide."""
        raise NotImplementedError

    @cached_property
    def down(self) -> Array:
        """Downward external force on each column."""
        raise NotImplementedError

    @cached_property
    def along(self) -> Array | None:
        """Horizontal external force along the slide on each column; None if there is none."""
        raise NotImplementedError

    @cached_property
    def sec_alpha(self) -> Array:
        square = self.tan_alpha * self.tan_alpha
        square += 1
        return np.sqrt(square, out=square)

    @cached_property
    def cos_alpha(self) -> Array:
        return np.reciprocal(self.sec_alpha)

    @cached_property
    def sin_alpha(self) -> Array:
        return self.tan_alpha / self.sec_alpha

    @cached_property
    def driving(self) -> Array:
        """External force on each column, resolved down its base in the plane of the slide."""
        force = self.down * self.tan_alpha
        if self.along is not None:
            force += self.along
        force /= self.sec_alpha
        return force

    @property
    def pressing(self) -> Array:
        """The part of those forces that is normal to the base, over cos δ."""
        return self.down if self.along is None else self.down - self.along * self.tan_alpha
