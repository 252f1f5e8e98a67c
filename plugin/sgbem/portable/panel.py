"""What the stock widgets Pick For, Show Results, Save Report and Status do in the window."""

from __future__ import annotations

import itertools
from contextlib import ExitStack
from typing import Any

from vtkmodules.util.misc import calldata_type
from vtkmodules.vtkCommonCore import VTK_STRING, vtkCollection

from ..result import Result, SolveError
from .algorithms import HISTORY, display
from .observers import observe, weak
from .picker import Picker
from .preview import Preview
from .properties import ask, assign, edit, hint, input_of, is_edited, items, values
from .recording import trace, unrecorded


def _model_view(manager: Any) -> Any:
    """Returns the active view if it is a render view, and otherwise the last render view that a window shows."""
    selection = manager.GetSelectionModel("ActiveView")
    manager.GetProxies("views", views := vtkCollection())
    candidates = [selection and selection.GetCurrentProxy(), *reversed(list(views))]
    return next((own for own in candidates if own and own.IsA("vtkSMRenderViewProxy") and own.GetInteractor()), None)


def _applies_automatically(proxy: Any) -> bool:
    settings = proxy.GetSessionProxyManager().GetProxy("settings", "GeneralSettings")
    return bool(settings and values(settings, "AutoApply")[0])


def _columns(table: Any) -> list[Any]:
    labels = hint(table, "ShowComponentLabels")
    return [labels.GetNestedElement(k) for k in range(labels.GetNumberOfNestedElements())]


def _fill_tag(proxy: Any, table: str, tag: str) -> None:
    """Puts a tag into the table's first blank cell for a tag, or else into a new row."""
    columns, cells = _columns(proxy.GetProperty(table)), values(proxy, table)
    holds = [column.GetAttribute("holds") for column in columns]
    blanks = (k for k, text in enumerate(cells) if holds[k % len(holds)] == holds[0] and not text.strip())
    if (place := next(blanks, len(cells))) == len(cells):
        cells += [column.GetAttribute("first") or "" for column in columns]
    cells[place] = tag
    edit(proxy, table, cells)


def _add_edge(proxy: Any, table: str, preview: Preview, x: float, y: float) -> None:
    if not (edge := preview.edge_at(x, y)):
        return display("No edge can be picked: the input is solid, or is not a valid outline (see Apply).", False)
    tag, *point, body = edge
    holds = _columns(proxy.GetProperty(table))[0].GetAttribute("holds")
    if holds == "name" or holds == "tag" and not tag:
        taken = {own.lower() for own in preview.tags()}
        tag = next(name for k in itertools.count(1) if (name := f"edge{k}") not in taken)
        edit(proxy, "EdgeNames", [*values(proxy, "EdgeNames"), tag, *point])
    if holds != "name":
        _fill_tag(proxy, table, body if holds == "body" else tag)


def _show_results(proxy: Any, contact: Any) -> None:
    from ..view import show

    trace("TraceText", "import sgbem")
    trace("CallFunction", "sgbem.show", proxy)
    with unrecorded() as history:
        if history is not None:  # ParaView cannot safely redo the creation of views
            history.Clear()
        show(contact, size=None)


def _save_report(proxy: Any, contact: Any) -> None:
    if not (path := values(proxy, "ReportFile")[0]):
        return display("Choose a Report File before Save Report.", False)
    with unrecorded():
        Result(contact).report(path)


@calldata_type(VTK_STRING)  # type: ignore[misc]
def _on_command(proxy: Any, _: str, name: str) -> None:
    if (action := {"ShowResults": _show_results, "SaveReport": _save_report}.get(name)) is None:
        return
    from paraview import servermanager

    label = proxy.GetProperty(name).GetXMLLabel()
    if not ask(proxy, "Status")[0] or any(is_edited(own) for _, own in items(proxy) if hint(own, "Stored")):
        return display(f"Press Apply before {label}.", False)
    if error := "" if proxy.GetDataInformation(HISTORY).GetNumberOfRows() else ask(proxy, "LastError")[0]:
        return display(f"There are no results for {label}. {error}", True)
    try:
        action(proxy, servermanager._getPyProxy(proxy))
    except (SolveError, OSError, ValueError) as fault:
        display(f"{label} failed. {fault}", True)


