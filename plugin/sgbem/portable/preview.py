"""The set-up picture of a filter's panel, before Apply."""

from __future__ import annotations

from typing import Any

from .algorithms import SETUP
from .displays import show_own_colours
from .properties import ask, assign, hint, input_of, items, values
from .recording import unrecorded


def _new_proxy(manager: Any, group: str, name: str) -> Any:
    proxy = manager.NewProxy(group, name)
    proxy.UnRegister(None)
    return proxy


class Preview:
    """A hidden copy of an SGBEMContact filter, whose port Setup is shown in a view until `hide` or `remove`."""

    def __init__(self, contact: Any, view: Any) -> None:
        manager = contact.GetSessionProxyManager()
        self.view = view
        self._settings: Any = None
        with unrecorded():
            self._copy = _new_proxy(manager, "internal_previews", "SGBEMPreview")
            self._picture = _new_proxy(manager, "filters", "PassThrough")  # updates that port alone
            self._display = _new_proxy(manager, "representations", "SurfaceRepresentation")
            self._picture.GetProperty("Input").SetInputConnection(0, self._copy, SETUP)
            self.update(contact)
            self._display.GetProperty("Input").SetInputConnection(0, self._picture, 0)
            assign(self._display, Pickable=0)
            show_own_colours(self._display)
            view.GetProperty("HiddenRepresentations").AddProxy(self._display)
            view.UpdateVTKObjects()

    def update(self, contact: Any) -> bool:
        """Returns whether the panel's values have changed."""
        settings = {name: values(contact, name) for name, own in items(contact) if hint(own, "Stored")}
        if repr(settings) == self._settings:  # as texts, since NaN equals nothing
            return False
        self._settings = repr(settings)
        with unrecorded():
            self._copy.GetProperty("Input").SetInputConnection(0, *input_of(contact))
            assign(self._copy, **settings)
            self._picture.UpdateVTKObjects()
            self._picture.UpdatePipeline()
        return True

    def bounds(self) -> list[float]:
        return list(self._picture.GetDataInformation(0).GetBounds())

    def tags(self) -> list[str]:
        return ask(self._copy, "TagChoices")

    def edge_at(self, x: float, y: float) -> list[str]:
        """Returns the nearest edge's tag, its x and y for EdgeNames, and its body; or nothing, for an invalid input."""
        with unrecorded():
            assign(self._copy, PickPoint=[x, y])
        return ask(self._copy, "PickedEdge")

    def hide(self) -> None:
        with unrecorded():
            assign(self._display, Visibility=0)

    def remove(self) -> None:
        with unrecorded():
            self.view.GetProperty("HiddenRepresentations").RemoveProxy(self._display)
            self.view.UpdateVTKObjects()
