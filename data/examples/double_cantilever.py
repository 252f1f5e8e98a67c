"""Two bonded arms are pulled apart, as in code_aster's test SSNP139. The force falls as the crack grows."""

from typing import Any

import sgbem

LENGTH, CRACK, THICKNESS = 200, 100, 5.975  # the arms' length, the initial crack length, and one arm's thickness
YOUNG, STRENGTH, TOUGHNESS = 200000, 35, 0.259  # the arms' modulus, and the bond's strength and fracture energy


def model(lift: str = "2 * t", **properties: Any) -> sgbem.Model:
    """`lift` is the formula for the opening displacement of each arm's free end."""
    settings = {"ErrorTolerance": 0.01, "NumberOfSteps": 40, **properties}
    m = sgbem.Model(YoungsModulus=YOUNG, PoissonsRatio=0.3, **settings)
    for name, side in (("upper", 1), ("lower", -1)):
        corners = [(0, 0), (CRACK, 0), (LENGTH, 0), (LENGTH, side * THICKNESS), (0, side * THICKNESS)]
        m.body(sgbem.polygon(corners, ["crack", name, "end", "back", name + "_tip"]))
        m.load(name + "_tip", uy=f"{side} * ({lift})")
    m.bond("upper", "lower", strength=STRENGTH, toughness=TOUGHNESS)
    return m
