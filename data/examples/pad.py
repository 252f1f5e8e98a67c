"""The cylindrical pad on a flat that the fretting examples share."""

import math
from typing import Any

import sgbem

RADIUS, YOUNG, POISSON = 50.0, 210000.0, 0.3  # the pad's radius, and the elastic constants of both bodies
FORCE, FRICTION = 200.0, 0.6  # the normal force per unit thickness, and the friction coefficient
MODULUS = YOUNG / (2 * (1 - POISSON**2))  # the contact modulus E*
HALF_WIDTH = math.sqrt(4 * FORCE * RADIUS / (math.pi * MODULUS))  # the Hertz half-width a, 0.33 mm

# The formula of a unit cyclic load. It starts at t = 1, once the normal force is applied, and has the period 1.
CYCLE = "sin(2*pi*max(0, t - 1))"


def pad_on_flat(reach: float, size: float, width: float = 10, depth: float = 10, **properties: Any) -> sgbem.Model:
    """The contact tags cover |x| <= reach with elements of length `size`. Guides keep the pad from moving in x."""

    def on_pad(x: float) -> tuple[float, float]:
        return x, RADIUS - math.sqrt(RADIUS**2 - x**2)

    centre, far, elements = (0, RADIUS), width / 6, 2 * round(reach / size)
    end = min(width, 10)  # the half-width of the pad's arc; beyond it, a wider pad is flat
    level, end_size = on_pad(end)[1], min(far, 0.2 * end)
    pad = sgbem.Outline(on_pad(-reach)).arc(on_pad(reach), centre, "pad", elements=elements)
    pad.arc(on_pad(end), centre, "free", (size, end_size))
    if width > end:
        pad.line((width, level), "free", (end_size, far))
    pad.line((width, width), "guide", far).line((-width, width), "top", 2 * far).line((-width, level), "guide", far)
    if width > end:
        pad.line(on_pad(-end), "free", (far, end_size))
    pad.arc(on_pad(-reach), centre, "free", (end_size, size))
    flat = sgbem.Outline((-width, -depth)).line((width, -depth), "base", 2 * far).line((width, 0), "right", far)
    flat.line((reach, 0), "free", (far, size)).line((-reach, 0), "flat", elements=elements)
    flat.line((-width, 0), "free", (size, far)).close("left", far)

    m = sgbem.Model(
        YoungsModulus=YOUNG, PoissonsRatio=POISSON, FrictionCoefficient=FRICTION, CyclePeriod=1, **properties
    )
    m.body(pad)
    m.body(flat)
    m.load("top", fy=f"-{FORCE:g} * min(1, t)")
    m.load("guide", ux=0)
    m.load("base", uy=0)
    m.contact("pad", "flat")
    return m
