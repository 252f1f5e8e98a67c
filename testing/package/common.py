"""What the tests of the installed package share. They run in a plain Python, on any platform."""

import importlib.util
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np

import sgbem

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "data"
SHOE = dict(
    EdgeNames=[("base", 0, -30), ("top", 0, 20)], BoundaryConditions=[("base", "fixed"), ("top", "pressure", "t")]
)


def needs(module):
    return unittest.skipUnless(importlib.util.find_spec(module), f"{module} is not installed")


def pressed_square(top="top", **properties):
    """Its top sinks by 1 / YoungsModulus."""
    model = sgbem.Model(**{"NumberOfSteps": 2, "YoungsModulus": 100, "PlaneModel": "Plane Stress", **properties})
    model.body(sgbem.rectangle((0, 0), (1, 1), bottom="bottom", top=top, size=0.25))
    model.load("bottom", uy=0)
    model.load(top, pressure="t")
    return model


class PackageTest(unittest.TestCase):
    """A test case with a temporary folder, which fails on any unexpected warning of the solver."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        warnings.simplefilter("error", sgbem.SolveWarning)

    def assert_close(self, actual, expected, tolerance=1e-9):
        """The tolerance is relative to the largest expected magnitude."""
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())

    def python(self, *arguments, status=0, **options):
        command = [sys.executable, "-X", "utf8", *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", timeout=200, **options)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done
