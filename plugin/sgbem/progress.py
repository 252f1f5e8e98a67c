"""Shows the progress of a solve in a script, and lets Ctrl-C stop it."""

from __future__ import annotations

import signal
import sys
import threading
import time

DELAY = 2.0  # the seconds before a bar appears by itself
WIDTH = 20  # of the bar, in characters


def is_watched() -> bool:
    """Whether standard error goes to a terminal or to a notebook."""
    return "ipykernel" in sys.modules or bool(getattr(sys.stderr, "isatty", bool)())


class ProgressBar:
    """One line on standard error, which each update overwrites. With `shown=None` it decides for itself."""

    def __init__(self, shown: bool | None) -> None:
        self._start = time.monotonic()
        self._delay = 0.0 if shown else DELAY if shown is None and is_watched() else float("inf")
        self._line = ""

    def update(self, fraction: float, stage: str) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= self._delay:
            self._write(f"[{'#' * round(WIDTH * fraction):<{WIDTH}}] {seconds:.0f} s  {stage}")

    def close(self) -> None:
        if self._line:
            self._write("")
            sys.stderr.write("\r")

    def _write(self, line: str) -> None:
        if line != self._line:
            sys.stderr.write("\r" + line.ljust(len(self._line)))
            sys.stderr.flush()
        self._line = line


class Monitor:
    """Shows a solve's progress, and traps Ctrl-C, for the duration of a `with` block.

    A KeyboardInterrupt cannot pass through the solver, and inside a VTK observer it would end the process. So Ctrl-C
    only sets a flag, which `proceed` returns to the solver.
    """

    def __init__(self, progress: bool | None) -> None:
        self.was_interrupted = False
        self._bar = ProgressBar(progress)
        # pvpython's own handler, which ends the process, shows as None. A script's handler is left alone.
        self._handler = signal.getsignal(signal.SIGINT) or signal.SIG_DFL
        is_default = self._handler in (signal.default_int_handler, signal.SIG_DFL)
        self._traps = is_default and threading.current_thread() is threading.main_thread()

    def __enter__(self) -> Monitor:
        if self._traps:
            signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._traps:
            signal.signal(signal.SIGINT, self._handler)
        self._bar.close()

    def _interrupt(self, *_: object) -> None:
        self.was_interrupted = True

    def proceed(self, fraction: float, stage: str) -> bool:
        self._bar.update(fraction, stage)
        return not self.was_interrupted
