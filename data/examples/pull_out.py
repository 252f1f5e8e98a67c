"""A fibre is pulled out of a compressed matrix. It debonds from its embedded end, and then only friction resists."""

import sgbem

WIDTH, DEPTH = 0.2, 2  # the fibre's width and embedded length


def model() -> sgbem.Model:
    half = WIDTH / 2
    m = sgbem.Model(ErrorTolerance=0.03, NumberOfSteps=48, InitialState="Equilibrium")
    corners = [(-half, -DEPTH), (half, -DEPTH), (half, 0), (half, 0.4), (-half, 0.4), (-half, 0)]
    m.body(sgbem.polygon(corners, ["foot", "fibre", "free", "top", "free", "fibre"]), young=70000, poisson=0.2)
    # The two sides differ in width. In a symmetric model, round-off would decide which of them debonds first.
    for inner, outer in ((-half, -0.9), (half, 1.1)):
        corners = [(inner, -DEPTH), (outer, -DEPTH), (outer, 0), (inner, 0)]
        m.body(sgbem.polygon(corners, ["bottom", "outside", "surface", "matrix"]), young=3000, poisson=0.35)
    m.load("bottom", uy=0)
    m.load("outside", pressure=10)
    m.grip("top", uy="0.04 * t")
    m.bond("fibre", "matrix", strength=40, toughness=0.05, shear_strength=30, shear_toughness=0.08)
    m.contact("fibre", "matrix", 0.4)
    return m
