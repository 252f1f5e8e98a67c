"""The real ParaView window at 1280 x 800, driven with the keyboard and the mouse."""

import json
import os
import re
import socket
import subprocess
import time
from pathlib import Path

import harness
import numpy as np
from PIL import ImageGrab

import sgbem


def either(in_version_5, in_version_6):
    """Places on the screen are those of a new profile in Debian's ParaView 5.11, or in conda-forge's 6.0.1."""
    return in_version_6 if harness.IS_VERSION_6 else in_version_5


SIZE = 1280, 800
VIEW = np.s_[200:765, either(303, 356) : 1275]
ABOVE_LEGENDS = np.s_[220:560, either(303, 356) : 700]
APPLY, PLAY, UNDO, REDO = either((50, 437), (50, 455)), either((593, 42), (576, 38)), (300, 40), (333, 40)
CLOSE_MESSAGES = either((1104, 550), (1069, 554))
BASE, TOP, HOLE = (700, 651), (850, 313), (800, 505)  # the edges of the shoe's drawing
BACKGROUND = either((82, 87, 110), (98, 93, 90))
BODY, SUPPORT, STRESSED = (185, 200, 220), (70, 205, 160), (70, 5, 128)
FILTER = "FindSource('SGBEMContact1')"
SOLVES = f"__import__('sgbem').result.information({FILTER}, 'SolveCount')"


def tutorial_force():
    rows = [("base", "fixed"), ("top", "uy", "-0.2*t")]
    names = [("base", 0, -30), ("top", 0, 20)]
    result = sgbem.solve(harness.DATA / "shoe.dxf", EdgeNames=names, BoundaryConditions=rows)
    return result.history["NormalForce_body1_body2"][-1]


def screen():
    return ImageGrab.grab().convert("RGB")


def pixels(colour, region=VIEW):
    return int((np.abs(np.array(screen(), int)[region] - colour).max(axis=2) < 20).sum())


