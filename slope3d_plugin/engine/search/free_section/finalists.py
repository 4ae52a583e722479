"""The runners that are left after the heats on a section, and their lines by the ordinary path."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from ...errors import InputError, NoSolutionError, sure
from ...methods.result import Options, Result
from ...progress import checkpoint
from ..free_form.guides import Guide, guides_in
from ..free_form.racing import Heat, History, Runner
from ..free_form.verdict import with_fallbacks
from ..section.critical_circle import CircleSearch
from ..section.line_limits import reaches_end
from ..section.transect import Transect
from .chains import joints
from .heats import raced, rerun, seeded
from .polyline import Polyline
from .screening import ChainScreen
from .seeds import chain_on

_REFUTED = 1.5


class SolvedLine(NamedTuple):
    line: Polyline
    result: Result


class Finalists(NamedTuple):
    """The `runners` are in order of their screened FS, and each one's `way` numbers its screen."""

    screens: Sequence[ChainScreen]
    runners: list[Runner]

    def line(self, runner: Runner) -> Polyline | None:
        screen = self.screens[runner.way]
        floor = screen.floors.z[screen.guides.index(runner.guide)]
        with suppress(NoSolutionError):
            return Polyline.of(screen.transect, joints(screen.transect, runner.genes[None])[0], floor)
        return None

    def credible(self, options: Options) -> list[Runner]:
        """Without the leaders that Janbu's method puts so much higher that the screen's root was plainly false."""

        def is_refuted(runner: Runner) -> bool:
            with suppress(InputError):
                if (line := self.line(runner)) is not None:
                    return (line.analysis("janbu", options).run().fs or 0.0) > _REFUTED * runner.cost
            return False

        return list(dropwhile(is_refuted, self.runners))

    def after(self, heat: Heat, history: History) -> Finalists:
        return self._replace(runners=rerun(self.screens, self.runners, heat, history))

    def solved(self, count: int, method: str, options: Options) -> list[SolvedLine]:
        """Of the first `count`, those that have an exact solution."""

        def analysed(runner: Runner) -> SolvedLine | None:
            checkpoint()
            with suppress(InputError):  # it enters what is impenetrable
                if (line := self.line(runner)) is not None:
                    result = line.analysis(method, replace(options, exact_only=True)).run()
                    return None if result.fs is None else SolvedLine(line, result)
            return None

        return [each for runner in self.runners[:count] for each in with_fallbacks(runner, analysed)]


def finalists_on(
    transect: Transect,
    method: str,
    least_depth: float,
    circle: CircleSearch | None,
    heats: Sequence[Heat],
    history: History,
) -> Finalists:
    """On a long section, the stretch around a small circle is searched from closer."""
    ways = [transect, transect.reversed()] if transect.may_slide_back else [transect]
    if circle is not None:
        own = circle.circle.transect
        ways = [own, *(way for way in ways if not np.allclose([way.start, way.end], [own.start, own.end], 0, own.step))]
    guides = guides_in(transect.soil)
    screens = [ChainScreen(way, method, guides, least_depth) for way in ways]
    field = list(seeded(screens, history))
    if circle is not None:
        field.append(Runner(chain_on(circle.circle)[0], Guide(), sure(circle.result.fs)))
    every = Finalists(screens, raced(screens, field, heats, history))

    def is_whole(line: Polyline | None) -> bool:
        """One that a stretch cuts short is found whole on the section itself."""
        return line is not None and (line.transect.length > transect.length - transect.step or not reaches_end(line))

    return Finalists(screens, [each for each in every.runners if is_whole(every.line(each))])
