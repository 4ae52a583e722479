"""The method of perturbations (Raulin, Faure): a global method with no forces between columns.

The total normal stress on the base is σ = σ0·(λ + μ·v + ν·w). FS, λ, μ and ν follow from the three force
equations and the moment about the axis across the slide. For a given FS these are linear in λ, μ and ν.
"""

from __future__ import annotations

import math

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError, require
from ..geometry.arrays import Array, dot
from .admissible import base_warnings, in_tension
from .bishop_janbu import solve_janbu
from .direction import driving_azimuth
from .resolved import Resolved
from .result import Options, Result
from .wedge import keel_azimuth, wedge_or_balanced

# A perturbation that varies less than this over the base cannot move the normal force: a plane, or a cylinder.
_UNIFORM = 0.006
_TENSION_SHARE = 0.1
_ALONG, _UP, _MOMENT, _ACROSS = range(4)


def initial_stress(resolved: Resolved, kind: str) -> tuple[Array, Array, Array]:
    """σ0 (kPa), v and w. The pressure of ponded water is left out: it is known, and needs no correction."""
    columns, bases = resolved.columns, resolved.bases
    vertical = (columns.weight * (1 + columns.kv) + np.maximum(columns.surcharge, 0.0)) / bases.area
    pond = columns.pond_weight / bases.area
    if kind == "fellenius":
        return vertical / bases.secant**2, resolved.tan_alpha, resolved.tan_across
    pressure = columns.capped_pressure
    lines = columns.strength.tangent(np.maximum((vertical + pond) / bases.secant**2 - pressure, 0.0))
    friction = np.arctan(lines.tan_friction)
    sine, cosine = np.sin(friction), np.cos(friction)
    q = np.sin(2 * np.copysign(np.arccos(1 / bases.secant), resolved.tan_alpha) - friction)
    effective = ((vertical + pond - pressure) * cosine**2 - lines.cohesion * cosine * (q + sine)) / (1 + q * sine)
    v, w = (fall / (1 + np.sqrt(1 + fall * fall)) for fall in (resolved.tan_alpha, resolved.tan_across))
    return pressure - pond + np.maximum(effective, 0.0), v, w


