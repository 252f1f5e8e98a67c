"""A roller presses and shears a hard coating on steel. The stress is higher in the coating than in the steel."""

import sgbem


def model() -> sgbem.Model:
    m = sgbem.Model(ErrorTolerance=0.01, EndTime=2, NumberOfSteps=24)
    m.body(sgbem.rectangle((-10, -10), (10, -0.1), bottom="ground", top="steel"))
    m.body(sgbem.rectangle((-10, -0.1), (10, 0), bottom="glue", top="coat"), young=600000, poisson=0.22)
    m.body(sgbem.circle((0, 10), 10, "roller"), [sgbem.circle((0, 10), 4, "axle")])
    m.fix("ground")
    m.grip("axle", fy="-500 * min(t, 1)", fx="140 * max(0, t - 1)")
    m.bond("glue", "steel")
    m.contact("roller", "coat", 0.3)
    return m
