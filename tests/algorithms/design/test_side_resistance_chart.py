import numpy as np
from support.qgis_run import run


def test_the_chart_shows_the_papers_trends():
    rows = run("sideresistancechart").rows()
    ratios = np.array([row["ratio"] for row in rows]).reshape(3, 3, 8)  # slope, K from K0 down, W/H
    assert (
        (ratios > 1).all()
        and (np.diff(ratios, axis=0) > 0).all()
        and (np.diff(ratios, axis=1) < 0).all()
        and (np.diff(ratios, axis=2) < 0).all()
    )
