"""Parameter studies."""

from __future__ import annotations

import hashlib
import itertools
import json
import os
import re
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import nullcontext
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .cases import CaseSolver, Outcome, contact_on, in_turn, on_workers
from .data import DataSet, Source
from .filters import as_settings, grouped, schema
from .pipeline import plugin_file
from .runs import as_source
from .tables import WIDTHS, Arrays, Path, has_tolerance, is_axisymmetric, property_value

# The name of a history column of an automatically detected pair.
FOUND_PAIR = re.compile(
    r"(NormalForce|ShearForce|PeakPressure|ContactForce[XYZ]|(Contact|Stick)(Length|Area))(_body-?\d+){2}"
)

Row = dict[str, Any]
Measure = Callable[[Arrays], Mapping[str, Any]]


class Cluster(Protocol):
    """A Client of Dask."""

    def get_executor(self) -> Any: ...


class _History(Arrays):
    """A case's history. The columns of an automatically detected pair that is absent from this case read as zero."""

    def __missing__(self, column: str) -> NDArray[Any]:
        if not FOUND_PAIR.fullmatch(column):
            raise KeyError(column)
        return np.zeros(len(self["Time"]))


def last_row(history: Arrays) -> Row:
    return {name: column[-1] for name, column in history.items()}


def _fingerprint(blocks: Sequence[DataSet]) -> str:
    """Returns a hash of the input geometry, so that a journal's rows are never reused for a different geometry."""
    digest = hashlib.sha256()
    for block in blocks:
        if len(block.cell_types):
            shape = [own.tolist() for own in (block.points, block.cell_types, block.offsets, block.connectivity)]
            arrays = [
                {name: values.tolist() for name, values in own.items()} for own in (block.cell_data, block.point_data)
            ]
            digest.update(json.dumps([shape, arrays], sort_keys=True).encode())
    return digest.hexdigest()


class _Journal:
    """The result rows of the completed cases, by case key. The file stores each as one line of JSON."""

    def __init__(self, path: Path | None, writes: bool) -> None:
        self.rows: dict[str, Row] = {}
        self.is_kept = path is not None
        self._path = path if writes else None
        if path is None or not os.path.exists(path):
            return
        with open(path, encoding="utf-8", errors="replace") as file:
            for line in file:
                if line.strip() and not line.startswith("{"):
                    raise ValueError(f"{os.fspath(path)!r} is not the journal of a sweep. Choose another file.")
                try:
                    entry = json.loads(line)
                    self.rows[entry["case"]] = entry["row"]
                except (ValueError, KeyError, TypeError):
                    continue  # the line was truncated by an interruption

    def add(self, key: str, row: Row) -> None:
        self.rows[key] = row
        if self._path is not None:
            with open(self._path, "a", encoding="utf-8") as file:
                file.write("\n" + json.dumps({"case": key, "row": row}))


def _row(outcome: Outcome, measure: Measure) -> Row:
    messages = {"Error": outcome.error.strip(), "Warnings": outcome.warnings.strip()}
    if outcome.error:
        return messages
    try:
        if not hasattr(measured := measure(_History(outcome.history)), "items"):
            return {**messages, "Error": f"The measure must return a dictionary of named values, not {measured!r}."}
        return {name: np.asarray(value).item() for name, value in measured.items()} | messages
    except Exception as fault:  # a failure of the user's function must not end the sweep
        return {**messages, "Error": f"The measure failed: {fault!r}"}


def _rows(
    source: Source, cases: Mapping[int, Row], measure: Measure, done: _Journal, solver: CaseSolver | Executor | None
) -> Iterator[tuple[int, Row]]:
    """Yields the rows of cases that share a source: first those of the journal, and then the others as they finish."""
    contact = contact_on(source.blocks)
    stored = {n: own for n, own in grouped(contact.information("StoredSetup")).items() if n in schema("SGBEMContact")}
    settings = {number: stored | as_settings("SGBEMContact", case) for number, case in cases.items()}
    outline = _fingerprint(source.blocks) if done.is_kept else ""
    keys = {
        k: hashlib.sha256(json.dumps([outline, own], sort_keys=True).encode()).hexdigest()
        for k, own in settings.items()
    }
    yield from [(number, done.rows[key]) for number, key in keys.items() if key in done.rows]
    pending = {number: settings[number] for number, key in keys.items() if key not in done.rows}
    if callable(solver):
        outcomes = solver(pending)
    else:
        outcomes = in_turn(contact, pending) if solver is None else on_workers(solver, source.blocks, pending)
    for number, outcome in outcomes:
        row = _row(outcome, measure)
        if outcome.is_final:
            done.add(keys[number], row)
        yield number, row


def _columns(rows: Sequence[Row]) -> Arrays:
    names = dict.fromkeys(name for row in rows for name in row if name not in ("Error", "Warnings"))
    table = {}
    for name in [*names, "Error", "Warnings"]:
        is_text = any(isinstance(row.get(name), str) for row in rows)
        missing = [0.0 if FOUND_PAIR.fullmatch(name) and not row["Error"] else np.nan for row in rows]
        table[name] = np.array([row.get(name, "" if is_text else value) for row, value in zip(rows, missing)])
    return table


def sweep(
    model: Any,
    grid: Mapping[str, Iterable[Any]],
    measure: Measure = last_row,
    journal: Path | None = None,
    progress: bool = True,
    executor: Executor | Cluster | None = None,
) -> Arrays:
    """Solves a Model, a file or a source for every combination of the property values in `grid`.

    Returns a table with a row for each case: its property values, the values that `measure` computes from its history,
    and its `Error` and `Warnings`. The cases are solved by the workers of an `executor`, or else by the ranks of
    `mpiexec pvbatch`, or else in turn. With a `journal` file, an interrupted sweep resumes without repeating the
    completed cases.
    """
    opened: Any = None
    is_root = True
    if plugin_file():
        from .pipeline.cases import is_first_rank, opened

        is_root = is_first_rank()
    if isinstance(executor, type):
        raise TypeError(f"The executor is a class. Give an instance, as in executor={executor.__name__}().")
    workers: Any = getattr(executor, "get_executor", lambda: executor)()
    for name, values in grid.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise TypeError(f"The grid needs a list of values for each property. Write {name!r}: [{values!r}].")
    cases = [
        {name: property_value(name, value) for name, value in zip(grid, values)}
        for values in itertools.product(*grid.values())
    ]
    variants: dict[tuple[bool, ...], dict[int, Row]] = {}  # the cases of each key may share their source
    for index, case in enumerate(cases):
        variants.setdefault((has_tolerance(case), is_axisymmetric(case), bool(case.get("TagArray"))), {})[index] = case
    done = _Journal(journal, is_root)
    start = time.perf_counter()
    rows: dict[int, Row] = {}
    for own in variants.values():
        first = next(iter(own.values()))
        with opened(model, first) if opened else nullcontext((as_source(model, first), None)) as (source, ranks):
            for index, row in _rows(source, own, measure, done, workers or ranks):
                warnings = (source.warnings + row["Warnings"]).strip()
                rows[index] = {**row, "Error": source.error or row["Error"], "Warnings": warnings}
                if progress and is_root:
                    seconds = time.perf_counter() - start
                    print(f"sgbem.sweep: {len(rows)} of {len(cases)} cases, {seconds:.1f} s", flush=True)
    labels = [{name: "; ".join(value) if name in WIDTHS else value for name, value in case.items()} for case in cases]
    return _columns([{**label, **rows[index]} for index, label in enumerate(labels)])
