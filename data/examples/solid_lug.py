"""A quarter of a lug is pulled against a pin with clamped ends, and released. The mesh has no groups."""

from pathlib import Path

import sgbem


def model() -> sgbem.Model:
    m = sgbem.Model(EndTime=2, NumberOfSteps=20)
    m.mesh(Path(__file__).with_suffix(".msh"))
    for place in ((15, 0, 2), (-30, 0, 2), (-30, 9, 0), (-5, 0, 2), (5, 0, 2), (0, 3, 0)):
        m.name_face("mirror", place)
    for name, point in dict(bore=(0, 10.2, 2), pin=(0, 9.8, 8), clamp=(0, 3, 10), end=(-50, 9, 2)).items():
        m.name_face(name, point)
    m.load("mirror", un=0)
    m.fix("clamp")
    m.curve("pull", [(0, 0), (1, 1), (2, 0.1)])
    m.load("end", ux="-0.05 * pull")
    m.contact("bore", "pin", 0.2)
    return m
