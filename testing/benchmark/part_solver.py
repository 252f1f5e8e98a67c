"""Linear elastic bodies in small-sliding contact with Coulomb friction, on GetFEM's isoparametric P2 triangles.

GetFEM assembles the stiffness. It is condensed to the contact nodes, where a primal-dual active set method enforces
exact Signorini and Coulomb conditions node by node. As in getfem_peer.py, Simpson's rule relates forces to tractions.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import getfem as gf
import numpy as np
from part_mesh import Array, Edge, Geometry, PartMesh, dot
from scipy import sparse
from scipy.linalg import solve_triangular
from scipy.sparse.linalg import spilu, splu

RIGID_MODULUS = 1e12  # Young's modulus of a rigid body, which is over a million times that of steel
RESIDUAL_SPRING = 1e-10  # the stiffness, relative to Young's modulus, that holds a body without any contact
MAX_ITERATIONS = 400
AXES = {"x": 0, "y": 1}


class Problem:
    """A model as `random_parts` prints it."""

    def __init__(self, data: dict[str, Any]) -> None:
        def rows(table: str, width: int) -> list[list[str]]:
            cells = data.get(table, [])
            return [cells[k : k + width] for k in range(0, len(cells), width)]

        self.is_plane_stress, self.is_revolved = data["plane_model"] == 1, data["plane_model"] == 2
        self.friction, self.output_steps = data["friction"], data["steps"]
        self.has_friction = self.friction > 0 and "Contacts" in data
        self.conditions = rows("BoundaryConditions", 3)
        self.geometry = Geometry([Edge(*edge) for edge in data["edges"]], [(a, b) for a, b, *_ in rows("Contacts", 4)])
        self.materials = {body: (data["young"], data["poisson"]) for body in self.geometry.bodies}
        for body, young, poisson in rows("Materials", 3):
            constants = (RIGID_MODULUS, 0) if young == "rigid" else (float(young), float(poisson))
            self.materials[int(body.removeprefix("body:"))] = constants
        unknown = {key for key in data if key[0].isupper()} - {"BoundaryConditions", "Contacts", "Materials"}
        for _, kind, value in self.conditions:
            if kind not in ("fixed", "grip", "fx", "fy", "pressure", "offset") and kind + value not in ("ux0", "uy0"):
                unknown.add(kind)
        if unknown or data["end_time"] != 1 or any(row[2] or row[3] for row in rows("Contacts", 4)):
            raise NotImplementedError(f"The peer lacks {unknown or 'other end times, and properties of single pairs'}")

    def kinds(self, tag: str) -> set[str]:
        return {kind for own, kind, _ in self.conditions if own == tag}

    def circumference(self, points: Array) -> Array:
        return 2 * np.pi * points.real if self.is_revolved else np.ones(np.shape(points))


def evaluate(formula: str, time: float) -> float:
    """The generator's formulas are valid Python."""
    return float(eval(formula, {"__builtins__": {}, "min": min, "max": max, "t": time}))


