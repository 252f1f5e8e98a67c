"""The cases again, meshed adaptively from their outlines. The history's columns give the peaks and zones."""

import math
from pathlib import Path

import numpy as np

import cases
import closed_forms
import sgbem
import shapes
from cases import Row
from examples import bolted_flange, fretting_pad, hertz_roller, pad, punch, receding

TOLERANCE = 0.005


def solve(model, **properties):
    return model.solve(ErrorTolerance=TOLERANCE, **properties)


def value(quantity, reference, ours):
    return Row(quantity, reference, ours, TOLERANCE)


def zones(history, pair, row=-1, **references):
    """The tolerance on each zone's length is 1% of the longest contact."""
    longest = history[f"ContactLength_{pair}"].max()
    return [
        Row(name, length, history[f"{name}_{pair}"][row], 2 * TOLERANCE * longest / length)
        for name, length in references.items()
    ]


def receding_contact():
    result = solve(receding.model(), NumberOfSteps=10, **cases.ELASTIC)
    outline = result.boundary()
    top = outline["ReferencePosition"][:, 1] == 10
    x, deflection = outline["ReferencePosition"][top, 0], outline["Displacement"][top, 1]
    return result, [
        value("PeakPressure", 0.27633, result.history["PeakPressure_1_2"][-1]),
        *zones(result.history, "1_2", ContactLength=46.2, StickLength=13.98),
        value("u_y at (100, 10)", -0.0032064, np.interp(100, np.sort(x), deflection[np.argsort(x)])),
    ]


def conforming_punch():
    result = solve(punch.model(), **cases.ELASTIC)
    shear, edge = result.history["ShearForce_1_2"], cases.along_x(result, result.times[100])
    return result, [
        *(value(f"shear force, step {k}", force, shear[k]) for k, force in ((40, 0.5528), (70, 6.376), (80, 12.148))),
        value("slip at x = 100, step 100", -0.007702, np.interp(100, edge["x"], edge["Slip"])),
    ]


def block_on_plane():
    result = solve(cases.block_model())
    return result, [
        value("u_x at x = 0, in µm", 28.603, 1e3 * cases.along_x(result)["Displacement"][0, 0]),
        *zones(result.history, "foot_plane", ContactLength=40 - 3.32, StickLength=40 - 29.86),
    ]


def roller(friction, peak, **lengths):
    result = solve(hertz_roller.model(), FrictionCoefficient=friction)
    history = result.history
    return result, [
        value("PeakPressure", peak, history["PeakPressure_roller_block"][-1]),
        *zones(history, "roller_block", **lengths),
    ]


def roller_with_friction():
    """The reference gives the half-width of stick to two digits, as 2.2. A stricter solve checks the further ones."""
    result, rows = roller(0.1, 3660)
    [stick] = zones(result.history, "roller_block", StickLength=4.4)
    rounding = 0.05 / 2.2
    stricter = hertz_roller.model().solve(ErrorTolerance=0.002, FrictionCoefficient=0.1)
    ratio = stick.value / stricter.history["StickLength_roller_block"][-1]
    return result, [
        *rows,
        Row("StickLength, given to two digits", 4.4, stick.value, stick.tolerance + rounding),
        Row("StickLength over that at a tolerance of 0.002", 1, ratio, stick.tolerance),
    ]


def cattaneo():
    result = solve(fretting_pad.model())
    width = 2 * pad.HALF_WIDTH
    return result, zones(result.history, "pad_flat", 50, ContactLength=width, StickLength=width * math.sqrt(0.5))


def cam():
    model, radius = shapes.cam(between=0.5)
    result = solve(model)
    peak = shapes.hertz_peak(result.history["NormalForce_cam_flat"][-1], radius)
    return result, [value("PeakPressure over Hertz's", 1, result.history["PeakPressure_cam_flat"][-1] / peak)]


def shrink_fit():
    result = solve(cases.shrink_model())
    return result, [
        value("PeakPressure", 78.75, result.history["PeakPressure_shaft_bore"][-1]),
        value("hoop stress in the bore", 78.75 * 5 / 3, result.boundary()["SurfaceStress"].max()),
    ]


