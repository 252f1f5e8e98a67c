"""Reads and writes the properties of a vtkSMProxy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any


def items(proxy: Any) -> Iterator[tuple[str, Any]]:
    walker = proxy.NewPropertyIterator()
    walker.UnRegister(None)
    walker.Begin()
    while not walker.IsAtEnd():
        yield walker.GetKey(), walker.GetProperty()
        walker.Next()


def values(proxy: Any, name: str) -> list[Any]:
    """Returns a property's elements as the panel shows them, with the edits that have not been applied."""
    own = proxy.GetProperty(name)
    return [own.GetUncheckedElement(k) for k in range(own.GetNumberOfUncheckedElements())]


def is_edited(own: Any) -> bool:
    size = own.GetNumberOfElements()
    return size != own.GetNumberOfUncheckedElements() or any(
        own.GetElement(k) != own.GetUncheckedElement(k) for k in range(size)
    )


def ask(proxy: Any, name: str) -> list[Any]:
    """Returns the present elements of a read-only property."""
    proxy.UpdatePropertyInformation(proxy.GetProperty(name))
    return values(proxy, name)


def assign(proxy: Any, **elements: Any) -> None:
    """Sets properties, each to one value or to a list."""
    for name, given in elements.items():
        own, listed = proxy.GetProperty(name), given if isinstance(given, list) else [given]
        own.SetNumberOfElements(len(listed))
        for index, value in enumerate(listed):
            own.SetElement(index, value)
    proxy.UpdateVTKObjects()


def edit(proxy: Any, name: str, elements: Sequence[Any]) -> None:
    """Changes a property as typing in the panel does, so that Apply accepts it and Reset discards it."""
    own = proxy.GetProperty(name)
    if own.IsA("vtkSMStringVectorProperty"):
        own.SetUncheckedElements(elements)
    else:
        own.SetUncheckedElements(elements, len(elements))


def hint(own: Any, name: str) -> Any:
    return own.GetHints() and own.GetHints().FindNestedElementByName(name)


def input_of(proxy: Any) -> tuple[Any, int]:
    own = proxy.GetProperty("Input")
    return (own.GetProxy(0), own.GetOutputPortForConnection(0)) if own and own.GetNumberOfProxies() else (None, 0)
