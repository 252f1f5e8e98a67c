"""Graded meshes of the solid reference cases, made by the program Gmsh."""

import itertools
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


def half_hemisphere(radius):
    """Volume 3: the part y > 0 of a hemisphere that stands on the origin. Gmsh's poles are kept from the contact."""
    r = radius
    return f"""Sphere(1) = {{0, 0, {r}, {r}}}; Rotate {{{{1, 0, 0}}, {{0, 0, {r}}}, Pi / 2}} {{ Volume{{1}}; }}
Box(2) = {{{-2 * r}, 0, {-r}, {4 * r}, {2 * r}, {2 * r}}};
BooleanIntersection(3) = {{ Volume{{1}}; Delete; }}{{ Volume{{2}}; Delete; }};
top() = {inside((-r, 0, r), (r, r, r))}; upper() = Abs(Boundary{{ Volume{{3}}; }}); upper() -= top();
mirror() = {inside((-r, 0, 0), (r, 0, r))}; upper() -= mirror();
"""


def groups(*names):
    """Makes a physical group of each list of surfaces."""
    return named(**{name: name + "()" for name in names})


def balls(radius, field):
    """Halves of two hemispheres with matching meshes. Tags: upper, lower, top, base, mirror."""
    r = radius
    other = f"""Rotate {{{{0, 1, 0}}, {{0, 0, 0}}, Pi}} {{ Duplicata {{ Volume{{3}}; }} }}
mirror() = {inside((-r, 0, -r), (r, 0, r))}; base() = {inside((-r, 0, -r), (r, r, -r))};
lower() = Surface{{:}}; lower() -= {{upper(), top(), base(), mirror()}};
Periodic Surface{{lower()}} = {{upper()}} Rotate{{{{0, 1, 0}}, {{0, 0, 0}}, Pi}};
"""
    return half_hemisphere(r) + other + groups("upper", "lower", "top", "base", "mirror") + field


def layers(thicknesses):
    """Gmsh's expression for layers with thicknesses in these proportions."""
    ends = ", ".join(repr(end / sum(thicknesses)) for end in itertools.accumulate(thicknesses))
    return "Layers{{" + ", ".join("1" * len(thicknesses)) + "}, {" + ends + "}};"


def lug(along, across, growth, extrusion=""):
    """A quarter of a lug about z, and of the pin that touches it at +x. Tags: bore, pin, end, clamp, mirror."""
    inner = [0.45**k for k in range(across)]
    distance = "Sqrt((Sqrt(x^2 + y^2) - 10)^2 + Max(-x, 0)^2)"
    arcs = "".join(
        f"""Point({n}) = {{{x}, 0, 0}}; Point({n + 1}) = {{10, 0, 0}}; Point({n + 3}) = {{{x - r}, 0, 0}};
Point({n + 2}) = {{{x + r / 2}, {r} * Sqrt(0.75), 0}}; Circle({n}) = {{{n + 1}, {n}, {n + 2}}};
Circle({n + 1}) = {{{n + 2}, {n}, {n + 3}}};
"""
        for n, x, r in ((1, 0, 10), (11, 0.05, 9.95))
    )
    return f"""{arcs}
Point(5) = {{20, 0, 0}}; Point(6) = {{0, 20, 0}}; Point(7) = {{-50, 20, 0}}; Point(8) = {{-50, 0, 0}};
Line(3) = {{4, 8}}; Line(4) = {{8, 7}}; Line(5) = {{7, 6}}; Circle(6) = {{6, 1, 5}}; Line(7) = {{5, 2}};
Line(13) = {{14, 12}}; Curve Loop(1) = {{1:7}}; Plane Surface(1) = {{1}};
Curve Loop(11) = {{11:13}}; Plane Surface(11) = {{11}};
Extrude {{0, 0, 5}} {{ Surface{{1}}; {layers(inner)} {extrusion} }}
bore() = {inside((-10, 0, 0), (10, 10, 5))}; bore() -= {{11}}; end() = {inside((-50, 0, 0), (-50, 20, 5))};
pin() = Extrude {{0, 0, 10}} {{ Surface{{11}}; {layers(inner + inner[::-1])} {extrusion} }};
clamp() = {{pin(0)}}; pin() = {{pin(2), pin(3)}};
mirror() = {inside((-50, 0, 0), (20, 0, 10))}; mirror() += {inside((-50, 0, 0), (20, 20, 0))}; all() = Surface{{:}};
Transfinite Curve{{1, 11}} = {along + 1};
{groups("bore", "pin", "end", "clamp", "mirror", "all")}{sizes(f"{11 / along} + {growth} * {distance}")}"""
