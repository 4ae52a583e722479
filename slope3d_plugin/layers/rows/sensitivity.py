"""FS by value."""

from __future__ import annotations

from ...engine.studies.sensitivity import SensitivityCurves
from ..writing.output_table import Table


def sensitivity_rows(found: SensitivityCurves) -> Table:
    by_section = {
        f"fs_2d_{number}": [each.fs for each in results]
        for number, results in enumerate(found.by_section.values(), start=1)
    }
    return Table().add_many(
        len(found.whole),
        value=list(found.variation.values),
        fs=[each.fs for each in found.whole],
        status=[each.status for each in found.whole],
        fs_2d=found.means,
        **by_section,
    )
