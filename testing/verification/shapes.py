"""Models that test the geometry: corners, and curves that are given as points."""

import math

import numpy as np
import paraview.simple  # noqa: F401 (it makes the modules of loaded plugins importable)

import sgbem

STEEL = 210000 / (1 - 0.3**2)  # E / (1 - nu^2) of the default material
PRESSURE_ANGLE = math.radians(20)


def rotated(points, angle, centre=(0, 0)):
    c, s = math.cos(angle), math.sin(angle)
    return (np.asarray(points, float) - centre) @ np.array([[c, s], [-s, c]]) + centre


def on_block(low=(-10, -10), high=(10, 0), size=None, rigid=False, **properties):
    """A model with one block, whose top is "flat" and whose bottom is fixed."""
    model = sgbem.Model(**properties)
    model.body(sgbem.rectangle(low, high, bottom="base", top="flat", size=size), rigid=rigid)
    model.fix("base")
    return model


def wedge(half_width, height=5, rigid=False, friction=0, tilt=0, size=None, block_size=None):
    """A wedge on a block, with its tip at the origin. Its "top" has no boundary condition yet."""
    model = on_block(size=block_size, NumberOfSteps=4)
    corners = rotated([(0, 0), (half_width, height), (-half_width, height)], tilt)
    model.body(sgbem.polygon(corners, ["wedge", "top", "wedge"], size), rigid=rigid)
    model.contact("wedge", "flat", friction)
    return model


def cracked_block(size=None):
    model = sgbem.Model(NumberOfSteps=2)
    corners = [(0, -5), (10, -5), (10, 5), (0, 5), (0, 0), (5, 0), (0, 0)]
    model.body(sgbem.polygon(corners, ["base", "side", "top", "side", "upper", "lower", "side"], size))
    model.load("base", uy=0)
    model.load("top", pressure="100*t")
    model.contact("upper", "lower")
    return model


def hertz_peak(force, radius, modulus=STEEL / 2):
    return math.sqrt(force * modulus / (math.pi * radius))


def cam(points=72, between=0.0):
    """An ellipse on a flat. The contact point lies at the fraction `between` from one given point to the next.

    Returns the model, and the radius of curvature there.
    """
    a, b, rotation = 20, 12, 0.5
    lowest = math.atan2(-b * math.cos(rotation), -a * math.sin(rotation))
    angles = lowest + 2 * math.pi * (np.arange(points) - between) / points
    touching = rotated((a * math.cos(lowest), b * math.sin(lowest)), rotation)
    rim = rotated(np.column_stack([a * np.cos(angles), b * np.sin(angles)]), rotation) - touching
    model = on_block((-20, -20), (20, 0), NumberOfSteps=2)
    model.body(sgbem.polygon(rim, "cam"), [sgbem.circle(-touching, 4, "bore")])
    model.load("bore", ux=0, uy="-0.012*t")
    model.contact("cam", "flat")
    return model, math.hypot(a * math.sin(lowest), b * math.cos(lowest)) ** 3 / (a * b)


def _tooth(segments):
    """One tooth of module 4 in a gear of 20, about the origin. Its right flank passes through (0, 40)."""
    base = 40 * math.cos(PRESSURE_ANGLE)
    radii = np.linspace(base, 44, segments + 1)
    rolled = np.sqrt((radii / base) ** 2 - 1)
    angles = math.pi / 2 + rolled - np.arctan(rolled) - (math.tan(PRESSURE_ANGLE) - PRESSURE_ANGLE)
    mirror = math.pi + math.pi / 20
    polar = [(30, 1.4), (35, 1.4), (35, angles[0]), *zip(radii, angles)]
    polar += [(r, mirror - angle) for r, angle in reversed(polar)]
    tags = ["side"] * 3 + ["flank"] * segments + ["side"] * (segments + 4) + ["root"]
    return np.array([(r * math.cos(angle), r * math.sin(angle)) for r, angle in polar]), tags


def teeth(segments=20, degrees=0.0, drawn_at=0.0):
    """Two involute teeth, pressed together at the pitch point and then rotated together, or `drawn_at` an angle.

    Returns the model, and the radius of their relative curvature at that point.
    """
    points, tags = _tooth(segments)
    model = sgbem.Model(EndTime=2 if degrees else 1, NumberOfSteps=8)
    for gear, sign in ((1, 1), (2, -1)):
        corners = sign * (rotated(points, -sign * math.radians(drawn_at)) - (0, 40))
        model.body(sgbem.polygon(corners, [f"{tag}{gear}" for tag in tags]))
        rotation = f"({-sign * math.radians(degrees)} * max(0, t - 1) - {5e-4 * (gear == 1)} * min(t, 1))"
        arm = f"(y + {40 * sign})"
        c, s = f"(cos{rotation} - 1)", f"sin{rotation}"
        model.load(f"root{gear}", ux=f"{c} * x - {s} * {arm}", uy=f"{s} * x + {c} * {arm}")
    model.contact("flank1", "flank2")
    return model, 20 * math.sin(PRESSURE_ANGLE)
