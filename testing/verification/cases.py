"""Models with known solutions. Each case gives rows of reference and computed values, for the tests and the manual."""

import math
from dataclasses import dataclass

import numpy as np
import paraview.simple  # noqa: F401 (it makes the modules of loaded plugins importable)

import sgbem
from examples import fretting_pad, hertz_roller, pad, punch, receding

import closed_forms
import shapes

ELASTIC = {"RelaxationTime": 0, "FrictionScheme": "Implicit"}
OPEN, STICK = 1, 2
TABLE = r"\| case \| quantity .*?\n\n"  # in the manual
HEADLINE = 0.003  # the README's figure for forces, displacements and peak pressures


@dataclass
class Row:
    """The tolerance is relative, unless the row is a position, whose error must be within `element`."""

    quantity: str
    reference: float
    value: float
    tolerance: float = HEADLINE
    element: float = 0

    @property
    def error(self):
        return self.value - self.reference if self.element else self.value / self.reference - 1

    @property
    def passes(self):
        return abs(self.error) <= (self.element or self.tolerance)


def along_x(result, time=None, side=0):
    """One side of the contact, sorted by x."""
    edge = result.contact(time, side=side)
    edge["x"] = edge["ReferencePosition"][:, 0]
    return {name: values[np.argsort(edge["x"])] for name, values in edge.items()}


def zone_end(edge, inside, last=True):
    """Returns the end of a zone: midway between its outermost node and the next node."""
    i = np.flatnonzero(inside)[-1 if last else 0]
    return (edge["x"][i] + edge["x"][i + (1 if last else -1)]) / 2


def at_point(arrays, name, x, y):
    return arrays[name][np.argmin(np.linalg.norm(arrays["ReferencePosition"][:, :2] - (x, y), axis=1))]


def receding_contact():
    result = receding.model(80).solve(NumberOfSteps=10, **ELASTIC)
    edge, outline = along_x(result), result.boundary()
    return result, [
        Row("peak pressure", 0.27633, edge["ContactPressure"].max()),
        Row("half-width of contact", 23.1, zone_end(edge, edge["ContactStatus"] != OPEN) - 100, element=0.6),
        Row("half-width of stick", 6.99, zone_end(edge, edge["ContactStatus"] == STICK) - 100, element=0.5),
        Row("u_y at (100, 10)", -0.0032064, at_point(outline, "Displacement", 100, 10)[1]),
        Row("u_y at the layer's corner", 0.000931, edge["Displacement"][0, 1]),
    ]


def conforming_punch():
    result = punch.model().solve(**ELASTIC)
    shear = result.history["ShearForce_1_2"]
    rows = [
        Row(f"shear force, step {step}", value, shear[step])
        for step, value in ((40, 0.5528), (70, 6.376), (80, 12.148), (100, 20), (140, 20))
    ]
    for step, value in ((100, -0.007702), (140, -0.05770)):
        edge = along_x(result, result.times[step])
        rows.append(Row(f"slip at x = 100, step {step}", value, np.interp(100, edge["x"], edge["Slip"])))
    return result, [*rows, Row("normal force", 100, result.history["NormalForce_1_2"][40])]


def corner_exponent(edge):
    near = (edge["x"] > 50.2) & (edge["x"] < 52)
    return np.polyfit(np.log(edge["x"][near] - 50), np.log(edge["ContactPressure"][near]), 1)


def viscous_punch():
    result = punch.model().solve()
    shear = result.history["ShearForce_1_2"]
    return result, [
        *(
            Row(f"shear force, step {step}", value, shear[step])
            for step, value in ((40, 0.545), (70, 8.671), (80, 14.399))
        ),
        Row("corner exponent", -0.24582, corner_exponent(along_x(result))[0], 0.02),
    ]


