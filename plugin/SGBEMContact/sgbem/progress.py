"""Shows the progress of a solve in a script, and lets Ctrl-C stop it."""

from __future__ import annotations

import signal
import sys
import threading
import time
from typing import Any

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
        self._length = 0

    def update(self, fraction: float, stage: str) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= self._delay:
            self._write(f"[{'#' * round(WIDTH * fraction):<{WIDTH}}] {seconds:.0f} s  {stage}")

    def close(self) -> None:
        if self._length:
            self._write("")
            sys.stderr.write("\r")

    def _write(self, line: str) -> None:
        sys.stderr.write("\r" + line.ljust(self._length))
        sys.stderr.flush()
        self._length = len(line)


class Monitor:
    """Observes a VTK algorithm while it runs. `algorithm` is None if it runs on a remote server.

    A KeyboardInterrupt inside a VTK observer would end the process, so Ctrl-C only sets a flag for the observer.
    """

    def __init__(self, algorithm: Any, progress: bool | None) -> None:
        self.was_interrupted = False
        self._algorithm = algorithm
        self._bar = ProgressBar(progress)
        # pvpython's own handler, which ends the process, shows as None. A script's handler is left alone.
        self._handler = signal.getsignal(signal.SIGINT) or signal.SIG_DFL
        is_default = self._handler in (signal.default_int_handler, signal.SIG_DFL)
        self._traps = is_default and algorithm is not None and threading.current_thread() is threading.main_thread()

    def __enter__(self) -> Monitor:
        if self._algorithm is not None:
            self._observer = self._algorithm.AddObserver("ProgressEvent", self._observe)
        if self._traps:
            signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._traps:
            signal.signal(signal.SIGINT, self._handler)
        if self._algorithm is not None:
            self._algorithm.RemoveObserver(self._observer)
        self._bar.close()

    def _interrupt(self, *_: object) -> None:
        self.was_interrupted = True

    def _observe(self, *_: object) -> None:
        if self.was_interrupted and self._algorithm.GetProgress() < 1:
            self._algorithm.SetAbortExecute(1)
        self._bar.update(self._algorithm.GetProgress(), self._algorithm.GetProgressText() or "")
