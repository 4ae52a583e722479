"""A road cutting 11 m deep, through till and a thin bed of laminated clay."""

from __future__ import annotations

from .data import JobData, rows, section_rows

_LINES = {
    "ground": ((0, 113), (34, 111), (50.5, 100), (75, 100)),
    "water": ((0, 108), (30, 106), (48, 101.2), (50.5, 99.8), (75, 99.5)),
    "Upper till": ((0, 103.6), (48.25, 101.5)),
    "Laminated clay": ((0, 103.1), (49, 101.0)),
}
_TRAFFIC = rows(
    "line,station,magnitude,action", *(("surcharge", station, 10.0, "variable") for station in (22.0, 33.0))
)
_NAIL_LEVELS = (102.2, 103.7, 105.2, 106.7)


def data() -> JobData:
    materials = (("Upper till", 9, 32, 20.5), ("Laminated clay", 2, 17, 19), ("Lower till", 20, 35, 21.5))
    nails = ((f"Row {n}", "nail", level, 1.5, 15.0, 12.0, 150.0, 22.0, 80.0) for n, level in enumerate(_NAIL_LEVELS, 1))
    cases = (("Long term", "none", 1.3), ("DA1-1", "ec7_da1_c1", 1.0), ("DA1-2", "ec7_da1_c2", 1.0))
    return JobData(
        {
            "section": [*section_rows(_LINES), *_TRAFFIC],
            "materials": rows("name,cohesion,friction,unit_weight", *materials),
            "nails": rows("name,type,elevation,spacing,plunge,length,capacity,bond,plate", *nails),
            "cases": rows("name,standard,target", *cases),
        }
    )
