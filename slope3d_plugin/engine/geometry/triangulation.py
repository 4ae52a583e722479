"""Delaunay triangulation in which given segments are edges."""

from __future__ import annotations

import numpy as np

from ..errors import InputError, require
from ..progress import checkpoint
from .arrays import Array

Edge = tuple[int, int]


def constrained_triangles(points: Array, segments: Array, height_tolerance: float) -> Array:
    """Anticlockwise triangles over the convex hull of distinct `points` (x, y, z), as rows of indices."""
    spatial = require("scipy.spatial")
    size = float(np.ptp(points[:, :2], axis=0).max())
    plan = (points[:, :2] - points[:, :2].mean(axis=0)) / size
    # Four far corners give every real point a full fan of triangles; the hull is then forced like a breakline.
    plan = np.vstack([plan, 4.0 * np.array([[-1, -1.1], [1.2, -1], [1, 1.3], [-1.4, 1]])])
    delaunay = spatial.Delaunay(plan)
    checkpoint()
    triangles = delaunay.simplices.astype(np.int64)
    first, second = plan[triangles[:, 1]] - plan[triangles[:, 0]], plan[triangles[:, 2]] - plan[triangles[:, 0]]
    clockwise = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
    triangles[clockwise] = triangles[clockwise, ::-1]
    kept = np.arange(len(plan))
    kept[delaunay.coplanar[:, 0]] = delaunay.coplanar[:, 2]
    segments = kept[segments]

    mesh = _Mesh(plan, triangles, points, height_tolerance)
    present = np.isin(segments @ [len(plan), 1], triangles * len(plan) + np.roll(triangles, -1, axis=1))
    mesh.fixed = {(a, b) for a, b in np.sort(segments[present], axis=1).tolist()}
    for start, end in segments[~present].tolist():
        mesh.force(start, end, breakline=True)
    hull = kept[spatial.ConvexHull(plan[:-4]).vertices].tolist()
    for start, end in zip(hull, hull[1:] + hull[:1]):
        mesh.force(start, end, breakline=False)
    triangles = mesh.triangles()
    return triangles[(triangles < len(points)).all(axis=1)]


class _Mesh:
    """Triangles as the apex to the left of each directed edge. A point's fan is unpacked on first use."""

    def __init__(self, plan: Array, triangles: Array, points: Array, height_tolerance: float) -> None:
        self.plan, self.points, self.height_tolerance = plan, points, height_tolerance
        start, end, apex = (np.roll(triangles, -shift, axis=1).ravel() for shift in range(3))
        order = np.argsort(start, kind="stable")
        self._start, self._end, self._apex = start[order], end[order], apex[order]
        self._first = np.searchsorted(self._start, np.arange(len(plan) + 1))
        self._fans: dict[int, dict[int, int]] = {}
        self.fixed: set[Edge] = set()

    def fan(self, point: int) -> dict[int, int]:
        if point not in self._fans:
            part = slice(self._first[point], self._first[point + 1])
            self._fans[point] = dict(zip(self._end[part].tolist(), self._apex[part].tolist()))
        return self._fans[point]

    def triangles(self) -> Array:
        untouched = ~np.isin(self._start, list(self._fans))
        changed = [(a, b, c) for a, fan in self._fans.items() for b, c in fan.items()]
        every = np.vstack(
            [np.column_stack([self._start, self._end, self._apex])[untouched], np.reshape(changed, (-1, 3))]
        )
        return every[(every[:, 0] < every[:, 1]) & (every[:, 0] < every[:, 2])].astype(np.intp)

    def _side(self, start: int, end: int, point: int) -> int:
        """1 if the point lies left of the line, -1 if right, 0 if on it."""
        (ax, ay), (bx, by), (px, py) = self.plan[[start, end, point]].tolist()
        distance = ((bx - ax) * (py - ay) - (by - ay) * (px - ax)) / ((bx - ax) ** 2 + (by - ay) ** 2) ** 0.5
        return (distance > 1e-9) - (distance < -1e-9)

    def force(self, start: int, end: int, *, breakline: bool) -> None:
        """Make a segment a chain of edges: it is split at any point that lies on it."""
        checkpoint()
        origin = start
        while start != end:
            reached = end if end in self.fan(start) else self._advance(start, end)
            if breakline and reached != end:
                self._check_height(origin, end, reached)
            self.fixed.add((min(start, reached), max(start, reached)))
            start = reached

    def _check_height(self, start: int, end: int, between: int) -> None:
        first, last, point = self.points[[start, end, between]]
        height = first[2] + (last - first)[2] * np.hypot(*(point - first)[:2]) / np.hypot(*(last - first)[:2])
        if abs(height - point[2]) > self.height_tolerance:
            message = f"A point at elevation {point[2]:.2f} lies on a breakline at {height:.2f}. Correct one of them."
            raise InputError(message, (point[0], point[1]))

    def _advance(self, start: int, end: int) -> int:
        """Clear the triangles from `start` toward `end` up to the next point on that line, and fill both sides."""
        for right, left in self.fan(start).items():
            side = self._side(start, end, right)
            if side == 0 and (self.plan[right] - self.plan[start]) @ (self.plan[end] - self.plan[start]) > 0:
                return right
            if side < 0 < self._side(start, end, left):
                break
        lefts, rights, crossed = [left], [right], [(start, right, left)]
        while True:
            if (min(left, right), max(left, right)) in self.fixed:
                where = self.points[[left, right], :2].mean(axis=0)
                raise InputError(
                    "Two BREAKLINES cross. End one at the other, or give both a vertex there.", tuple(where)
                )
            apex = self.fan(left)[right]
            crossed.append((left, right, apex))
            side = 0 if apex == end else self._side(start, end, apex)
            if side == 0:
                break
            (lefts if side > 0 else rights).append(apex)
            left, right = lefts[-1], rights[-1]
        for a, b, c in crossed:
            del self.fan(a)[b], self.fan(b)[c], self.fan(c)[a]
        self._fill(start, apex, lefts)
        self._fill(apex, start, rights[::-1])
        return apex

    def _fill(self, start: int, end: int, chain: list[int]) -> None:
        """Triangulate the gap left of an edge: each base takes the point that sees it at the widest angle."""
        pending = [(start, end, chain)]
        while pending:
            a, b, chain = pending.pop()
            if chain:
                to_a, to_b = self.plan[a] - self.plan[chain], self.plan[b] - self.plan[chain]
                angle = np.arctan2(to_a[:, 0] * to_b[:, 1] - to_a[:, 1] * to_b[:, 0], (to_a * to_b).sum(axis=1))
                best = int(np.argmax(angle))
                c = chain[best]
                self.fan(a)[b], self.fan(b)[c], self.fan(c)[a] = c, a, b
                pending += [(a, c, chain[:best]), (c, b, chain[best + 1 :])]


def plane_slopes(corners: Array) -> tuple[Array, Array, Array]:
    """Signed plan area, and east and north slopes, of triangles given as triangles × 3 × (x, y, z)."""
    normal = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return 0.5 * normal[:, 2], -normal[:, 0] / normal[:, 2], -normal[:, 1] / normal[:, 2]
