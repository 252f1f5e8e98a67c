"""Parameter studies."""

from __future__ import annotations

import hashlib
import itertools
import json
import os
import re
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import servermanager, simple

from .result import as_source, create, reader_message, source_variant
from .tables import WIDTHS, Arrays, Path, cell, property_value, to_arrays, to_columns

# The name of a history column of an automatically detected pair.
FOUND_PAIR = re.compile(r"(NormalForce|ShearForce|PeakPressure|ContactLength|StickLength)(_body-?\d+){2}")

Row = dict[str, Any]
Measure = Callable[[Arrays], Mapping[str, Any]]


class _History(Arrays):
    """A case's history. The columns of an automatically detected pair that is absent from this case read as zero."""

    def __missing__(self, column: str) -> NDArray[Any]:
        if not FOUND_PAIR.fullmatch(column):
            raise KeyError(column)
        return np.zeros(len(self["Time"]))


def last_row(history: Arrays) -> Row:
    return {name: column[-1] for name, column in history.items()}


def _settings(contact: Any, names: Iterable[str]) -> dict[str, list[str]]:
    """Returns the values of the named writable properties of a filter, each as a list of strings."""
    properties = {name: contact.SMProxy.GetProperty(name) for name in names}
    return {
        name: [cell(p.GetElement(i)) for i in range(p.GetNumberOfElements())]
        for name, p in properties.items()
        if p.IsA("vtkSMVectorProperty") and not p.GetInformationOnly()
    }


def _fingerprint(runner: Any) -> str:
    """Returns a hash of the input geometry, so that a journal's rows are never reused for a different geometry.

    While it has no cases, the SGBEMCases filter `runner` outputs its whole input on every rank.
    """
    runner.UpdatePipeline()
    digest = hashlib.sha256()
    for block in _blocks(runner.GetClientSideObject().GetOutputDataObject(0)):
        cells = [
            [own.GetCellType(), *map(own.GetPointId, range(own.GetNumberOfPoints()))]
            for own in map(block.GetCell, range(block.GetNumberOfCells()))
        ]
        points = [block.GetPoint(p) for p in range(block.GetNumberOfPoints())]
        arrays = [
            {name: values.tolist() for name, values in to_arrays(attributes).items()}
            for attributes in (block.GetCellData(), block.GetPointData())
        ]
        digest.update(json.dumps([cells, points, arrays]).encode())
    return digest.hexdigest()


def _blocks(data: Any) -> list[Any]:
    iterator, blocks = data.NewIterator(), []
    iterator.InitTraversal()
    while not iterator.IsDoneWithTraversal():
        blocks.append(iterator.GetCurrentDataObject())
        iterator.GoToNextItem()
    return blocks


class _Journal:
    """The result rows of the completed cases, by case key. The file stores each as one line of JSON."""

    def __init__(self, path: Path | None, writes: bool) -> None:
        self.rows: dict[str, Row] = {}
        self.is_kept = path is not None
        self._path = path if writes else None
        if path is None or not os.path.exists(path):
            return
        with open(path, encoding="utf-8") as file:
            for line in file:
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


def _row(table: Any, measure: Measure) -> Row:
    messages = {name: str(values[0]).strip() for name, values in to_arrays(table.GetFieldData()).items()}
    if messages["Error"]:
        return messages
    try:
        measured = measure(_History(to_columns(table)))
        return {name: np.asarray(value).item() for name, value in measured.items()} | messages
    except Exception as fault:  # a failure of the user's function must not end the sweep
        return {**messages, "Error": f"The measure failed: {fault!r}"}


def _solve(runner: Any, cases: Sequence[dict[str, list[str]]]) -> list[Any]:
    cells = [
        text
        for number, case in enumerate(cases)
        for name, elements in case.items()
        for element in elements
        for text in (str(number), name, element)
    ]
    runner.GetProperty("Cases").SetNumberOfElements(len(cells))
    for index, text in enumerate(cells):
        runner.GetProperty("Cases").SetElement(index, text)
    runner.UpdateVTKObjects()
    runner.UpdatePipeline()
    output = runner.GetClientSideObject().GetOutputDataObject(0)
    return [output.GetBlock(index) for index in range(len(cases))]


