"""The sliding of one body through an earthquake's record."""

from __future__ import annotations

from ...engine.studies.displacement.movement import Movement
from ..writing.output_table import Table

_MOST_TIMES = 5_000


def sliding_rows(movement: Movement) -> Table:
    record = movement.earthquake.record
    if record is None or not movement.histories:
        return Table()
    columns = dict(zip(("time", "acc", "as_given", "reversed"), (*record.fine, *movement.histories)))
    some = slice((record.fine[0].size - 1) % (stride := record.fine[0].size // _MOST_TIMES + 1), None, stride)
    return Table().add_many(record.fine[0][some].size, **{name: each[some] for name, each in columns.items()})