class Panel:
    """Observes a filter or a reader until its deletion. It shows the set-up before Apply, and while picking."""

    def __init__(self, proxy: Any, shows_setup: bool) -> None:
        self._proxy = weak(proxy)
        self._is_contact = proxy.GetXMLName() == "SGBEMContact"
        self._is_new = shows_setup and self._is_contact
        self._shown = ExitStack()  # hides the preview, and ends picking
        self._state: tuple[Any, str] = None, ""  # the view of both, and the table that a click fills
        self._preview: Preview | None = None
        self._is_picking = False
        self._stops = [
            observe(proxy, "UpdatePropertyEvent", _on_command),
            observe(proxy, "UpdateEvent", lambda *_: self._applied()),
            observe(proxy, "UpdateDataEvent", lambda *_: self._updated()),
            observe(proxy.GetSessionProxyManager(), "UnRegisterEvent", lambda manager, _: self._unregistered(manager)),
        ]
        if pick := proxy.GetProperty("PickFor"):
            self._stops.append(observe(pick, "UncheckedPropertyModifiedEvent", lambda *_: self._edited()))
        if self._is_new:
            self._refresh()
            if self._preview is not None:
                with unrecorded():
                    self._preview.view.ResetCamera()
                self._fit_after_split(self._preview.view, self._preview.bounds())

    def _fit_after_split(self, view: Any, bounds: list[float]) -> None:
        """The first Apply opens a chart beside the view, which would cut the model off."""
        reference = weak(view)

        def fit(*_: Any) -> None:
            if not self._is_new and bounds[0] <= bounds[1]:
                stop()
                with unrecorded():
                    reference.Get().ResetCamera(bounds)

        self._stops.append(stop := observe(view.GetProperty("ViewSize"), "ModifiedEvent", fit))

    def _table(self) -> str:
        proxy = self._proxy.Get()
        if not (choice := proxy.GetProperty("PickFor").GetUncheckedElement(0)):
            return ""
        label = proxy.GetProperty("PickFor").FindDomain("vtkSMEnumerationDomain").GetEntryTextForValue(choice)
        return next(name for name, own in items(proxy) if own.GetXMLLabel() == label)

    def _edited(self) -> None:
        """Apply sends this event too, for each property. A render would then solve a half-applied set-up."""
        before = self._state[0]
        if not self._is_picking and self._refresh():
            for view in {before, self._state[0]} - {None}:
                view.StillRender()

    def _refresh(self) -> bool:
        """Returns whether the picture has changed."""
        proxy, table = self._proxy.Get(), self._table()
        view = _model_view(proxy.GetSessionProxyManager()) if self._is_new or table else None
        if (view, table) == self._state:
            return view is not None and self._preview is not None and self._preview.update(proxy)
        self._hide()
        self._remove_preview()
        self._state = view, table
        if view is not None and self._is_contact:
            self._preview = Preview(proxy, view)
            self._shown.callback(self._preview.hide)
            for own in (own for _, own in items(proxy) if hint(own, "Stored")):
                self._shown.callback(observe(own, "UncheckedPropertyModifiedEvent", lambda *_: self._edited()))
        if view is not None and table:
            source, port = input_of(proxy) if self._is_contact else (proxy, 0)
            low, high = source.GetDataInformation(port).GetBounds()[4:]
            self._shown.callback(Picker(view, low if low <= high else 0, self._picked).close)
        return True

    def _hide(self) -> None:
        self._shown.close()
        self._state = None, ""

    def _remove_preview(self) -> None:
        if self._preview is not None:
            self._preview.remove()
        self._preview = None

    def _unregistered(self, manager: Any) -> None:
        """Redo can register the same proxy again, which then gets a new Panel."""
        proxy, view = self._proxy.Get(), self._preview.view if self._preview else self._state[0]
        is_deleted = not (proxy and manager.IsProxyInGroup(proxy, "sources"))
        if is_deleted or view is not None and not manager.IsProxyInGroup(view, "views"):
            self._hide()
            self._remove_preview()
        for stop in self._stops if is_deleted else []:
            stop()

    def _picked(self, x: float, y: float) -> None:
        proxy, table = self._proxy.Get(), self._state[1]
        active = proxy.GetSessionProxyManager().GetSelectionModel("ActiveSources").GetCurrentProxy()
        if active is None or (active.GetSourceProxy() if active.IsA("vtkSMOutputPort") else active) != proxy:
            return  # the user has left this panel
        self._is_picking = True
        try:
            if self._preview:
                _add_edge(proxy, table, self._preview, x, y)
            else:
                edit(proxy, table, [*values(proxy, table), x, y])
            if _applies_automatically(proxy):  # ParaView does so only for changes in the panel's widgets
                assign(proxy, **{name: values(proxy, name) for name in ("EdgeNames", table) if proxy.GetProperty(name)})
        finally:
            self._is_picking = False
        self._refresh()
        self._state[0].StillRender()

    def _applied(self) -> None:
        """Ends picking, unless Auto Apply would then end it at once."""
        proxy = self._proxy.Get()
        if not (pick := proxy.GetProperty("PickFor")) or not pick.GetElement(0) or _applies_automatically(proxy):
            return
        self._is_new = False
        self._hide()
        with unrecorded():
            assign(proxy, PickFor=0)
            edit(proxy, "PickFor", [0])

    def _updated(self) -> None:
        """A view may be in a loop over its displays now, so none may be removed, and no proxy in use may change."""
        proxy, was_new, self._is_new = self._proxy.Get(), self._is_new, False
        proxy.UpdatePropertyInformation(proxy.GetProperty("Status"))
        if was_new and not self._state[1]:
            self._hide()
