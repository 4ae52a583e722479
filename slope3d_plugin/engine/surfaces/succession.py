"""One order of strata that every vertical follows, from the materials that each of them meets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from ..errors import InputError
from ..limits import STRATA


def common_order(verticals: Collection[Sequence[int]], key: str) -> list[int]:
    """Each vertical lists materials from the top down. One comes again only where it must, as around a lens.

    Where the verticals leave a choice, the material with the lower number is first.
    """
    left, order = Counter(tuple(each) for each in verticals if each), []
    while left:
        on_top: Counter[int] = Counter()
        for vertical, count in left.items():
            on_top[vertical[0]] += count
        covered = {material for vertical in left for material in vertical[1:] if material != vertical[0]}
        chosen = min(on_top, key=lambda each: (each in covered, -on_top[each] * (each in covered), each))
        order.append(chosen)
        remaining: Counter[tuple[int, ...]] = Counter()
        for vertical, count in left.items():
            if rest := vertical[vertical[0] == chosen :]:
                remaining[rest] += count
        left = remaining
    if len(order) > STRATA:
        raise InputError(
            f"{key} needs {len(order)} strata to keep its materials in order, and the limit is {STRATA}. Group thin "
            "beds into units."
        )
    return order


def places_in(order: Sequence[int], vertical: Sequence[int]) -> list[int]:
    """The highest stratum that each of a vertical's materials can be."""
    places = [-1]
    for material in vertical:
        places.append(order.index(material, places[-1] + 1))
    return places[1:]
