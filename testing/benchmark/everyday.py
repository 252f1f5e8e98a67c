"""Ordinary machine parts and degenerate drawings, which must be solved in seconds.

`CASES` gives each model's builder, the value that is checked, its reference, and the allowed error.
"""

import cmath
import math
from collections.abc import Callable

import sgbem
from sgbem import Model, Outline, circle, polygon, rectangle


def xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def freewheel() -> Model:
    """A light spring holds a roller in the wedge of 7 degrees between a ramp and a race. A torque then locks it."""
    centre = cmath.rect(30 - 4, math.radians(90 - 7))
    model = Model(NumberOfSteps=4, FrictionCoefficient=0.1, ErrorTolerance=0.01)
    model.body(rectangle((-10, 0), (10, centre.imag - 4), bottom="hub", top="ramp"))
    model.body(circle(xy(centre), 4, "roller"))
    model.body(circle((0, 0), 40, "rim"), [circle((0, 0), 30, "race")])
    for track in ("ramp", "race"):
        model.contact("roller", track)
    model.fix("hub")
    model.load("roller", fx=0.05)
    model.grip("rim", (0, 0), moment="-500 * t")
    return model


def lap_joint() -> Model:
    """A preloaded bolt clamps two plates. They slip by more than the clearance of 0.25, and bear on its shank."""
    model = Model(PlaneModel="Plane Stress", InitialState="Equilibrium", EndTime=2, NumberOfSteps=10)
    model.properties.update(FindContacts=1, FrictionCoefficient=0.2, ErrorTolerance=0.01)
    bolt = Outline((9, -18))
    for side in (1, -1):
        for x, y in ((9, -10), (5, -10), (5, 10), (9, 10), (9, 18), (-9, 18)):
            bolt.line((side * x, side * y), "head" if (side * x, side * y) in ((9, 10), (-5, 10)) else "bolt")
    model.body(bolt)
    for tag, bottom, left, right in (("held", 0, -50, 25), ("pull", -10, -25, 50)):
        model.body(rectangle((left, bottom), (-5.25, bottom + 10), left=tag))
        model.body(rectangle((5.25, bottom), (right, bottom + 10), right=tag))
    model.fix("held")
    model.load("head", offset=-0.03)
    model.load("pull", ux="0.3 * t")
    return model


def magnets() -> Model:
    """One of eight poles of a spinning rotor. Two magnets fill a V-shaped pocket exactly, and touch at its apex."""

    def wing(side: int, outline: list[complex]) -> list[tuple[float, float]]:
        """The real part runs along the pocket from the apex, and the imaginary part outward."""
        points = [69j + point * cmath.exp(0.3j) for point in outline]
        return [(side * point.real, point.imag) for point in points]

    half = [22, 23 - 2j, 21 - 4.5j, 19 - 4.5j, 19 - 5.5j, -5.5j, -4.5j]
    pocket = [(0.0, 69.0), *wing(1, half), *wing(-1, half[::-1])]
    right, left = (cmath.exp(1j * (math.pi / 2 + side * math.pi / 8)) for side in (-1, 1))
    pole = Outline(xy(55 * right)).line(xy(80 * right), "cut").arc(xy(80 * left), (0, 0)).line(xy(55 * left), "cut")
    model = Model(PlaneModel="Plane Stress", NumberOfSteps=1, FindContacts=1, ErrorTolerance=0.005)
    model.body(pole.arc(xy(55 * right), (0, 0), clockwise=True), [polygon(pocket, [0] * len(pocket))])
    for side in (1, -1):
        model.body(polygon(wing(side, [0, 19, 19 - 5.5j, -5.5j]), [0] * 4))
    model.load("cut", un=0)
    model.body_load("*", spin=7.6e-9 * 600**2)
    return model


def slider(gap: float, friction: float, tolerance: float) -> Model:
    model = Model(NumberOfSteps=4, ErrorTolerance=tolerance)
    model.body(rectangle((-20, -10), (20, 0), bottom="base", top="flat"))
    model.body(rectangle((-5, gap), (5, gap + 2), bottom="sole", top="top"))
    model.contact("sole", "flat", friction)
    model.fix("base")
    return model


def dragged() -> Model:
    """A block slides with a friction coefficient of 1.5."""
    model = slider(0, 1.5, 0.05)
    model.grip("top", fy="-100 * min(4 * t, 1)", ux="5 * t")
    return model


def light_load() -> Model:
    """A block crosses a gap that is 1e10 times its deformation."""
    model = slider(0.1, 0.3, 0.01)
    model.properties["Sliding"] = "Small"
    model.load("top", fx="1e-7 * t", fy="-1e-6 * t")
    return model


