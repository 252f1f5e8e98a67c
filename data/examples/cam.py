"""A cam makes a full revolution under a flat follower. The pressure peaks on the sharply curved nose."""

import numpy as np
from numpy.typing import NDArray

import sgbem

BASE, LIFT, FORCE = 18, 6, 400  # the base circle's radius, the maximum lift, and the force on the follower


def lift(angles: NDArray[np.float64]) -> NDArray[np.float64]:
    """Returns the follower's lift at the given rotations of the cam."""
    return np.array(LIFT * np.sin(angles / 2) ** 6)


def profile(points: int = 180) -> NDArray[np.float64]:
    """Returns the envelope of the follower's face. The contact point is d(lift)/d(angle) from the follower's axis."""
    angles = 2 * np.pi * np.arange(points) / points
    height, aside = BASE + lift(angles), 3 * LIFT * np.sin(angles / 2) ** 5 * np.cos(angles / 2)
    cosine, sine = np.cos(angles), np.sin(angles)
    return np.column_stack([aside * cosine + height * sine, height * cosine - aside * sine])


def model() -> sgbem.Model:
    m = sgbem.Model(YoungsModulus=20000, ErrorTolerance=0.02, NumberOfSteps=72, InitialState="Equilibrium")
    m.body(sgbem.spline(profile(), "cam"), [sgbem.circle((0, 0), 8, "shaft")])
    m.body(sgbem.rectangle((-14, BASE), (14, BASE + 12), bottom="follower", top="stem"))
    m.grip("shaft", rotation="2 * pi * t")
    m.grip("stem", fy=-FORCE)
    m.contact("cam", "follower", 0.1)
    return m
