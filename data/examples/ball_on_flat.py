"""A carbide ball is pressed on aluminium and unloaded. The materials are dissimilar, so the contact's rim slips."""

import sgbem


def model() -> sgbem.Model:
    m = sgbem.Model(PlaneModel="Axisymmetric", ErrorTolerance=0.01, EndTime=2, NumberOfSteps=24)
    m.body(sgbem.Outline((0, 0)).arc((10, 10), (0, 10), "ball").line((0, 10), "holder"), young=600000, poisson=0.22)
    m.body(sgbem.rectangle((0, -10), (10, 0), bottom="ground", top="flat"), young=70000, poisson=0.33)
    m.fix("ground")
    m.curve("press", [(0, 0), (1, 1), (2, 0.1)])
    m.load("holder", fy="-100 * press")
    m.contact("ball", "flat", 0.15)
    return m