def shoe():
    result = sgbem.solve(
        Path(__file__).parents[2] / "data" / "shoe.dxf",
        EdgeNames=[("base", 0, -30), ("top", 0, 20)],
        BoundaryConditions=[("base", "fixed"), ("top", "fy", "-100*t")],
    )
    half_width = math.sqrt(4 * 100 * 20 * 2 * 0.91 / (math.pi * 210000))
    return result, [
        value("PeakPressure", 2 * 100 / (math.pi * half_width), result.history["PeakPressure_body1_body2"][-1]),
        *zones(result.history, "body1_body2", ContactLength=2 * half_width),
    ]


def twisted_bush():
    model = sgbem.Model(YoungsModulus=2.6, PoissonsRatio=0.3)  # a shear modulus of 1
    model.body(sgbem.circle((0, 0), 3, "rim"), [sgbem.circle((0, 0), 1, "bore")])
    model.fix("rim")
    model.grip("bore", moment="0.01*t")
    result = solve(model)
    return result, [
        value("rotation over moment", (1 - 1 / 9) / (4 * math.pi), result.history["Rotation_bore"][-1] / 0.01)
    ]


def kirsch():
    result = solve(cases.kirsch_model())
    radii, angles = np.meshgrid([1, *(1 + np.geomspace(1e-5, 10, 30))], np.linspace(0, 2 * np.pi, 97))
    radii, angles = radii.ravel(), angles.ravel()
    ours = result.stress_at(np.c_[radii * np.cos(angles), radii * np.sin(angles)])[:, [0, 1, 3]]
    errors = (ours - closed_forms.kirsch(radii, angles)).ravel()
    return result, [
        value("hoop stress at the hole", 3, result.boundary()["SurfaceStress"].max()),
        value("3 + the error of `stress_at` at its worst, at any depth", 3, 3 + errors[np.abs(errors).argmax()]),
    ]


def first_yield(plane):
    """A rigid roller or ball of radius 50 on steel. The highest von Mises stress is below the surface."""
    model, modulus = sgbem.Model(PlaneModel=plane, NumberOfSteps=2), 210000 / 0.91
    if plane == "Axisymmetric":
        left, peak, depth = 0, (6 * 1000 * modulus**2 / (math.pi**3 * 50**2)) ** (1 / 3), 0.481
        ratio, half_width = 0.620, math.pi * peak * 50 / (2 * modulus)
        model.body(sgbem.Outline((0, 0)).arc((0, 100), (0, 50), "ball"), rigid=True)
    else:
        left, peak, depth = -100, math.sqrt(1000 * modulus / (math.pi * 50)), 0.704
        ratio, half_width = 0.557, 2 * peak * 50 / modulus
        model.body(sgbem.circle((0, 50), 50, "ball"), rigid=True)
    model.body(sgbem.rectangle((left, -100), (100, 0), bottom="base", top="flat"), yield_strength=2000)
    model.load("ball", fy="-1000*t")
    model.fix("base")
    model.contact("ball", "flat")
    result = solve(model)
    return result, [
        Row("strength / SafetyFactor, over p₀", ratio, 2000 / result.history["SafetyFactor_body2"][-1] / peak, 0.01),
        Row("its depth, over the half-width", depth, -result.peak("VonMises").position[1] / half_width, 0.05),
    ]


def preloaded_flange():
    result = solve(bolted_flange.model())
    at_preload = np.interp(1, result.history["Time"], result.history["NormalForce_nut_bottom seat"])
    return result, [Row("force under the nut", 25000, at_preload, 0.001)]


CASES = [
    ("Receding contact, elastic", "GetFEM", receding_contact),
    ("Conforming punch, elastic", "GetFEM", conforming_punch),
    ("Block on a rigid plane (SSNV128)", "GetFEM", block_on_plane),
    ("Roller without friction (SSNP154)", "Hertz", lambda: roller(0, 3585, ContactLength=12.42)),
    ("Roller with μ = 0.1", "an independent SGBEM program", roller_with_friction),
    ("Cyclic shear at half the sliding force", "Cattaneo and Mindlin", cattaneo),
    ("Elliptic cam from 72 points", "Hertz", cam),
    ("The tutorial's drawing under a light load, with its contact found", "Hertz", shoe),
    ("Shrink fit", "Lamé", shrink_fit),
    ("Bush twisted by a grip in its bore", "the closed form", twisted_bush),
    ("Plate with a hole", "Kirsch", kirsch),
    ("First yield under a roller", "Hertz", lambda: first_yield("Plane Strain")),
    ("First yield under a ball", "Hertz", lambda: first_yield("Axisymmetric")),
    ("Bolt that is preloaded at its head", "equilibrium", preloaded_flange),
]
