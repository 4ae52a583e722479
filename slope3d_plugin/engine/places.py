"""Places, shares and lists of names in messages.

The engine writes its own coordinates in angle brackets, and the plugin turns them into the map's.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Callable

import numpy as np

_MOST_NAMED = 30
_PLACE = re.compile(r"⟨(-?[0-9.]+), (-?[0-9.]+)⟩")


def middle_of(x: np.ndarray, y: np.ndarray, where: np.ndarray) -> tuple[float, float]:
    """The one of the chosen points that lies nearest to their centre."""
    chosen = np.broadcast_to(where, np.shape(x))
    x, y = np.asarray(x)[chosen], np.asarray(y)[chosen]
    middle = np.argmin(np.hypot(x - x.mean(), y - y.mean()))
    return float(x[middle]), float(y[middle])


def near(x: np.ndarray, y: np.ndarray, where: np.ndarray) -> str:
    return "near ⟨{:.2f}, {:.2f}⟩".format(*middle_of(x, y, where))


def with_places(text: str, place: Callable[[float, float], str]) -> str:
    """A message with each of its places as `place` writes it."""
    return _PLACE.sub(lambda found: place(float(found[1]), float(found[2])), text)


def percent(share: float) -> str:
    """Never 0 % for something, nor 100 % for less than all."""
    return "under 1%" if 0 < share < 0.01 else f"{share if share > 1 - 1e-9 else min(share, 0.99):.0%}"


def by_name(noun: str, named: Sequence[tuple[str, Sequence[str]]], count: int) -> list[str]:
    """The warnings of `count` bodies or sections, each under its name. What holds for all is said once."""
    first = named[0][1] if len(named) == count else ()
    shared = [text for text in first if all(text in own for _, own in named)]
    return [*shared, *(f"{noun} {name}: {text}" for name, own in named for text in own if text not in shared)]


def listed(names: Sequence[str], most: int) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def quoted(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    return listed([f"'{name}'" for name in names], most)
