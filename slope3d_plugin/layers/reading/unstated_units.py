"""Fields that state no unit, in a table or on a site that is plainly not in metres and kN."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.places import quoted
from ...engine.site.units import ANGLE, LENGTH
from .names import unit_factors
from .notices import Notices
from .row import Row


def question_unstated(rows: Sequence[Row], notices: Notices, *, is_site_metric: bool = True) -> None:
    """A shapefile cuts names short, and may have cut a unit off."""
    header = rows[0].header
    measured = [name for name in header.index if header.fields[name].unit and header.fields[name].measure is not ANGLE]
    written = {name: [each for row in rows if (each := row.written(name))] for name in measured}
    stated = {unit: name for name in measured for _, units in written[name] for unit in units}
    is_foreign = any(
        _is_imperial(unit_factors(header.fields[name].measure).get(unit, 1.0)) for unit, name in stated.items()
    )
    unstated = [name for name in measured if any(not units for _, units in written[name])]
    lengths = [name for name in unstated if header.fields[name].measure is LENGTH]
    in_metres = bool(lengths) and header.length_unit() == 1
    doubtful = (
        [name for name in unstated if (name not in lengths or in_metres)]
        if is_foreign
        else lengths * (in_metres and not is_site_metric)
    )
    if doubtful:
        notices.warn(
            f"These fields of {header.key} state no unit, and are read in metres and kN, although other data are not "
            f"in those: {quoted([header.names[header.index[name]] for name in doubtful])}. Put each unit in its "
            "field's name."
        )


def _is_imperial(factor: float) -> bool:
    """Metric units differ from the engine's by powers of ten."""
    return f"{factor:.3e}"[:5] != "1.000"