def sliver() -> Model:
    """A block under uniform pressure, with an unloaded spike that is 5,000 times as long as thick."""
    outline = Outline((0, 0)).line((10, 0), "base").line((10, 10)).line((0, 10), "top")
    model = Model(PoissonsRatio=0, NumberOfSteps=1, ErrorTolerance=0.01)
    model.body(outline.line((0, 5.001)).line((-5, 5)).line((0, 5)).close())
    model.fix("base")
    model.load("top", pressure="10 * t")
    return model


def driven_roller() -> Model:
    """Bentall and Johnson's rollers of unlike materials, which transmit three quarters of the limiting friction."""
    force, friction = 16.2019, 0.05
    model = Model(InitialState="Equilibrium", NumberOfSteps=10, ErrorTolerance=0.02)
    for side, tag, shear_modulus, poisson in ((1, "upper", 23000, 0.31), (-1, "lower", 82000, 0.28)):
        centre = (0, 50 * side)
        start, *ends = [(50 * math.sin(a), 50 * side * (1 - math.cos(a))) for a in (-0.02, 0.08, math.pi)]
        rim = Outline(start).arc(ends[0], centre, tag, clockwise=side < 0)
        for end in (ends[1], start):
            rim.arc(end, centre, clockwise=side < 0)
        model.body(rim, [circle(centre, 20, f"{tag}_hub")], young=2 * shear_modulus * (1 + poisson), poisson=poisson)
    model.contact("upper", "lower", friction)
    model.grip("upper_hub", fy=-force, moment=f"{0.75 * friction * force * 50} * min(10 * t, 1)")
    model.grip("lower_hub", rotation="0.04 * t")
    return model


def bearing() -> Model:
    """Twelve rollers without clearance or cage. The shaft is loaded, and then rotated by 3 degrees."""
    model = Model(EndTime=2, NumberOfSteps=4, FrictionCoefficient=0.1, ErrorTolerance=0.05)
    model.body(circle((0, 0), 20, "inner"), [circle((0, 0), 15, "bore")])
    model.body(circle((0, 0), 35, "housing"), [circle((0, 0), 30, "outer")])
    for k in range(12):
        model.body(circle(xy(-25j * cmath.exp(1j * math.pi * k / 6)), 5, "rollers"))
    for race in ("inner", "outer"):
        model.contact("rollers", race)
    model.fix("housing")
    model.grip("bore", fx=0, fy="-1000 * min(t, 1)", rotation=f"{math.radians(3)} * max(t - 1, 0)")
    return model


def pin_in_lug() -> Model:
    """A hollow pin with a clearance of 0.2%, whose contact is found."""
    model = Model(FindContacts=1, FrictionCoefficient=0.2, ErrorTolerance=0.005)
    lug = Outline((0, -20)).arc((0, 20), (0, 0)).line((-60, 20)).line((-60, -20), "root")
    model.body(lug.close(), [circle((0, 0), 10.02)])
    model.body(circle((0, 0), 10), [circle((0, 0), 4, "bore")])
    model.fix("root")
    model.load("bore", fx="2000 * t")
    return model


def load_rows(rows: int = 10000) -> Model:
    """Many pressures on one edge, whose resultant is 9 (rows + 1) / (2 rows)."""
    model = Model(NumberOfSteps=20)
    model.body(rectangle((0, 0), (9, 9), bottom="base", top="top", size=1))
    model.fix("base")
    model.properties["BoundaryConditions"] += [("top", "pressure", f"{(k + 1) / rows**2} * t") for k in range(rows)]
    return model


def creep(result: sgbem.Result) -> float:
    driven, driving = (result.history[f"Rotation_{tag}_hub"][-2:] for tag in ("upper", "lower"))
    return float(-(driven[1] - driven[0]) / (driving[1] - driving[0]) - 1)


def final(column: str) -> Callable[[sgbem.Result], float]:
    return lambda result: float(result.history[column][-1])


# The references of the freewheel, the lap joint, the magnets and the pin are those of stricter solves. The creep is
# Bentall and Johnson's, and the rest follow from statics.
CASES: dict[str, tuple[Callable[[], Model], Callable[[sgbem.Result], float], float, float]] = {
    "freewheel": (freewheel, final("NormalForce_roller_race"), 263.0, 0.01),
    "lap joint": (lap_joint, final("ForceX_pull"), 1464, 0.01),
    "magnets": (magnets, final("StoredEnergy"), 1.287, 0.01),
    "dragged": (dragged, final("ForceX_top"), 150, 1e-6),
    "light load": (light_load, final("NormalForce_sole_flat"), 1e-6, 1e-6),
    "sliver": (sliver, final("DisplacementY_top"), -100 / 210000, 1e-4),
    "driven roller": (driven_roller, creep, 2.108e-4, 0.03),
    "bearing": (bearing, final("ForceY_housing"), 1000, 1e-3),
    "pin in lug": (pin_in_lug, final("DisplacementX_bore"), 0.06216, 0.005),
    "load rows": (load_rows, final("ForceY_base"), 9 * 10001 / 20000, 1e-9),
}
