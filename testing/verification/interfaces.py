"""Bonds, coatings, debonding and the power law, from unmeshed outlines."""

import math

import numpy as np

import cases
import sgbem
from cases import Row
from examples import double_cantilever


def under_cylinder(model, force):
    """Presses a rigid cylinder of the radius 100 on the tag "top", at the origin."""
    model.body(sgbem.circle((0, 100), 100, "cylinder"), rigid=True)
    model.load("cylinder", fy=f"{-force} * t")
    model.contact("cylinder", "top")
    result = model.solve(ErrorTolerance=0.002, NumberOfSteps=1)
    edge = result.contact()
    own = (edge["Pair"] == 0) & (edge["Side"] == 1)
    order = np.argsort(edge["ReferencePosition"][own, 0])
    centre = np.interp(0, edge["ReferencePosition"][own, 0][order], edge["ContactPressure"][own][order])
    return result, result.history["ContactLength_cylinder_top"][-1] / 2, centre


def coated_flat(ratio, half_width, peak):
    model = sgbem.Model()
    model.body(sgbem.rectangle((-200, -200), (200, -1), bottom="ground", top="steel"))
    model.body(sgbem.rectangle((-200, -1), (200, 0), bottom="glue", top="top"), young=ratio * 210000)
    model.fix("ground")
    model.bond("glue", "steel")
    result, a, centre = under_cylinder(model, 1812.46)
    return result, [Row("half-width", half_width, a, 0.005), Row("p(0) / p₀", peak, centre / 1153.85, 0.005)]


def layer():
    model = sgbem.Model(YoungsModulus=1000)
    model.body(sgbem.rectangle((-30, -5), (30, -1), top="base"), rigid=True)
    model.body(sgbem.rectangle((-20, -1), (20, 0), bottom="glue", top="top"))
    model.bond("glue", "base")
    result, a, centre = under_cylinder(model, 13.4263)
    return result, [Row("half-width", 1, a, 0.005), Row("p(0)", 8.8449, centre, 0.005)]


def two_blocks(**properties):
    """Two blocks of width 2 with non-matching meshes. With Poisson's ratio 0, an axial load strains them uniformly."""
    model = sgbem.Model(YoungsModulus=1e5, PoissonsRatio=0, **properties)
    model.body(sgbem.rectangle((0, -0.1), (2, 0), bottom="ground", top="lower", size=0.13))
    model.body(sgbem.rectangle((0, 0), (2, 0.1), bottom="upper", top="top", size=0.09))
    model.fix("ground")
    return model


def pulled_bond(axis):
    """The first step ends at the peak load, whose displacement is the strength times the total compliance."""
    strength, toughness, modulus = ((20, 0.3, 5e4), (10, 0.1, 1e5))[axis == "Y"]
    first = strength * (1 / 4000 + 0.2 / modulus)
    model = two_blocks(NumberOfSteps=40)
    model.curve("way", [(0, 0), (0.025, first), (1, 0.05)])
    model.grip("top", **{"u" + axis.lower(): "way"})
    model.bond("upper", "lower", 4000, 4000, strength=10, toughness=0.1, shear_strength=20, shear_toughness=0.3)
    result = model.solve()
    history = result.history
    return result, [
        Row("highest force", 2 * strength, history[f"Force{axis}_top"].max(), 0.005),
        Row("DamageDissipation", 2 * toughness, history["DamageDissipation"][-1], 0.005),
        Row("BrokenLength", 2, history["BrokenLength_upper_lower"][-1]),
    ]


def cantilevers():
    result = double_cantilever.model("1.1 * t", NumberOfSteps=11, ErrorTolerance=0.005).solve()
    return result, [Row("force at u = 1.1", 8.8858, result.history["ForceY_upper_tip"][-1], 0.01)]


def end_notched():
    """The beam rests on its two end faces, and is pushed down by a roller."""
    model = sgbem.Model(YoungsModulus=70000, PlaneModel="Plane Stress", ErrorTolerance=0.03, NumberOfSteps=60)
    top = [(0, 0), (35, 0), (100, 0), (100, 3), (0, 3)]
    model.body(sgbem.polygon(top, ["upper_crack", "upper", "right", "top", "upper_left"]))
    model.body(
        sgbem.polygon([(0, 0), (35, 0), (100, 0), (100, -3), (0, -3)], ["lower_crack", "lower", "end", "back", "left"])
    )
    model.body(sgbem.circle((50, 8), 5, "push"), rigid=True)
    model.contact("push", "top")
    model.curve("way", [(0, 0), (0.1, 1.2), (1, 1.45)])
    model.load("left", uy=0)
    model.load("end", uy=0)
    model.load("push", uy="-way")
    model.contact("upper_crack", "lower_crack")
    model.bond("upper", "lower", strength=100, toughness=1)
    result = model.solve()
    force, deflection = -result.history["ForceY_push"], -result.history["DisplacementY_push"]
    falling = slice(force.argmin() if force.argmin() > force.argmax() else None, force.argmax(), -1)
    return result, [
        Row(f"deflection at P = {load}", reference, np.interp(load, force[falling], deflection[falling]), 0.05)
        for load, reference in ((46, 1.338), (43, 1.372))
    ]


def power_law(scheme):
    model = two_blocks(FrictionScheme=scheme, NumberOfSteps=3)
    model.load("top", pressure="50 * t")
    model.contact("upper", "lower", 0.3, 2e7, exponent=2.5)
    result = model.solve()
    penetration = -cases.at_point(result.boundary(), "Displacement", 0, 0.1)[1] - 50 * 0.2 / 1e5
    return result, [Row("penetration", math.pow(50 / 2e7, 1 / 2.5), penetration, 1e-6)]


CASES = [
    ("Cylinder on a coat twice as stiff", "computed", lambda: coated_flat(2, 0.7746, 1.2763)),
    ("The same, a quarter as stiff", "computed", lambda: coated_flat(0.25, 1.5772, 0.6659)),
    ("Cylinder on a layer on a rigid base", "computed", layer),
    ("Bond that is pulled apart", "its law", lambda: pulled_bond("Y")),
    ("Bond that is sheared apart", "its law", lambda: pulled_bond("X")),
    ("Double cantilever beam", "code_aster's SSNP139", cantilevers),
    ("End-notched beam", "beam theory", end_notched),
    ("Power law, implicit", "its law", lambda: power_law("Implicit")),
    ("Power law, semi-implicit", "its law", lambda: power_law("Semi-Implicit")),
]
