"""The benchmark's models, and the quantities that are compared with the reference values."""

from functools import partial
from typing import Any

import numpy as np

import everyday
import sgbem
from examples import gears, pad, punch, rough_surface

ELASTIC: dict[str, Any] = {"RelaxationTime": 0, "FrictionScheme": "Implicit"}


def elastic_punch(*mesh: float) -> sgbem.Model:
    model = punch.model(*mesh)
    model.properties.update(ELASTIC)
    return model


def half_receding(fine=0.8, growth=1.45):
    """The left half, with a roller on the symmetry line. The free end of the layer carries no stress."""
    layer = sgbem.Outline((20, 0)).line((76, 0), "layer", (25, fine), growth=growth).line((100, 0), "layer", fine)
    layer.line((100, 10), "axis", (fine, 2, fine), growth=growth).line((95, 10), "load", fine)
    layer.line((76, 10), "free", (fine, 2 * fine)).line((20, 10), "free", (2 * fine, 25), growth=growth).close(
        "free", 10
    )
    block = sgbem.Outline((0, -200)).line((100, -200), "bottom", (5, 30), growth=growth)
    block.line((100, 0), "axis", (30, fine), growth=1.22).line((76, 0), "block", fine)
    block.line((20, 0), "block", (fine, 25), growth=growth).line((0, 0), "free", 20)
    block.close("free", (20, 30, 5), growth=growth)
    model = sgbem.Model(YoungsModulus=4000, PoissonsRatio=0.35, NumberOfSteps=10)
    model.body(layer)
    model.body(block)
    model.load("load", pressure="0.5*t")
    model.load("axis", ux=0)
    model.fix("bottom")
    model.contact("layer", "block", 0.8, 4e5)
    return model


def from_corners(model):
    model.properties["ErrorTolerance"] = 0.005
    return model


def round_punch(fine=0.4, flat=2.0, coarse=20.0):
    """NAFEMS's punch with friction, on a mesh of its own."""
    upper = sgbem.Outline((0, 0)).line((40, 0), "punch", (flat, flat, fine), growth=1.4)
    upper.arc((50, 10), (40, 10), "punch", (fine, 4), growth=1.8).line((50, 100), "side", (5, 2 * coarse))
    lower = sgbem.Outline((0, 0)).line((40, 0), "foundation", (flat, flat, fine), growth=1.4)
    lower.line((100, 0), "foundation", (fine, coarse), growth=1.5).line((100, -200), "side", (coarse, 1.5 * coarse, 3))
    model = sgbem.Model(PlaneModel="Axisymmetric")
    model.body(upper.line((0, 100), "top", 2 * coarse))
    model.body(lower.line((0, -200), "ground", (3, 2 * coarse)), young=70000)
    model.fix("ground")
    model.load("top", pressure="100 * t")
    model.contact("punch", "foundation", 0.1)
    return model


def round_punch_values(result):
    edge = result.contact(side=1)
    order = np.argsort(edge["ReferencePosition"][:, 0])
    at_20 = np.interp(20, edge["ReferencePosition"][order, 0], edge["ContactPressure"][order])
    return [*edge["Displacement"][order[[0, -1]], 1], at_20]


def fretting(steps, wear=False):
    """About 400 elements, with 40 steps a cycle."""
    model = pad.pad_on_flat(0.6, 0.01, EndTime=steps / 40, NumberOfSteps=steps, WearScale=500)
    model.load("base", fx=f"{0.6 * pad.FRICTION * pad.FORCE} * {pad.CYCLE}")
    for tag in ("pad", "flat") if wear else ():
        model.wear(tag, 1e-8)
    return model


def plate(elements):
    """A plate with 50 holes under a rigid roller. All its elements are of one size, and its whole top is tagged."""
    size = (300 + 50 * 6 * np.pi) / elements
    around = round(6 * np.pi / size)
    holes = [sgbem.circle((-45 + 10 * i, -45 + 9.3 * j), 3, elements=around) for i in range(10) for j in range(5)]
    model = sgbem.Model(NumberOfSteps=10)
    size = 300 / (elements - 50 * around) * (1 + 1e-9)
    model.body(sgbem.rectangle((-50, -50), (50, 0), bottom="ground", top="top", size=size), holes)
    rise = 2000 - np.sqrt(2000**2 - 20**2)
    model.body(sgbem.Outline((-20, rise)).arc((20, rise), (0, 2000), "roller", 0.5), rigid=True)
    model.fix("ground")
    model.load("roller", fy="-1000 * t")
    model.contact("roller", "top", 0.2)
    return model


def plate_values(result):
    return [result.history[name][-1] for name in ("ForceY_ground", "DisplacementY_roller")]


def wall(courses):
    """Bricks in running bond under their own weight. There are courses * (courses - 1/2) of them."""
    m = sgbem.Model(NumberOfSteps=1, FindContacts=1, FrictionCoefficient=0.5, YoungsModulus=20000)
    m.body(sgbem.rectangle((-20, -10), (20 * courses + 30, 0), bottom="base", size=2.5))
    for j in range(courses):
        for x in range(10 * (j % 2), 20 * courses - 10, 20):
            m.body(sgbem.rectangle((x, 10 * j), (x + 20, 10 * j + 10), size=2.5))
    m.fix("base")
    m.body_load("*", by="-0.01 * t")
    return m


