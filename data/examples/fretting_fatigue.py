"""A fretting-fatigue specimen, cycled in tension under a pad. The crack starts at the contact's trailing edge."""

import sgbem

from .pad import CYCLE, pad_on_flat


def model() -> sgbem.Model:
    """Models half of the specimen's thickness, restrained on the left and pulled on the right (the trailing side)."""
    m = pad_on_flat(0.4, 0.008, depth=5, EndTime=3, NumberOfSteps=120)
    m.load("left", ux=0)
    m.load("right", tx=f"90 * {CYCLE}")
    return m
