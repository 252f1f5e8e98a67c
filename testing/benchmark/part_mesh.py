"""Graded quadratic triangles for bodies that lines and circular arcs bound. Nodes match where bodies may touch.

Points and vectors are complex numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import gmsh
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Array = NDArray[Any]

CAPTURE = 0.02  # the largest gap that is paired, relative to the smallest body's area over its perimeter
SNAP = 1e-5  # the distance at which two nodes are merged, relative to the same length
# Gmsh perturbs the points. Too little makes it fail on collinear ones, and too much leaves flat triangles.
PERTURBATIONS = (1e-14, 3e-14, 3e-15, 1e-13, 2e-14, 5e-14, 3e-13, 1e-12)


class MeshError(RuntimeError):
    """Gmsh could not triangulate a body."""


def dot(a: Any, b: Any) -> Any:
    return (a * np.conj(b)).real


class Edge:
    """A line, or an arc through a third point, with a parameter from 0 to 1. The body lies to its left."""

    def __init__(self, body: int, tag: str, *points: list[float]) -> None:
        self.body, self.tag = body, tag
        self.start, self.end, *third = (complex(*point) for point in points)
        chord = self.end - self.start
        self.sweep = 2 * np.angle((self.end - third[0]) / (third[0] - self.start)) if third else 0.0
        self.length, self.radius = abs(chord), np.inf
        if third:
            self.centre = self.start + chord / 2 * (1 + 1j / np.tan(self.sweep / 2))
            self.radius = abs(self.start - self.centre)
            self.length = self.radius * abs(self.sweep)

    def at(self, xi: Any) -> Any:
        if self.sweep:
            return self.centre + (self.start - self.centre) * np.exp(1j * self.sweep * xi)
        return self.start + (self.end - self.start) * xi

    def tangent(self, xi: Any) -> Any:
        return (self.end - self.start) / abs(self.end - self.start) * np.exp(1j * self.sweep * (xi - 0.5))

    def project(self, point: Any) -> Any:
        """The parameter of the nearest point on the extended edge."""
        if self.sweep:
            return 0.5 + np.angle((point - self.centre) / (self.at(0.5) - self.centre)) / self.sweep
        return ((point - self.start) / (self.end - self.start)).real

    def crossings(self, point: complex, direction: complex) -> Iterator[float]:
        """The parameters at which the edge crosses the line through `point` that is normal to `direction`."""
        samples = np.linspace(0, 1, 9)
        for k in np.flatnonzero(np.diff(dot(self.at(samples) - point, direction) > 0)):
            yield brentq(lambda xi: dot(self.at(xi) - point, direction), samples[k], samples[k + 1])


class Geometry:
    """The edges of all bodies, and the contact pairs as (slave tag, master tag). A slave tag is in one pair only."""

    def __init__(self, edges: list[Edge], pairs: list[tuple[str, str]]) -> None:
        self.edges, self.pairs = edges, pairs
        self.bodies = {edge.body: [e for e in edges if e.body == edge.body] for edge in edges}
        self.following = {e: min(self.bodies[e.body], key=lambda other: abs(other.start - e.end)) for e in edges}
        self.diagonal, self.thickness = {}, {}
        for body, own in self.bodies.items():
            points = np.array([edge.at(np.linspace(0, 1, 17)) for edge in own])
            self.diagonal[body] = np.hypot(np.ptp(points.real), np.ptp(points.imag))
            area = dot(1j * points[:, :-1], points[:, 1:]).sum() / 2
            self.thickness[body] = area / sum(edge.length for edge in own)
        self.capture, self.snap = np.array([CAPTURE, SNAP]) * min(self.thickness.values())

    def tagged(self, tag: str) -> list[Edge]:
        return [edge for edge in self.edges if edge.tag == tag]

    def loops(self, body: int) -> list[list[Edge]]:
        """The loops of a body, the outer one first."""
        loops: list[list[Edge]] = []
        for edge in self.bodies[body]:
            if all(edge not in loop for loop in loops):
                loops.append([edge])
                while self.following[loops[-1][-1]] is not edge:
                    loops[-1].append(self.following[loops[-1][-1]])
        return sorted(loops, key=lambda loop: -sum(edge.length for edge in loop))


@dataclass
class SizeField:
    """The element size is `sizes` at `points`, and grows in proportion to the distance from them."""

    points: Array
    sizes: Array
    growth: float

    def divide(self, edge: Edge, first: float, last: float, thickness: float) -> Array:
        """The parameters of the vertices and mid-side nodes between two parameters."""
        xi = np.linspace(first, last, 3)
        while True:
            size = (self.sizes + self.growth * abs(edge.at(xi)[:, None] - self.points)).min(axis=1)
            size = np.minimum(size, self.growth * min(4 * thickness, 0.4 * edge.radius))
            counts = np.diff(xi) * edge.length * (1 / size[1:] + 1 / size[:-1]) / 2
            if counts.max() < 1:
                break
            xi = np.union1d(xi, (xi[1:] + xi[:-1])[counts >= 1] / 2)
        total = np.append(0, counts.cumsum())
        vertices = np.interp(np.linspace(0, total[-1], int(total[-1]) + 2), total, xi)
        return np.interp(np.arange(2 * len(vertices) - 1) / 2, np.arange(len(vertices)), vertices)


def fill(loops: list[Array], perturbation: float) -> tuple[Array, Array] | None:
    """Triangulates a polygon with holes. Returns the inner points, and triangles that number those after the loops'."""
    gmsh.initialize(readConfigFiles=False)
    options = {"General.Terminal": 0, "General.AbortOnError": 0, "Geometry.Tolerance": 1e-14}
    # The Delaunay algorithm follows a steep grading better than the default one.
    for name, value in (options | {"Mesh.Algorithm": 5, "Mesh.RandomFactor": perturbation}).items():
        gmsh.option.setNumber(name, value)
    geo = gmsh.model.geo
    vertices = [[geo.addPoint(point.real, point.imag, 0) for point in loop] for loop in loops]
    lines = [[geo.addLine(a, b) for a, b in zip(tags, tags[1:] + tags[:1])] for tags in vertices]
    for line in sum(lines, []):
        geo.mesh.setTransfiniteCurve(line, 2)
    surface = geo.addPlaneSurface([geo.addCurveLoop(loop) for loop in lines])
    geo.synchronize()
    gmsh.model.mesh.generate(2)
    inner_tags, xyz, _ = gmsh.model.mesh.getNodes(2, surface)
    tags = [gmsh.model.mesh.getNodes(0, vertex)[0][0] for vertex in sum(vertices, [])] + list(inner_tags)
    index = {tag: k for k, tag in enumerate(tags)}
    triangles = np.array([index[tag] for tag in gmsh.model.mesh.getElementsByType(2)[1]], int).reshape(-1, 3)
    gmsh.finalize()
    inner = np.array(xyz[0::3]) + 1j * np.array(xyz[1::3])
    points = np.concatenate([*loops, inner])
    chords = points[triangles] - points[np.roll(triangles, 1, axis=1)]
    is_flat = abs(dot(1j * chords[:, 0], chords[:, 1])) < 1e-6 * abs(chords).max(axis=1) ** 2
    is_complete = len(triangles) == len(points) + len(inner) + 2 * len(loops) - 4  # Euler's formula
    return (inner, triangles) if is_complete and not is_flat.any() else None


