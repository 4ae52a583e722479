"""What a search among circles or ellipsoids must say of ground in which a slip would follow something weak."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...site.soil_profiles import SoilProfiles
from .guides import strength_ratios

IN_2D, IN_3D = "Critical surface of any shape (critical2d)", "Critical body of any shape (critical3d)"
MUCH_LOWER = 0.95
_WEAK = 0.75  # a layer's strength over that of both its neighbours
_WITHIN_REACH = 2.0  # times the relief, below the lowest ground


def weak_layer_warnings(soil: SoilProfiles, tool: str) -> list[str]:
    """`tool` is the one that follows them."""
    names = list(_weak_features(soil)) if np.isfinite(soil.ground).any() else []
    if not names:
        return []
    return [
        f"Circles and ellipsoids only cross {' and '.join(names)}, and a slip that follows such a weakness may have a "
        f"far lower FS. Run {tool}."
    ]


def idle_weak_surface(soil: SoilProfiles) -> list[str]:
    if soil.weak is None or np.any(soil.weak < soil.ground):
        return []
    return ["WEAK_SURFACE is nowhere below the ground that is searched, so it has no effect. Check its level."]


def lower_shape_warning(fs: float, own_fs: float, tool: str) -> list[str]:
    """The FS of a quick try at any shape, and of the circle or the ellipsoid: by Spencer's method where that solves."""
    if fs >= MUCH_LOWER * own_fs:
        return []
    return [
        f"A quick try found a surface of another shape whose FS is {1 - fs / own_fs:.0%} lower: {fs:.3f} against "
        f"{own_fs:.3f}. Run {tool}."
    ]


def _weak_features(soil: SoilProfiles) -> Iterator[str]:
    if soil.weak is not None and np.any(soil.weak < soil.ground):
        yield "WEAK_SURFACE"
    names, deepest = [], np.nanmin(soil.ground) - _WITHIN_REACH * (np.nanmax(soil.ground) - np.nanmin(soil.ground))
    ratios = [strength_ratios(soil, number) for number in range(len(soil.bottoms))]
    for number in range(1, len(soil.bottoms)):
        top, bottom = soil.bottoms[number - 1 : number + 1]
        buried = (top > bottom) & (top < soil.ground) & (top > deepest)
        is_under_stronger = any(high * _WEAK > 1 for _, high in ratios[:number])
        if buried.any() and ratios[number][0] < _WEAK and is_under_stronger:
            material = np.broadcast_to(soil.strata[number].material, buried.shape)[buried]
            names.append(soil.site.materials[int(np.argmax(np.bincount(material)))].name)
    yield from (f"the weak layer '{name}'" for name in dict.fromkeys(names))
    yield from (f"the beds of '{each.name}'" for each in soil.site.materials if each.is_bedded)
