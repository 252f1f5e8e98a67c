"""Opens and solves models in ParaView's pipeline."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import servermanager, simple

from .. import vtp
from ..data import DataSet
from ..files import READERS, existing, extension
from ..progress import Monitor
from ..runs import OUTPUTS, LocalInterior
from ..tables import Path, check_names, is_axisymmetric, property_value, unescaped
from ..vtk_data import from_vtk
from .ownership import delete_with


def elements(proxy: Any, name: str) -> list[Any]:
    """Returns the present values of a read-only property."""
    own = proxy.SMProxy.GetProperty(name)
    proxy.SMProxy.UpdatePropertyInformation(own)
    return [own.GetElement(i) for i in range(own.GetNumberOfElements())]


def information(proxy: Any, name: str) -> Any:
    return next(iter(elements(proxy, name)), None)


def constructor(name: str) -> Any:
    """Returns the paraview.simple constructor of a plugin source or filter, however the plugin was loaded."""
    if not hasattr(simple, name):
        simple._add_functions(vars(simple))
    return getattr(simple, name)


def _property_names(name: str) -> list[str]:
    definitions = servermanager.ProxyManager().GetProxyDefinitionManager()
    definition = definitions.GetCollapsedProxyDefinition("filters", name, None, False)
    children = map(definition.GetNestedElement, range(definition.GetNumberOfNestedElements()))
    return [child.GetAttribute("name") for child in children if child.GetName().endswith("Property")]


def create(name: str, source: Any, properties: Mapping[str, Any]) -> Any:
    check_names(name, properties, _property_names(name))
    return constructor(name)(Input=source, **{key: property_value(key, value) for key, value in properties.items()})


def model_source(data: DataSet) -> Any:
    return constructor("SGBEMModel")(registrationName="Model", Text=vtp.as_text(data))


def read(path: Path, settings: Mapping[str, Any]) -> Any:
    name = existing(path)
    if own := READERS.get(extension(name)):
        source = constructor(own)(registrationName=os.path.basename(name), FileName=name)
    else:
        source = simple.OpenDataFile(name)
    if source.SMProxy.GetProperty("SideSets") is not None:
        source.SideSets = source.SideSets.Available
    for key, value in settings.items():
        setattr(source, key, np.ravel(value).astype(float).tolist() if key == "FillPoints" else value)
    return source


def as_source(model: Any, properties: Mapping[str, Any]) -> Any:
    """Converts a Model, a path or a source to the input of a filter that will have the given properties."""
    if isinstance(model, servermanager.Proxy):
        return model
    if not isinstance(model, (str, os.PathLike)):
        return (model._with(properties) if hasattr(model, "_with") else model).source()
    if extension(model) != ".dxf":
        return read(model, {})
    if properties.get("TagArray"):
        return simple.OpenDataFile(existing(model))  # GDAL's reader
    return read(model, {"CloseOnAxis": int(is_axisymmetric(properties))})


def reader_message(source: Any, name: str) -> str:
    if source is None or source.SMProxy.GetXMLName() not in READERS.values():
        return ""
    source.UpdatePipeline()
    return str(information(source, name) or "")


def output_of(proxy: Any, port: int) -> Any:
    """Returns an output as it is now. It is valid until the next update."""
    if servermanager.ActiveConnection.IsRemote():
        return servermanager.Fetch(proxy, idx=port)
    return proxy.GetClientSideObject().GetOutputDataObject(port)


class PipelineRun:
    """A solve by an SGBEMContact filter. It follows the changes of that filter."""

    def __init__(self, contact: Any) -> None:
        self.filter = contact
        self._interior: Any = None
        self._local_interior = LocalInterior()

    @classmethod
    def of(cls, model: Any, properties: Mapping[str, Any]) -> PipelineRun:
        source = as_source(model, properties)
        run = cls(create("SGBEMContact", source, properties))
        if source is not model:
            delete_with(run.filter, source)
        return run

    @property
    def interior_filter(self) -> Any:
        if self._interior is None:
            self._interior = create("SGBEMInterior", self.filter, {})
            delete_with(self.filter, self._interior)
        return self._interior

    def solve(self, monitor: Monitor) -> None:
        if (algorithm := self.filter.GetClientSideObject()) is None:  # it runs on a remote server
            return

        def observe(*_: object) -> None:
            fraction = algorithm.GetProgress()
            if not monitor.proceed(fraction, algorithm.GetProgressText() or "") and fraction < 1:
                algorithm.SetAbortExecute(1)

        observer = algorithm.AddObserver("ProgressEvent", observe)
        with monitor:
            self.filter.UpdatePipeline(0)
        algorithm.RemoveObserver(observer)

    def times(self) -> NDArray[np.float64]:
        return np.array(np.linspace(0, self.filter.EndTime, self.filter.NumberOfSteps + 1), float)

    def output(self, name: str, time: float | None) -> DataSet:
        proxy, port = (self.interior_filter, 0) if name == "Interior" else (self.filter, OUTPUTS.index(name))
        proxy.UpdatePipeline(self.filter.EndTime if time is None else float(time))
        data = from_vtk(output_of(proxy, port))
        data.row_data = {unescaped(column): values for column, values in data.row_data.items()}
        return data

    def drawn_interior(self, time: float | None) -> DataSet:
        if self._interior is None:
            return self._local_interior.of(self.output("Boundary", time))
        return self.output("Interior", time)

    def set_plane(self, properties: Mapping[str, Any]) -> None:
        for name, value in properties.items():
            setattr(self.interior_filter, name, np.ravel(value).astype(float).tolist())

    def information(self, name: str) -> list[Any]:
        self.filter.UpdatePipeline(0)
        return elements(self.filter, name)

    def answer(self, query: list[str]) -> list[str]:
        self.filter.UpdatePipeline(0)
        own = self.filter.SMProxy.GetProperty("Query")
        own.SetElements(query)
        self.filter.SMProxy.UpdateProperty("Query", 1)
        cells = elements(self.filter, "Answer")
        own.SetNumberOfElements(0)
        self.filter.SMProxy.UpdateVTKObjects()
        return [text or "" for text in cells]

    def reader_message(self, name: str) -> str:
        return reader_message(self.filter.Input, name)
