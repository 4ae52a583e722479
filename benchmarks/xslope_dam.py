"""XSLOPE's seepage through the rectangular dam, in a Python that has it. It prints its seconds, and its flow over K."""

import time

from xslope.mesh import build_mesh_from_polygons
from xslope.seep import build_seep_data, run_seepage_analysis

DAM = [(0.0, 0.0), (5.0, 0.0), (5.0, 5.0), (5.0, 10.0), (0.0, 10.0)]
ELEMENT = 0.1  # m
slope = {
    "materials": [{"name": "soil", "k1": 1.0, "k2": 1.0, "alpha": 0.0, "kr0": 1e-4, "h0": -0.05}],
    "gamma_water": 9.81,
    "seepage_bc": {
        "specified_heads": [{"head": 10.0, "coords": [DAM[0], DAM[4]]}, {"head": 5.0, "coords": DAM[1:3]}],
        "exit_face": DAM[2:4],
    },
}
times = []
for _ in range(2):
    began = time.perf_counter()
    mesh = build_mesh_from_polygons([{"coords": DAM, "mat_id": 0}], ELEMENT, "tri3")
    found = run_seepage_analysis(build_seep_data(mesh, slope, check_inputs=False))
    times.append(time.perf_counter() - began)
print(min(times), found["flowrate"])
