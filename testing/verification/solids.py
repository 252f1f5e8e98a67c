"""Solids on given meshes. Forces and displacements must be within 1%, and peaks and radii within 2%."""

import numpy as np

import solid_models
from cases import Row

FORCE, PEAK = 0.01, 0.02


def radius(result, kind, time):
    """That of the circle with twice the area of a half model's zone."""
    history = result.history
    (column,) = (name for name in history if name.startswith(kind + "Area"))
    return np.sqrt(2 * np.interp(time, history["Time"], history[column]) / np.pi)


def patch_test():
    result = solid_models.stacked_cubes().solve()
    pressure = result.contact()["ContactPressure"]
    return result, [
        Row("lowest pressure", 25, pressure.min(), 1e-3),
        Row("highest pressure", 25, pressure.max(), 1e-3),
        Row("displacement of the top", -1.25, result.history["DisplacementZ_top"][-1], 1e-3),
    ]


def hertz_and_mindlin():
    result = solid_models.sheared_balls(6, 0.55, EndTime=6, NumberOfSteps=12).solve()
    history = result.history
    return result, [
        Row("contact radius", solid_models.HERTZ_RADIUS, radius(result, "Contact", 1), PEAK),
        Row("peak pressure", 1603.4, history["PeakPressure_upper_lower"][2], PEAK),
        Row("approach", 0.011862, -history["DisplacementZ_top"][2], FORCE),
        Row("stick radius", 0.43312, radius(result, "Stick", 2), PEAK),
        Row("shift", 0.0016676, history["DisplacementX_top"][4] - history["DisplacementX_top"][2], FORCE),
        Row("loss per cycle", 0.036675, 2 * np.ptp(history["FrictionDissipation"][4:]), FORCE),
    ]


def under_the_ball():
    result = solid_models.ball_on_rigid_plane().solve()
    shear = result.peak("MaxShear")
    return result, [
        Row("highest shear stress", 497.08, shear.value, PEAK),
        Row("its depth", 0.26241, abs(shear.position[2]), PEAK),
    ]


def crossed_cylinders():
    """Under Hertz's pressure, the mean of x^2 is a fifth of the half-axis squared."""
    result = solid_models.crossed_cylinders().solve()
    face = result._data("Contact", None)
    corners = face.connectivity.reshape(-1, 3)
    places, pressure = (face.point_data[name][corners] for name in ("ReferencePosition", "ContactPressure"))
    areas = np.linalg.norm(np.cross(*np.diff(places, axis=1).transpose(1, 0, 2)), axis=1)
    forces = areas[:, None] * pressure
    long, short = np.sqrt(5 * (forces[..., None] * places[..., :2] ** 2).sum(axis=(0, 1)) / forces.sum())
    return result, [
        Row("long half-axis", 0.98400, long, PEAK),
        Row("short half-axis", 0.39349, short, PEAK),
        Row("peak pressure", 1233.1, result.history["PeakPressure_upper_lower"][-1], PEAK),
    ]


def square_punch():
    result = solid_models.square_punch().solve()
    stiffness = -4 * result.history["ForceZ_punch"][-1] / 1e-4
    return result, [Row("P / (E* L δ)", 1.1523, stiffness / (210000 / (1 - 0.3**2)), FORCE)]


def shrink_fit():
    result = solid_models.shrink_fit().solve()
    return result, [
        Row("mean pressure", 63, result.history["NormalForce_shaft_hub"][-1] / (np.pi / 2 * 25 * 20), FORCE),
        Row("peak pressure", 63, result.history["PeakPressure_shaft_hub"][-1], PEAK),
        Row("peak hoop stress", 105, result.peak("PrincipalStress", tag="hub").value, PEAK),
    ]


def pin_in_lug():
    result = solid_models.pin_in_lug(8, 4, 0.8).solve()
    force, pressure, hoop = solid_models.lug_measures(result)
    return result, [
        Row("force", 19264, force, FORCE),
        Row("peak pressure in the middle", 125.3, pressure, PEAK),
        Row("peak hoop stress in the middle", 379, hoop, PEAK),
    ]


def wedge():
    result = solid_models.wedge().solve()
    return result, [Row("F / G", 0.41237, -result.history["ForceX_back"][-1] / 1000, FORCE)]


def cattaneo():
    result = solid_models.ball_on_flat().solve()
    return result, [
        Row("contact radius", 1, radius(result, "Contact", 1), PEAK),
        Row("stick radius", 0.5, radius(result, "Stick", 2), PEAK),
        Row("peak pressure", 4.3905, result.history["PeakPressure_upper_flat"][2], PEAK),
    ]


CASES = [
    ("Patch test on unlike meshes", "uniform stress", patch_test),
    ("Two balls, pressed and sheared", "Hertz and Mindlin; the approach and the shift are computed", hertz_and_mindlin),
    ("Below the contact of a ball", "Hertz", under_the_ball),
    ("Crossed cylinders", "Hertz", crossed_cylinders),
    ("Square punch", "computed", square_punch),
    ("Shrink fit on linear tetrahedra", "Lamé", shrink_fit),
    ("Pin in a lug", "computed by CalculiX", pin_in_lug),
    ("Wedge", "statics", wedge),
    ("The case cattaneo of the program CONTACT", "Hertz and Cattaneo", cattaneo),
]
