"""A steel ball is pressed on a steel block, and then sheared to and fro with 90% of the sliding force."""

from pathlib import Path

import sgbem


def model() -> sgbem.Model:
    m = sgbem.Model(EndTime=6, NumberOfSteps=30)
    m.mesh(Path(__file__).with_suffix(".msh"))
    m.fix("base")
    m.curve("shear", [(1, 0), (2, 1), (4, -1), (6, 1)])
    m.grip("holder", fz="-120 * min(t, 1)", fx="0.9 * 0.3 * 120 * shear")
    m.contact("ball", "flat", 0.3)
    return m
