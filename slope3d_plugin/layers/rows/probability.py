"""The samples of a probabilistic analysis."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.studies.probability import Sampled, Scatter
from ..writing.output_table import Table


def sample_rows(found: Sampled, scatters: Sequence[Scatter]) -> Table:
    names = [each.quantity + ("" if each.material is None else f"_{each.material + 1}") for each in scatters]
    status = ["no solution" if np.isnan(fs) else "not driven" if np.isinf(fs) else "ok" for fs in found.fs]
    return Table().add_many(
        found.fs.size,
        sample=np.arange(1, found.fs.size + 1),
        fs=found.fs,
        status=status,
        **dict(zip(names, found.values.T)),
    )
