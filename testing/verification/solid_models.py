"""The solid reference cases as models, on graded meshes. Units are mm, N and MPa."""

import numpy as np

from solid_meshes import around, balls, groups, half_hemisphere, inside, lug, meshed, sizes

HERTZ_RADIUS = 0.54570


def stacked_cubes():
    script = """Box(1) = {0, 0, 0, 50, 50, 50}; Box(2) = {0, 0, 50, 50, 50, 50};
MeshSize{PointsOf{ Volume{1}; }} = 25; MeshSize{PointsOf{ Volume{2}; }} = 17;
Mesh.MeshSizeFromPoints = 1; Mesh.MeshSizeExtendFromBoundary = 1;"""
    model = meshed(script, dimension=3, order=1, YoungsModulus=2000, NumberOfSteps=1)
    for point in ((0, 9, 9), (9, 0, 9), (9, 9, 0), (0, 9, 59), (9, 0, 59)):
        model.name_face("rollers", point)
    for name, height in (("lower", 49.9), ("upper", 50.1), ("top", 100)):
        model.name_face(name, (9, 9, height))
    model.load("rollers", un=0)
    model.load("top", pressure="25 * t")
    model.contact("lower", "upper")
    return model


def sheared_balls(divisions, growth, **properties):
    """Half of two hemispheres. They are pressed until t = 1, and then sheared to and fro with the period 4."""
    model = meshed(balls(50, around(HERTZ_RADIUS, HERTZ_RADIUS / divisions, growth, 25)), **properties)
    model.fix("base")
    model.load("mirror", uy=0)
    model.curve("shear", [(1, 0), (2, 1), (4, -1), (6, 1)])
    model.grip("top", fz="-500 * min(t, 1)", fx="75 * shear")
    model.contact("upper", "lower", 0.3)
    return model


def ball_on_rigid_plane():
    """A whole hemisphere. The plane stands for a like one, so the contact is that of `sheared_balls`."""
    script = f"""Sphere(1) = {{0, 0, 50, 50}}; Rotate {{{{1, 0, 0}}, {{0, 0, 50}}, Pi / 2}} {{ Volume{{1}}; }}
Box(2) = {{-99, -99, -1, 198, 198, 51}}; BooleanIntersection(3) = {{ Volume{{1}}; Delete; }}{{ Volume{{2}}; Delete; }};
top() = {inside((-50, -50, 50), (50, 50, 50))}; ball() = Surface{{:}}; ball() -= top();
Rectangle(20) = {{-2, -2, 0, 4, 4}}; plane() = {{20}};
{groups("top", "ball", "plane")}{around(HERTZ_RADIUS, HERTZ_RADIUS / 5, 0.6, 25)}"""
    model = meshed(script, NumberOfSteps=1)
    model.material("plane", rigid=True)
    model.grip("top", fz="-1000 * t")
    model.contact("ball", "plane")
    return model


def crossed_cylinders():
    """A quarter. The cylinder of radius 20 lies along x, and that of radius 80 along y."""
    distance = "Sqrt(Max(Sqrt((x / 2.5)^2 + y^2) - 0.4, 0)^2 * 2 + z^2)"
    script = f"""Cylinder(1) = {{0, 0, 20, 40, 0, 0, 20}}; Box(2) = {{0, 0, 0, 40, 40, 20}};
BooleanIntersection(3) = {{ Volume{{1}}; Delete; }}{{ Volume{{2}}; Delete; }};
upper() = Surface{{:}};
Cylinder(4) = {{0, 0, -80, 0, 40, 0, 80}}; Rotate {{{{0, 1, 0}}, {{0, 0, -80}}, Pi}} {{ Volume{{4}}; }}
Box(5) = {{0, 0, -30, 40, 40, 31}};
BooleanIntersection(6) = {{ Volume{{4}}; Delete; }}{{ Volume{{5}}; Delete; }};
{sizes(f"Min(0.08 + 0.6 * {distance}, 14)")}"""
    model = meshed(script, NumberOfSteps=1)
    for point in ((0, 3, 9), (9, 0, 9), (0, 9, -9), (9, 0, -9)):
        model.name_face("mirror", point)
    for name, point in dict(top=(9, 9, 20), base=(9, 9, -30), upper=(20, 3, 0.3), lower=(3, 20, -0.1)).items():
        model.name_face(name, point)
    model.load("mirror", un=0)
    model.fix("base")
    model.grip("top", fz="-250 * t")
    model.contact("upper", "lower")
    return model


