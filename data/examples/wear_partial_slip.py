"""Fretting wear in partial slip: the slip zones wear until they carry almost no pressure; the stick zone is unworn."""

import sgbem

from .pad import CYCLE, FORCE, FRICTION, pad_on_flat


def model(cycles: int = 15, wear_scale: float = 40000, steps_per_cycle: int = 20, size: float = 0.01) -> sgbem.Model:
    m = pad_on_flat(0.6, size, EndTime=cycles + 1, NumberOfSteps=steps_per_cycle * (cycles + 1), WearScale=wear_scale)
    m.load("base", fx=f"{0.6 * FRICTION * FORCE:g} * {CYCLE}")
    m.wear("pad", 1e-8)
    m.wear("flat", 1e-8)
    return m
