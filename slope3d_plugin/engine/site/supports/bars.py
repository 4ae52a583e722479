"""Anchors and nails: bars in tension, which a bond holds in the ground."""

from __future__ import annotations

import numpy as np

from .model import ACTIVE, Along, Limits, SupportType, Values, or_unlimited

_STEPS = 8
_NEEDS, _MAY_HAVE = ("plunge", "length", "capacity"), ("azimuth", "spacing", "bond", "acts")


def _limits(values: Values, along: Along) -> Limits:
    """An anchor has no plate that could fail, and a nail is bonded all along."""
    factors, has_bond = along.factors, ~np.isnan(values["bond"])
    bond = values["bond"] / factors.on_bond
    return Limits(
        capacity=values["capacity"] / factors.on_supports,
        grip=np.nan_to_num(bond),
        pulls_out=has_bond,
        bonded=or_unlimited(bond * values["bond_length"]),
        plate=np.where(has_bond, or_unlimited(values["plate"]) / factors.on_supports, np.inf),
    )


ANCHOR = SupportType(_limits, _NEEDS, (*_MAY_HAVE, "bond_length"), ("capacity", "pull-out", ""), _STEPS, mode=ACTIVE)
NAIL = SupportType(_limits, _NEEDS, (*_MAY_HAVE, "plate"), ("capacity", "pull-out", "plate and bond"), _STEPS)
