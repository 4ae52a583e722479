"""The engine's methods and surface builders."""

import numpy as np
from measure import peak_bytes, report, seconds
from slope3d import Grid, Material, Raster, Site
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.body.detection import find_bodies
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.geometry.terrain import Terrain
from slope3d.slope3d_plugin.engine.methods.result import Options, Result
from slope3d.slope3d_plugin.engine.studies.block_elements import block_elements
from slope3d.slope3d_plugin.engine.studies.probability import Scatter, sample
from slope3d.slope3d_plugin.engine.surfaces.bowl import bowl_surface
from slope3d.slope3d_plugin.engine.surfaces.ellipsoid import Ellipsoid
from slope3d.slope3d_plugin.engine.surfaces.ground_model import ground_model


def hillside(columns: float) -> tuple[Site, Raster]:
    """A sphere in a wet, lopsided slope, with about so many columns."""
    grid = Grid.covering((-32, -34, 30, 34), (2830 / columns) ** 0.5)
    x, y = grid.centres()
    ground = Raster(grid, -0.5 * x + np.sin(x / 11) + np.sin(y / 9 + 1))
    return Site(ground, [Material(10, 25, 19)], water_depth=3), Raster(grid, Ellipsoid(14, 0, 28, 45, 45)(x, y))


def slide_of(site: Site, slip: Raster) -> Slide:
    return Slide(site, find_bodies(site.ground, slip)[0])


def analyse(model: tuple[Site, Raster], method: str = "hovland") -> Result:
    """Everything from the rasters to FS."""
    result = slide_of(*model).solve(method, Options())
    assert result.fs is not None
    return result


def methods() -> None:
    model, small = hillside(1e6), hillside(1e5)
    count = len(slide_of(*model).body.bases)
    # np.hypot is quickest when one argument is always the larger, which makes this the strictest yardstick.
    first = np.random.default_rng(0).random(count)
    second = first + 1
    hypot, hovland = seconds(lambda: np.hypot(first, second), 9), seconds(lambda: analyse(model), 9)
    report(
        "Hovland on a million columns, in passes of `np.hypot`",
        hovland / hypot,
        25,
        f"{hovland:.3f} s for {count:,} columns",
    )
    report("Its memory, in bytes per column", peak_bytes(lambda: analyse(model)) / count, 400)
    report("Its time over that of a tenth of the columns", hovland / seconds(lambda: analyse(small), 9), 12)
    large = hillside(1e7)
    report("The time of ten times the columns, over its own", seconds(lambda: analyse(large), 3) / hovland, 12)
    for method, limit in (("bishop", 3), ("janbu", 3), ("spencer", 10), ("morgenstern_price", 10)):
        report(
            f"`{method}` over Hovland, on a million columns",
            seconds(lambda each=method: analyse(model, each), 3) / hovland,
            limit,
        )

    slide = slide_of(*small)
    few, many = (
        seconds(lambda each=sections: block_elements(slide, Options(), each, (), 500)) for sections in (200, 2000)
    )
    report(
        "MSTAB-3D on 200 sections of 500 slices, over Hovland on a million columns", few / hovland, 1, f"{few:.3f} s"
    )
    report("Ten times the slices, over that", many / few, 12)

    scatters = [Scatter("cohesion", 2), Scatter("friction", 2), Scatter("unit_weight", 1), Scatter("water_level", 0.5)]
    sampled = seconds(lambda: sample(slide_of(*small).analysis("hovland", Options()), scatters, 1000, 1), 3)
    report(
        "1,000 Hovland samples of c, φ, γ and water, in full analyses of 100,000 columns",
        sampled / seconds(lambda: analyse(small)),
        50,
        f"{sampled:.2f} s",
    )


def surfaces() -> None:
    def ground(points: int) -> float:
        spots = np.random.default_rng(0).random((points, 3)) * [1000, 1000, 10]
        x = np.linspace(1, 999, points // 200)
        lines = [np.column_stack([x, y + 20 * np.sin(x / 40), 0 * x]) for y in range(50, 1000, 100)]
        return seconds(
            lambda: ground_model(spots, lines).raster(Grid.covering((0, 0, 1000, 1000), 330 / points**0.5)), 3
        )

    def bowl(cells: float) -> float:
        site, angle = hillside(1e4)[0], np.linspace(0, 2 * np.pi, 100, endpoint=False)
        outline = polygon(
            np.column_stack([28 * np.cos(angle), 25 * np.sin(angle)]) * (1 + 0.05 * np.sin(5 * angle))[:, None]
        )
        terrain = Terrain(site.ground, site.ground.grid)
        return seconds(lambda: bowl_surface(terrain, outline, max_depth=8, cell=(2200 / cells) ** 0.5), 3)

    large = ground(100_000)
    report("Ground model on 100,000 points, over 10,000", large / ground(10_000), 15, f"{large:.2f} s")
    large = bowl(1e6)
    report("Bowl on a million cells, over 100,000", large / bowl(1e5), 15, f"{large:.2f} s")


if __name__ == "__main__":
    methods()
    surfaces()
