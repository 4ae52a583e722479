"""Hovland's method on sections."""

from __future__ import annotations

from ...slope3d_plugin.toolbox.keys import body_keys, output_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.section_algorithm import SectionAlgorithm


class Hovland2D(SectionAlgorithm):
    key = "hovland2d"
    title = "Hovland 2D on sections"
    summary = "The 2D factor of safety (Fellenius) on sections through a body, their mean, and the ratio of 3D to 2D."
    use_when = "to set a 3D result beside the 2D one that a reviewer expects."
    avoid_when = (
        "to find a slip surface: it analyses the one that you give. Critical surface of any shape (2D) searches for "
        "one."
    )
    then = "Confirm the result with Compare methods in 2D."
    inputs = (*body_keys.BODY, *site_keys.SITE, *section_keys.SECTION_CHOICE, *body_keys.SLIP)
    own_values = output_keys.SECTION_VALUES
