"""A rapid drawdown that lowers nothing, or in which soil drains that may not."""

from __future__ import annotations

from collections.abc import Iterator

from ..strength import MOHR_COULOMB
from ..strength.drawdown import D_FIELD
from .survey import Survey

_SLIGHT, _NOTABLE = 0.05, 0.05  # m; and a share of the area
_TIGHT = 1e-6  # m/s: less permeable soil cannot keep pace with a falling reservoir


def drawdown_warnings(survey: Survey) -> Iterator[str]:
    site, soil = survey.site, survey.soil
    if soil.lowered is None:
        return
    fall = soil.first_water - soil.lowered.level
    if not (fall > _SLIGHT).any():
        yield f"DRAWDOWN_TABLE is nowhere below the water on {survey.subject}, so nothing is drawn down. Check it."
    elif callable(site.drawdown_table) and survey.share(risen := fall < -_SLIGHT) > _NOTABLE:
        yield f"DRAWDOWN_TABLE is above the water on {survey.extent(risen)}. There, the water stays as it was."
    draining = [each for each in site.materials if each.model == MOHR_COULOMB and each.value(D_FIELD.name) is None]
    if tight := [each.name for each in draining if (each.value("permeability") or _TIGHT) < _TIGHT]:
        yield (
            f"{', '.join(map(repr, tight))} would drain fully in the drawdown, though its permeability is low. That is "
            "unsafe if a slip could pass through it. Give it drawdown_d and drawdown_psi in MATERIALS."
        )
    elif draining and len(draining) == sum(not each.is_impenetrable for each in site.materials):
        yield (
            "No material has drawdown_d and drawdown_psi, so all the ground drains as fast as the water falls. For "
            "silt or clay that is unsafe: give them in MATERIALS."
        )
    if site.slip_cohesion is not None or site.slip_friction is not None or site.weak_surface is not None:
        yield (
            "The strength of the slip surface or of WEAK_SURFACE is taken as fully drained after the drawdown. For "
            "clay, give it a thin stratum with drawdown_d and drawdown_psi instead."
        )