def square_punch():
    """A quarter of a rigid punch of side 1, on a block that is 400 times as wide."""
    distance = "Sqrt((Max(x, y) - 0.5)^2 + z^2)"
    script = f"""Box(1) = {{0, 0, -200, 200, 200, 200}}; Rectangle(10) = {{0, 0, 0, 0.5, 0.5}};
BooleanFragments{{ Volume{{1}}; Delete; }}{{ Surface{{10}}; Delete; }}
flat() = {inside((0, 0, 0), (0.5, 0.5, 0))}; base() = {inside((0, 0, -200), (200, 200, -200))};
mirror() = {inside((0, 0, -200), (0, 200, 0))}; mirror() += {inside((0, 0, -200), (200, 0, 0))};
block() = Surface{{:}}; Rectangle(20) = {{0, 0, 0, 0.5, 0.5}}; punch() = {{20}};
Transfinite Curve{{Boundary{{ Surface{{20}}; }}}} = 2;
{groups("flat", "base", "mirror", "block", "punch")}{sizes(f"0.016 + 0.8 * {distance}")}"""
    model = meshed(script, NumberOfSteps=1)
    model.material("punch", rigid=True)
    model.load("mirror", un=0)
    model.fix("base")
    model.load("punch", uz="-1e-4 * t")
    model.contact("punch", "flat")
    return model


def shrink_fit():
    """An eighth, on unlike meshes of linear tetrahedra. The shaft is drawn with its interference."""
    script = """Cylinder(1) = {0, 0, 0, 0, 0, 20, 50, Pi / 2}; Cylinder(2) = {0, 0, -1, 0, 0, 22, 25};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; }; Cylinder(4) = {0, 0, 0, 0, 0, 20, 25.02, Pi / 2};
MeshSize{PointsOf{ Volume{3}; }} = 6; MeshSize{PointsOf{ Volume{4}; }} = 8;
Mesh.MeshSizeFromPoints = 1; Mesh.MeshSizeExtendFromBoundary = 1;"""
    model = meshed(script, dimension=3, order=1, NumberOfSteps=1)
    for point in ((0, 9, 9), (9, 0, 9), (9, 9, 0), (0, 39, 9), (39, 0, 9), (29, 29, 0)):
        model.name_face("mirror", point)
    model.name_face("shaft", (17.5, 17.5, 10))
    model.name_face("hub", (17.9, 17.9, 10))
    model.load("mirror", un=0)
    model.contact("shaft", "hub")
    return model


def pin_in_lug(along, across, growth, **properties):
    """A quarter. The loaded part of the bore has `along` by `across` cells, which match those of the pin."""
    model = meshed(lug(along, across, growth), NumberOfSteps=5, **properties)
    model.load("mirror", un=0)
    model.fix("clamp")
    model.load("end", ux="-0.05 * t")
    model.contact("bore", "pin", 0.2)
    return model


def lug_measures(result):
    """The force on the whole lug, and the peaks of the pressure and the hoop stress in its middle plane."""
    bore = result.boundary(tag="bore")
    middle = np.abs(bore["ReferencePosition"][:, 2]) < 1e-9
    cosine, sine = bore["ReferencePosition"][middle, :2].T / 10
    xx, yy, _, xy, _, _ = bore["Stress"][middle].T
    hoop = xx * sine**2 + yy * cosine**2 - 2 * xy * sine * cosine
    return -4 * result.history["ForceX_end"][-1], bore["ContactPressure"][middle].max(), hoop.max()


def wedge():
    """The wedge carries G = 1000 on its level top, and is pushed uphill."""
    script = """Wedge(1) = {0, 0, 0, 100, 10, 30}; Box(2) = {0, -20, 0, 100, 20, 30};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Box(4) = {30, -5, 5, 40, 25, 20}; BooleanDifference(5) = { Volume{4}; Delete; }{ Volume{3}; };
Mesh.MeshSizeMax = 10;"""
    model = meshed(script, FindContacts=1, FrictionCoefficient=0.3, EndTime=2, NumberOfSteps=4)
    for name, point in dict(ground=(50, -20, 15), top=(50, 20, 15), back=(70, 12, 15)).items():
        model.name_face(name, point)
    model.fix("ground")
    model.load("top", fy="-1000 * min(t, 1)")
    model.load("back", ux="-0.01 * max(t - 1, 0)")
    return model


def ball_on_flat():
    """Half of a ball of radius 50 on a block, on unlike meshes. It is pressed until t = 1, and sheared until t = 2."""
    script = f"""{half_hemisphere(50)}Box(4) = {{-60, 0, -60, 120, 60, 60}};
flat() = {inside((-60, 0, 0), (60, 60, 0))}; base() = {inside((-60, 0, -60), (60, 60, -60))};
mirror() = {inside((-60, 0, -60), (60, 0, 50))}; all() = Surface{{:}};
{groups("upper", "flat", "top", "base", "mirror", "all")}{around(1, 1 / 7, 0.6, 25)}"""
    model = meshed(script, YoungsModulus=2 * 200 * 1.42, PoissonsRatio=0.42, EndTime=2, NumberOfSteps=4)
    model.fix("base")
    model.load("mirror", uy=0)
    model.grip("top", fz="-9.1954 / 2 * min(t, 1)", fx="7 / 8 * 0.4 * 9.1954 / 2 * max(t - 1, 0)")
    model.contact("upper", "flat", 0.4)
    return model
