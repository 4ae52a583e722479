"""Whatever the logs are, the model shows them at their holes."""

import numpy as np
import pytest
from slope3d import Grid, Raster
from slope3d.slope3d_plugin.engine.geometry.terrain import Terrain
from slope3d.slope3d_plugin.engine.surfaces.boreholes.logs import Hole
from slope3d.slope3d_plugin.engine.surfaces.boreholes.model import BoreholeModel
from support.sweeps import sweep

GRID = Grid(0, 200, 4, 50, 50)
GROUND = Raster(GRID, 100 + 0.3 * GRID.centres()[0] + 5 * np.sin(GRID.centres()[1] / 30))


def random_holes(random):
    """Each meets some of a sequence in which materials repeat, and ends anywhere."""
    sequence, holes = random.integers(0, 4, random.integers(2, 7)), []
    for number, (x, y) in enumerate(random.uniform(5, 195, (random.integers(1, 14), 2))):
        met = sequence[: random.integers(1, sequence.size + 1)]
        met = met[(random.random(met.size) < 0.75) | (np.arange(met.size) == met.size - 1)]
        met = met[np.append(True, np.diff(met) != 0)].tolist()
        depths = np.cumsum(random.uniform(0.3, 6, len(met))).tolist()
        holes.append(Hole(str(number), x, y, float(GROUND(x, y)), met, depths, random.uniform(0, depths[-1])))
    return holes


@pytest.mark.parametrize("seed", sweep(range(120), 6))
def test_every_log_is_honoured_and_the_strata_keep_their_order(seed):
    holes = random_holes(np.random.default_rng(seed))
    model = BoreholeModel(holes, Terrain(GROUND, GRID), ["auto", "ground", "level", "plane"][seed % 4], "logs")
    *bases, water = model.levels(*model.places.T)
    for number, hole in enumerate(holes):
        for material, top, base in zip(hole.materials, (0, *hole.depths), hole.depths):
            levels = hole.top - np.linspace(top + 0.02, base - 0.02, 40)
            strata = sum((levels < each[number] for each in bases), np.zeros(levels.size, dtype=int))
            assert {model.order[each] for each in strata} == {material}
        assert water[number] == pytest.approx(hole.top - hole.water_depth, abs=0.01)
    assert (np.diff([GROUND.values, *model.levels(*GRID.centres())[:-1]], axis=0) <= 1e-9).all()
