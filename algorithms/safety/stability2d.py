"""Several methods side by side, on sections."""

from __future__ import annotations

from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.section_algorithm import SectionAlgorithm


class Stability2D(SectionAlgorithm):
    key = "stability2d"
    title = "Compare methods in 2D"
    summary = "Any set of methods on sections through a given slip surface, each beside its 3D factor of safety."
    use_when = "to check against a 2D program, or against a limit that was written for 2D."
    avoid_when = "on sections that cut across the slide direction, which overstate FS."
    then = "See what the third dimension adds with Compare methods in 3D."
    inputs = (
        *body_keys.BODY,
        method_keys.methods(tuple(METHODS)),
        *site_keys.SITE,
        *section_keys.SECTION_CHOICE,
        *body_keys.SLIP,
        *method_keys.MSTAB,
        *method_keys.PERTURBATIONS,
    )
    own_values = (*output_keys.SECTION_VALUES, *method_keys.method_values(tuple(METHODS)))
