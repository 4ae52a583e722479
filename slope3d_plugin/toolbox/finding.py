"""What an algorithm found for one body, and how to write it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Callable

from ..engine.analysis.slide import Slide
from ..engine.geometry.fields import Raster
from ..engine.methods.result import Result
from ..engine.studies.summaries import fs_or_infinity
from ..layers.writing.output_table import Table
from ..report.page import Report

_TIE_DIGITS = 5  # bodies whose FS agree this far are equally weak


@dataclass(eq=False)
class Finding:
    """`result` gives FS, and `whole` the local FS, if that comes from another.

    `values` are this body's outputs by key, which also become fields of its polygon. `describe` writes the headline
    and the algorithm's own sections, and `tables` make the body's rows by output; they are called only if wanted.
    `rank` orders the bodies if FS should not; the lowest governs. `shown` is the slide to report, if a study changed
    its site.
    """

    result: Result
    values: dict[str, float | None] = field(default_factory=dict)
    describe: Callable[[Report], None] | None = None
    tables: dict[str, Callable[[], Table]] = field(default_factory=dict)
    rasters: dict[str, Raster] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    methods: Sequence[str] = ()
    whole: Result | None = None
    rank: tuple[float, ...] = ()
    own_figures: bool = False
    shown: Slide | None = None

    @property
    def mapped(self) -> Result:
        """The result whose local FS is drawn."""
        return self.whole or self.result

    @property
    def subject(self) -> str:
        """What `result` is of."""
        section = None if self.result.columns is None else self.result.columns.bases.section
        return "the slip surface" if section is None or section.any() else "the weakest section's slip surface"

    @property
    def governing_order(self) -> tuple[float, ...]:
        return (self.result.fs is None, *self.rank, fs_or_infinity(self.result))

    @property
    def weakest_order(self) -> tuple[float, ...]:
        return (round(fs_or_infinity(self.result), _TIE_DIGITS), *self.governing_order)
