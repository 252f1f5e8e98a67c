"""Prepares each new proxy, as the compiled plugin's initialisation helper does."""

from __future__ import annotations

import functools
import math
import sys
from typing import Any

from paraview.modules.vtkRemotingCore import vtkProcessModule
from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager
from vtkmodules.vtkCommonCore import vtkCollection

from ..filters import grouped, schema, stored_number
from .algorithms import display
from .displays import style_display, style_legend
from .observers import forget_deleted
from .panel import Panel
from .properties import ask, assign, hint, input_of, items
from .ranks import all_gather

_known: dict[str, tuple[Any, set[Any]]] = {}  # by group: what tells that it has changed, and its proxies


def _stored_value(name: str, own: Any, cells: list[str]) -> Any:
    if own.IsA("vtkSMStringVectorProperty"):
        return cells if own.GetRepeatable() else "".join(cells[:1])
    is_real = own.IsA("vtkSMDoubleVectorProperty")
    try:
        return (float if is_real else int)(stored_number(name, cells))
    except ValueError as fault:
        display(str(fault), True)
        return math.nan if is_real else -1  # so that the filter reports an error, and does not solve with a default


def _take_stored_setup(proxy: Any) -> None:
    """Gives each property that no script has set the value that the input stores, or else its default."""
    if (source := input_of(proxy)[0]) is not None:
        source.UpdatePipeline()
    pairs = ask(proxy, "StoredSetup")
    stored = grouped(all_gather(pairs)[0] if vtkProcessModule.GetSymmetricMPIMode() else pairs)
    created, rows = proxy.GetProperty("Created").GetDocumentation().GetMTime(), schema(proxy.GetXMLName())
    unset = {name: own for name, own in items(proxy) if hint(own, "Stored") and own.GetMTime() < created}
    assign(
        proxy, **{name: _stored_value(name, own, stored.get(name, rows[name].default)) for name, own in unset.items()}
    )
    proxy.UpdatePipelineInformation()


def _prepare_source(proxy: Any, is_loaded: bool, in_window: bool) -> None:
    if not proxy.GetXMLName().startswith("SGBEM"):
        return
    forget_deleted()
    if proxy.GetProperty("Created") is not None:
        if not is_loaded:
            _take_stored_setup(proxy)
        for name, own in items(proxy):
            if hint(own, "Stored") and own.GetRepeatable():  # the server still gets one cell at a time
                own.SetNumberOfElementsPerCommand(len(schema(proxy.GetXMLName())[name].columns))
        if not is_loaded:  # the tables count as modified, and would later restart a stopped solve
            proxy.UpdateVTKObjects()
    if proxy.GetProperty("Status") is not None:
        Panel(proxy, shows_setup=in_window and not is_loaded)


def _new_proxies(manager: Any, group: str) -> list[Any]:
    """The event's own data cannot be read from Python."""
    state = manager.GetMTime(), manager.GetNumberOfProxies(group)
    known_state, known = _known.get(group, (None, set()))
    if state == known_state:
        return []
    manager.GetProxies(group, proxies := vtkCollection())
    present = {(proxy.GetSession().GetMTime(), proxy.GetGlobalID()): proxy for proxy in proxies}
    _known[group] = state, set(present)
    return [proxy for key, proxy in present.items() if key not in known]


def _on_change(manager: Any, _: str) -> None:
    # A variable for the frame would make a cycle that keeps the callers' frames alive, and with them a trace's item.
    in_window = sys._getframe().f_back is None  # no script has called
    if (session := manager.GetActiveSessionProxyManager()) is None:
        return
    is_loaded = session.GetInLoadXMLState()
    for proxy in _new_proxies(session, "sources"):
        _prepare_source(proxy, is_loaded, in_window)
    for group, style in (("representations", style_display), ("scalar_bars", style_legend)):
        for proxy in _new_proxies(session, group):
            if not is_loaded:
                style(proxy)


@functools.cache
def observe_new_proxies() -> None:
    if vtkProcessModule.GetProcessType() in (vtkProcessModule.PROCESS_CLIENT, vtkProcessModule.PROCESS_BATCH):
        for event in ("RegisterEvent", "UnRegisterEvent"):
            vtkSMProxyManager.GetProxyManager().AddObserver(event, _on_change, 1.0)
