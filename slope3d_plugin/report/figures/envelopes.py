"""Strength against normal stress, with a slide's own bases on it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.methods.stresses import Stressed
from .charts import SERIES, label_axes, literal, new_figure, side_legend

_ONE_LINE = 0.01  # of the greatest strength: envelopes that differ by less are drawn as one


def envelope_figure(materials: Sequence[Stressed]) -> Any:
    figure, axes = new_figure(3.3)
    figure.subplots_adjust(right=0.78, bottom=0.15)
    for each, colour in zip(materials, SERIES):
        axes.plot(each.stresses, each.weakest, color=colour, lw=1.2, label=literal(each.name))
        if np.max(each.strongest - each.weakest) > _ONE_LINE * each.strongest.max():
            axes.plot(each.stresses, each.strongest, color=colour, lw=1.2)
            axes.fill_between(each.stresses, each.weakest, each.strongest, color=colour, alpha=0.1, lw=0)
        axes.plot(each.normal, each.strength, "o", color=colour, ms=3.2, mew=0, alpha=0.55)
    axes.set_ylim(0, 1.08 * max(*(each.strongest.max() for each in materials), 1.0))
    axes.set_xlim(left=min(each.stresses[0] for each in materials))
    axes.grid(color="0.9")
    label_axes(axes, "Effective normal stress σ′ (kPa)", "Shear strength τ (kPa)")
    side_legend(axes)
    return figure
