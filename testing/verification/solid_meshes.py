"""Graded meshes of the solid reference cases, made by the program Gmsh."""

import subprocess
import tempfile
from pathlib import Path

import sgbem

HEAD = """SetFactory("OpenCASCADE");
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0; Mesh.LcIntegrationPrecision = 1e-4;
"""


def write_mesh(script, path, dimension=2, order=2, options=()):
    geometry = Path(path).with_suffix(".geo")
    geometry.write_text(HEAD + script + "\n")
    command = ["gmsh", f"-{dimension}", "-order", str(order), *options, str(geometry), "-o", str(path)]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return path


def meshed(script, dimension=2, order=2, **properties):
    """Returns a model on the mesh of a script."""
    model = sgbem.Model(**properties)
    with tempfile.TemporaryDirectory() as folder:
        model.mesh(write_mesh(script, Path(folder, "part.msh"), dimension, order))
    return model


def sizes(formula):
    return f'Field[1] = MathEval; Field[1].F = "{formula}"; Background Field = 1;\n'


def inside(low, high, margin=1e-3):
    """Gmsh's expression for the surfaces within a box."""
    corners = [value - margin for value in low] + [value + margin for value in high]
    return "Surface In BoundingBox{" + ", ".join(map(repr, corners)) + "}"


def named(**faces):
    return "".join(f'Physical Surface("{name}") = {{{own}}};\n' for name, own in faces.items())


def around(radius, size, growth, largest):
    """Elements of `size` on a disc about the origin, which grow with the distance from it."""
    distance = f"Sqrt(Max(Sqrt(x^2 + y^2) - {radius}, 0)^2 + z^2)"
    return sizes(f"Min({size} + {growth} * {distance}, {largest})")


def half_ball(radius, sign):
    """The part y > 0 of a hemisphere that touches the origin from above (1) or below (-1), as points and faces from 1.

    A cut face fans out from the pole, and the curved face is one quarter of a sphere on each side of x = 0."""
    k, r, z = (0 if sign > 0 else 10), radius, sign * radius
    return f"""Sphere({k + 1}) = {{0, 0, {z}, {r}}};
Rotate {{{{1, 0, 0}}, {{0, 0, {z}}}, Pi / 2}} {{ Volume{{{k + 1}}}; }}
Box({k + 2}) = {{{-2 * r}, 0, {z}, {4 * r}, {2 * r}, {-2 * z}}};
BooleanIntersection({k + 3}) = {{ Volume{{{k + 1}}}; Delete; }}{{ Volume{{{k + 2}}}; Delete; }};
"""


def balls(radius, field):
    """Halves of two hemispheres with matching meshes. Tags: upper, lower, top, base, mirror."""
    r = radius
    return (
        half_ball(r, 1)
        + f"""Rotate {{{{0, 1, 0}}, {{0, 0, 0}}, Pi}} {{ Duplicata {{ Volume{{3}}; }} }}
top() = {inside((-r, 0, r), (r, r, r))}; base() = {inside((-r, 0, -r), (r, r, -r))};
mirror() = {inside((-r, 0, -r), (r, 0, r))};
upper() = Abs(Boundary{{ Volume{{3}}; }}); lower() = Surface{{:}}; lower() -= upper();
upper() -= top(); upper() -= mirror(); lower() -= base(); lower() -= mirror();
Periodic Surface{{lower()}} = {{upper()}} Rotate{{{{0, 1, 0}}, {{0, 0, 0}}, Pi}};
"""
        + named(**{name: name + "()" for name in ("upper", "lower", "top", "base", "mirror")})
        + field
    )
