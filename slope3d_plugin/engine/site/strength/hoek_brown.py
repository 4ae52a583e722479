"""The generalised Hoek-Brown criterion for rock masses, 2002 edition."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array
from ..table_field import TableField
from ..units import PRESSURE, RATIO
from .model import Envelope, Values

UCS_FIELD = TableField(
    "ucs",
    "The uniaxial compressive strength σci of the intact rock",
    PRESSURE,
    ("sigci", "sigma ci"),
    low=1.0,
    high=1e6,
    required=True,
    hint="20 MPa is 20,000 kPa",
)
FIELDS = (
    UCS_FIELD,
    TableField("gsi", "The geological strength index", RATIO, low=1.0, high=100.0, required=True),
    TableField("mi", "The constant mi of the intact rock", RATIO, low=0.5, high=50.0, required=True),
    TableField("disturbance", "The factor D for blasting and stress relief", RATIO, low=0.0, high=1.0, blank=0.0),
)
_LEAST_CONFINEMENT = 1e-4  # as a share of s: at none, which is the tensile strength, the envelope is vertical
# Each round leaves a seventh of the error in σ3. A tangent at a point nearby errs only by its square.
_ROUNDS, _FIRST_GUESS = 3, 0.5


def tangent(values: Values, stress: Array) -> Envelope:
    """σ1 = σ3 + σci·(mb·σ3/σci + s)^a, turned into τ(σ′) by Balmer's relations."""
    ucs, gsi, disturbance = values["ucs"], values["gsi"], values["disturbance"]
    mb = values["mi"] * np.exp((gsi - 100) / (28 - 14 * disturbance))
    s = np.exp((gsi - 100) / (9 - 3 * disturbance))
    a = 0.5 + (np.exp(-gsi / 15) - np.exp(-20 / 3)) / 6
    ucs, mb, s, a = (np.asarray(each, stress.dtype) for each in (ucs, mb, s, a))
    # Confinement is the bracket above. `wanted` is the same with σ′ for σ3, and `gain` is mb·(σ1 − σ3)/σci over it.
    wanted = np.maximum(stress * (mb / ucs) + s, _LEAST_CONFINEMENT * s)
    confinement = _FIRST_GUESS * wanted
    for _ in range(_ROUNDS):
        gain = mb * confinement ** (a - 1)
        confinement = wanted / (1 + gain / (2 + a * gain))
    gain = mb * confinement ** (a - 1)
    deviator, rise = gain * confinement * (ucs / mb), 1 + a * gain  # σ1 − σ3, and dσ1/dσ3
    root, above_minor = np.sqrt(rise), deviator / (1 + rise)
    normal = (confinement - s) * (ucs / mb) + above_minor
    return Envelope.through(normal, above_minor * root, (rise - 1) / (2 * root))
