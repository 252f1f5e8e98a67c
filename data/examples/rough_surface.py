"""A rough steel surface is pressed by a rigid flat, and then sheared with two thirds of the sliding force."""

import numpy as np
from numpy.typing import NDArray

import sgbem

LENGTH, DEPTH = 4, 2  # the dimensions of the rough block
FRICTION = 0.3  # the friction coefficient


def trace(points: int) -> NDArray[np.float64]:
    """Returns a synthetic ground profile with the Hurst exponent 0.8, as positions in mm and heights in µm.

    Its wavelengths range from a quarter of its length down to eight sample intervals.
    """
    waves = np.arange(4, points // 8)
    phases = np.pi * waves**2 * (1 + np.sqrt(5))  # deterministic pseudo-random phases
    along = np.linspace(0, 1, points)
    return np.column_stack([LENGTH * along, np.cos(2 * np.pi * np.outer(along, waves) + phases) @ (0.8 * waves**-1.3)])


def model(points: int = 1024, force: float = 440, steps: int = 20) -> sgbem.Model:
    m = sgbem.Model(NumberOfSteps=steps)
    block = sgbem.profile(trace(points), "rough", scale=(1, 1e-3))
    m.body(block.line((LENGTH, -DEPTH)).line((0, -DEPTH), "ground").close())
    m.body(sgbem.Outline((-0.2, 0)).line((LENGTH + 0.2, 0), "flat"), rigid=True)
    m.fix("ground")
    m.load("flat", fy=f"{-force} * min(2 * t, 1)", fx=f"{force * FRICTION * 2 / 3:g} * max(0, 2 * t - 1)")
    m.contact("flat", "rough", FRICTION)
    return m
