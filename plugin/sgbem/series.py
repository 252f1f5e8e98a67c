"""Writes a time series that ParaView can animate without the plugin."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from pathlib import Path

from . import vtp
from .data import DataSet


def save_series(folder: Path, name: str, frames: Iterable[tuple[float, DataSet]]) -> None:
    """Writes <name>.pvd, and a .vtp file for each time into the folder <name>. It replaces an earlier series."""
    (folder / name).mkdir(exist_ok=True)
    files = {}
    for number, (time, data) in enumerate(frames):
        file = f"{name}/{name}_{number}.vtp"
        files[file] = time
        (folder / file).write_text(vtp.as_text(data, is_binary=True), encoding="utf-8")
    (folder / f"{name}.pvd").write_text(vtp.series_text(files), encoding="utf-8")
    _remove_frames(folder, name, kept=files)


def _remove_frames(folder: Path, name: str, kept: Container[str]) -> None:
    for earlier in (folder / name).glob("*.vtp"):
        if re.fullmatch(rf"{name}_\d+\.vtp", earlier.name) and f"{name}/{earlier.name}" not in kept:
            earlier.unlink()


def remove_series(folder: Path, name: str) -> None:
    """Removes the files of `save_series`, if there are any."""
    if (folder / name).is_dir():
        (folder / f"{name}.pvd").unlink(missing_ok=True)
        _remove_frames(folder, name, kept=())
