"""The window's undo history and Python trace."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager, vtkSMTrace


def trace(kind: str, *arguments: Any) -> Any:
    """Adds an item to the trace, if one is being recorded, and returns it. `kind` is a class of paraview.smtrace."""
    if vtkSMTrace.GetActiveTracer() is not None:
        from paraview import smtrace

        with suppress(smtrace.Untraceable):
            return smtrace._create_trace_item_internal(kind, arguments)
    return None


@contextmanager
def unrecorded() -> Iterator[Any]:
    """Keeps changes out of the trace and the undo history. It gives that history, or None outside a window."""
    _blocks_while_alive = trace("BlockTraceItems")  # noqa: F841
    builder = vtkSMProxyManager.GetProxyManager().GetUndoStackBuilder()
    if builder is None:
        yield None
        return
    before = builder.GetIgnoreAllChanges()
    builder.SetIgnoreAllChanges(True)
    try:
        yield builder.GetUndoStack()
    finally:
        builder.SetIgnoreAllChanges(before)
