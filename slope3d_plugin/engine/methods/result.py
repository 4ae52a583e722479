"""What a method returns, and the choices that it is given."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..body.columns import Columns
from ..body.forces import Forces
from ..body.side_forces import SideModel
from ..body.supported import Holding
from ..errors import sure
from ..geometry.arrays import Array

# The details of a rapid drawdown.
STAGES = {
    "fs_before": "Before the drawdown",
    "fs_undrained": "After the drawdown, undrained",
    "fs_drained": "After the drawdown, drained where that is weaker",
}


@dataclass(frozen=True)
class Options:
    """Choices of an analysis. A method ignores those of the others."""

    azimuth: float | None = None
    sides: SideModel | None = None
    exact_only: bool = False  # no flattened bases and no near balance, from which a search must not gain
    # MSTAB-3D
    overall_angle: float | None = None
    cohesion_on_base: bool = False
    # Perturbations
    initial_stress: str = "mohr"
    shear_exponent: float | None = None
    triangles: bool = False
    # The support force that a study adds
    support_plunge: float = 15.0
    support_is_passive: bool = False


@dataclass(frozen=True, eq=False)
class Result:
    """An FS, or the `reason` why there is none.

    `normal` (effective), `resisting` and `driving` are forces on each column's base in kN. `details` holds the
    method's other unknowns, by name.
    """

    method: str
    fs: float | None
    azimuth: float | None = None
    reason: str = ""
    warnings: tuple[str, ...] = ()
    details: dict[str, float] = field(default_factory=dict)
    columns: Columns | None = field(default=None, repr=False)
    normal: Array | None = field(default=None, repr=False)
    resisting: Array | None = field(default=None, repr=False)
    driving: Array | None = field(default=None, repr=False)
    driven: bool = True
    mobilised: Forces | None = field(default=None, repr=False)  # the part of the loads that is divided by FS, in full
    inflated: float = 0.0  # the share of the strength that is due to an m_α near zero
    holding: Holding | None = field(default=None, repr=False)  # what each of the site's supports does

    @property
    def status(self) -> str:
        return "ok" if self.fs is not None else f"No solution. {self.reason}"

    def summary(self) -> Result:
        """A copy without the columns and their forces."""
        return replace(self, columns=None, normal=None, resisting=None, driving=None, mobilised=None, holding=None)

    def local_fs(self) -> Array:
        """Each base's strength over the force that drives it; infinite where it does not drive."""
        resisting, driving = sure(self.resisting), sure(self.driving)
        drives = driving > 1e-9 * np.abs(driving).max()
        return np.where(drives, np.maximum(resisting, 0.0) / np.where(drives, driving, 1.0), np.inf)
