"""The words that a dialog shows for the keys of a choice."""

from __future__ import annotations

from ...engine.methods import METHODS

# Any other key reads well as it is, with spaces and a capital.
_WORDS = {
    **{key: method.label for key, method in METHODS.items()},
    "": "Not set",
    "auto": "Automatic",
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
    "friction": "Friction angle",
    "kh": "Horizontal seismic coefficient",
}


def words_for(key: str) -> str:
    return _WORDS.get(key) or key.replace("_", " ").capitalize()
