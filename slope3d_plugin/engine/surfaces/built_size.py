"""The size of a slip surface that was built, over all the bodies that it cuts."""

from __future__ import annotations

from ..site.checks.levels import built_depth_warnings
from .slip_raster import SlipSurface


def greatest_depth(built: SlipSurface) -> float:
    return max(float(body.depth.max()) for body in built.bodies)


def plan_area(built: SlipSurface) -> float:
    return sum(float(body.bases.area.sum()) for body in built.bodies)


def surface_warnings(built: SlipSurface) -> list[str]:
    main = built.bodies[0]
    warnings = [*main.warnings(), *built_depth_warnings(main.top, main.slip.z)]
    if len(built.bodies) > 1:
        warnings.append(
            f"The surface cuts {len(built.bodies)} separate bodies; the largest holds {main.volume:,.0f} m³. Each is "
            "analysed on its own."
        )
    return warnings
