"""Regenerates the example files from their scripts: data/pvpython.sh data/make_examples.py [folder]"""

import importlib
import sys
from pathlib import Path

from examples import NAMES, shoe

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
for name in NAMES:
    importlib.import_module(f"examples.{name}").model().save(folder / f"{name}.vtp")
    print("Wrote", folder / f"{name}.vtp")
shoe.save(folder / "shoe.dxf")
