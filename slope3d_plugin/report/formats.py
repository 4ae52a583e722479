"""Numbers as a report prints them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..engine.methods.result import Result

_DETAILS = {
    "fs_before": "FS {} before the drawdown",
    "fs_undrained": "{} after it, undrained",
    "fs_drained": "{} with drained strength where that is lower",
    "lambda": "λ = {}",
    "mu": "μ = {}",
    "nu": "ν = {}",
    "overall_angle": "βg = {}°",
    "axis_elevation": "axis at {} m",
    "resisting": "resisting {} {force}",
    "driving": "driving {} {force}",
    "side_force": "sides {} {force}",
    "in_tension": "columns in tension: {}",
    "small_m_alpha": "with m_α below 0.2: {}",
}


def factor(value: float | None) -> str:
    """An FS or a ratio, or a dash where there is none."""
    return "–" if value is None or not math.isfinite(value) else f"{value:.3f}"


def factor_against(value: float | None, target: float) -> str:
    """An FS that falls short never reads as its target."""
    if value is not None and value < target <= round(value, 3):
        return factor(math.floor(1000 * value) / 1000)
    return factor(value)


def level(value: float | None) -> str | None:
    """A coordinate or an elevation, which needs its centimetres however large it is."""
    return None if value is None else f"{value:.2f}"


def with_unit(value: str, unit: str) -> str:
    return f"{value}°" if unit == "degrees" else f"{value} {unit}".strip()


def number(value: Any) -> str:
    """Four significant figures, without an exponent."""
    if value is None or isinstance(value, str):
        return "–" if value is None else value
    if not math.isfinite(value):
        return "–"
    return (
        f"{value:,.0f}"
        if abs(value) >= 1000
        else np.format_float_positional(round(value, 6) + 0.0, 4, fractional=False, trim="-")
    )


def solution(result: Result, force_unit: str = "kN") -> str:
    """A method's other unknowns and checks, or why it has no solution."""
    if result.fs is None:
        return result.status
    return "; ".join(
        text.format(number(result.details[name]), force=force_unit)
        for name, text in _DETAILS.items()
        if name in result.details
    )


def cubic_metres(volume: float) -> str:
    return f"{volume:,.0f} m³"


def square_metres(area: float) -> str:
    return f"{area:,.0f} m²"


def bearing(azimuth: float | None) -> str:
    return "none" if azimuth is None else f"{azimuth:.1f}°"


def difference(value: float | None, base: float | None, digits: int) -> str | None:
    """By how many per cent a value exceeds its base, with the sign."""
    return f"{100 * (value / base - 1):+.{digits}f}" if value and base else None
