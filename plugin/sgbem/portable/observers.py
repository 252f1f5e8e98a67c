"""Observers of VTK objects that outlive their Python wrappers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from vtkmodules.vtkCommonCore import vtkWeakReference

# Python's garbage collector takes a callback for the property of the subject's wrapper. It would destroy both while
# VTK still calls the callback, unless that is held here.
_subjects: dict[Callable[..., Any], Any] = {}


def weak(subject: Any) -> Any:
    reference = vtkWeakReference()
    reference.Set(subject)
    return reference


def forget_deleted() -> None:
    for callback in [callback for callback, subject in _subjects.items() if subject.Get() is None]:
        _subjects.pop(callback, None)


def observe(subject: Any, event: str, callback: Callable[..., Any], priority: float = 0) -> Callable[[], None]:
    """Calls `callback(subject, event)` on each event. Returns a function that ends that."""
    reference = _subjects[callback] = weak(subject)
    tag = subject.AddObserver(event, callback, priority)

    def stop() -> None:
        if _subjects.pop(callback, None) is not None and reference.Get() is not None:
            reference.Get().RemoveObserver(tag)

    return stop
