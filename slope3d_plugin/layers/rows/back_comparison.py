"""The pairs of strengths that a back analysis finds."""

from __future__ import annotations

from ...engine.studies.back_comparison import BackComparison
from ..writing.output_table import Table


def strength_curve_rows(found: BackComparison) -> Table:
    table = Table()
    for model, (friction, cohesion) in found.curves.items():
        table.add_many(len(friction), model=model, friction=friction, cohesion=cohesion)
    return table