def glued_stack(blocks):
    m = sgbem.Model(NumberOfSteps=1, PoissonsRatio=0, YoungsModulus=1e6)
    for k in range(blocks):
        m.body(sgbem.rectangle((0, k), (2, k + 1), bottom=f"b{k}" if k else "base", top=f"t{k}", size=0.5))
        if k:
            m.bond(f"t{k - 1}", f"b{k}")
    m.fix("base")
    m.load(f"t{blocks - 1}", pressure=1)
    return m


def rough_values(result):
    """The reactions divided by the loads, and the number of points in contact."""
    history = result.history
    closed = int(np.count_nonzero(result.contact(side=1)["ContactPressure"]))
    return [*(-history[f"Force{axis}_ground"][-1] / history[f"Force{axis}_flat"][-1] for axis in "XY"), closed]


def punch_values(result):
    def slip(step):
        edge = result.contact(result.times[step], side=0)
        return np.interp(100, edge["ReferencePosition"][:, 0], edge["Slip"])

    return [*result.history["ShearForce_1_2"][[40, 70, 80, 100, 140]], slip(100), slip(140)]


def receding_values(result):
    edge = result.boundary()
    top = np.flatnonzero((edge["ReferencePosition"][:, :2] == (100, 10)).all(axis=1))[0]
    corner = np.flatnonzero((edge["ReferencePosition"][:, :2] == (20, 0)).all(axis=1))
    return [edge["ContactPressure"].max(), edge["Displacement"][top, 1], edge["Displacement"][corner, 1].max()]


def loss_values(result):
    """The energy dissipated in the last cycle, divided by Mindlin's value."""
    fraction, loss = 0.6, result.history["FrictionDissipation"]
    exact = (
        4
        / np.pi
        * (fraction - fraction**2 / 2 + (1 - fraction) * np.log(1 - fraction))
        * (pad.FRICTION * pad.FORCE) ** 2
        / pad.MODULUS
    )
    return [(loss[-1] - loss[-41]) / exact]


def wear_values(result):
    """The worn area, divided by that which Archard's law predicts from the dissipation."""
    history = result.history
    return [
        history["WornArea_flat"][-1]
        * pad.FRICTION
        / (1e-8 * result.filter.WearScale * history["FrictionDissipation"][-1])
    ]


def gear_values(result):
    """The peak pressure divided by Hertz's, wherever gears without relief would be in single contact."""
    history, ratios = result.history, []
    line = gears.CENTRES * np.sin(gears.WORKING_ANGLE)
    for k, (first, second) in enumerate(gears.PAIRS):
        radii = gears.BASE_RADII[0] * (np.tan(gears.WORKING_ANGLE) + history["Rotation_pinion_bore"] - k * gears.PITCH)
        single = (10.44 < radii) & (radii < 17.58)
        hertz = np.sqrt(gears.FORCE * 206000 / 1.82 / np.pi * (1 / radii[single] + 1 / (line - radii[single])))
        ratios += list(history[f"PeakPressure_{first}_{second}"][single] / hertz)
    assert len(ratios) > 100
    return ratios


def everyday_values(name, result):
    """The checked value divided by its reference."""
    _, value, reference, tolerance = everyday.CASES[name]
    ratio = value(result) / reference
    assert abs(ratio - 1) <= tolerance, f"{name} is off by {ratio - 1:.2%}"
    return [ratio]


MODELS = {
    "punch": (lambda: elastic_punch(36, 0.3, 20, 1.5), punch_values),
    "finer punch": (lambda: elastic_punch(52, 0.2, 16, 1.47), punch_values),
    "large punch": (lambda: elastic_punch(470, 0.02, 0.69, 1.1), punch_values),
    "receding": (half_receding, receding_values),
    "punch from corners": (lambda: from_corners(elastic_punch()), punch_values),
    "receding from corners": (lambda: from_corners(half_receding()), receding_values),
    "round punch": (round_punch, round_punch_values),
    "gears": (lambda: gears.model(NumberOfSteps=199, ErrorTolerance=0.015), gear_values),
    "1000 steps": (lambda: fretting(1000), loss_values),
    "10000 steps": (lambda: fretting(10000), loss_values),
    **{f"plate {n}": (lambda n=n: plate(n), plate_values) for n in (2000, 20000, 100000)},
    "rough 1024": (lambda: rough_surface.model(steps=10), rough_values),
    "rough 8192": (lambda: rough_surface.model(8192, 440, 10), rough_values),
    "wear": (lambda: fretting(40040, wear=True), wear_values),
    **{f"wall {n}": (lambda n=n: wall(n), lambda result: [result.history["ForceY_base"][-1]]) for n in (10, 32)},
    **{name: (case[0], partial(everyday_values, name)) for name, case in everyday.CASES.items()},
    "glued stack": (lambda: glued_stack(1000), lambda result: [result.history["DisplacementY_t999"][-1]]),
}
