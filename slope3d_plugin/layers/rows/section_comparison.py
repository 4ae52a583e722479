"""Solved sections, and their slices."""

from __future__ import annotations

from ...engine.studies.section_comparison import SectionComparison
from ...engine.studies.summaries import ratio
from ..frame import Frame
from ..writing.output_table import Table
from .columns import column_rows_of_all
from .slip_line import section_fields, slip_geometry


def solved_section_rows(frame: Frame, found: SectionComparison, *, by_method: bool) -> Table:
    """Each section with its lowest FS; `by_method` adds a field for every method."""
    table, solved = Table(), {each.section: each for each in found.solved}
    for section in found.sections:
        if section not in solved:
            table.add(section=section.name, fs=None, status=section.problem)
            continue
        cut, results, worst = solved[section].cut, solved[section].results, solved[section].worst
        fs_3d = found.fs_3d(worst.method)
        table.add(
            slip_geometry(frame, found.slide.site, cut),
            section=section.name,
            fs=worst.fs,
            status=worst.status,
            method=worst.method,
            **section_fields(section),
            fs_3d=fs_3d,
            ratio=ratio(fs_3d, worst.fs),
            **{f"fs_{method}": each.fs for method, each in results.items() if by_method},
        )
    return table


def solved_slice_rows(frame: Frame, found: SectionComparison) -> Table:
    table = Table()
    for each in found.solved:
        table.extend(column_rows_of_all(frame, found.slide.site, each.results.values()), section=each.section.name)
    return table
