"""When a part of the site goes unused."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...engine.body.sections import straight_line
from ...engine.site.materials import PROPERTIES
from ...layers.reading.loads import read_loads
from ..kinds.unused import Unused
from .side_keys import acts_on_sides, side_model

if TYPE_CHECKING:
    from ..job import Job

_WATER_LEVELS = ("WATER_TABLE", "WATER_DEPTH", "WATER_LEVEL", "LOGGED_WATER")


def _studied(job: Job) -> str | None:
    """The quantity that a back analysis finds, or a sensitivity study varies."""
    return job["UNKNOWN"] or job["VARIABLE"]  # type: ignore[no-any-return]


def _still_serves(job: Job) -> bool:
    """Whether the soil's own value of what is studied acts on sides, or sets the values that are tried."""
    on_sides = side_model(job) is not None or job["UNKNOWN"] == "friction"
    sets_values = job["VARIABLE"] is not None and (job["VALUES"] is None or job["SAT_UNIT_WEIGHT"] is not None)
    return _studied(job) in PROPERTIES and (on_sides or sets_values)


def studied(quantity: str) -> Unused:
    reason = "the study puts its own values in its place"
    return Unused(lambda job: _studied(job) == quantity and not _still_serves(job), reason, expected=True)


def replaced_on_slip(strength: str) -> tuple[Unused, ...]:
    """A material's strength acts on the slip surface, unless that has its own, and on the sides."""
    key = f"SLIP_{strength.upper()}"

    def is_replaced(job: Job) -> bool:
        return job[key] is not None and not acts_on_sides(job, strength)

    def may_be_left_out(job: Job) -> bool:
        # A map needs it all the same, and a back analysis tries sides unasked if it knows their friction.
        return job["SLIP_SURFACE"] is not None and not (strength == "friction" and job["UNKNOWN"])

    reason = f"{key} takes its place on the slip surface"
    return (
        Unused(lambda job: is_replaced(job) and may_be_left_out(job), reason),
        Unused(lambda job: is_replaced(job) and job["SLIP_SURFACE"] is None, reason, expected=True),
    )


def _spreads_no_load(job: Job) -> bool:
    if job["SUPPORTS"]:
        return False
    loads = read_loads(job)
    lines = [each.line for each in job.features("SECTIONS", ("line",)) if not each.problem] if loads else []
    directions = [straight_line(line[[0, -1]], "SECTIONS")[1] for line in lines if (line[0, :2] != line[-1, :2]).any()]
    return not any(load.is_spread(direction) for load in loads for direction in directions)


def _has_table(job: Job) -> bool:
    return any(job[key] is not None for key in _WATER_LEVELS) or _studied(job) == "water_depth"


def _has_other_water(job: Job) -> bool:
    in_crack = job["CRACK_DEPTH"] and (job["CRACK_WATER"] or _studied(job) == "crack_water")
    has_seepage = "RECHARGE" in job.values or (job["SITE"] is not None and job["SITE"].has_seepage)
    has_heads = job["PIEZOMETRIC_SURFACES"] or job["HEADS_3D"] is not None
    return bool(has_heads or in_crack or has_seepage or "STORM" in job.values)


NO_WATER_LEVEL = Unused(
    lambda job: not (_has_table(job) or _has_other_water(job)),
    "there is no water level. Give WATER_TABLE or WATER_DEPTH",
)
NO_WATER_TABLE = Unused(lambda job: not _has_table(job), "there is no water table. Give WATER_TABLE or WATER_DEPTH")
ONLY_MSTAB = Unused(
    lambda job: "ELEMENTS" in job.values or ["mstab"] in (job["METHODS"], [job["METHOD"]]),
    "MSTAB-3D takes the water as flowing parallel to its table in any case",
)
NO_CRACK = Unused(lambda job: not job["CRACK_DEPTH"], "there is no crack. Give CRACK_DEPTH")
NO_HEAD = Unused(lambda job: "DEPTH_RASTER" in job.values, "an infinite slope has no head that could crack")
NO_BODY = Unused(lambda job: "DEPTH_RASTER" in job.values, "an infinite slope has no body that a support could hold")
NO_SOIL_STUDIED = Unused(lambda job: _studied(job) not in PROPERTIES, "what is varied is no property of a material")
NO_SPREAD_LOAD = Unused(_spreads_no_load, "no section has to carry a point of LOADS, or a line that runs with it")
