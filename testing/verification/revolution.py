"""Bodies of revolution and body loads. All but the press fit start from unmeshed outlines."""

import numpy as np

import sgbem
from cases import Row
from examples import press_fit, round_punch

TOLERANCE = 0.002


def revolved(**properties):
    return sgbem.Model(**{"PlaneModel": "Axisymmetric", "ErrorTolerance": TOLERANCE, "NumberOfSteps": 1, **properties})


def along(result, name, pair, side):
    """The radii of one side's points, and their values."""
    edge = result.contact(pair=pair, side=side)
    order = np.argsort(edge["ReferencePosition"][:, 0])
    return edge["ReferencePosition"][order, 0], edge[name][order]


def hertz():
    model = revolved(YoungsModulus=20000)
    for sign, name in ((1, "upper"), (-1, "lower")):
        half = sgbem.Outline((0, 0)).arc((50, 50 * sign), (0, 50 * sign), name, clockwise=sign < 0)
        model.body(half.line((0, 50 * sign), name + "_cut"))
    model.load("upper_cut", fy="-586.08 * t")
    model.load("lower_cut", uy=0)
    model.contact("upper", "lower")
    result = model.solve()
    inside = result.interior()
    on_axis = (inside["ReferencePosition"][:, 0] == 0) & (inside["ReferencePosition"][:, 1] > 0)
    depth, shear = inside["ReferencePosition"][on_axis, 1], inside["MaxShear"][on_axis]
    highest = np.argsort(shear)[-3:]  # the peak lies between the points
    parabola = np.polynomial.Polynomial.fit(depth[highest], shear[highest], 2)
    return result, [
        Row("radius", 1, result.history["ContactLength_upper_lower"][-1], 0.005),
        Row("peak pressure", 279.83, result.history["PeakPressure_upper_lower"][-1], 0.005),
        Row("HoopStress at the centre", -0.8 * 279.83, along(result, "HoopStress", 0, 0)[1][0], 0.01),
        Row("highest MaxShear on the axis", 0.3100 * 279.83, parabola(parabola.deriv().roots()[0]), 0.01),
    ]


def flat_punch(depth, bonded=False):
    """A rigid punch of radius 1, on a block that is fixed below. Its stiffness is divided by 2 a E*."""
    model = revolved()
    model.body(sgbem.rectangle((0, -depth), (max(depth, 20), 0), bottom="ground", top="flat"))
    model.body(sgbem.rectangle((0, 0), (1, 1), bottom="punch"), rigid=True)
    model.fix("ground")
    model.load("punch", uy="-1e-4 * t")
    (model.bond if bonded else model.contact)("punch", "flat")
    result = model.solve()
    return result, -result.history["ForceY_punch"][-1] / 1e-4 / (2 * 210000 / (1 - 0.3**2))


def punch_stiffness(reference, depth, bonded=False):
    result, stiffness = flat_punch(depth, bonded)
    return result, [Row("stiffness / 2aE*", reference, stiffness, 0.005)]


def spence(poisson, friction):
    model = revolved(PoissonsRatio=poisson, ErrorTolerance=0.005)
    model.body(sgbem.rectangle((0, -100), (100, 0), bottom="ground", top="flat"))
    model.body(sgbem.Outline((0, 0)).arc((0, 400), (0, 200), "ball"), rigid=True)
    model.fix("ground")
    model.load("ball", uy="-0.005 * t^2")
    model.contact("ball", "flat", friction)
    result = model.solve()
    stick, whole = (result.history[f"{name}Length_ball_flat"][-1] for name in ("Stick", "Contact"))
    return result, [Row("stick radius / contact radius", 0.5, stick / whole, 0.02)]


def nafems(friction, on_axis, at_rim, pressure):
    result = round_punch.model(friction, 1).solve(ErrorTolerance=TOLERANCE)
    _, displacement = along(result, "Displacement", 0, 1)
    return result, [
        Row("displacement on the axis", on_axis, displacement[0, 1], 0.005),
        Row("displacement at the rim", at_rim, displacement[-1, 1], 0.005),
        Row("pressure at r = 20", pressure, np.interp(20, *along(result, "ContactPressure", 0, 1)), 0.005),
    ]


