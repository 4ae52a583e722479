"""The CASES table of a design check."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...engine.errors import InputError
from ...engine.files.site_file import NUMBERS
from ...engine.limits import DESIGN_CASES, check_count
from ...engine.site.factors import STANDARDS, UNFACTORED
from ...engine.site.table_field import TableField
from ...engine.site.units import LENGTH, RATIO
from ...engine.studies.design_check.checking import DesignCase
from .inputs import Inputs
from .row import Row, is_blank
from .unstated_units import question_unstated

GIVEN, IN_2D, IN_3D = WAYS = ("given", "2d", "3d")
_FACTORED = {
    "permanent": "the weight of soil and water, and permanent loads",
    "variable": "variable loads",
    "cohesion": "c′",
    "friction": "tan φ′, curved envelopes and bonds",
    "su": "undrained strength",
    "resistance": "every resistance",
    "support": "the force of supports",
}
_OFTEN_CHANGED = ("kh", "kv", "water_depth", "crack_depth", "crack_water")
_NOT_OF_GROUND = ("KH", "KV", "WATER_DEPTH", "water at")
CASE_FIELDS = (
    TableField("name", "What the report calls the case", aliases=("case", "label")),
    TableField("standard", "Whose partial factors apply. Blank is none", options=tuple(STANDARDS)),
    TableField("target", "The least FS that passes. Blank is 1, if there are factors", RATIO, ("target fs",), 0.1, 100),
    TableField("site", "A site file in place of the run's. A relative path starts at this table's folder"),
    TableField("supports", "Whether the site's supports are in place. Blank is yes", options=("yes", "no")),
    TableField("search", "In place of SEARCH", options=WAYS),
    TableField(
        "water_level", "A flood: the water table is raised to at least this elevation", LENGTH, ("flood level",)
    ),
    TableField("drawdown_level", "A rapid drawdown: the water falls to this elevation", LENGTH),
    TableField("drawdown", "Whether the site's DRAWDOWN_TABLE applies. Blank is yes", options=("yes", "no")),
    *(
        replace(
            each, required=False, aliases=(), meaning=f"In place of {name.upper()}", is_listed=name in _OFTEN_CHANGED
        )
        for name, each in NUMBERS.items()
    ),
    *(
        TableField(f"factor_{name}", f"On {what}, in place of the standard's", RATIO, (), 0.5, 10)
        for name, what in _FACTORED.items()
    ),
)


class CaseRow(NamedTuple):
    """`numbers` are by their site keys."""

    case: DesignCase
    site: Path | None
    numbers: dict[str, float]
    way: str | None
    has_supports: bool
    water_level: float | None
    drawdown_level: float | None
    has_drawdown: bool


def read_design_cases(inputs: Inputs) -> list[CaseRow]:
    rows = inputs.table("CASES")
    check_count("CASES", len(rows), DESIGN_CASES, "cases")
    if not rows[0].header.index.keys() & {"standard", "target", *(f"factor_{name}" for name in _FACTORED)}:
        rows[0].header.require("standard", "target")
    question_unstated(rows, inputs, is_site_metric=inputs["DEM"] is None or inputs.frame.z_unit == 1)
    found = [_case(row, number, _folder(inputs)) for number, row in enumerate(rows, 1)]
    names = [each.case.name for each in found]
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"CASES has more than one case named '{repeated}'. Give each a name of its own.")
    return found


def _folder(inputs: Inputs) -> Path:
    """The table's, or else the site's."""
    own = Path(inputs["CASES"].path or "")
    return own.parent if own.is_file() or inputs["SITE"] is None else inputs["SITE"].file.path.parent


def _case(row: Row, number: int, folder: Path) -> CaseRow:
    label, factors = STANDARDS[row.option("standard") or "none"]
    own: dict[str, Any] = {name: value for name in _FACTORED if (value := row.optional(f"factor_{name}")) is not None}
    if own:
        label, factors = (
            "Own factors" if factors == UNFACTORED else f"{label}, with own factors",
            replace(factors, **own),
        )
    name, target = row.text("name") or f"Case {number}", row.optional("target")
    if target is None and factors == UNFACTORED:
        raise InputError(
            f"The case '{name}' of CASES has no partial factors and no target. Give a standard or a target."
        )
    numbers = {key.upper(): value for key in NUMBERS if (value := row.optional(key)) is not None}
    site, level = None if is_blank(row.text("site")) else folder / row.text("site"), row.optional("water_level")
    has_supports, has_drawdown = (row.option(each) != "no" for each in ("supports", "drawdown"))
    if (lowered := row.optional("drawdown_level")) is not None and not has_drawdown:
        raise InputError(f"The case '{name}' of CASES has a drawdown_level, but its drawdown is no. Clear one of them.")
    changes = [
        *([] if site is None else [f"the site {site.name}"]),
        *(f"{key} {value:g}" for key, value in numbers.items()),
        *([] if level is None else [f"water at {level:g} m or higher"]),
        *([] if lowered is None else [f"a rapid drawdown to {lowered:g} m"]),
        *["no drawdown"] * (not has_drawdown),
        *["no supports"] * (not has_supports),
    ]
    case = DesignCase(
        name,
        label,
        factors,
        target or 1.0,
        tuple(changes),
        tuple(e for e in changes if not e.startswith(_NOT_OF_GROUND)),
    )
    return CaseRow(case, site, numbers, row.option("search"), has_supports, level, lowered, has_drawdown)
