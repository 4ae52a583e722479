"""What curved envelopes cost, over Mohr-Coulomb on the same ground."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from engine import analyse, hillside
from measure import report, seconds
from slope3d import Material, Site
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.search.section.critical_circle import critical_circle
from slope3d.slope3d_plugin.engine.search.section.transect import Transect

LIMIT = 4
CURVES = {
    "hoek_brown": {"ucs": 3000, "gsi": 15, "mi": 6},
    "barton_bandis": {"friction": 20, "jrc": 5, "jcs": 15_000},
    "power": {"power_a": 2.2, "power_b": 0.7},
    "curve": {"envelope": ((0, 0), (10, 14), (40, 30), (100, 55), (600, 200))},
}
MATERIALS = {model: Material.of({"unit_weight": 19, **values}, model, model) for model, values in CURVES.items()}


def compare(what: str, site: Site, work: Callable[[Site], object], repeats: int) -> None:
    """Reports the slowest of the four models."""
    plain = seconds(lambda: work(site), repeats)
    ratios = {
        model: seconds(lambda each=each: work(replace(site, materials=[each])), repeats) / plain
        for model, each in MATERIALS.items()
    }
    detail = ", ".join(f"`{model}` {ratio:.1f}" for model, ratio in ratios.items())
    report(f"A curved envelope over Mohr-Coulomb, {what}", max(ratios.values()), LIMIT, detail)


def main() -> None:
    site, slip = hillside(1e6)
    for method in ("hovland", "bishop", "spencer"):
        compare(f"`{method}` on a million columns", site, lambda each, m=method: analyse((each, slip), m), 2)
    slope = Site(lambda x, y: np.clip(-x / 2, 0, 10) + 0 * y, site.materials, water_depth=4.0)
    ends = np.array([[-50.0, 0], [30, 0]])
    for method in ("bishop", "spencer"):
        compare(
            f"a circle search by `{method}`",
            slope,
            lambda each, m=method: critical_circle(Transect(each, *ends), m, Options()),
            3,
        )


if __name__ == "__main__":
    main()