def assemble(problem: Problem, mesh: PartMesh, body: int) -> sparse.csr_matrix:
    """A body's stiffness matrix. The degrees of freedom of node n are 2n and 2n + 1."""
    young, poisson = problem.materials[body]
    shear = young / (2 + 2 * poisson)
    lame = 2 * shear * poisson / (1 - poisson if problem.is_plane_stress else 1 - 2 * poisson)
    hoop, test, measure = ("Test2_u(1)/X(1)", "Test_u(1)/X(1)", "2*pi*X(1)") if problem.is_revolved else (0, 0, 1)
    volume = f"(Div_Test2_u + {hoop})*(Div_Test_u + {test})" if problem.is_revolved else "Div_Test2_u*Div_Test_u"
    strain = "Sym(Grad_Test2_u):Grad_Test_u" + (f" + {hoop}*{test}" if problem.is_revolved else "")
    triangles = mesh.triangles[body]
    points = mesh.points[triangles].T
    own = gf.Mesh("empty", 2)
    own.add_convex(gf.GeoTrans("GT_PK(2,2)"), np.array([points.real, points.imag]))
    fem = gf.MeshFem(own, 2)
    fem.set_classical_fem(2)
    form = f"{measure}*({lame}*{volume} + {2 * shear}*({strain}))"
    matrix = gf.asm_generic(gf.MeshIm(own, 5), 2, form, -1, "u", 1, fem, np.zeros(fem.nbdof()))
    dof = np.zeros(fem.nbdof(), int)
    dof[fem.basic_dof_from_cvid()[0]] = (2 * triangles[:, :, None] + [0, 1]).ravel()
    if len(dof) != 2 * len(np.unique(triangles)):
        raise RuntimeError("GetFEM merged two nodes")
    starts, rows = matrix.csc_ind()
    columns = np.repeat(dof, np.diff(starts))
    return sparse.csr_matrix((matrix.csc_val(), (dof[rows], columns)), shape=(2 * len(mesh.points),) * 2)


@dataclass
class State:
    """The solution at one time. Nodal vectors are complex, and contact values are by pair of nodes."""

    displacement: Array
    force: Array  # the sum of the loads, reactions and contact forces
    normal: Array  # the contact forces on the slave, along its inward normal
    shear: Array  # and along its tangent
    status: Array  # 0 if open, 2 in stick, and in slip the sign of the shear


