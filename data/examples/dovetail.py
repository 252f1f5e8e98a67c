"""A titanium blade root in its slot, pulled outward as the rotor speeds up and slows down."""

import math
from collections.abc import Sequence

import numpy as np
import sgbem

# A corner of a polygon: x, y, the fillet's radius, the fillet's tag, and the tag of the following edge.
Corner = tuple[float, float, float, str, str]


def rounded(corners: Sequence[Corner], height: float) -> sgbem.Outline:
    """Returns a closed polygon with filleted corners, translated upward by `height`. The first corner is sharp."""
    points = [np.array([corner[0], corner[1] + height], float) for corner in corners]
    outline = sgbem.Outline(list(points[0]))
    for i in range(1, len(corners)):
        point, (radius, tag) = points[i], corners[i][2:4]
        back, on = ((p - point) / math.dist(p, point) for p in (points[i - 1], points[(i + 1) % len(points)]))
        half = math.acos(back @ on) / 2
        outline.line(list(point + radius / math.tan(half) * back), corners[i - 1][4])
        if radius > 0:
            centre = point + radius / math.sin(half) * (back + on) / math.hypot(*(back + on))
            outline.arc(
                list(point + radius / math.tan(half) * on),
                list(centre),
                tag,
                clockwise=back[0] * on[1] > back[1] * on[0],
            )
    return outline.close(corners[-1][4])


def parts(radius: float = 0, tip: float = 14, **on_tip: str) -> sgbem.Model:
    """Returns the model with its slot at y = `radius`, and the blade's tip `tip` above that, loaded by `on_tip`."""
    blade = rounded(
        [
            (4, tip, 0, "", "tip"),
            (-4, tip, 0, "", "free"),
            (-4, 1, 3, "free", "blade left"),
            (-11, -6, 2, "blade left", "free"),
            (-11, -9, 0, "", "free"),
            (11, -9, 0, "", "free"),
            (11, -6, 2, "blade right", "blade right"),
            (4, 1, 3, "free", "free"),
        ],
        radius,
    )
    disc = rounded(
        [
            (-24, -24, 0, "", "bore"),
            (24, -24, 0, "", "side"),
            (24, 3, 0, "", "free"),
            (6, 3, 0, "", "free"),
            (6, -1, 2, "disc right", "disc right"),
            (12.5, -7.5, 2, "free", "free"),
            (12.5, -11, 2, "free", "free"),
            (-12.5, -11, 2, "free", "free"),
            (-12.5, -7.5, 2, "free", "disc left"),
            (-6, -1, 2, "disc left", "free"),
            (-6, 3, 0, "", "free"),
            (-24, 3, 0, "", "side"),
        ],
        radius,
    )

    m = sgbem.Model(
        YoungsModulus=115000,
        PoissonsRatio=0.32,
        FrictionCoefficient=0.3,
        EndTime=2,
        NumberOfSteps=60,
        DeformationScale=30,
    )
    m.body(blade)
    m.body(disc)
    m.curve("speed", [(0, 0), (1, 1), (1.5, 0.5), (2, 1)])
    m.load("tip", **on_tip)
    m.load("side", un=0)
    m.load("bore", uy=0)
    m.contact("blade right", "disc right")
    m.contact("blade left", "disc left")
    m.refine(Sizes=[(f"{body} {side}", 0.08) for body in ("blade", "disc") for side in ("left", "right")])
    return m


def model() -> sgbem.Model:
    """The blade is truncated, and a force on the cut replaces the centrifugal load of the omitted part."""
    return parts(fy="1200 * speed^2")
