"""The settings that Vodička, Mantič and Roubíček's three examples share."""

from typing import Any

import sgbem

YOUNG, POISSON = 4000, 0.35  # the elastic constants of the softer body


def paper_model(**properties: Any) -> sgbem.Model:
    return sgbem.Model(RelaxationTime=1e-3, FrictionScheme="Semi-Implicit", NormalStiffness=4e5, **properties)
