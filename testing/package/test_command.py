"""The command `sgbem`."""

import base64
import csv
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from common import DATA, PackageTest, pressed_square


class Command(PackageTest):
    def sgbem(self, *arguments, status=0):
        return self.python("-m", "sgbem", *arguments, status=status)

    def column(self, folder, name):
        with open(self.folder / folder / "history.csv", newline="", encoding="utf-8") as file:
            return [float(row[name]) for row in csv.DictReader(file)]

    def test_solve_writes_a_series_and_the_history_and_replaces_earlier_ones(self):
        pressed_square().save(self.folder / "square.vtp")
        self.sgbem("solve", "square.vtp", "--set", "NumberOfSteps=5", "--also", "contact")
        done = self.sgbem("solve", "square.vtp", "--set", "YoungsModulus=200", "--also", "Interior")
        self.assertEqual(done.stderr, "")
        self.assert_close(self.column("output/square", "DisplacementY_top"), [0, -0.0025, -0.005])
        folder = self.folder / "output" / "square"
        self.assertEqual([len(list((folder / name).iterdir())) for name in ("boundary", "interior")], [3, 3])
        self.assertEqual(list(folder.rglob("contact*.*")), [])
        self.assertIn("earlier result", self.sgbem("solve", "square.vtp", "--set", "EndTime=0", status=1).stderr)
        for entry in ElementTree.parse(folder / "boundary.pvd").iter("DataSet"):
            text = ElementTree.parse(folder / entry.get("file")).find(".//*[@Name='Displacement']").text
            values = np.frombuffer(zlib.decompress(base64.b64decode(text[24:]))).reshape(-1, 3)
            self.assert_close(1 + values[:, 1].min(), 1 - 0.005 * float(entry.get("timestep")))

    def test_a_drawing_takes_tables_and_the_readers_properties(self):
        settings = [
            "Scale=2",
            "Layers=0",
            "EdgeNames=base, 0, -60; top, 0, 40",
            "BoundaryConditions=base,fixed",
            "BoundaryConditions=top, pressure, min(0.5, t)",
        ]
        self.sgbem("solve", DATA / "shoe.dxf", "-o", "here", *(word for own in settings for word in ("--set", own)))
        self.assert_close(self.column("here", "NormalForce_body1_body2")[-1], 40, 1e-6)

    def test_warnings_and_errors_go_to_standard_error(self):
        pressed_square(Frictoin=1).save(self.folder / "a.vtp")
        self.assertRegex(self.sgbem("solve", "a.vtp").stderr, r'^Warning: .*"Frictoin".*\n$')
        lifted = "BoundaryConditions=bottom, fixed; top, fy, 1e4 * t * (t - 0.52)"
        done = self.sgbem("solve", DATA / "hertz_roller.vtp", "--set", lifted, "-o", "part", status=1)
        self.assertRegex(done.stderr, "^Error: .*no equilibrium")
        self.assertEqual(self.column("part", "Time")[-1], 0.5)
        for arguments, status, words in (
            (["none.vtp"], 1, "no file"),
            (["a.vtp", "--set", "EndTme=1"], 1, "Did you mean EndTime"),
            (["a.vtp", "--set", "EndTime=-1"], 1, "EndTime is -1"),
            (["a.vtp", "--set", "Wear=1,2,3"], 1, "at most 2"),
            (["a.vtp", "-o", "a.vtp"], 1, "a.vtp"),
            (["a.vtp", "--set", "EndTime"], 2, "NAME=VALUE"),
            (["part/history.csv"], 1, "Convert it"),
        ):
            message = self.sgbem("solve", *arguments, status=status).stderr
            self.assertIn(words, message)
            self.assertNotIn("Traceback", message)

    def test_the_plugin_path_holds_only_the_plugin(self):
        folder = Path(self.sgbem("plugin-path").stdout.strip())
        self.assertEqual([file.name for file in folder.glob("*.py")], ["SGBEMContact.py"])
