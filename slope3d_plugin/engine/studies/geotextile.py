"""The fewest layers of geotextile that bring a slope to a target FS, in 2D and in 3D."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Callable

import numpy as np

from ..errors import InputError, NoSolutionError
from ..geometry.arrays import Array
from ..geometry.terrain import Terrain
from ..limits import GEOTEXTILE_LAYERS, check_count
from ..methods import screening_method
from ..methods.result import Options, Result
from ..progress import stage
from ..search.section.circle import Circle
from ..search.section.critical_circle import CircleSearch, critical_circle
from ..search.section.reinforcement import crossings, holding_forces
from ..search.section.transect import Transect
from ..site.soil_at import SoilAt
from ..site.strength.bedding import Normal
from .end_effects import Face, FiniteBody, finite_body

_CLEARANCE = 0.005  # how far above and below a layer its soil is sampled (m)
_BODY_COLUMNS = 40_000
_LENGTH_MARGINS = (0, 0.1, 0.25, 0.5)  # shares added to the layers' lengths, in turn, until they are enough


def allowable_strength(ultimate: float, installation: float, creep: float, chemical: float, biological: float) -> float:
    """T_allow (kN/m): the ultimate strength over the four reduction factors."""
    return ultimate / (installation * creep * chemical * biological)


@dataclass(frozen=True)
class Geotextile:
    """`strength` is allowable (kN/m). `grip` is the interaction coefficient over the factor against pull-out."""

    strength: float
    spacing: float
    grip: float
    max_length: float | None = None


@dataclass(frozen=True, eq=False)
class Layers:
    """Layers on a transect. Each is wrapped at the `face` and ends at `back` (stations).

    `anchorage` is, for each layer, the pull-out resistance summed from the start of the transect (kN/m).
    """

    transect: Transect
    strength: float
    levels: Array
    face: Array
    back: Array
    anchorage: Array

    @classmethod
    def fitting(cls, circle: Circle, fabric: Geotextile, first_level: float | None) -> Layers:
        """Every layer that fits in the slope of a circle, from its toe to its crest, each as long as it can be."""
        transect = circle.transect
        crest = int(np.argmax(transect.ground[: transect.index(np.asarray(circle.exit)) + 1]))
        top, toe = float(transect.ground[crest]), Face.around(circle).foot
        ahead = transect.station > transect.station[crest]
        first = toe if first_level is None else first_level
        if not transect.ground[ahead].min(initial=toe) - 1e-6 <= first < top:
            raise InputError(
                f"FIRST_LEVEL is {first:g}. Give a level between the toe, {toe:.2f} m, and the crest, {top:.2f} m."
            )
        head = float(transect.ground_at(np.asarray(circle.entry)))
        check_count("SPACING", (head - first) / fabric.spacing, GEOTEXTILE_LAYERS, "layers")
        levels = np.arange(first, max(top - 0.5 * fabric.spacing, first + 1e-9), fabric.spacing)[:GEOTEXTILE_LAYERS]
        open_air = transect.ground <= levels[:, None] + 1e-6 * (top - toe)
        face = np.where(open_air & ahead, transect.station, transect.length).min(axis=1)
        back = np.where(open_air & ~ahead, transect.station, 0.0).max(axis=1)
        if fabric.max_length is not None:
            back = np.maximum(back, face - fabric.max_length)
        soil, z = transect.soil, levels[:, None]
        shear = np.zeros(open_air.shape)
        # Each face of the sheet grips its own soil.
        for stratum in (soil.stratum_at(z + _CLEARANCE), soil.stratum_at(z - _CLEARANCE)):
            gripped = SoilAt(soil, z, stratum, normal=Normal(0.0, 0.0))
            shear += fabric.grip * gripped.strength().at(gripped.vertical_stress) * ~open_air
        return cls(transect, fabric.strength, levels, face, back, np.cumsum(shear, axis=1) * transect.step)

    def lowest(self, count: int) -> Layers:
        return replace(self, **{name: getattr(self, name)[:count] for name in ("levels", "face", "back", "anchorage")})  # type: ignore[arg-type]

    def _anchorage_at(self, station: Array) -> Array:
        return self.anchorage[np.arange(self.levels.size), self.transect.index(np.maximum(station, 0.0))]

    def tension(self, crossing: Array) -> Array:
        """The lesser of each layer's strength and of what its length behind the crossing can anchor."""
        held = np.clip(self._anchorage_at(crossing) - self._anchorage_at(self.back), 0.0, self.strength)
        return np.where(crossing <= self.face, held, 0.0)

    def anchored_behind(self, crossing: Array, margin: float) -> Layers:
        """Cut the layers back to their full anchorage, at least a metre, behind `crossing`, plus a margin."""
        needed = self._anchorage_at(crossing) - self.strength
        index = [max(int(np.searchsorted(row, value)) - 1, 0) for row, value in zip(self.anchorage, needed)]
        back = np.minimum(self.transect.station[index], crossing - 1.0)
        length = np.ceil((self.face - back) * (1 + margin) * 10) / 10
        return replace(self, back=np.maximum(self.face - length, self.back))


