"""Large rolling, rotation and sliding. Except on the gears, edges are graded by hand toward the contact path."""

import math

import numpy as np

import cases
import sgbem
import shapes
from cases import Row
from examples import gears

STEELS = shapes.STEEL / 2  # E* of two bodies of the default material


def half_width(force, radius, modulus=STEELS):
    return math.sqrt(4 * force * radius / (math.pi * modulus))


def add_wheel(model, name, radius, path, sign=1, **material):
    """The wheel stands on the origin, or hangs below it if `sign` is -1. `path` is (from x, to x, element size)."""
    centre, clockwise, size = (0, sign * radius), sign < 0, path[2]
    start, end = (shapes.rotated((0, 0), sign * x / radius, centre) for x in path[:2])
    rim = sgbem.Outline(start).arc(end, centre, name, size, clockwise=clockwise)
    rim.arc(start, centre, name, (size, radius / 5, size), clockwise=clockwise)
    model.body(rim, [sgbem.circle(centre, 0.4 * radius, name + "_hub", elements=24)], **material)


def on_track(path, margin, **properties):
    """A model with one block, which reaches `margin` beyond the path on its top, and as far down."""
    left, right, size = path
    coarse = margin / 4
    block = sgbem.Outline((left - margin, -margin)).line((right + margin, -margin), "ground", coarse)
    block.line((right + margin, 0), "side", coarse).line((right, 0), "track", (coarse, size))
    block.line((left, 0), "track", size).line((left - margin, 0), "track", (size, coarse))
    model = sgbem.Model(Sliding="Large", **properties)
    model.body(block.close("side", coarse))
    model.fix("ground")
    return model


