"""Solves the punch, and saves its results or compares them with saved ones: punch.py save|compare FILE"""

import platform
import sys
from pathlib import Path

import numpy as np

import sgbem

result = sgbem.solve(Path(__file__).resolve().parents[2] / "data" / "punch.vtp")
boundary = result.boundary()
arrays = {name: boundary[name] for name in ("Displacement", "Traction", "ContactPressure", "SurfaceStress")}
arrays |= {name: result.history[name] for name in ("ShearForce_1_2", "StoredEnergy", "FrictionDissipation")}
if sys.argv[1] == "save":
    np.savez(sys.argv[2], **arrays)
else:
    saved = np.load(sys.argv[2])
    worst = max(np.abs(arrays[name] - saved[name]).max() / np.abs(saved[name]).max() for name in arrays)
    print(f"On {platform.system()} {platform.machine()}, the punch's results differ by {worst:.1e}.")
    sys.exit(not worst <= 1e-9)
