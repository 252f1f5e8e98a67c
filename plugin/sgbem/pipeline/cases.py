"""Takes the input of a sweep from ParaView's pipeline, and shares the cases among the ranks of an MPI job."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from paraview import servermanager, simple

from ..cases import CaseSolver, Outcome, Outcomes
from ..data import Source
from ..filters import Settings
from ..tables import unescaped
from ..vtk_data import from_vtk, to_blocks
from .proxies import as_source, output_of, reader_message

MAX_BATCH = 8  # the most cases of a rank between two synchronisations; an interruption loses a batch


def is_first_rank() -> bool:
    return bool(servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 0)


def _on_ranks(runner: Any, cases: Mapping[int, Settings]) -> Outcomes:
    process = servermanager.vtkProcessModule.GetProcessModule()
    if process.GetSymmetricMPIMode():
        process.GetGlobalController().Barrier()  # every rank runs this script, and must have read the same journal
    ranks, numbers = process.GetNumberOfLocalPartitions(), list(cases)
    size = ranks * min(MAX_BATCH, max(1, len(cases) // (5 * ranks)))
    for first in range(0, len(cases), size):
        batch = numbers[first : first + size]
        # A case needs at least one row.
        rows = [
            (str(k), name, text) for k in batch for name, own in {"TagArray": [""], **cases[k]}.items() for text in own
        ]
        runner.GetProperty("Cases").SetNumberOfElements(3 * len(rows))
        for index, text in enumerate(text for row in rows for text in row):
            runner.GetProperty("Cases").SetElement(index, text)
        runner.UpdateVTKObjects()
        runner.UpdatePipeline()
        for block, number in enumerate(batch):
            table = from_vtk(runner.GetClientSideObject().GetOutputDataObject(0).GetBlock(block))
            history = {unescaped(name): column for name, column in table.row_data.items()}
            yield number, Outcome(history, str(table.field_data["Error"][0]), str(table.field_data["Warnings"][0]))


@contextmanager
def opened(model: Any, properties: Mapping[str, Any]) -> Iterator[tuple[Source, CaseSolver | None]]:
    """Gives the input for cases with these properties, and under MPI also the function that solves them."""
    if servermanager.ActiveConnection.IsRemote():
        raise RuntimeError("sgbem.sweep runs in pvpython or pvbatch, not through a server. Start it on that machine.")
    proxy = as_source(model, properties)
    try:
        messages = [reader_message(proxy, name) for name in ("LastError", "LastWarnings")]
        if servermanager.vtkProcessModule.GetProcessModule().GetNumberOfLocalPartitions() == 1:
            proxy.UpdatePipeline()
            yield Source(to_blocks(output_of(proxy, proxy.Port)), *messages), None
            return
        # While it has no cases, this filter gives its whole input to every rank.
        runner = servermanager.ProxyManager().NewProxy("internal_filters", "SGBEMCases")
        runner.GetProperty("Input").SetInputConnection(0, proxy.SMProxy, proxy.Port)
        runner.UpdateVTKObjects()
        runner.UpdatePipeline()
        yield Source(to_blocks(output_of(runner, 0)), *messages), lambda cases: _on_ranks(runner, cases)
    finally:
        if proxy is not model:
            simple.Delete(proxy)
