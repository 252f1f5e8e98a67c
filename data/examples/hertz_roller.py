"""A steel roller on an aluminium block, after the NAFEMS benchmark. Friction adds a stick zone to Hertz's solution."""

import math

import sgbem

RADIUS = 50  # the roller's radius


def on_roller(degrees: float) -> tuple[float, float]:
    """Returns the point on the roller at an angle from its lowest point."""
    return RADIUS * math.sin(math.radians(degrees)), RADIUS * (1 - math.cos(math.radians(degrees)))


def model(scale: float = 1) -> sgbem.Model:
    """The roller starts on one node, supported only by contact. `scale` multiplies the contact width and mesh size."""
    size, block_size, reach = 0.2 * scale, 0.25 * scale, 8 * scale
    centre = (0, RADIUS)
    roller = sgbem.Outline(on_roller(0)).arc(on_roller(9 * scale), centre, "roller", size)
    roller.arc(on_roller(175), centre, "free", (size, 4, 2)).arc(on_roller(185), centre, "top", 2)
    roller.arc(on_roller(-9 * scale), centre, "free", (2, 4, size)).arc(on_roller(0), centre, "roller", size)
    block = sgbem.Outline((-100, -200)).line((100, -200), "bottom", 20).line((100, 0), "free", 20)
    block.line((reach, 0), "free", (20, block_size)).line((-reach, 0), "block", block_size)
    block.line((-100, 0), "free", (block_size, 20)).close("free", 20)

    m = sgbem.Model(FrictionCoefficient=0.1)
    m.body(roller, young=210000, poisson=0.3)
    m.body(block, young=70000, poisson=0.3)
    m.load("top", fy=f"-{35000 * scale**2:g} * t")
    m.fix("bottom")
    m.contact("roller", "block")
    return m
