"""A polymer wheel is driven along a track against a growing drag force. The contact's trailing part slips."""

import sgbem

RADIUS, LOAD, FRICTION = 20, 60, 0.4  # the wheel's radius, the normal load, and the friction coefficient


def model() -> sgbem.Model:
    centre = (0, RADIUS)
    m = sgbem.Model(YoungsModulus=2000, PoissonsRatio=0.35, ErrorTolerance=0.02, NumberOfSteps=48)
    m.InitialState = "Equilibrium"
    m.body(sgbem.circle(centre, RADIUS, "wheel"), [sgbem.circle(centre, 8, "hub")])
    m.body(sgbem.rectangle((-25, -20), (35, 0), bottom="ground", top="track"))
    m.fix("ground")
    m.grip("hub", fy=-LOAD, fx=f"-{0.9 * FRICTION * LOAD:g} * t", rotation="-0.4 * t")
    m.contact("wheel", "track", FRICTION)
    return m
