"""An M16 bolt is pulled through its nut, with the threads drawn as rings. The first thread carries the most."""

import math

import sgbem

PITCH, MEAN = 2, 7.35  # the pitch, and the pitch radius
APEX = PITCH * math.sqrt(3) / 4  # the radial distance of the sharp profile's tips from the pitch radius


def model() -> sgbem.Model:
    m = sgbem.Model(PlaneModel="Axisymmetric", NumberOfSteps=4, FrictionCoefficient=0.12, ErrorTolerance=0.02)
    bolt = sgbem.Outline((0, -25)).line((MEAN - APEX, -25), "pull").line((MEAN - APEX, -5)).fillet(1)
    for y in range(-4, 10, PITCH):
        bolt.line((MEAN + APEX, y), "bolt").chamfer(0.25).line((MEAN - APEX, y + 1))
        if y < 8:
            bolt.fillet(0.29, "roots")
    m.body(bolt.line((0, 9)), yield_strength=1080)
    nut = sgbem.Outline((MEAN + APEX, -2)).line((9, -2)).line((12, -2), "seat").line((12, 8)).line((MEAN + APEX, 8))
    for y in range(8, -2, -PITCH):
        nut.line((MEAN - APEX, y - 1), "nut").chamfer(0.52).line((MEAN + APEX, y - 2))
        if y > 0:
            nut.fillet(0.14)
    m.body(nut)
    m.contact("bolt", "nut")
    m.load("seat", uy=0)
    m.load("pull", fy="-20000 * t")
    m.watch("roots")
    return m
