"""Cattaneo and Mindlin's problem: under a cyclic shear force, the edges of a contact slip while its middle sticks."""

import sgbem

from .pad import CYCLE, FORCE, FRICTION, pad_on_flat


def model(share: float = 0.5, size: float = 0.008, steps_per_cycle: int = 40, cycles: int = 2) -> sgbem.Model:
    """The amplitude of the shear force is the fraction `share` of the force needed for gross sliding."""
    m = pad_on_flat(0.4, size, EndTime=cycles + 1, NumberOfSteps=steps_per_cycle * (cycles + 1))
    m.load("base", fx=f"{share * FRICTION * FORCE:g} * {CYCLE}")
    return m