@dataclass(frozen=True, eq=False)
class Design:
    """`count` is None if no number of layers that fits is enough; the rest is then for all that fit."""

    count: int | None
    layers: Layers
    circle: Circle
    result: Result
    unreinforced: Result
    one_fewer: Result | None
    warnings: tuple[str, ...]


def _reaches(result: Result, target: float) -> bool:
    return not result.driven if result.fs is None else result.fs >= target


def _fewest(result_of: Callable[[int], Result], most: int, target: float) -> int | None:
    """Bisect for a count that reaches the target while one fewer does not."""
    if _reaches(result_of(0), target):
        return 0
    if not _reaches(result_of(most), target):
        return None
    low, high = 0, most
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if _reaches(result_of(middle), target) else (middle, high)
    return high


def design_geotextile(
    terrain: Terrain,
    plain: CircleSearch,
    fabric: Geotextile,
    target: float,
    options: Options,
    ends: tuple[float, float],
    least_depth: float,
    first_level: float | None = None,
) -> tuple[Design, Design]:
    """The 2D and the 3D design for the slope of an unreinforced critical circle. `ends` is lc and ls (m).

    Each count is checked on the circle that is critical with those layers. In 3D it is also checked on those that are
    critical with none, half as many and one more, and on smaller ones, which gain less from their ends.
    """
    designer = _Designer(terrain, plain, Layers.fitting(plain.circle, fabric, first_level), options, ends, least_depth)
    with stage(0.0, 0.5):
        flat = designer.design(designer.in_2d, target)
    with stage(0.5, 1.0):
        return flat, designer.design(designer.in_3d, target)


