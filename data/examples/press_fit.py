"""A hub is pressed onto a shaft with a diametral interference of 0.04. Both then spin until the hub comes loose."""

import math

import sgbem

DENSITY = 7.85e-9  # of steel, in t/mm^3
LEAD_IN = 40  # the radius of the lead-in arcs on the last 4 mm of the shaft's seat and of the bore
DROP = LEAD_IN - math.sqrt(LEAD_IN**2 - 4**2)  # the radial relief at the end of a lead-in arc


def model() -> sgbem.Model:
    m = sgbem.Model(PlaneModel="Axisymmetric", EndTime=2, NumberOfSteps=40)
    shaft = sgbem.Outline((0, -60)).line((25.02, -60), "foot", 5).line((25.02, -42), "shaft", (5, 0.5))
    shaft.line((25.02, -4), "seat", 0.5).arc((25.02 - DROP, 0), (25.02 - LEAD_IN, -4), "seat", 0.25)
    m.body(shaft.line((0, 0), "shaft", (0.5, 5)))
    hub = sgbem.Outline((25 + DROP, 0)).line((100, 0), "hub", (0.5, 6)).line((100, 30), "hub", 5)
    hub.line((50, 30), "hub", 4).line((35, 30), "ram", 2).line((25 + DROP, 30), "hub", (2, 0.5))
    hub.arc((25, 26), (25 + LEAD_IN, 26), "bore", 0.25).line((25, 4), "bore", 0.4)
    m.body(hub.arc((25 + DROP, 0), (25 + LEAD_IN, 4), "bore", 0.25))
    m.load("foot", uy=0)
    m.load("ram", uy="-36 * min(t, 1)")
    m.body_load("*", spin=f"{DENSITY} * (2000 * max(0, t - 1))^2")
    m.contact("bore", "seat", 0.12)
    return m
