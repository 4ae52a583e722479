"""The words that a dialog shows for the keys of a choice."""

from __future__ import annotations

from ...engine.methods import METHODS
from ...engine.studies.displacement.regressions import REGRESSIONS
from ...engine.studies.quantities import DECLARED, label_of
from ...layers.reading.record import RECORD_UNITS

# Any other key reads well as it is, with spaces and a capital.
_WORDS = {
    **{key: label_of(key) for key in DECLARED},
    **{key: method.label for key, method in METHODS.items()},
    "": "Not set",
    **{key: each.label for key, each in REGRESSIONS.items()},
    **{key: f"In {unit}" for key, unit in RECORD_UNITS.items()},
    "infinite": "The water drains on",
    "impermeable": "An impermeable base",
    "auto": "Automatic",
    "given": "The given one",
    "2d": "In 2D, on sections",
    "3d": "In 3D",
    "dem": "The DEM",
    "log": "The level in the log",
    "us_feet": "US survey feet",
    "k0": "At rest (K0)",
    "ka": "Active (Ka)",
    "ktau": "Mean of at rest and active (Kτ)",
    "external": "External forces",
    "mobilised": "Mobilised strength",
    "centroid": "The side's centroid",
    "columns": "Each column",
    "width": "The slice's width",
    "base": "The slice's base length",
    "mohr": "Mohr circle",
    "hydrostatic": "At rest (hydrostatic)",
    "parallel": "Flowing parallel to the table",
    "kh": "Horizontal seismic coefficient",
}


def words_for(key: str) -> str:
    return _WORDS.get(key) or key.replace("_", " ").capitalize()
