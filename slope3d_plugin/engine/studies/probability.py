"""Probability of failure by Latin-hypercube sampling."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..analysis.solving import Analysis
from ..errors import InputError, NoSolutionError, require, sure
from ..geometry.arrays import Array
from ..limits import SAMPLES, check_count
from ..methods.result import Result
from ..progress import steps
from ..site.materials import PROPERTIES
from .change import Change, changed, own_values
from .quantities import POSITIONS

_SAMPLE_COLUMNS = 2_000
NO_WATER_TO_VARY = "WATER_SD needs a water level to vary. Give WATER_TABLE or WATER_DEPTH."
AGREEMENT = 0.003
_WEAKEST_SHARE = 0.05  # of a body's area: enough to matter


@dataclass(frozen=True)
class Scatter:
    """The standard deviation of a quantity about its value on the site. See Change for the last two fields."""

    quantity: str
    deviation: float
    material: int | None = None
    on_slip: bool = False


@dataclass(frozen=True, eq=False)
class Sampled:
    """FS of each sample: NaN where the method has no solution, infinite where nothing drives the body."""

    nominal: Result
    values: Array  # one column per Scatter
    fs: Array
    clipped: int
    fixed: tuple[str, ...]  # quantities that cannot vary, being lognormal about a mean of 0
    idle: tuple[Scatter, ...]  # those that FS does not depend on
    columns: int
    mismatch: float  # the largest relative difference found between those columns and the full body

    @property
    def failures(self) -> int:
        return int(np.sum(self.fs < 1))

    @property
    def unsolved(self) -> int:
        return int(np.isnan(self.fs).sum())

    @property
    def probability(self) -> float:
        """Samples without a solution count as failures."""
        return (self.failures + self.unsolved) / self.fs.size

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95 % interval, widened to span the unsolved samples' being stable or not."""
        return float(wilson(self.failures, self.fs.size)[0]), float(
            wilson(self.failures + self.unsolved, self.fs.size)[1]
        )

    @property
    def moments(self) -> tuple[float, float] | None:
        """Mean and standard deviation of the finite values of FS."""
        finite = self.fs[np.isfinite(self.fs)]
        return (float(finite.mean()), float(finite.std(ddof=1))) if finite.size > 1 else None

    @property
    def reliability(self) -> float | None:
        """β = (mean − 1) / deviation."""
        moments = self.moments
        return (moments[0] - 1) / moments[1] if moments and moments[1] > 1e-12 else None


def wilson(hits: Array | int, count: int) -> tuple[Array, Array]:
    """The ends of the 95 % interval of a share."""
    z = 1.959964
    middle, half = hits + z * z / 2, z * np.sqrt(hits * (count - hits) / count + z * z / 4)
    return np.maximum((middle - half) / (count + z * z), 0.0), np.minimum((middle + half) / (count + z * z), 1.0)


def latin_scores(scatters: Sequence[Scatter], count: int, seed: int, correlation: float) -> Array:
    """Standard normal scores, one from each of `count` equally likely strata; φ is correlated with its c."""
    generator = np.random.default_rng(seed)
    shares = np.column_stack(
        [(generator.permutation(count) + generator.uniform(1e-9, 1, count)) / count for _ in scatters]
    )
    scores = require("scipy.special").ndtri(shares)
    for leader, follower in correlated_pairs(scatters) if correlation else ():
        mixed = correlation * scores[:, leader] + math.sqrt(1 - correlation**2) * scores[:, follower]
        # Reordering, not mixing, keeps one value in each stratum.
        scores[np.argsort(mixed), follower] = np.sort(scores[:, follower])
    return scores


def correlated_pairs(scatters: Sequence[Scatter]) -> list[tuple[int, int]]:
    """Each c and φ that act on the same soil, leader first. One that spans all materials leads those of each."""
    strengths = [number for number, each in enumerate(scatters) if each.quantity in ("cohesion", "friction")]
    strengths.sort(key=lambda number: (scatters[number].material is not None, scatters[number].quantity))
    pairs = []
    for place, follower in enumerate(strengths):
        own = scatters[follower]
        pairs += [
            (leader, follower)
            for leader in strengths[:place]
            if scatters[leader].quantity != own.quantity and scatters[leader].material in (None, own.material)
        ][:1]
    return pairs


def drawn(scatter: Scatter, lognormal: bool, score: float | Array, mean: Array) -> Array:
    """The value at a standard normal score, before it is clipped. Levels and azimuths are always normal."""
    if not lognormal or scatter.quantity in POSITIONS:
        return mean + scatter.deviation * score
    spread = np.sqrt(np.log1p((scatter.deviation / np.maximum(mean, 1e-12)) ** 2))
    return mean * np.exp(spread * score - spread**2 / 2)


def _clipped(scatter: Scatter, lognormal: bool, score: float, mean: Array) -> Array:
    value = drawn(scatter, lognormal, score, mean)
    return PROPERTIES[scatter.quantity].clipped(value) if scatter.quantity in PROPERTIES else value


