"""The dovetail with its whole blade, 150 mm from the rotor's axis, under centrifugal body forces."""

import sgbem

from . import dovetail

DENSITY = 4.43e-9  # of the titanium alloy, in t/mm^3


def model() -> sgbem.Model:
    m = dovetail.parts(radius=150, tip=60)
    m.body_load("*", spin=f"{DENSITY} * (1800 * speed)^2")
    return m