@dataclass
class Facing:
    """An element of a slave edge, and the matching element of the master edge, which runs the other way."""

    pair: int
    slave: Edge
    element: int
    master: Edge
    xi: Array  # of the three nodes on the master edge, ascending


class PartMesh:
    """`xi` and `nodes` hold each edge's nodes: vertices and mid-side nodes in turn. `triangles` holds each body's."""

    def __init__(self, geometry: Geometry, field: SizeField) -> None:
        self.geometry, self.field = geometry, field
        self.xi: dict[Edge, Array] = {}
        self.facings: list[Facing] = []
        for pair, (slave, master) in enumerate(geometry.pairs):
            for edge in geometry.tagged(slave):
                self._divide_slave(pair, edge, geometry.tagged(master))
        for edge in geometry.edges:
            if edge not in self.xi:
                self._divide_around_facings(edge)
        self.nodes: dict[Edge, Array] = {}
        self.triangles: dict[int, Array] = {}
        self.points = np.zeros(0, complex)
        for body in geometry.bodies:
            self._triangulate(body)

    def elements(self, edge: Edge) -> Array:
        """The three nodes of each element of an edge."""
        nodes = self.nodes[edge]
        return np.column_stack([nodes[:-1:2], nodes[1::2], nodes[2::2]])

    def facing_nodes(self, facing: Facing) -> tuple[Array, Array]:
        """The slave's three nodes, and the master's nodes opposite them."""
        middle = np.searchsorted(self.xi[facing.master], facing.xi[1])
        return self.nodes[facing.slave][2 * facing.element :][:3], self.nodes[facing.master][middle - 1 :][2::-1]

    def _divide(self, edge: Edge, first: float, last: float) -> Array:
        """The parameters after `first`, up to `last`. There are none if the two are the same within the snap."""
        if (last - first) * edge.length < self.geometry.snap:
            return np.zeros(0)
        return self.field.divide(edge, first, last, self.geometry.thickness[edge.body])[1:]

    def _divide_slave(self, pair: int, edge: Edge, masters: list[Edge]) -> None:
        capture = self.geometry.capture
        ends = [(master.at(end), master.tangent(end)) for master in masters for end in (0, 1)]
        cuts = [xi for end in ends for xi in edge.crossings(*end) if abs(edge.at(xi) - end[0]) < edge.length]
        xi = np.zeros(1)
        for cut in [*sorted(cuts), 1]:
            xi = np.append(xi, self._divide(edge, xi[-1], cut))
        xi[-1] = 1
        self.xi[edge] = xi
        for element in range(len(xi) // 2):
            own = xi[2 * element : 2 * element + 3][::-1]
            for master in masters:
                opposite = master.project(edge.at(own))
                is_near = abs(master.at(opposite) - edge.at(own)).min() < capture
                is_opposed = dot(master.tangent(opposite[1]), edge.tangent(own[1])) < -0.9
                if 0 < opposite[1] < 1 and is_near and is_opposed:
                    self.facings.append(Facing(pair, edge, element, master, opposite.clip(0, 1)))

    def _divide_around_facings(self, edge: Edge) -> None:
        xi = np.zeros(1)
        for facing in sorted((f for f in self.facings if f.master is edge), key=lambda f: f.xi[1]):
            xi = np.concatenate([xi, self._divide(edge, xi[-1], facing.xi[0]), facing.xi[1:]])
        xi = np.append(xi, self._divide(edge, xi[-1], 1))
        xi[-1] = 1
        if np.diff(xi).min() <= 0:
            raise RuntimeError(f"the elements of the edge {edge.tag} overlap")
        self.xi[edge] = xi

    def _add_points(self, points: Array) -> Array:
        self.points = np.append(self.points, points)
        return np.arange(len(self.points) - len(points), len(self.points))

    def _triangulate(self, body: int) -> None:
        """Gmsh fills the polygon of the vertices. The mid-side nodes of the boundary then lie on the true edges."""
        vertices = []
        for loop in self.geometry.loops(body):
            own = [self._add_points(edge.at(self.xi[edge][:-1])) for edge in loop]
            for edge, nodes, following in zip(loop, own, own[1:] + own[:1]):
                self.nodes[edge] = np.append(nodes, following[0])
            vertices.append(np.concatenate(own)[::2])
        attempts = (fill([self.points[loop] for loop in vertices], perturbation) for perturbation in PERTURBATIONS)
        inner, triangles = next(filter(None, attempts), (None, None))
        if inner is None:
            raise MeshError
        corners = np.concatenate([*vertices, self._add_points(inner)])[triangles]
        sides, side_of = np.unique(np.sort(corners[:, [0, 1, 0, 2, 1, 2]].reshape(-1, 2)), axis=0, return_inverse=True)
        boundary = {(min(a, b), max(a, b)): m for e in self.geometry.bodies[body] for a, m, b in self.elements(e)}
        middles = np.array([boundary.get((a, b), -1) for a, b in sides.tolist()])
        if np.count_nonzero(middles >= 0) != len(boundary):
            raise RuntimeError("Gmsh lost a boundary element")
        middles[middles < 0] = self._add_points(self.points[sides[middles < 0]].mean(axis=1))
        # GetFEM's order of the six nodes
        self.triangles[body] = np.column_stack([corners, middles[side_of].reshape(-1, 3)])[:, [0, 3, 1, 4, 5, 2]]