def creep(steps=2000):
    model = sgbem.Model(YoungsModulus=1000, PlaneModel="Plane Stress", RelaxationTime=0.1, NumberOfSteps=steps)
    model.body(sgbem.rectangle((0, 0), (2, 1), left="left", bottom="bottom", right="right", size=0.5))
    model.load("left", ux=0)
    model.load("bottom", uy=0)
    model.load("right", tx=5)
    result = model.solve()
    history = result.history
    return result, [
        Row("displacement at t = χ", 0.01 * (1 - math.exp(-1)), history["DisplacementX_right"][steps // 10]),
        Row("viscous loss at t = 10 χ", 0.025, history["ViscousDissipation"][-1]),
    ]


def patch_test():
    model = sgbem.Model(YoungsModulus=2e6, PoissonsRatio=0, NumberOfSteps=1)
    model.body(
        sgbem.Outline((0, 0))
        .line((100, 0), "upper", elements=12)
        .line((100, 50), size=10)
        .line((0, 50), "top", 10)
        .close("side", 10)
    )
    model.body(
        sgbem.Outline((100, 0))
        .line((0, 0), "lower", elements=11)
        .line((0, -50), "side", 10)
        .line((100, -50), "bottom", 10)
        .close(size=10)
    )
    model.load("top", pressure="25*t")
    model.load("side", ux=0)
    model.load("bottom", uy=0)
    model.contact("upper", "lower")
    result = model.solve()
    pressure = result.contact()["ContactPressure"]
    return result, [Row("lowest pressure", 25, pressure.min(), 1e-5), Row("highest pressure", 25, pressure.max(), 1e-5)]


def block_model(size=0.3125):
    model = sgbem.Model(NumberOfSteps=1)
    model.body(
        sgbem.Outline((0, 0))
        .line((40, 0), "foot", size)
        .line((40, 40), "axis", (size, 1))
        .line((0, 40), "top", 1)
        .close("left", (1, size)),
        young=130000,
        poisson=0.2,
    )
    model.body(sgbem.Outline((-10, 0)).line((50, 0), "plane", elements=1), rigid=True)
    model.load("axis", ux=0)
    model.load("top", pressure="50*t")
    model.load("left", pressure="150*t")
    model.contact("foot", "plane", 1)
    return model


def block_on_plane(size=0.3125):
    result = block_model(size).solve()
    edge = along_x(result)
    return result, [
        *(
            Row(f"u_x at x = {x}, in µm", value, 1e3 * np.interp(x, edge["x"], edge["Displacement"][:, 0]))
            for x, value in ((0, 28.603), (1.25, 27.226), (5, 22.868), (7.5, 19.808), (11.25, 15.414))
        ),
        Row("end of the open zone", 3.32, zone_end(edge, edge["ContactStatus"] == OPEN), element=size),
        Row("start of stick", 29.86, zone_end(edge, edge["ContactStatus"] == STICK, False), element=size),
    ]


def roller():
    result = hertz_roller.model().solve(FrictionCoefficient=0)
    edge = along_x(result)
    return result, [
        Row("peak pressure", 3585, edge["ContactPressure"].max()),
        Row("half-width of contact", 6.21, zone_end(edge, edge["ContactStatus"] != OPEN), element=0.2),
    ]


def under_the_roller():
    """Uses 1% of the load, so that the block is a half-space: under the full load its free sides add 5%."""
    result = hertz_roller.model(0.1).solve(FrictionCoefficient=0)
    inside = result.interior()
    x, y = 10 * inside["ReferencePosition"][:, :2].T
    below = np.flatnonzero(y < 0)
    peak = below[np.argmax(inside["MaxShear"][below])]
    return result, [
        Row("largest shear stress over p₀", 0.300, inside["MaxShear"][peak] / 358.5, 0.01),
        Row("its depth over a", 0.786, depth_of_peak(x, y, inside["MaxShear"], peak) / 6.21, 0.01),
    ]


def depth_of_peak(x, y, values, peak):
    """Fits a cubic to the points around the largest value to locate the peak, which is flat."""
    near = np.hypot(x - x[peak], y - y[peak]) < 2.2
    dx, dy = x[near], y[near] - y[peak]
    terms = np.column_stack([dy**0, dy, dy**2, dy**3, dx**2, dx**2 * dy])
    line = np.linspace(-2, 2, 4001)
    cubic = np.linalg.lstsq(terms, values[near], rcond=None)[0][:4]
    return -(y[peak] + line[np.argmax(np.polyval(cubic[::-1], line))])


def rough_roller():
    result = hertz_roller.model().solve()
    edge = along_x(result)
    return result, [
        Row("peak pressure", 3660, edge["ContactPressure"].max()),
        Row("half-width of stick", 2.2, zone_end(edge, edge["ContactStatus"] == STICK), element=0.2),
    ]


def against_hertz(model, radius):
    result = model.solve()
    force = next(column[-1] for name, column in result.history.items() if name.startswith("NormalForce"))
    peak = result.contact()["ContactPressure"].max()
    return result, [Row("peak pressure over Hertz's", 1, peak / shapes.hertz_peak(force, radius))]


def closed_crack():
    result = shapes.cracked_block().solve()
    return result, [
        Row("force across the crack", 500, result.history["NormalForce_upper_lower"][-1]),
        Row("lowest pressure", 100, result.contact()["ContactPressure"].min()),
    ]


def blunt_wedge():
    """The pressure is (E* slope / pi) arcosh(a / x), with P = E* slope a."""
    slope, force = 0.01, 500
    model = shapes.wedge(5, 5 * slope, rigid=True)
    model.load("top", fy=f"{-force} * t")
    result = model.solve()
    edge, half_width = along_x(result, side=1), force / (shapes.STEEL * slope)
    pressure = np.interp(half_width / 2, edge["x"], edge["ContactPressure"])
    return result, [Row("pressure at half the half-width", shapes.STEEL * slope / math.pi * math.acosh(2), pressure)]


def cattaneo():
    result = fretting_pad.model().solve()
    edge, loss = along_x(result, 1.25), result.history["FrictionDissipation"]
    return result, [
        Row(
            "half-width of stick",
            pad.HALF_WIDTH * math.sqrt(0.5),
            zone_end(edge, edge["ContactStatus"] == STICK),
            element=0.008,
        ),
        Row("loss per cycle", 0.0361936 * (pad.FRICTION * pad.FORCE) ** 2 / pad.MODULUS, loss[120] - loss[80]),
    ]


def half_spaces(size):
    """Cattaneo and Mindlin's problem on bodies so large that their bending is negligible."""
    model = pad.pad_on_flat(0.4, size, width=1000, depth=1000, EndTime=3, NumberOfSteps=120)
    model.load("base", fx=f"{0.5 * pad.FRICTION * pad.FORCE} * {pad.CYCLE}")
    result = model.solve()
    return result, along_x(result, side=1)


def crack_initiation():
    result, edge = half_spaces(0.004)
    rows = []
    for name, closed_form, fractions in (
        ("SWT", closed_forms.swt, (0.8, 0.9, 1.1)),
        ("Ruiz", closed_forms.ruiz, (0.85, 0.9)),
    ):
        for fraction in fractions:
            i = np.argmin(np.abs(edge["x"] - fraction * pad.HALF_WIDTH))
            rows.append(Row(f"{name} at x = {fraction} a", closed_form(edge["x"][i], 0.5), edge[name][i], 0.02))
    return result, rows


def shrink_model(a=10, b=20, young=210000, interference=0.01):
    model = sgbem.Model(YoungsModulus=young, PlaneModel="Plane Stress", NumberOfSteps=1)
    model.body(sgbem.circle((0, 0), b, elements=80), [sgbem.circle((0, 0), a, "bore", elements=70)])
    model.body(sgbem.circle((0, 0), a, "shaft", elements=96))
    model.load("shaft", offset=-interference)
    model.contact("shaft", "bore")
    return model


def shrink_fit(a=10, b=20, young=210000, interference=0.01):
    result = shrink_model(a, b, young, interference).solve()
    exact = young * interference * (b**2 - a**2) / (2 * a * b**2)
    pressure, inside = result.contact()["ContactPressure"], result.interior()
    x, y = inside["ReferencePosition"][:, :2].T
    hub = np.hypot(x, y) > a + 1e-6
    shear = inside["MaxShear"][hub] / (exact * a**2 * b**2 / (b**2 - a**2) / (x**2 + y**2)[hub])
    return result, [
        Row("lowest pressure", exact, pressure.min()),
        Row("highest pressure", exact, pressure.max()),
        Row("shear stress in the hub over Lamé's, at its worst point", 1, shear[np.argmax(abs(shear - 1))], 0.005),
    ]


def kirsch_model():
    model = sgbem.Model(NumberOfSteps=1)
    model.body(
        sgbem.rectangle((-100, -100), (100, 100), left="left", right="right", size=20),
        [sgbem.circle((0, 0), 1, elements=96)],
    )
    model.load("left", tx="-t")
    model.load("right", tx="t")
    return model


def kirsch():
    result = kirsch_model().solve()
    inside = result.interior()
    x, y = inside["ReferencePosition"][:, :2].T
    error = np.abs(inside["Stress"][:, 0] - closed_forms.kirsch(np.hypot(x, y), np.arctan2(y, x))[:, 0]).max()
    return result, [
        Row("hoop stress at the hole", 3, result.boundary()["SurfaceStress"].max()),
        Row("3 plus the largest error of σ_xx inside", 3, 3 + error),
    ]


def westergaard():
    """Eight waves between two lines of symmetry, under the pressure that closes a third of each."""
    height, along = 1e-3, np.linspace(0, 8, 2049)
    full = np.pi * 210000 / (1 - 0.3**2) * height  # the mean pressure for full contact
    model = sgbem.Model(NumberOfSteps=1)
    wavy = sgbem.profile(np.column_stack([along, height * np.cos(2 * np.pi * along)]), "wavy")
    model.body(wavy.line((8, -4), "side").line((0, -4), "ground").close("side"))
    model.body(sgbem.Outline((-1, 0)).line((9, 0), "flat"), rigid=True)
    model.load("side", ux=0)
    model.load("ground", uy=0)
    model.load("flat", fy=-8 * full / 4)
    model.contact("flat", "wavy")
    result = model.solve()
    return result, [
        Row("closed fraction", 1 / 3, result.history["ContactLength_flat_wavy"][-1] / 8, 0.01),
        Row("peak pressure", full, result.history["PeakPressure_flat_wavy"][-1], 0.01),
    ]


# The title, the source of the reference values, and the case.
CASES = [
    ("Receding contact, elastic", "GetFEM", receding_contact),
    ("Conforming punch, elastic", "GetFEM", conforming_punch),
    (
        "Conforming punch, the paper's settings",
        "an independent SGBEM program; the exponent is the paper's",
        viscous_punch,
    ),
    ("Creep", "closed form", creep),
    ("Patch test, 12 elements on 11 (SSNP121)", "closed form", patch_test),
    ("Block on a rigid plane (SSNV128)", "GetFEM", block_on_plane),
    ("Roller without friction (SSNP154)", "Hertz", roller),
    ("Under a lightly loaded roller", "Hertz", under_the_roller),
    ("Roller with μ = 0.1", "an independent SGBEM program", rough_roller),
    ("Elliptic cam from 72 points", "Hertz", lambda: against_hertz(*shapes.cam(between=0.5))),
    ("Involute teeth from 20 segments a flank", "Hertz", lambda: against_hertz(*shapes.teeth())),
    ("Rigid wedge on a block", "closed form for a half-space", blunt_wedge),
    ("Closed crack under compression", "the uncracked block", closed_crack),
    ("Cyclic shear at half the sliding force", "Cattaneo and Mindlin", cattaneo),
    ("Crack initiation under that shear", "Cattaneo and Mindlin's stresses", crack_initiation),
    ("Shrink fit on unlike meshes", "Lamé", shrink_fit),
    ("Plate with a hole", "Kirsch", kirsch),
    ("Wavy surface of 2,049 points", "Westergaard", westergaard),
]


def solve_all(every):
    """Each case's label and rows."""
    solved = ((title, source, *case()) for title, source, case in every)
    return [
        (f"**{title}**, {result.summary.split()[0]} elements. Reference: {source}.", rows)
        for title, source, result, rows in solved
    ]


def table(solved):
    """The lines of the manual's table."""
    lines = ["| case | quantity | reference | ours | error | allowed |", "|---|---|---|---|---|---|"]
    for label, rows in solved:
        for row in rows:
            if row.element:
                error, allowed = f"{row.error / row.element:+.2f} elements", "1 element"
            else:
                error, allowed = f"{round(100 * row.error, 3) + 0.0:+.3f}%", f"{100 * row.tolerance:.2g}%"
            lines.append(f"| {label} | {row.quantity} | {row.reference:.5g} | {row.value:.5g} | {error} | {allowed} |")
            label = ""
    return lines
