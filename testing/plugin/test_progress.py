"""The progress bar, Ctrl-C and TimeLimit in a script."""

import contextlib
import io
import signal
from unittest import mock

import harness

import sgbem
from examples import driven_wheel


class Terminal(io.StringIO):
    """Presses Ctrl-C when `trigger` is written."""

    def __init__(self, trigger=None):
        super().__init__()
        self.trigger = trigger

    def isatty(self):
        return True

    def write(self, text):
        if self.trigger and self.trigger in text:
            signal.raise_signal(signal.SIGINT)
        return super().write(text)


def written_to(stream, **keywords):
    with contextlib.redirect_stderr(stream):
        driven_wheel.model().solve(ErrorTolerance=0.3, NumberOfSteps=4, **keywords)
    return stream.getvalue()


class Progress(harness.PluginTest):
    def test_the_bar_shows_the_cycle_and_the_error_and_leaves_a_blank_line(self):
        text = written_to(io.StringIO(), progress=True)
        self.assertRegex(text, r"\r\[#* *\] \d+ s  Round 2, \d+ elements, error [\d.]+%")
        self.assertRegex(text, r"\r +\r$")

    def test_by_default_the_bar_needs_a_terminal_and_a_long_solve(self):
        with mock.patch("sgbem.progress.DELAY", 0):
            self.assertIn("Round", written_to(Terminal()))
            self.assertEqual(written_to(Terminal(), progress=False), "")
            self.assertEqual(written_to(io.StringIO()), "")
        with mock.patch("sgbem.progress.DELAY", 1e6):
            self.assertEqual(written_to(Terminal()), "")

    def test_ctrl_c_keeps_the_best_answer_in_the_exception(self):
        handler = signal.getsignal(signal.SIGINT) or signal.SIG_DFL
        with contextlib.redirect_stderr(Terminal("Round 3")), self.assertRaises(KeyboardInterrupt) as caught:
            driven_wheel.model().solve(progress=True, ErrorTolerance=0.005, NumberOfSteps=4)
        self.assertIsInstance(caught.exception, sgbem.Interrupted)
        self.assertEqual(caught.exception.result.history["Time"][-1], 1)
        self.assertIs(signal.getsignal(signal.SIGINT), handler)
        self.assert_one_error("stopped", "last mesh is kept")

    def test_a_time_limit_is_stored_in_format_3(self):
        model = driven_wheel.model()
        model.TimeLimit = 1e-9
        self.assertEqual(model.polydata().GetFieldData().GetArray("SGBEM_FormatVersion").GetValue(0), 3)
        with self.assertRaises(sgbem.SolveError):
            model.solve()
        self.assert_one_error("TimeLimit 1e-09 was reached", "Raise TimeLimit")


harness.main()
