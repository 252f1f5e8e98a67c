"""A steel punch with a rounded edge on an aluminium cylinder: the second of NAFEMS's contact benchmarks, R0094."""

import sgbem


def model(friction: float = 0.1, steps: int = 20) -> sgbem.Model:
    m = sgbem.Model(PlaneModel="Axisymmetric", ErrorTolerance=0.005, NumberOfSteps=steps)
    punch = sgbem.Outline((0, 0)).line((40, 0), "punch").arc((50, 10), (40, 10), "punch")
    m.body(punch.line((50, 100), "side").line((0, 100), "top"))
    m.body(sgbem.rectangle((0, -200), (100, 0), bottom="ground", top="foundation"), young=70000)
    m.fix("ground")
    m.load("top", pressure="100 * t")
    m.contact("punch", "foundation", friction)
    return m