class System:
    """The equilibrium equations as (normal + shear / FS)·(1, coefficients) = 0."""

    def __init__(self, resolved: Resolved, options: Options) -> None:
        columns, bases = resolved.columns, resolved.bases
        self.resolved = resolved
        stress, v, w = initial_stress(resolved, options.initial_stress)
        self.force = stress * bases.true_area
        if not self.force.sum() > 1e-6 * columns.total_weight:
            raise NoSolutionError("The initial normal stress is zero everywhere. Set INITIAL_STRESS to fellenius.")
        self.shapes, self.rows, self.slots = [np.ones(len(columns))], [_ALONG, _UP], [0]
        on_keel = keel_azimuth(columns, resolved.azimuth) is not None
        for shape, row, slot in ((v, _MOMENT, 1), (w, _ACROSS, 2))[on_keel:]:
            if self._scatter(shape) > _UNIFORM:
                self.shapes.append(shape)
                self.rows.append(row)
                self.slots.append(slot)

        self.length = float(np.ptp(resolved.s)) + float(np.mean(bases.length))
        along, across, fall = self._shear_direction(options.shear_exponent)
        normals = self._components(
            resolved.tan_alpha / bases.secant, 1 / bases.secant, resolved.tan_across / bases.secant
        )
        shears = self._components(-along, fall, -across)
        self.unloaded = columns.unloaded_strength * bases.secant
        self.pond = np.broadcast_to(columns.pond_weight * bases.secant, stress.shape)
        fixed_strength = self.unloaded + self.pond * columns.tan_friction
        forces = [self.force * shape for shape in self.shapes]
        frictions = [force * columns.tan_friction for force in forces]
        external = [resolved.total_along, -resolved.down.sum(), resolved.moment / self.length, resolved.total_across]
        self.normal = np.array([[dot(row, force) for force in (self.pond, *forces)] for row in normals])
        self.normal[:, 0] += external
        self.shear = np.array([[dot(row, force) for force in (fixed_strength, *frictions)] for row in shears])
        self.normal /= columns.total_weight
        self.shear /= columns.total_weight

    def _scatter(self, shape: Array) -> float:
        """The RMS of what the shapes so far cannot express of another."""
        weight = self.force / self.force.sum()
        gram = np.array([[dot(weight * first, second) for second in self.shapes] for first in self.shapes])
        shared = np.array([dot(weight * first, shape) for first in self.shapes])
        return math.sqrt(max(dot(weight * shape, shape) - float(shared @ np.linalg.solve(gram, shared)), 0.0))

    def _components(self, along: Array, up: Array, across: Array) -> list[Array]:
        return [along, up, (self.resolved.s * up - self.resolved.z * along) / self.length, across]

    def _shear_direction(self, exponent: float | None) -> tuple[Array, Array, Array]:
        """The unit direction in which each base slides: along, across and downward."""
        resolved = self.resolved
        if exponent is None:
            return resolved.cos_alpha, np.zeros(resolved.cos_alpha.size), resolved.sin_alpha
        share = np.abs(resolved.tan_across / np.sqrt(1 + resolved.tan_across**2)) ** exponent
        # The turn is toward the line of dip taken forward, so a rising base never slides backward.
        turn = share * np.arctan2(resolved.tan_across * np.sign(resolved.tan_alpha), np.abs(resolved.tan_alpha))
        along, across = np.cos(turn), np.sin(turn)
        fall = resolved.tan_alpha * along + resolved.tan_across * across
        size = np.sqrt(1 + fall * fall)
        return along / size, across / size, fall / size

    def roots(self) -> list[tuple[float, Array]]:
        """Each real, positive FS, largest first, with its coefficients."""
        normal, shear = self.normal[self.rows], self.shear[self.rows]
        (top, bottom), vectors = require("scipy.linalg").eig(shear, -normal, homogeneous_eigvals=True)
        found = []
        for over, under, vector in zip(top, bottom, vectors.T):
            if abs(under) > 1e-12 and abs(over.imag) < 1e-12 and abs(vector[0]) > 1e-9:
                fs, unknowns = float((over / under).real), (vector / vector[0]).real
                if fs > 1e-6 and np.abs((normal + shear / fs) @ unknowns).max() < 1e-8:
                    found.append((fs, unknowns[1:]))
        return sorted(found, key=lambda root: -root[0])

    def normal_force(self, coefficients: Array) -> Array:
        return self.force * sum(coefficient * shape for coefficient, shape in zip(coefficients, self.shapes))

    def effective_force(self, coefficients: Array) -> Array:
        columns = self.resolved.columns
        return self.normal_force(coefficients) + self.pond - columns.capped_pressure * columns.bases.true_area

    def is_admissible(self, coefficients: Array) -> bool:
        force = self.normal_force(coefficients)
        return bool(-force[force < 0].sum() < _TENSION_SHARE * force.sum())

    def added_force(self, fs: float, angle: float, point: Array) -> tuple[float, Array] | None:
        """The force E (kN) at `point` that makes `fs` the FS, and its coefficients; None if that takes tension.

        E is positive along the slide, on a line that rises that way at `angle` degrees.
        """
        resolved = self.resolved
        offset = point - resolved.columns.centre
        along, up = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        moment = (offset[0] * resolved.east + offset[1] * resolved.north) * up - offset[2] * along
        matrix = (self.normal + self.shear / fs)[self.rows]
        square = np.column_stack([matrix[:, 1:], np.array([along, up, moment / self.length, 0.0])[self.rows]])
        if np.linalg.cond(square) > 1e10:
            return None
        *coefficients, force = np.linalg.solve(square, -matrix[:, 0])
        found = float(force) * resolved.columns.total_weight, np.array(coefficients)
        return found if self.is_admissible(found[1]) else None


def perturbations(columns: Columns, options: Options) -> Result:
    """The largest root that leaves the base in compression. The direction is that of Janbu's method."""
    azimuth = options.azimuth
    if azimuth is None or columns.bases.direction is not None:
        # ν balances the forces across the slide in any direction, so this method cannot find one itself.
        try:
            azimuth = wedge_or_balanced(columns, None, solve_janbu).resolved.azimuth
        except NoSolutionError:
            azimuth = driving_azimuth(columns)
    resolved = Resolved(columns, azimuth)
    resolved.check_driven(resolved.submerged_drive)
    if not (columns.cohesion.any() or columns.tan_friction.any()):
        raise NoSolutionError("The slip surface has no strength at all.")
    system = System(resolved, options)
    roots = system.roots()
    if not roots or not system.is_admissible(roots[0][1]):
        raise NoSolutionError("No FS balances the body with its base in compression. Try the other INITIAL_STRESS.")
    fs, coefficients = roots[0]
    normal = system.effective_force(coefficients)
    warnings = base_warnings(resolved, normal)
    across = abs(float((system.normal + system.shear / fs)[_ACROSS] @ np.append(1.0, coefficients)))
    if across > 0.03:
        warnings.append(f"A force of {across:.0%} of the weight is left unbalanced across the slide. Check DIRECTION.")
    details = dict.fromkeys(("lambda", "mu", "nu"), 0.0)
    details |= {list(details)[slot]: float(value) for slot, value in zip(system.slots, coefficients)}
    details["in_tension"] = int(in_tension(columns, normal).sum())
    resisting = columns.cohesion * columns.bases.true_area + normal * columns.tan_friction
    return Result(
        "perturbations",
        fs,
        resolved.azimuth,
        "",
        tuple(warnings),
        details,
        columns,
        normal,
        resisting,
        resolved.driving,
    )
