"""One row for each method on a body."""

from __future__ import annotations

from ...engine.studies.method_comparison import MethodComparison
from ..writing.output_table import Table


def method_rows(found: MethodComparison) -> Table:
    table = Table()
    for each in found.results:
        table.add(
            method=each.method,
            fs=each.fs,
            status=each.status,
            azimuth=each.azimuth,
            fs_2d=found.fs_2d[each.method],
            ratio=found.ratio(each),
        )
    return table
