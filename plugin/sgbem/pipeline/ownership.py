"""Removes the pipeline objects that this package created for a filter when a script deletes that filter."""

from __future__ import annotations

import functools
import inspect
from typing import Any

from paraview import servermanager
from vtkmodules.vtkCommonCore import vtkWeakReference

_owned: list[tuple[vtkWeakReference, vtkWeakReference]] = []  # each owner's proxy, and that of one of its helpers


def _is_registered(proxy: Any) -> bool:
    manager = None if proxy is None else proxy.GetSessionProxyManager()
    return manager is not None and bool(manager.IsProxyInGroup(proxy, "sources"))


def _on_unregister(*_: Any) -> None:
    orphaned = [entry for entry in _owned if not _is_registered(entry[0].Get())]
    for entry in orphaned:
        _owned.remove(entry)
    # The window's Delete has no Python caller. It holds plain pointers to the selected items, which must survive.
    if (frame := inspect.currentframe()) is None or frame.f_back is None:
        return
    for helper in filter(_is_registered, (reference.Get() for _, reference in orphaned)):
        if not any(_is_registered(helper.GetConsumerProxy(k)) for k in range(helper.GetNumberOfConsumers())):
            servermanager.vtkSMParaViewPipelineController().UnRegisterProxy(helper)


@functools.cache
def _observe() -> None:
    servermanager.vtkSMProxyManager.GetProxyManager().AddObserver("UnRegisterEvent", _on_unregister)


def delete_with(owner: Any, helper: Any) -> None:
    """Deletes `helper` when a script deletes `owner`, unless another filter in the pipeline then reads from it."""
    _observe()
    _owned.append((vtkWeakReference(), vtkWeakReference()))
    for reference, proxy in zip(_owned[-1], (owner, helper)):
        reference.Set(proxy.SMProxy)