class Discretisation:
    """A problem on one mesh, with its flexibility at the contact nodes."""

    def __init__(self, problem: Problem, mesh: PartMesh) -> None:
        self.problem, self.mesh = problem, mesh
        self.size = 2 * len(mesh.points)
        self.stiffness = sum(assemble(problem, mesh, body) for body in problem.geometry.bodies)
        self._add_supports()
        self._add_contact()
        self.patterns = np.array([self._load_pattern(tag, kind) for tag, kind, _ in problem.conditions])
        # Springs make the stiffness regular. Forces on the same nodes, which are unknowns, cancel them again.
        grounded, springs = [], []
        for body, edges in problem.geometry.bodies.items():
            nodes = np.concatenate([mesh.nodes[edge] for edge in edges])
            for direction in (1 + 2j, -1 - 2j, 2 - 1j):
                node = nodes[dot(mesh.points[nodes], direction).argmax()]
                grounded += [2 * node, 2 * node + 1]
                springs += [problem.materials[body][0]] * 2
        self.springs = np.array(springs)
        ground = sparse.identity(self.size, format="csr")[grounded]
        regular = self.stiffness + ground.T @ sparse.diags(self.springs) @ ground
        self.probes = (sparse.vstack([self.jumps, ground]) @ self.basis).tocsr()
        self._factor((self.basis.T @ regular @ self.basis).tocsc())
        self.responses = self.probes @ self.factor.solve(self.basis.T @ self.patterns.T)

    def _factor(self, matrix: sparse.csc_matrix) -> None:
        """Puts the probed unknowns last, so that the last block of the LU factors is their Schur complement."""
        probed = np.unique(self.probes.indices)
        others = np.setdiff1d(np.arange(matrix.shape[0]), probed)
        options = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
        # An incomplete factorisation is the cheapest way to SuperLU's minimum degree ordering.
        ordering = spilu(matrix[others][:, others], 0.9, 1, permc_spec="MMD_AT_PLUS_A", **options).perm_c
        order = np.append(others[ordering.argsort()], probed)
        self.basis, self.probes = self.basis[:, order], self.probes[:, order]
        self.factor = splu(matrix[order][:, order], "NATURAL", **options)
        last = self.factor.perm_c[len(others) :]
        upper = self.factor.U[:, last][last].toarray()
        half = solve_triangular(upper, self.probes[:, len(others) :].T.toarray(), trans="T")
        self.flexibility = half.T @ (upper.diagonal()[:, None] * half)
        check = self.probes @ self.factor.solve(self.probes.T @ np.ones(len(self.flexibility)))
        if not np.allclose(self.flexibility.sum(axis=1), check, rtol=0, atol=1e-7 * abs(check).max()):
            raise RuntimeError("the condensed flexibility is wrong")

    def areas(self, edge: Edge) -> Array:
        """Simpson's weights of the three nodes of each element."""
        lengths = np.diff(self.mesh.xi[edge][::2]) * edge.length
        points = self.mesh.points[self.mesh.elements(edge)]
        return lengths[:, None] * np.array([1, 4, 1]) / 6 * self.problem.circumference(points)

    def weights(self, tag: str, along_normal: bool = False) -> Array:
        """The area of each node within a tag, perhaps times its inward normal."""
        weights = np.zeros(len(self.mesh.points), complex)
        for edge in self.problem.geometry.tagged(tag):
            nodes = self.mesh.elements(edge)
            direction = 1j * edge.tangent(edge.project(self.mesh.points[nodes])) if along_normal else 1
            np.add.at(weights, nodes, self.areas(edge) * direction)
        return weights

    def _load_pattern(self, tag: str, kind: str) -> Array:
        if kind == "pressure":
            return self.weights(tag, along_normal=True).view(float)
        if kind in ("fx", "fy"):
            return (self.weights(tag) / self.weights(tag).sum() * 1j ** AXES[kind[1]]).view(float)
        return np.zeros(self.size)

    def _add_supports(self) -> None:
        """Makes `basis`, which maps the unknowns to the displacements, and `support`: the tag of each reaction.

        Where a clamp meets a symmetry plane or the axis, its shear vanishes, so the shared reaction is the plane's.
        """
        unknown = np.arange(self.size)
        self.support = np.full(self.size, "", object)
        rows = sorted(self.problem.conditions, key=lambda row: row[1] in ("ux", "uy")) + [["axis", "ux", "0"]]
        for tag, kind, _ in rows:
            nodes = np.array([n for edge in self.problem.geometry.tagged(tag) for n in self.mesh.nodes[edge]], int)
            for name, axis in AXES.items():
                if kind == "grip" and "f" + name in self.problem.kinds(tag):
                    unknown[2 * nodes + axis] = 2 * nodes[0] + axis
                elif kind in ("fixed", "grip", "u" + name):
                    self.support[2 * nodes + axis] = tag
        free = np.flatnonzero(self.support == "")
        self.basis = sparse.csr_matrix((np.ones(len(free)), (free, np.unique(unknown[free], return_inverse=True)[1])))
        self.basis.resize(self.size, self.basis.shape[1])

    def _add_contact(self) -> None:
        """Makes `jumps`, whose rows give the change in each gap, and then each slip."""
        mesh = self.mesh
        areas = {edge: self.areas(edge) for edge in {facing.slave for facing in mesh.facings}}
        index: dict[tuple[int, int, int], int] = {}
        area, tangent = np.zeros(3 * len(mesh.facings)), np.zeros(3 * len(mesh.facings), complex)
        self.facing_contacts = []  # the contact nodes of each facing
        for facing in mesh.facings:
            own = []
            for slave, master, weight in zip(*mesh.facing_nodes(facing), areas[facing.slave][facing.element]):
                if weight < 1e-9 * areas[facing.slave][facing.element, 1]:
                    continue  # Simpson's rule gives a node on the axis no weight
                own.append(index.setdefault((facing.pair, slave, master), len(index)))
                area[own[-1]] += weight
                # The common tangent is that of the flatter side, so that slip along a flat changes no gap.
                for sign, edge, node in ((1, facing.slave, slave), (-1, facing.master, master)):
                    tangent[own[-1]] += sign * min(edge.radius, 1e9) * edge.tangent(edge.project(mesh.points[node]))
            self.facing_contacts.append(own)
        n = len(index)
        self.pair, self.slave, master = np.array(list(index), int).reshape(n, 3).T
        self.area, tangent = area[:n], tangent[:n] / abs(tangent[:n])
        self.gap = dot(mesh.points[self.slave] - mesh.points[master], 1j * tangent)
        directions = np.append(1j * tangent, tangent)
        values = np.column_stack([directions.real, directions.imag, -directions.real, -directions.imag])
        dofs = np.tile(np.column_stack([2 * self.slave, 2 * self.slave + 1, 2 * master, 2 * master + 1]), (2, 1))
        self.jumps = sparse.csr_matrix((values.ravel(), dofs.ravel(), 4 * np.arange(2 * n + 1)), (2 * n, self.size))
        # A node on a symmetry plane cannot slip, and has no shear.
        is_held = (self.support[dofs[:n]] != "") & (abs(values[n:]) > 0.9)
        self.friction = self.problem.friction * ~(is_held[:, :2].any(axis=1))

    def march(self, times: Array, kept: list[float]) -> list[State]:
        """Steps through `times`, and returns the states at those in `kept`."""
        problem, n = self.problem, len(self.gap)
        status, slip, states = np.where(self.gap <= 1e-9, np.where(self.friction > 0, 2, 1), 0), np.zeros(n), {}
        matrix = self.flexibility - np.diag(np.append(np.zeros(2 * n), (1 + RESIDUAL_SPRING) / self.springs))
        for time in times:
            amplitudes = np.array([evaluate(formula or "0", time) for _, _, formula in problem.conditions])
            start = np.concatenate([self.gap, -slip, np.zeros(len(self.springs))])
            for (tag, kind, _), offset in zip(problem.conditions, amplitudes):
                if kind == "offset":
                    start[:n] += offset * np.array([tag in tags for tags in problem.geometry.pairs])[self.pair]
            free = start + self.responses @ amplitudes
            forces, status = self._solve_step(matrix, free, status)
            slip = slip + (free + matrix @ forces)[n : 2 * n]
            if time in kept:
                u = self.basis @ self.factor.solve(self.basis.T @ (amplitudes @ self.patterns) + self.probes.T @ forces)
                total = (self.stiffness @ u).view(complex)
                states[time] = State(u.view(complex), total, forces[:n], forces[n : 2 * n], status)
        return [states[time] for time in kept]

    def _solve_step(self, matrix: Array, free: Array, status: Array) -> tuple[Array, Array]:
        """The forces and the status. `free + matrix @ forces` are the gaps, the slip increments, and then zeros."""
        n, random = len(self.gap), np.random.default_rng(0)
        grounded = np.arange(2 * n, len(free))
        visited: set[bytes] = set()
        changing = 1.0  # the fraction of the violations that is corrected, which falls whenever the iteration cycles
        for _ in range(MAX_ITERATIONS):
            closed = np.flatnonzero(status)
            active = np.concatenate([closed, n + np.flatnonzero(status == 2), grounded])
            ratio = (self.friction * status * (status != 2))[closed]
            system = matrix[np.ix_(active, active)]
            system[:, : len(closed)] += matrix[np.ix_(active, n + closed)] * ratio
            forces = np.zeros(len(free))
            forces[active] = np.linalg.solve(system, -free[active])
            forces[n + closed] += ratio * forces[closed]
            gap, slip = (free + matrix @ forces)[: 2 * n].reshape(2, n)
            pressure, shear = forces[: 2 * n].reshape(2, n) / self.area
            small_gap = 1e-11 * abs(gap - free[:n]).max(initial=0)
            small_traction = 1e-9 * abs(pressure).max(initial=0)
            wanted = status.copy()
            exceeds = (status == 2) & (abs(shear) > self.friction * pressure + small_traction)
            wanted[exceeds] = np.sign(shear[exceeds])
            wanted[(abs(status) == 1) & (self.friction > 0) & (status * slip > small_gap)] = 2
            wanted[pressure < -small_traction] = 0
            closing = (status == 0) & (gap < -small_gap)
            sticks = (self.friction > 0) & (abs(slip) < -self.friction * gap)
            wanted[closing] = np.where(sticks, 2, np.where(slip > 0, -1, 1))[closing]
            if np.array_equal(wanted, status):
                return forces, status
            if status.tobytes() in visited:
                changing = max(0.7 * changing, 0.1)
            visited.add(status.tobytes())
            status = np.where(random.random(n) < changing, wanted, status)
        raise RuntimeError("the active set iteration did not converge")

    def history(self, state: State) -> dict[str, float]:
        """The forces and displacements, by the names of SGBEM Contact's columns."""
        columns = {}
        external = state.force.view(float) - self.jumps.T @ np.append(state.normal, state.shear)
        for tag in dict.fromkeys(tag for tag, kind, _ in self.problem.conditions if kind != "offset"):
            weights = self.weights(tag).real
            is_rigid = self.problem.materials[self.problem.geometry.tagged(tag)[0].body][0] == RIGID_MODULUS
            nodes = np.unique(np.concatenate([self.mesh.nodes[edge] for edge in self.problem.geometry.tagged(tag)]))
            for name, axis in AXES.items():
                dofs = 2 * nodes + axis
                mean = weights @ state.displacement.view(float)[axis::2] / weights.sum()
                columns[f"Displacement{name.upper()}_{tag}"] = mean
                # Hoop stresses balance the radial forces on a rigid ring, so its radial reaction is indeterminate.
                if tag in self.support[dofs] and not (name == "x" and is_rigid and self.problem.is_revolved):
                    columns[f"Force{name.upper()}_{tag}"] = external[dofs][self.support[dofs] == tag].sum()
        for pair, tags in enumerate(self.problem.geometry.pairs):
            columns["NormalForce_{}_{}".format(*tags)] = state.normal[self.pair == pair].sum()
            columns["ShearForce_{}_{}".format(*tags)] = state.shear[self.pair == pair].sum()
        return columns

    def surface_values(self, state: State) -> dict[str, Array]:
        """Pressure and stresses at the mid-side nodes, each as rows of body, position, element length and value.

        The stresses follow by Hooke's law from the strain along the surface and the normal traction.
        """
        problem, mesh = self.problem, self.mesh
        found: dict[str, list[Array]] = {"Pressure": [], "SurfaceStress": [], "HoopStress": []}
        for facing, contacts in zip(mesh.facings, self.facing_contacts):
            first, middle, last = mesh.points[mesh.facing_nodes(facing)[0]]
            pressure = state.normal[contacts[-2]] / self.area[contacts[-2]]
            found["Pressure"].append(np.array([[facing.slave.body, middle, abs(last - first), pressure]]))
        for edge in problem.geometry.edges:
            young, poisson = problem.materials[edge.body]
            if edge.tag == "axis" or young == RIGID_MODULUS:
                continue
            first, middle, last = mesh.elements(edge).T
            chord = mesh.points[last] - mesh.points[first]
            strain = ((state.displacement[last] - state.displacement[first]) / chord).real
            normal = dot(state.force[middle], -1j * chord / abs(chord)) / self.areas(edge)[:, 1]
            hoop = state.displacement[middle].real / mesh.points[middle].real if problem.is_revolved else 0
            stress = young * (strain + poisson * hoop) / (1 - poisson**2) + poisson * normal / (1 - poisson)
            stresses = {"SurfaceStress": young * strain + poisson * normal if problem.is_plane_stress else stress}
            if problem.is_revolved:
                stresses["HoopStress"] = young * hoop + poisson * (stress + normal)
            for name, values in stresses.items():
                found[name].append(np.column_stack([0 * middle + edge.body, mesh.points[middle], abs(chord), values]))
        return {name: np.concatenate(rows) for name, rows in found.items() if rows}