def late_change(history, name):
    """The change of a column over the last quarter of the run, when the rolling is steady."""
    return history[name][-1] - history[name][(len(history[name]) - 1) * 3 // 4]


def carter():
    force, path = 178.9, (-1.5, 9.5, 0.06)
    pull = 0.64 * 0.3 * force
    model = on_track(path, 500, YoungsModulus=2 * 82000 * 1.28, PoissonsRatio=0.28)
    add_wheel(model, "wheel", 500, path)
    model.grip("wheel_hub", fy=-force, fx=f"{-pull} * min(1, 20 * t)", rotation="-8 / 500 * t")
    model.contact("wheel", "track", 0.3)
    result = model.solve()
    history = result.history
    rolled = -500 * late_change(history, "Rotation_wheel_hub")
    return result, [
        Row("creep", 2.4e-4, 1 - late_change(history, "DisplacementX_wheel_hub") / rolled, 0.03),
        Row("StickLength", 1.2, history["StickLength_wheel_track"][-1], 0.03),
        Row("ContactLength", 2, history["ContactLength_wheel_track"][-1], 0.01),
        Row("driving moment", -500 * pull, history["Moment_wheel_hub"][-1]),
        Row("work per distance", pull * 2.4e-4, late_change(history, "ExternalWork") / rolled, 0.03),
    ]


def unlike_rollers(friction, creep):
    model = sgbem.Model(Sliding="Large")
    path = (-0.15, 0.95, 0.005)
    add_wheel(model, "soft", 50, path, young=2 * 23000 * 1.31, poisson=0.31)
    add_wheel(model, "hard", 50, path, -1, young=2 * 82000 * 1.28, poisson=0.28)
    model.grip("soft_hub", fy=-16.2019, moment=0)
    model.grip("hard_hub", rotation="0.8 / 50 * t")
    model.contact("soft", "hard", friction)
    result = model.solve()
    soft, hard = (late_change(result.history, f"Rotation_{name}_hub") for name in ("soft", "hard"))
    return result, [Row("creep", creep, -1 - soft / hard, 0.03)]


def ripple():
    path = (-0.4, 6.9, 0.023)
    model = on_track(path, 10, NumberOfSteps=73)
    add_wheel(model, "wheel", 10, path)
    model.grip("wheel_hub", uy=-0.018, fx=0, rotation="-0.65 * t")
    model.contact("wheel", "track", 0.3)
    result = model.solve()
    force, peak = (result.history[f"{name}_wheel_track"][1:] for name in ("NormalForce", "PeakPressure"))
    assert result.history["DisplacementX_wheel_hub"][-1] > 20 * half_width(force.max(), 10)
    return result, [
        Row("highest over lowest force", 1, force.max() / force.min(), 0.005),
        Row("highest over lowest PeakPressure", 1, peak.max() / peak.min(), 0.02),
    ]


def viscous_rolling(lag):
    """`lag` is the distance that the cylinder travels in the relaxation time, divided by the contact half-width."""
    a = half_width(500, 10, shapes.STEEL)
    model = on_track((-2 * a, 8 * a, a / 16), 20, RelaxationTime=lag / 6)
    model.body(sgbem.circle((0, 10), 10, "wheel"), rigid=True)
    model.load("wheel", fy=-500, ux=f"{6 * a} * t")
    model.contact("wheel", "track")
    result = model.solve()
    return result, [Row("resistance", lag * a * 50 * (1 - lag / 2), result.history["ForceX_wheel"][-1], 0.05)]


def sliding_cylinder():
    a = half_width(500, 10)
    model = on_track((-2 * a, 42 * a, a / 8), 30)
    add_wheel(model, "wheel", 10, (-1.5 * a, 1.5 * a, a / 32))
    model.grip("wheel_hub", fy=-500, ux=f"{40 * a} * t")
    model.contact("wheel", "track", 0.3)
    result = model.solve()
    history, peak = result.history, 2 * 500 / (math.pi * a)
    peaks = history["PeakPressure_wheel_track"][1:]
    return result, [
        Row("PeakPressure, at its worst", peak, peaks[np.abs(peaks - peak).argmax()], 0.02),
        Row("pull", 150, history["ForceX_wheel_hub"][-1], 0.01),
        Row("FrictionDissipation", 150 * 40 * a, history["FrictionDissipation"][-1], 0.01),
    ]


def sliding_wedge(friction):
    model = sgbem.Model(Sliding="Large")
    model.body(sgbem.polygon([(0, 0), (6, 0), (6, 1.3), (0, 0.7)], ["ground", "side", "ramp", "side"], 0.15))
    model.body(sgbem.polygon([(1, 0.8), (5, 1.2), (5, 2), (1, 2)], ["foot", "front", "top", "back"], 0.11))
    model.fix("ground")
    model.load("top", fy=-500)
    model.load("back", ux="t")
    model.contact("foot", "ramp", friction)
    result = model.solve()
    ratios, exact = result.history["ForceX_back"][1:] / 500, (0.1 + friction) / (1 - 0.1 * friction)
    return result, [Row("push over weight, at its worst", exact, ratios[np.abs(ratios - exact).argmax()], 0.002)]


def snap_fit():
    """The ramp grows steeper as the arm bends, so the static reference uses its current slope."""
    run = 1.5 * math.sqrt(3)
    hook = sgbem.Outline((0, 0)).line((37, 0), "arm", (0.4, 0.2)).line((37, -1.5), "hook", 0.1)
    hook.line((37.4, -1.5), "hook", 0.1).line((37.4 + run, 0), "hook", 0.1).line((37.4 + run, 2), "arm", 0.2)
    model = sgbem.Model(YoungsModulus=2500, NumberOfSteps=30)
    model.body(hook.line((0, 2), "arm", (0.2, 0.4)).close("root", 0.2))
    start = 37.6 + run / 1.5
    model.body(sgbem.rectangle((start, -4), (start + 2, -0.5), top="catch", left="catch", right="catch"), rigid=True)
    model.grip("root", ux="6 * t")
    model.contact("hook", "catch", 0.2)
    result = model.solve()
    history, rows = result.history, []
    for step in (3, 7):
        edge = result.boundary(result.times[step])
        moved = [cases.at_point(edge, "Displacement", *end)[:2] + end for end in ((37.4, -1.5), (37.4 + run, 0))]
        slope = np.divide(*(moved[1] - moved[0])[::-1])
        ratio = -history["ForceX_root"][step] / history["ForceY_root"][step]
        rows.append(Row(f"push over lift, step {step}", (slope + 0.2) / (1 - 0.2 * slope), ratio, 0.01))
    energy = history["StoredEnergy"]
    rows.append(Row("the energy that the snap frees, over the most stored", 1, 1 - energy[-1] / energy.max()))
    return result, rows


def worn_track():
    model = on_track((-1, 23, 0.13), 5)
    model.body(sgbem.rectangle((0, 0), (2, 1), bottom="pad", top="top", size=0.1))
    model.grip("top", fy=-100, ux="20 * t")
    model.contact("pad", "track", 0.2)
    model.wear("pad", 1e-6)
    model.wear("track", 3e-6)
    result = model.solve()
    return result, [
        Row("WornArea of the pad", 1e-6 * 100 * 20, result.history["WornArea_pad"][-1], 0.01),
        Row("WornArea of the track", 3e-6 * 100 * 20, result.history["WornArea_track"][-1], 0.01),
        Row("WearDepth in its middle", 3e-6 * 100, cases.at_point(result.boundary(), "WearDepth", 11, 0), 0.03),
    ]


def pitch_point():
    result = gears.model(meshes=0, ErrorTolerance=0.005, NumberOfSteps=1, Sliding="Large").solve()
    history, pair = result.history, "_".join(gears.PAIRS[0])
    # ISO's stiffness covers the teeth. Each gear also twists between its bore and its root circle, like Lamé's ring.
    roots = gears.MODULE * (np.array(gears.TEETH) / 2 + gears.SHIFTS - 1.25)
    twists = gears.FORCE * np.square(gears.BASE_RADII) / (4 * math.pi * 206000 / 2.6) * (gears.BORE**-2 - roots**-2)
    teeth = gears.transmission_error(history)[-1] - twists.sum()
    return result, [
        Row("NormalForce", 422.29, history[f"NormalForce_{pair}"][-1]),
        Row("PeakPressure", 1347.3, history[f"PeakPressure_{pair}"][-1], 0.01),
        Row("ContactLength", 2 * 0.1995, history[f"ContactLength_{pair}"][-1], 0.01),
        Row("transmission error less the discs' twist, in µm", 27, 1e3 * teeth, 0.15),
    ]


CASES = [
    ("Driven wheel", "Carter", carter),
    ("Unlike rollers with μ = 0.05", "Bentall and Johnson", lambda: unlike_rollers(0.05, 4.294e-4)),
    ("Unlike rollers with μ = 10", "Bentall and Johnson", lambda: unlike_rollers(10, 3.591e-4)),
    ("Roller over ten contact widths", "a steady state", ripple),
    ("Rigid cylinder on a viscous block, χV/a = 0.05", "computed", lambda: viscous_rolling(0.05)),
    ("The same, χV/a = 0.2", "computed", lambda: viscous_rolling(0.2)),
    ("Cylinder that slides twenty contact widths", "Hertz and Coulomb", sliding_cylinder),
    ("Wedge without friction (CGS-4)", "statics", lambda: sliding_wedge(0)),
    ("Wedge with μ = 0.2", "statics", lambda: sliding_wedge(0.2)),
    ("Snap fit", "statics", snap_fit),
    ("Pad that wears a track ten times its length", "Archard", worn_track),
    ("FZG type C gears at the pitch point", "GEARpie and ISO 6336", pitch_point),
]