class WindowTest(harness.PluginTest):
    def start(self, *arguments):
        """The test's last screen goes to the build folder."""
        self.actions = 0
        self.program = self.launch("log", "paraview", "--dr", *arguments)
        self.addCleanup(
            lambda: screen().save(Path(os.environ.get("SGBEM_BUILD", self.folder)) / f"{self._testMethodName}.png")
        )
        self.window = self.wait_for("the window", lambda: self.find("^ParaView [0-9]"))[-1]
        self.xdotool("windowsize", self.window, *SIZE, "windowmove", self.window, 0, 0)
        self.wait_for("the view", lambda: pixels(BACKGROUND) > 480_000)
        self.settle()

    def launch(self, log, *command):
        """In a folder `work`, so that the file dialog lists nothing else."""
        (self.folder / "work").mkdir(exist_ok=True)
        environment = harness.child_environment(
            PV_PLUGIN_PATH=str(Path(harness.PLUGIN).parent), HOME=str(self.folder), XDG_RUNTIME_DIR=str(self.folder)
        )
        with open(self.folder / log, "w") as file:
            program = subprocess.Popen(command, cwd=self.folder / "work", env=environment, stdout=file, stderr=file)
        self.addCleanup(program.wait)
        self.addCleanup(program.kill)
        return program

    def log(self):
        self.assertIsNone(self.program.poll())
        return (self.folder / "log").read_text()

    def wait_for(self, what, condition):
        deadline = time.monotonic() + 120
        while not (found := condition()):
            self.assertLess(time.monotonic(), deadline, f"no sign of {what}")
            time.sleep(0.2)
        return found

    def settle(self):
        """Waits until the window's own thread has been asleep for a while."""

        def state():
            fields = Path(f"/proc/{self.program.pid}/task/{self.program.pid}/stat").read_text().rsplit(")")[1].split()
            return fields[0], int(fields[11]) + int(fields[12])

        def is_idle():
            looks = [(time.sleep(0.1), state())[1] for _ in range(5)]
            return all(look[0] == "S" for look in looks) and looks[-1][1] - looks[0][1] <= 1

        self.wait_for("an idle window", is_idle)

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True, timeout=30).stdout.split()

    def find(self, name):
        return self.xdotool("search", "--onlyvisible", "--name", name)

    def act(self, *words, wait=True):
        """One action of a user's: a click, a double click, a key, or the typing of one text."""
        self.actions += 1
        self.xdotool(*words)
        if wait:
            self.settle()

    def click(self, x, y, times=1, wait=True):
        self.act("mousemove", x, y, "sleep", 0.1, "click", "--repeat", times, "--delay", 60, 1, wait=wait)

    def key(self, key):
        self.act("windowfocus", self.window, "sleep", 0.2, "key", key)

    def type(self, text):
        self.act("type", "--", text)

    def search_panel(self, words):
        """Shows only the properties with these words. None shows them all."""
        self.click(*either((140, 468), (140, 484)))
        self.act("key", "ctrl+a", "BackSpace")
        self.type(words)

    def add_filter(self):
        self.key("ctrl+space")
        self.type("SGBEM Contact")
        self.xdotool("key", "Return")
        self.settle()

    def picture(self, name):
        """With SGBEM_PICTURES set to a folder, it saves the tutorial's pictures there."""
        if folder := os.environ.get("SGBEM_PICTURES"):
            screen().quantize(255).save(Path(folder) / f"window_{name}.png", optimize=True)

    def ask(self, expression):
        """The value of an expression in the window's Python shell, which it opens."""
        if not getattr(self, "has_shell", False):
            self.click(100, 10)
            self.click(*either((150, 386), (145, 318)))
            self.has_shell = True
        answer = self.folder / "answer"
        answer.unlink(missing_ok=True)
        self.click(700, 700)
        self.xdotool("windowfocus", self.window, "key", "ctrl+End")
        self.type(f"import json, pathlib; pathlib.Path('{answer}').write_text(json.dumps({expression}))")
        self.xdotool("key", "Return")
        return json.loads(self.wait_for("an answer", lambda: answer.exists() and answer.read_text()))

    def start_with_trace(self):
        script = self.folder / "trace.py"
        script.write_text("from paraview import smtrace\nsmtrace.start_trace()\n")
        self.start(f"--script={script}")

    def start_with_server(self):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.launch("server", "pvserver", "--dr", f"--server-port={port}")
        self.wait_for("the server", lambda: "Accepting" in (self.folder / "server").read_text())
        self.picture = lambda name: None
        self.start(f"--url=cs://127.0.0.1:{port}")

    def read_drawing(self, text=None):
        (self.folder / "work" / "shoe.dxf").write_text(text or (harness.DATA / "shoe.dxf").read_text())
        self.key("ctrl+o")
        self.click(*either((510, 232), (582, 197)), times=2)
        if not harness.IS_VERSION_6:
            self.click(500, 208, times=2)  # our reader, not GDAL's
        self.click(*APPLY)
        self.picture("drawing")

    def open_drawing(self, text=None):
        self.read_drawing(text)
        self.add_filter()
        self.assertGreater(pixels(BODY), 1500)
        self.assertEqual(pixels(SUPPORT), 0)

    def show_and_play(self, button):
        self.click(*button)
        self.assertGreater(pixels(STRESSED), 1000)
        self.picture("results")
        self.click(*PLAY, wait=False)
        self.wait_for("the unloaded start", lambda: pixels(STRESSED, ABOVE_LEGENDS) == 0)
        self.wait_for("the loaded end", lambda: pixels(STRESSED, ABOVE_LEGENDS) > 1000)
        self.settle()

    def assert_model_is_in_view(self):
        """After Apply has split the view, the shoe's support has the background on both sides."""
        colours = np.array(screen(), int)[VIEW]
        support, behind = (np.abs(colours - own).max(axis=2) < 20 for own in (SUPPORT, BACKGROUND))
        shown, view = np.flatnonzero(support.any(axis=0)), np.flatnonzero(behind.mean(axis=0) > 0.2)
        self.assertTrue(view[0] + 10 < shown[0] < shown[-1] < view[-1] - 10 < 550, (view[[0, -1]], shown[[0, -1]]))

    def assert_report_has_the_watched_peak(self, path):
        self.wait_for("the report", path.exists)
        summary = self.ask(f"__import__('sgbem').Result({FILTER}).summary")
        self.assertIn(f">{re.search('PeakVonMises_edge3: ([0-9.]+) at', summary)[1]}<", path.read_text())
        self.assertEqual(self.ask(f"[{SOLVES}, len(GetSources())]"), [1, 2])
        self.assertNotRegex(self.log(), "ERR|WARN|Traceback")

    def assert_trace_and_state_replay(self):
        trace = self.ask("__import__('paraview.smtrace').smtrace.stop_trace()")
        force = "print('force', sgbem.Result(FindSource('SGBEMContact1')).history['NormalForce_body1_body2'][-1])"
        self.ask(f"SaveState('{self.folder}/state.pvsm')")
        for code in (trace, f"LoadState('{self.folder}/state.pvsm')"):
            printed = self.run_program("pvpython", "--disable-registry", self.script(f"import sgbem\n{code}\n{force}"))
            self.assertNotRegex(printed, "ERR|WARN")
            self.assert_close(float(printed.split("force")[-1]), tutorial_force(), 1e-6)
        self.assertEqual(self.ask(f"[{SOLVES}, {FILTER}.BoundaryConditions[4]]"), [1, "uy"])
        self.assertNotRegex(self.log(), "ERR|WARN")
        return trace
