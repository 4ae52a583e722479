"""Why a cell of a map has no result."""

from __future__ import annotations

from collections.abc import Mapping

from .places import percent

NO_DATA, NO_SOIL, LEVEL, NEAR_EDGE, NO_FIT, UNSTABLE = range(1, 7)
REASONS = {
    NO_DATA: "An input is missing",
    NO_SOIL: "No soil above the floor",
    LEVEL: "Level ground",
    NEAR_EDGE: "Too near the edge of the data",
    NO_FIT: "No body of these volumes fits",
    UNSTABLE: "Fails without shaking",
}
_NOTABLE = 0.05  # of a map's cells


def gap_warnings(counts: Mapping[int, int], cells: int) -> list[str]:
    """`counts` are by reason. Bare rock, and ground that fails, are no gaps in what is known."""
    unknown = {code: count for code, count in counts.items() if count and code not in (NO_SOIL, UNSTABLE)}
    if sum(unknown.values()) <= _NOTABLE * cells:
        return []
    causes = "; ".join(f"{REASONS[code].lower()}, {percent(count / cells)}" for code, count in unknown.items())
    return [
        f"{percent(sum(unknown.values()) / cells)} of the cells have no result, and are NoData: {causes}. "
        "OUTPUT_REASON shows where."
    ]
