"""Loads the built plugin into pvpython, and runs a file's tests. Import this module first."""

import importlib.util
import os
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

import numpy as np
from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

ROOT = Path(__file__).parents[2]
DATA = ROOT / "data"
PLUGIN = os.environ["SGBEM_PLUGIN"]
IS_PORTABLE = PLUGIN.endswith(".py")
IS_VERSION_6 = servermanager.vtkSMProxyManager.GetVersionMajor() >= 6

trapezoid = getattr(np, "trapezoid", None) or np.trapz  # NumPy 2 renamed it

sys.path += [str(DATA), str(ROOT / "testing" / "verification")]
simple.LoadPlugin(PLUGIN, ns=vars(simple))


def needs(module):
    """Skips a test in a ParaView that was built without this module of VTK."""
    return unittest.skipUnless(importlib.util.find_spec("vtkmodules." + module), f"this ParaView has no {module}")


def child_environment(**extra):
    """Returns the environment without the variables of pvpython's MPI job, which would silence a child mpiexec."""
    kept = {key: value for key, value in os.environ.items() if not key.startswith(("OMPI_", "ORTE_", "PMIX_"))}
    return {**kept, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", **extra}


def cross(a, b):
    """The z component of the cross products of two lists of vectors."""
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def is_stored(setting):
    """Whether a property takes its default from the input's stored set-up."""
    if IS_PORTABLE:
        return bool(setting.GetHints() and setting.GetHints().FindNestedElementByName("Stored"))
    return bool(setting.FindDomain("vtkSMSGBEMStoredDomain"))


def example(name, **properties):
    return simple.SGBEMContact(Input=simple.OpenDataFile(str(DATA / f"{name}.vtp")), **properties)


def fetch(proxy, port=0, time=1.0):
    proxy.UpdatePipeline(time)
    return servermanager.Fetch(proxy, idx=port)


class PluginTest(unittest.TestCase):
    """A test case with a temporary folder, which fails on any unexpected message from ParaView."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self._window = vtkOutputWindow.GetInstance()
        self._listen()

    def tearDown(self):
        text = self.messages()
        vtkOutputWindow.SetInstance(self._window)
        self.assertEqual(text, "")

    def _listen(self):
        self._messages = vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(self._messages)

    def messages(self):
        """Returns ParaView's messages since the last call."""
        text = self._messages.GetOutput()
        self._listen()
        return text

    def assert_one_error(self, *words):
        text = self.messages()
        self.assertEqual(text.count("ERROR"), 1, text)
        for word in words:
            self.assertIn(word, text)

    def assert_close(self, actual, expected, tolerance):
        """The tolerance is relative to the largest expected magnitude."""
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())

    def run_program(self, *command, timeout=300, **environment):
        done = subprocess.run(
            [str(part) for part in command],
            cwd=self.folder,
            env=child_environment(**environment),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=timeout,
        )
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def script(self, text, load=True):
        """Writes a script that starts by loading the plugin."""
        path = self.folder / "script.py"
        start = "from paraview.simple import *\n" + (f"LoadPlugin({PLUGIN!r}, ns=globals())\n" if load else "")
        path.write_text(start + textwrap.dedent(text))
        return path


def main():
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    runner = unittest.TextTestRunner(stream=sys.__stderr__, verbosity=2)
    result = unittest.main(argv=sys.argv, testRunner=runner, exit=False).result
    if not result.wasSuccessful() or result.testsRun == 0:
        sys.exit(1)
