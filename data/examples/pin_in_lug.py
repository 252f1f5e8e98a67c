"""A hollow steel pin in an aluminium lug. The pin starts centred in its clearance, and is pulled and then pushed."""

import sgbem


def model() -> sgbem.Model:
    centre = (0, 0)
    lug = sgbem.Outline((-50, -20)).line((0, -20), "free", 2).arc((0, 20), centre, "free", 1)
    lug.line((-50, 20), "free", 2).close("root", 2)

    m = sgbem.Model(
        EndTime=1.5, NumberOfSteps=60, FrictionCoefficient=0.2, PlaneModel="Plane Stress", DeformationScale=30
    )
    m.body(lug, [sgbem.circle(centre, 10, "hole", elements=120)], young=70000, poisson=0.33)
    m.body(
        sgbem.circle(centre, 9.98, "pin", elements=144),
        [sgbem.circle(centre, 4, "bore", elements=36)],
        young=210000,
        poisson=0.3,
    )
    m.curve("pull", [(0, 0), (0.5, 1500), (1, 0), (1.5, -1500)])
    m.load("bore", fx="pull")
    m.fix("root")
    m.contact("pin", "hole")
    return m