@dataclass(eq=False)
class _Designer:
    """Both designs ask for the same searches and bodies again and again, so each is kept."""

    terrain: Terrain
    plain: CircleSearch
    fitting: Layers
    options: Options
    ends: tuple[float, float]
    least_depth: float

    def __post_init__(self) -> None:
        self.transect, self.method = self.plain.circle.transect, self.plain.result.method
        self.with_lowest = cache(lambda count: self._search(self.fitting.lowest(count)))
        self.passing_over = cache(self._passing_over)
        self.body = cache(lambda circle: finite_body(self.terrain, circle, *self.ends, columns=_BODY_COLUMNS))

    def _search(self, layers: Layers) -> CircleSearch:
        if not layers.levels.size:
            return self.plain
        return critical_circle(self.transect, self.method, self.options, self.least_depth, layers)

    def _passing_over(self, level: float, count: int) -> list[Circle]:
        """The critical circle that stays above a level, if there is one."""
        layers, method = self.fitting.lowest(count) if count else None, screening_method(self.method)
        with suppress(NoSolutionError):
            return [critical_circle(self.transect.above(level), method, self.options, self.least_depth, layers).circle]
        return []

    def in_2d(self, layers: Layers, own: CircleSearch) -> tuple[Circle, Result]:
        return own.circle, own.circle.analysis(self.method, self.options, layers).run()

    def in_3d(self, layers: Layers, own: CircleSearch) -> tuple[Circle, Result]:
        count, levels = layers.levels.size, self.fitting.levels
        others = (0, count // 2, min(count + 1, levels.size))
        critical = dict.fromkeys([own.circle, *(self.with_lowest(each).circle for each in others)])
        smaller = _favoured_by_ends(own, 2 * sum(self.ends))
        for level in np.unique(levels[[0, count // 2, max(count - 1, 0)]]):
            smaller += self.passing_over(float(level), count)
        found = [
            (circle, reinforced_body(self.body(circle), circle, self.method, self.options, layers))
            for circle in (*critical, *smaller)
        ]
        found = [(circle, result) for circle, result in found if circle in critical or result.fs is not None]
        return min(found, key=lambda each: each[1].fs or (0.0 if each[1].driven else np.inf))

    def design(self, judge: Callable[[Layers, CircleSearch], tuple[Circle, Result]], target: float) -> Design:
        """The fewest layers that reach the target, and then the shortest."""
        result_of = cache(lambda count: judge(self.fitting.lowest(count), self.with_lowest(count))[1].summary())
        count = _fewest(result_of, self.fitting.levels.size, target)
        full = self.fitting.lowest(self.fitting.levels.size if count is None else count)
        margins = _LENGTH_MARGINS if count else ()
        shortened = [full.anchored_behind(_rearmost(self.plain, full, target), margin) for margin in margins]
        # Full-length layers are the last resort, and are known to be enough.
        for layers in (*shortened, full):
            final = self.with_lowest(full.levels.size) if layers is full else self._search(layers)
            circle, result = judge(layers, final)
            if _reaches(result, target):
                break
        warnings = (*final.limits, *_lack_of_room(layers)) if count else ()
        return Design(count, layers, circle, result, result_of(0), result_of(count - 1) if count else None, warnings)


def _favoured_by_ends(search: CircleSearch, width: float) -> list[Circle]:
    """Trials that may be lowest in 3D, where FS grows with length over width, faster with cohesion than friction."""
    slenderness = (search.trials[:, 1] - search.trials[:, 0]) / max(width, 1e-9)
    best = {int(np.argmin(search.screened * (1 + growth * slenderness))) for growth in (0.1, 0.35)}
    return [Circle.of(search.circle.transect, search.trials[each]) for each in sorted(best)]


def _lack_of_room(layers: Layers) -> tuple[str, ...]:
    if layers.back.min() > 0.5 * (layers.transect.ground_at(layers.back.min()) - layers.levels[0]):
        return ()
    return (
        "The layers reach nearly to the start of the section, so slips that pass behind them were not all tried, and "
        "FS may be lower. Lengthen the line, or set MAX_LENGTH.",
    )


def _rearmost(plain: CircleSearch, layers: Layers, target: float) -> Array:
    """For each layer, the furthest back that it is crossed by a circle that needs holding."""
    transect = plain.circle.transect
    weak = plain.trials[plain.screened <= max(target, plain.screened.min())]
    centre, level, radius, _ = (each[:, None] for each in transect.arcs(weak))
    _, crossing = crossings(centre, level, radius**2, layers.levels)
    return np.minimum(np.where(crossing >= weak[:, :1], crossing, np.inf).min(axis=0), layers.face)


def reinforced_body(body: FiniteBody, circle: Circle, method: str, options: Options, layers: Layers) -> Result:
    """The 3D FS with each layer's force over the width on which the slip surface crosses it."""
    shape, direction = body.shape, circle.transect.direction
    analysis = body.slide.analysis(method, replace(options, azimuth=circle.azimuth))
    if not layers.levels.size:
        return analysis.run()
    strips = 400
    width = 2 * (shape.half_length + shape.end_length) / strips
    across = (np.arange(strips)[:, None] + 0.5 - strips / 2) * width
    _, crossing = crossings(circle.station, circle.z, shape.radius_squared(across), layers.levels)
    # A circle that leaves the face just above a layer takes nothing from it.
    tension = layers.tension(crossing) * width * circle.crossed(layers.levels)[0]
    strip, layer = np.nonzero((tension > 0) & np.isfinite(crossing))
    x, y = circle.transect.place(crossing[strip, layer])
    x, y = x + across[strip, 0] * direction[1], y - across[strip, 0] * direction[0]
    inside = body.slide.body.encloses(x, y)
    points = np.array([x, y, layers.levels[layer]])[:, inside]
    return replace(
        analysis, reinforcement=holding_forces(analysis, direction, points, tension[strip, layer][inside])
    ).run()
