"""The command `sgbem`, which is also `python -m sgbem`."""

from __future__ import annotations

import argparse
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .files import READERS, extension
from .filters import schema
from .library import release
from .result import Interrupted, SolveError, SolveWarning, read, solve
from .series import remove_series
from .tables import is_axisymmetric

FAILED, INTERRUPTED = 1, 130  # exit statuses; argparse exits with 2
OPTIONAL_OUTPUTS = "contact", "interior"
TABLES = """A table has commas between its cells, and semicolons between its rows. A further --set of the same table
adds rows. Example: --set "BoundaryConditions=base, fixed; top, uy, -0.2*min(1, t)" """


def _cells(row: str) -> list[str]:
    """Splits a row at the commas that are outside brackets."""
    cells, depth = [""], 0
    for piece in re.split(r"([(),])", row):
        depth += (piece == "(") - (piece == ")")
        if piece == "," and depth == 0:
            cells.append("")
        else:
            cells[-1] += piece
    return [text.strip() for text in cells]


def _assignment(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"{text!r} has no value. Write NAME=VALUE.")
    return name.strip(), value


def _properties(assignments: Sequence[tuple[str, str]], owners: Sequence[str]) -> dict[str, Any]:
    tables = {name for owner in owners for name, row in schema(owner).items() if row.type == "table"}
    properties: dict[str, Any] = {}
    for name, value in assignments:
        if name not in tables:
            properties[name] = value
            continue
        rows = [_cells(row) for row in value.split(";") if row.strip()]
        properties.setdefault(name, []).extend([text for row in rows for text in row] if name == "Layers" else rows)
    return properties


def _solve(options: argparse.Namespace) -> int:
    reader = READERS.get(extension(options.file))
    properties = _properties(options.set, ["SGBEMContact", *filter(None, [reader])])
    of_reader = {name: properties.pop(name) for name in list(properties) if reader and name in schema(reader)}
    if reader == "SGBEMDXFReader":
        of_reader.setdefault("CloseOnAxis", is_axisymmetric(properties))
    status = 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SolveWarning)
            result = solve(read(options.file, **of_reader), **properties)
    except (SolveError, Interrupted) as fault:
        if fault.result is None:
            raise
        result, status = fault.result, FAILED if isinstance(fault, SolveError) else INTERRUPTED
    for warning in result.warnings:
        print("Warning:", warning, file=sys.stderr)
    if result.error:
        print("Error:", result.error.replace("Apply again", "Run it again"), file=sys.stderr)
    folder = options.output or Path("output", options.file.stem)
    if result.history:
        result.save(folder, ["Boundary", *options.also])
        for name in set(OPTIONAL_OUTPUTS) - set(options.also):
            remove_series(folder, name)
        if options.report:
            result.report(folder / "report.html", options.file.stem)
        print(result.summary.strip(), f"Wrote {folder / 'boundary.pvd'} and {folder / 'history.csv'}", sep="\n")
    elif (folder / "history.csv").exists():
        print(f"Nothing was written. {folder} still holds an earlier result.", file=sys.stderr)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("sgbem", description="Frictional contact by boundary elements.")
    parser.add_argument("--version", action="store_true", help="print the solver's version")
    commands = parser.add_subparsers(dest="command")
    purpose = "solve a model file, a drawing or a mesh, and write the results for ParaView"
    own = commands.add_parser("solve", help=purpose, description=purpose.capitalize(), epilog=TABLES)
    own.add_argument("file", type=Path, metavar="FILE")
    own.add_argument("-o", "--output", type=Path, metavar="FOLDER", help="by default, output/<the file's name>")
    purpose = "set a property of SGBEMContact, or of the file's reader"
    own.add_argument("--set", type=_assignment, action="append", default=[], metavar="NAME=VALUE", help=purpose)
    purpose = "write this output too, as a series of its own"
    own.add_argument("--also", type=str.lower, choices=OPTIONAL_OUTPUTS, action="append", default=[], help=purpose)
    own.add_argument("--report", action="store_true", help="write report.html too")
    commands.add_parser("plugin-path", help="print the folder of the ParaView plugin, for PV_PLUGIN_PATH")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):  # a console may lack the characters of a tag
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        if options.command == "solve":
            return _solve(options)
        if not options.command and not options.version:
            parser.error("Name a command: solve or plugin-path.")
        print(release() if options.version else Path(__file__).resolve().parent / "loader")
        return 0
    except (SolveError, OSError, ImportError, AttributeError, ValueError) as fault:
        print("Error:", fault, file=sys.stderr)
        return FAILED


if __name__ == "__main__":
    sys.exit(main())
