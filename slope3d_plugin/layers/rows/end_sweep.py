"""FS in 2D and 3D for each pair of lengths."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.studies.end_sweep import EndEffect
from ...engine.studies.summaries import ratio
from ..writing.output_table import Table


def end_effect_rows(effects: Sequence[EndEffect], fs_2d: float | None) -> Table:
    table = Table()
    for each in effects:
        if each.result is None:
            table.add(lc_over_h=each.cylinder, ls_over_h=each.end, status=each.problem)
        else:
            table.add(
                lc_over_h=each.cylinder,
                ls_over_h=each.end,
                fs=each.fs,
                fs_2d=fs_2d,
                ratio=ratio(each.fs, fs_2d),
                volume=each.volume,
                status=each.result.status,
            )
    return table
