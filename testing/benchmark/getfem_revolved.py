"""Finite-element peer (GetFEM) for NAFEMS's punch with a rounded edge: getfem_revolved.py LEVEL; prints JSON.

It has the elements and the contact laws of getfem_peer.py, with the radius X(1) in every integral. The meshes match
along the flat part of the punch. Beyond that, each point of the fillet faces the one straight below it.
"""

from __future__ import annotations

import json
import math
import sys
import time

import getfem_peer as peer  # first, since it sets the number of threads

import getfem as gf
import gmsh
import numpy as np

FRICTION, STEPS = 0.1, 20
END_OF_CONTACT = 40.5  # found by a pilot run
LAST_PAIRED = 42.0
GAP = "(10 - sqrt(100 - sqr(pos_part(X(1) - 40))))"


def make_meshes(level: float) -> list[gf.Mesh]:
    """Each level halves the sizes, and divides their growth by 1.41."""

    def size(_dim: int, _tag: int, x: float, y: float, *_rest: float) -> float:
        features = ((0, 40, 0, 12.0), (40, END_OF_CONTACT, 0, 0.8), (100, 100, 0, 20.0), (100, 100, -200, 10.0))
        return float(
            min(h / 2**level + 2 ** (-level / 2) * math.hypot(max(a - x, 0, x - b), y - c) for a, b, c, h in features)
        )

    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
    geo = gmsh.model.geo
    lifted = 10 - math.sqrt(100 - (LAST_PAIRED - 40) ** 2)
    upper = [(0, 0), (40, 0), (LAST_PAIRED, lifted), (50, 10), (50, 100), (0, 100)]
    lower = [(0, 0), (40, 0), (LAST_PAIRED, 0), (100, 0), (100, -200), (0, -200)]
    vertex = {point: geo.addPoint(*point, 0) for point in {*upper, *lower, (40, 10)}}
    flat = geo.addLine(vertex[0, 0], vertex[40, 0])
    surfaces = []
    for outline in (upper, lower):
        ends = [(vertex[a], vertex[b]) for a, b in zip(outline[1:], outline[2:] + outline[:1])]
        arcs = [geo.addCircleArc(a, vertex[40, 10], b) for a, b in ends[:2]] if outline is upper else []
        lines = [geo.addLine(a, b) for a, b in ends[len(arcs) :]]
        surfaces.append(geo.addPlaneSurface([geo.addCurveLoop([flat, *arcs, *lines])]))
    geo.synchronize()
    gmsh.model.mesh.setSizeCallback(size)
    gmsh.model.mesh.generate(2)
    return peer.take_meshes(surfaces)


def add_body(model: gf.Model, u: str, fem: gf.MeshFem, young: float, held: list[peer.Box]) -> gf.MeshIm:
    mesh = fem.mesh()
    fem.set_classical_fem(2)
    on_axis = fem.basic_dof_on_region(peer.mark(mesh, (0, 0, -200, 100)))
    fixed = [on_axis[on_axis % 2 == 0], *(fem.basic_dof_on_region(peer.mark(mesh, edge)) for edge in held)]
    model.add_fem_variable(u, gf.MeshFem("partial", fem, np.setdiff1d(range(fem.nbdof()), np.concatenate(fixed))))
    rule = gf.MeshIm(mesh, 5)
    shear, lame = young / 2.6, young * 0.3 / (1.3 * 0.4)
    hoop, test = f"{u}(1)/X(1)", f"Test_{u}(1)/X(1)"
    volume = f"{lame}*(Div_{u} + {hoop})*(Div_Test_{u} + {test})"
    model.add_linear_term(rule, f"X(1)*({volume} + {2 * shear}*(Sym(Grad_{u}):Grad_Test_{u} + {hoop}*{test}))")
    return rule


def solve(level: float) -> peer.Report:
    upper, lower = make_meshes(level)
    model = gf.Model("real")
    model.add_initialized_data("f", 0.0)
    near = upper.outer_faces_in_box([-1, -1], [LAST_PAIRED + peer.TOLERANCE, 1])
    upper.set_region(peer.INTERFACE, np.array([f for f in near.T if upper.normal_of_face(*f)[1] < -0.5]).T)
    lower.set_region(peer.INTERFACE, lower.outer_faces_with_direction([0, 1], 0.01))
    fems = gf.MeshFem(upper, 2), gf.MeshFem(lower, 2)  # these must live as long as the model
    rule = add_body(model, "u0", fems[0], 210000, [])
    add_body(model, "u1", fems[1], 70000, [(0, 100, -200, -200)])
    model.add_source_term(rule, "-100*f*X(1)*Test_u0(2)", peer.mark(upper, (0, 50, 100, 100)))

    # Simpson's rule gives the node on the axis no weight, so it has no unknowns.
    scalar = gf.MeshFem(upper, 1)
    scalar.set_classical_fem(2)
    dofs = peer.interface_dofs(scalar)[1:]
    for name in "pq":
        model.add_fem_variable(name, gf.MeshFem("partial", scalar, dofs))
    model.add_fem_data("old_slip", scalar)
    model.add_interpolate_transformation_from_expression("below", upper, lower, "[X(1),0]")
    jump, test, r = "(u0-Interpolate(u1,below))", "(Test_u0-Interpolate(Test_u1,below))", peer.AUGMENTATION * 70000
    pressure = f"pos_part(p - {r}*({jump}.[0,1] + {GAP}))"
    shear = f"Ball_projection(q - {r}*({jump}.[1,0] - old_slip), {FRICTION}*{pressure})"
    simpson = gf.MeshIm(upper, gf.Integ("IM_NC(2,2)"))
    model.add_linear_term(simpson, f"-X(1)*[q,p].{test}", peer.INTERFACE)
    model.add_nonlinear_term(simpson, f"X(1)*(({pressure} - p)*Test_p + ({shear} - q)*Test_q)", peer.INTERFACE)

    state = change = np.zeros(model.nbdof())
    for step in range(1, STEPS + 1):
        model.set_variable("f", [step / STEPS])
        model.to_variables(state + change)
        if not model.solve(*peer.NEWTON)[1]:
            raise RuntimeError(f"Newton did not converge at step {step}")
        state, change = model.from_variables(), model.from_variables() - state
        model.set_variable("old_slip", model.interpolation(f"{jump}.[1,0]", scalar, peer.INTERFACE))
    deflection = model.interpolation("u1(2)", np.array([[0.0, 100], [0, 0]]), lower)
    pressures = model.mesh_fem_of_variable("p").extend_vector(model.variable("p"))
    at_20 = np.interp(20, scalar.basic_dof_nodes()[0, dofs], pressures[dofs])
    return {"values": [*deflection, at_20], "dofs": model.nbdof()}


if __name__ == "__main__":
    gf.util_trace_level(0)
    gf.util_warning_level(0)
    start = time.perf_counter()
    report = solve(float(sys.argv[1]))
    print(json.dumps({**report, "wall_seconds": time.perf_counter() - start}))