def hub_on_shaft(plane, **hub):
    """The interference is 0.02. As bodies of revolution the hub and the shaft are thin, and so in plane stress too."""
    model = revolved(PlaneModel=plane, InitialState="Equilibrium")
    if plane == "Axisymmetric":
        model.body(sgbem.rectangle((0, 0), (25, 1), bottom="middle", right="shaft"))
        model.body(sgbem.rectangle((25, 0), (100, 1), bottom="middle", left="bore"), **hub)
        model.load("middle", uy=0)
    else:
        model.body(sgbem.circle((0, 0), 25, "shaft"))
        model.body(sgbem.circle((0, 0), 100, "rim"), [sgbem.circle((0, 0), 25, "bore")], **hub)
    model.load("bore", offset=-0.02)
    model.contact("shaft", "bore")
    return model


def mean_pressures(result, plane):
    return (
        result.history["NormalForce_shaft_bore"]
        / result.history["ContactLength_shaft_bore"][0]
        / (2 * np.pi * 25 if plane == "Axisymmetric" else 1)
    )


def spinning(plane):
    model = hub_on_shaft(plane)
    model.body_load("*", spin="7.85e-9 * 1000^2 * t")
    result = model.solve()
    rest, spun = mean_pressures(result, plane)
    return result, [
        Row("pressure at rest", 78.75, rest, 0.005),
        Row("speed at which it is loose", 1610.62, 1000 * np.sqrt(rest / (rest - spun)), 0.005),
    ]


def heating(plane):
    model = hub_on_shaft(plane, young=70000, poisson=0.33)
    model.body_load("shaft", expansion="12e-6 * 50 * t")
    model.body_load("bore", expansion="23e-6 * 50 * t")
    result = model.solve()
    cold, warm = mean_pressures(result, plane)
    return result, [
        Row("cold pressure", 33.006, cold, 0.005),
        Row("heating at which it is loose", 72.73, 50 * cold / (cold - warm), 0.005),
    ]


def pressing_on():
    result = press_fit.model().solve(EndTime=1, NumberOfSteps=4)
    history = result.history
    return result, [
        Row("force / normal force", 0.12, -history["ForceY_ram"][-1] / history["NormalForce_bore_seat"][-1], 0.005)
    ]


def heavy_layer():
    """Half of a layer of thickness 1 and weight 1. The lowest pressure falls in proportion to the load."""
    model = revolved(PlaneModel="Plane Strain")
    model.body(sgbem.polygon([(0, 0), (12, 0), (12, 1), (0.02, 1), (0, 1)], ["layer", "end", "top", "load", "middle"]))
    model.body(sgbem.Outline((-1, 0)).line((13, 0), "base"), rigid=True)
    model.load("middle", ux=0)
    model.load("load", fy="-20 * t")
    model.body_load("layer", by=-1)
    model.contact("layer", "base")
    result = model.solve(ErrorTolerance=0.0005)
    x, pressure = along(result, "ContactPressure", 0, 0)
    lowest = slice(pressure.argmin() - 2, pressure.argmin() + 3)
    cubic = np.polynomial.Polynomial.fit(x[lowest], pressure[lowest], 3)
    place = min(cubic.deriv().roots().real, key=lambda root: abs(root - x[pressure.argmin()]))
    return result, [
        Row("load at which it lifts", 44.14, 40 / (1 - cubic(place)), 0.02),
        Row("place", 1.771, place, 0.02),
    ]


CASES = [
    ("Two balls", "Hertz", hertz),
    ("Flat punch", "Boussinesq", lambda: punch_stiffness(1, 2000)),
    ("The same without slip", "Mossakovskii", lambda: punch_stiffness(1.02863, 2000, True)),
    ("The same on a layer", "Hayes, computed", lambda: punch_stiffness(2.4835, 1)),
    ("Ball with friction, ν = 0", "Spence", lambda: spence(0, 0.2986)),
    ("The same, ν = 0.3", "computed", lambda: spence(0.3, 0.1525)),
    ("NAFEMS punch", "computed", lambda: nafems(0, -0.13398, -0.04032, 96.35)),
    ("The same with friction", "computed", lambda: nafems(0.1, -0.13181, -0.04138, 97.26)),
    ("Hub that is pressed on", "Coulomb", pressing_on),
    ("Spinning hub", "Lamé", lambda: spinning("Axisymmetric")),
    ("The same in plane stress", "Lamé", lambda: spinning("Plane Stress")),
    ("Heated hub", "Lamé", lambda: heating("Axisymmetric")),
    ("The same in plane stress", "Lamé", lambda: heating("Plane Stress")),
    ("Heavy layer under a line load", "computed", heavy_layer),
]
