"""One small hillside with each part of the site model in turn, for the searches."""

import numpy as np
from slope3d import Grid, Material, Raster, Site
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.geometry.terrain import Terrain
from slope3d.slope3d_plugin.engine.groundwater.extent import Extent
from slope3d.slope3d_plugin.engine.groundwater.steady import steady_flow
from slope3d.slope3d_plugin.engine.site.flow_conditions import FlowConditions
from slope3d.slope3d_plugin.engine.site.loads import Load

from .bodies import SOIL

GRID = Grid(-50, 50, 2, 50, 50)
X, Y = GRID.centres()
GROUND = Raster(GRID, 100 - 12 * np.tanh(X / 20) + np.sin(Y / 12))
TERRAIN = Terrain(GROUND, GRID)
FLOOR = Raster(GRID, 91 - 0.25 * X)
CLAY = Material(4, 28, 18, 20, others={"drawdown_d": 18, "drawdown_psi": 14})
SEEPING = Site(
    GROUND,
    [Material(8, 30, 19, others={"permeability": 1e-6}), Material(14, 22, 21, others={"permeability": 3e-8})],
    [Raster(GRID, GROUND.values - 4)],
)
SITES = {
    "dry": Site(GROUND, [SOIL]),
    "wet and shaken": Site(GROUND, [Material(10, 25, 18, 21)], water_depth=2, kh=0.15, kv=0.05),
    "ru": Site(GROUND, [SOIL], ru=0.3),
    "pond": Site(GROUND, [SOIL], water_table=99.0),
    "drawn down": Site(GROUND, [CLAY], water_table=104.0, drawdown_table=96.0, crack_depth=1.0),
    "seepage": SEEPING.with_seepage(
        steady_flow(Extent(SEEPING, None, GRID.bounds), FlowConditions(recharge=400), 4).seepage
    ),
    "strata": Site(GROUND, [SOIL, Material(14, 18, 21)], [Raster(GRID, GROUND.values - 3)]),
    "loads": Site(
        GROUND,
        [SOIL],
        loads=[
            Load("polygon", polygon(np.array([[-25, -40], [-8, -40], [-8, 40], [-25, 40.0]])), 60),
            Load("line", [np.array([[5, -45], [5, 45.0]])], 80, 270, 15),
        ],
    ),
}
