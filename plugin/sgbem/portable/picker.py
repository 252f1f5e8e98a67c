"""Turns clicks in a render view into points of the model's plane."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from .observers import observe
from .properties import assign, values
from .recording import unrecorded

MAX_DRAG = 4  # the pixels that the pointer may move during a click; a longer drag moves the camera


class Picker:
    """Calls `on_pick(x, y)` for each click on the plane z = `height`, until `close`."""

    def __init__(self, view: Any, height: float, on_pick: Callable[[float, float], None]) -> None:
        self._view, self._height, self._on_pick = view, height, on_pick
        self._pressed = math.inf, math.inf
        self._stops = [
            observe(view.GetInteractor(), "LeftButtonPressEvent", self._press, 1.0),
            observe(view.GetInteractor(), "EndInteractionEvent", self._release, 1.0),
        ]
        # ParaView would select the source under a click, and so leave the panel.
        displays = view.GetProperty("Representations")
        own = map(displays.GetProxy, range(displays.GetNumberOfProxies()))
        self._pickable = [
            display for display in own if display.GetProperty("Pickable") and values(display, "Pickable")[0]
        ]
        self._set_pickable(0)

    def close(self) -> None:
        for stop in self._stops:
            stop()
        self._set_pickable(1)

    def _set_pickable(self, value: int) -> None:
        with unrecorded():
            for display in self._pickable:
                assign(display, Pickable=value)

    def _press(self, interactor: Any, _: str) -> None:
        self._pressed = interactor.GetEventPosition()

    def _release(self, interactor: Any, _: str) -> None:
        """The interactor's style takes the button's own event for itself."""
        pixel, pressed, self._pressed = interactor.GetEventPosition(), self._pressed, (math.inf, math.inf)
        if math.dist(pixel, pressed) > MAX_DRAG:
            return
        renderer, ray = self._view.GetRenderer(), []
        for depth in (0, 1):
            renderer.SetDisplayPoint(*pixel, depth)
            renderer.DisplayToWorld()
            ray.append(renderer.GetWorldPoint())
        near, far = ray
        if far[2] != near[2]:
            fraction = (self._height - near[2]) / (far[2] - near[2])
            self._on_pick(*(near[k] + fraction * (far[k] - near[k]) for k in (0, 1)))
