"""Removes the pipeline objects that this package created for a filter when a script deletes that filter."""

from __future__ import annotations

import inspect
from typing import Any

from paraview import simple


def delete_with(owner: Any, helper: Any) -> None:
    """Deletes `helper` when a script deletes `owner`, unless another filter in the pipeline then reads from it."""
    manager = owner.SMProxy.GetSessionProxyManager()

    def is_registered(proxy: Any) -> bool:
        return bool(manager.IsProxyInGroup(proxy, "sources"))

    def on_unregister(*_: Any) -> None:
        if is_registered(owner.SMProxy):
            return
        manager.RemoveObserver(observer)
        # The window's Delete has no Python caller. It holds plain pointers to the selected items, which must survive.
        frame = inspect.currentframe()
        if frame is None or frame.f_back is None or not is_registered(helper.SMProxy):
            return
        consumers = map(helper.SMProxy.GetConsumerProxy, range(helper.SMProxy.GetNumberOfConsumers()))
        if not any(map(is_registered, consumers)):
            simple.Delete(helper)

    observer = manager.AddObserver("UnRegisterEvent", on_unregister)