def _complete_settings(source: Any, cases: Sequence[Row]) -> list[dict[str, list[str]]]:
    """Returns all properties of each case: its own, and otherwise those stored in the source or the defaults."""
    contact = create("SGBEMContact", source, {})
    try:
        common = _settings(contact, [p.GetXMLName() for p in contact])
        complete = []
        for case in cases:
            simple.SetProperties(contact, **case)
            complete.append({**common, **_settings(contact, case)})
        return complete
    finally:
        simple.Delete(contact)


def _sweep_source(
    source: Any, cases: Sequence[Row], measure: Measure, done: _Journal, report: Callable[[int], None]
) -> list[Row]:
    """Returns the rows of cases that share a source. `report` gets the number of finished cases after each batch."""
    settings = _complete_settings(source, cases)
    runner = servermanager.ProxyManager().NewProxy("internal_filters", "SGBEMCases")
    runner.GetProperty("Input").SetInputConnection(0, source.SMProxy, source.Port)
    runner.UpdateVTKObjects()
    outline = _fingerprint(runner) if done.is_kept else ""
    keys = [hashlib.sha256(json.dumps([outline, own]).encode()).hexdigest() for own in settings]
    pending = [index for index, key in enumerate(keys) if key not in done.rows]
    process = servermanager.vtkProcessModule.GetProcessModule()
    if process.GetSymmetricMPIMode():
        process.GetGlobalController().Barrier()  # every rank runs this script, and must have read the same journal
    ranks = process.GetNumberOfLocalPartitions()
    # Ranks synchronise after each batch, so batches hold several cases; but few, as an interruption loses a batch.
    size = ranks * min(8, max(1, len(pending) // (5 * ranks))) if ranks > 1 else 1
    for first in range(0, len(pending), size):
        batch = pending[first : first + size]
        for index, table in zip(batch, _solve(runner, [settings[index] for index in batch])):
            done.add(keys[index], _row(table, measure))
        report(len(cases) - len(pending) + first + len(batch))
    error, warnings = (reader_message(source, name) for name in ("LastError", "LastWarnings"))
    rows = [done.rows[key] for key in keys]
    return [{**row, "Error": error or row["Error"], "Warnings": (warnings + row["Warnings"]).strip()} for row in rows]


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
    grid: Mapping[str, Sequence[Any]],
    measure: Measure = last_row,
    journal: Path | None = None,
    progress: bool = True,
) -> Arrays:
    """Solves a Model, a file or a source for every combination of the property values in `grid`.

    Returns a table with a row for each case: its property values, the values that `measure` computes from its history,
    and its `Error` and `Warnings`. Under `mpiexec pvbatch` the cases are distributed over the ranks. With a `journal`
    file, an interrupted sweep resumes without repeating the completed cases.
    """
    if servermanager.ActiveConnection.IsRemote():
        raise RuntimeError("sgbem.sweep runs in pvpython or pvbatch, not through a server. Start it on that machine.")
    cases = [
        {name: property_value(name, value) for name, value in zip(grid, values)}
        for values in itertools.product(*grid.values())
    ]
    variants: dict[tuple[bool, ...], list[int]] = {}
    for index, case in enumerate(cases):
        variants.setdefault(source_variant(case), []).append(index)
    is_root = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 0
    done = _Journal(journal, is_root)
    start = time.perf_counter()
    rows: dict[int, Row] = {}

    def report(finished: int) -> None:
        if progress and is_root:
            seconds = time.perf_counter() - start
            print(f"sgbem.sweep: {len(rows) + finished} of {len(cases)} cases, {seconds:.1f} s", flush=True)

    for indices in variants.values():
        source = as_source(model, cases[indices[0]])
        try:
            rows.update(zip(indices, _sweep_source(source, [cases[k] for k in indices], measure, done, report)))
        finally:
            if source is not model:
                simple.Delete(source)
    labels = [{name: "; ".join(value) if name in WIDTHS else value for name, value in case.items()} for case in cases]
    return _columns([{**label, **rows[index]} for index, label in enumerate(labels)])
