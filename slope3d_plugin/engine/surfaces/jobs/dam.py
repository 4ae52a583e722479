"""An embankment dam 9 m high, on 6 m of soft clay. The reservoir is on the left."""

from __future__ import annotations

from .data import JobData, rows, section_rows

_LINES = {
    "ground": ((0, 50), (25, 50), (61, 59), (67, 59), (103, 50), (130, 50)),
    "Fill": ((25, 50), (103, 50)),
    "Soft clay": ((0, 44), (130, 44)),
    "Stiff till": ((0, 38), (130, 38)),
}


def data() -> JobData:
    drained = rows(
        "name,cohesion,friction,unit_weight,permeability,drawdown_d,drawdown_psi",
        ("Fill", 6, 30, 20, 1e-7, 22, 19),
        ("Soft clay", 3, 26, 17.5, 1e-8, 16, 15),
        ("Stiff till", 15, 33, 21, 1e-7, 50, 24),
    )
    undrained = rows(
        "name,model,unit_weight,cohesion,friction,su,su_gradient",
        ("Fill", "undrained", 20, None, None, 60),
        ("Soft clay", "undrained", 17.5, None, None, 26, 1.5),
        ("Stiff till", "", 21, 15, 33),
    )
    cases = rows(
        "name,target,site,drawdown_level,kh",
        ("End of construction", 1.3, "dam_built.json"),
        ("Steady seepage", 1.5, ""),
        ("Rapid drawdown", 1.2, "", 50.5),
        ("Earthquake", 1.0, "", None, 0.1),
    )
    return JobData(
        {
            "section": section_rows(_LINES),
            "materials": drained,
            "undrained": undrained,
            "heads": rows("name,station,to,head", ("Reservoir", 0.0, 62.0, 57.5), ("Far field", 130.0, None, 49.5)),
            "drains": rows("name,type,station,to,elevation", ("Blanket", "blanket", 85.0, 103.0, 50.0)),
            "cases": cases,
        }
    )
