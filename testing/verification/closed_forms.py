"""Closed-form stresses. The fretting ones are for the examples' pad, cycled at `fraction` of its sliding force."""

import numpy as np

from examples.pad import FORCE, FRICTION, HALF_WIDTH, MODULUS, POISSON, YOUNG

PEAK = 2 * FORCE / (np.pi * HALF_WIDTH)


def _elliptic(x, width):
    """The shear of full sliding on |x| < width, and the stress that it causes along the surface."""
    scale = FRICTION * PEAK / HALF_WIDTH
    return scale * np.array(
        [
            np.sqrt(np.maximum(width**2 - x**2, 0)),
            -2 * (x - np.sign(x) * np.sqrt(np.maximum(x**2 - width**2, 0))),
        ]
    )


def cycle_stresses(x, fraction):
    """The stress along the surface, the stress across it and the shear, over one steady cycle."""
    sticking = HALF_WIDTH * np.sqrt(1 - fraction * np.linspace(0, 1, 201))
    unloading = _elliptic(x, HALF_WIDTH + 0 * sticking) - 2 * _elliptic(x, sticking) + _elliptic(x, sticking[-1:])
    shear, along = np.hstack([unloading, -unloading])
    pressure = _elliptic(x, HALF_WIDTH)[0] / FRICTION
    return along - pressure, -pressure + 0 * along, shear


def swt(x, fraction):
    along, across, shear = cycle_stresses(x, fraction)
    angle = np.radians(np.arange(0, 180, 0.25))[:, None]
    stress = along * np.cos(angle) ** 2 + across * np.sin(angle) ** 2 + shear * np.sin(2 * angle)
    strain = (1 + POISSON) / YOUNG * (stress - POISSON * (along + across))
    return (stress.max(axis=1).clip(0) * np.ptp(strain, axis=1) / 2).max()


def ruiz(x, fraction):
    """The Ruiz parameter in the slip zone, for x > 0."""
    along, _, shear = cycle_stresses(x, fraction)
    c = HALF_WIDTH * np.sqrt(1 - fraction)
    slip = FRICTION * PEAK / (MODULUS * HALF_WIDTH) * (x * np.sqrt(x**2 - c**2) - c**2 * np.arccosh(x / c))
    return along.max() * np.abs(shear).max() * slip


def kirsch(radii, angles):
    """The stresses xx, yy and xy around a hole of unit radius, under a unit tension along x."""
    near, (c2, c4), (s2, s4) = radii**-2.0, *(f(np.outer([2, 4], angles)) for f in (np.cos, np.sin))
    fourth = 1.5 * near**2 - near
    return np.c_[1 - 1.5 * near * c2 + fourth * c4, -0.5 * near * c2 - fourth * c4, -0.5 * near * s2 + fourth * s4]