def _means(analysis: Analysis, scatter: Scatter) -> Array:
    """The quantity's own values on the body. A water level is measured from its own."""
    if scatter.quantity == "water_level":
        if not analysis.sampled.soil.water_levels:
            raise InputError(NO_WATER_TO_VARY)
        return np.zeros(1)
    return own_values(analysis, scatter.quantity, scatter.material)


def sample(
    analysis: Analysis,
    scatters: Sequence[Scatter],
    count: int,
    seed: int,
    *,
    lognormal: bool = False,
    correlation: float = 0.0,
) -> Sampled:
    """Analyse `count` samples.

    A large body is sampled on fewer columns, scaled to its own FS at the means. Samples from both tails and from
    nearest FS = 1 are then run on all columns, and the whole is redone on more until they agree.
    """
    check_count("SAMPLES", count, SAMPLES, "samples")
    means = [_means(analysis, scatter) for scatter in scatters]
    nominal = analysis.run()
    if nominal.fs is None:
        raise NoSolutionError(f"There is no FS at the mean values. {nominal.reason}")
    draws = Draws(scatters, latin_scores(scatters, count, seed, correlation), lognormal)
    fs, columns, mismatch = _analysed(draws, analysis, nominal)
    values = np.column_stack(
        [_clipped(each, lognormal, score, own.mean()) for each, score, own in zip(scatters, draws.scores.T, means)]
    )
    fixed = tuple(
        each.quantity
        for each, own in zip(scatters, means)
        if lognormal and each.quantity not in POSITIONS and not np.quantile(own, _WEAKEST_SHARE)
    )
    return Sampled(nominal, values, fs, draws.count_clipped(means), fixed, draws.idle(analysis), columns, mismatch)


@dataclass(frozen=True, eq=False)
class Draws:
    """`scores` has one row per sample, and one column per scatter."""

    scatters: Sequence[Scatter]
    scores: Array
    lognormal: bool

    def changes(self, sample: int) -> list[Change]:
        return [
            Change(each.quantity, partial(_clipped, each, self.lognormal, score), each.material, each.on_slip)
            for each, score in zip(self.scatters, self.scores[sample].tolist())
        ]

    def fs(self, analysis: Analysis, sample: int) -> float:
        result = changed(analysis, self.changes(sample)).run()
        return result.fs if result.fs is not None else math.nan if result.driven else math.inf

    def idle(self, analysis: Analysis) -> tuple[Scatter, ...]:
        """The scatters that leave FS the same, two deviations to either side."""
        thin, extremes = analysis.thinned(_SAMPLE_COLUMNS), np.array([[-2.0], [2.0]])
        alone = [replace(self, scatters=[each], scores=extremes) for each in self.scatters]
        return tuple(each.scatters[0] for each in alone if each.fs(thin, 0) == each.fs(thin, 1))

    def every_fs(self, analysis: Analysis) -> Array:
        return np.array([self.fs(analysis, sample) for sample in steps(range(len(self.scores)))])

    def count_clipped(self, means: Sequence[Array]) -> int:
        """How many samples leave a property's range, at its mean or in the body's weakest soil."""
        clipped = np.zeros(len(self.scores), dtype=bool)
        for each, score, own in zip(self.scatters, self.scores.T, means):
            for mean in (np.quantile(own, _WEAKEST_SHARE), own.mean()):
                clipped |= drawn(each, self.lognormal, score, mean) != _clipped(each, self.lognormal, score, mean)
        return int(clipped.sum())


def _analysed(draws: Draws, analysis: Analysis, nominal: Result) -> tuple[Array, int, float]:
    """Each sample's FS, the number of columns that it took, and how far those differ from the full body."""
    aimed = replace(analysis, options=replace(analysis.options, azimuth=nominal.azimuth))
    columns = _SAMPLE_COLUMNS
    while (thin := aimed.thinned(columns)) is not aimed:
        columns *= 4
        if thin_fs := thin.run().fs:
            fs = draws.every_fs(thin) * sure(nominal.fs) / thin_fs
            mismatch = max(_difference(draws.fs(analysis, each), fs[each]) for each in _telling_samples(fs))
            if mismatch <= AGREEMENT:
                return fs, len(thin.sampled.bases), mismatch
    return draws.every_fs(analysis), len(analysis.sampled.bases), 0.0


def _telling_samples(fs: Array) -> set[int]:
    """One from each tail, and the one nearest to FS = 1."""
    order, tail = np.argsort(fs), fs.size // 20
    return {int(order[tail]), int(order[-1 - tail]), int(np.argmin(np.nan_to_num(np.abs(fs - 1), nan=np.inf)))}


def _difference(first: float, second: float) -> float:
    if math.isfinite(first) and math.isfinite(second):
        return abs(first - second) / max(first, 1.0)
    return 0.0 if str(first) == str(float(second)) else math.inf
