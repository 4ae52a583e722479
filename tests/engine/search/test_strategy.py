import numpy as np
import pytest
from slope3d.slope3d_plugin.engine.search.strategy import improved


def test_it_follows_a_curved_valley_to_its_minimum():
    def rosenbrock(genes):
        return (100 * (genes[..., 1:] - genes[..., :-1] ** 2) ** 2 + (1 - genes[..., :-1]) ** 2).sum(axis=-1)

    best, _ = improved(np.zeros((2, 5)), np.full((2, 5), 0.3), rosenbrock, 24, 150)
    assert best == pytest.approx(np.ones((2, 5)), abs=1e-3)


def test_a_long_run_outlasts_a_gene_that_does_nothing():
    best, cost = improved(np.ones((3, 4)), np.ones((3, 4)), lambda genes: np.abs(genes[..., :2].sum(axis=-1)), 16, 1500)
    assert np.isfinite(best).all() and cost.max() < 1e-9


def test_it_keeps_to_what_is_admissible_and_leaves_a_gene_without_spread():
    def cost(genes):
        return np.where(genes[..., 0] + genes[..., 1] >= 1, (genes**2).sum(axis=-1), np.inf)

    best, _ = improved(np.array([[3.0, 1, 7]]), np.array([[1.0, 1, 0]]), cost, 20, 80)
    assert best[0] == pytest.approx([0.5, 0.5, 7], abs=0.01)
