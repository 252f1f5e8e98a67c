"""Computes the block displacement at which the skewed punch separates, for a grid of friction and viscosity values.

    data/pvpython.sh data/sweep_separation.py [folder]

With the plugin on ParaView's path, `mpiexec -n 2 pvbatch data/sweep_separation.py` runs the cases on two ranks.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import paraview.simple  # noqa: F401 (it makes the modules of loaded plugins importable)
from numpy.typing import NDArray

import sgbem

FRICTION = np.linspace(0.2, 1.1, 10)  # the friction coefficients
VISCOSITY = [0, 1e-4, 1e-3, 1e-2]  # the relaxation times, in s


def separation(history: dict[str, NDArray[Any]]) -> dict[str, float]:
    last_pressed = np.flatnonzero(history["NormalForce_1_2"] > 0)[-1]
    return {"Push": history["DisplacementX_5"][last_pressed + 1], "Steps": len(history["Time"]) - 1}


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path("output")
    folder.mkdir(parents=True, exist_ok=True)
    table = sgbem.sweep(
        Path(__file__).parent / "skewed_punch.vtp",
        {"FrictionCoefficient": list(FRICTION), "RelaxationTime": VISCOSITY, "EndTime": [0.4], "NumberOfSteps": [400]},
        separation,
        journal=folder / "separation.journal",
    )
    sgbem.save_csv(table, folder / "separation.csv")
    print("push at separation   chi =", *(f"{chi:<8g}" for chi in VISCOSITY))
    for mu, row in zip(FRICTION, table["Push"].reshape(len(FRICTION), -1)):
        print(f"mu = {mu:<21.1f}", *(f"{push:<8.4f}" for push in row))
