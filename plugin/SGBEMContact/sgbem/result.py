"""Solves a model, and returns its results as NumPy arrays."""

from __future__ import annotations

import difflib
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import servermanager, simple

from .ownership import delete_with
from .pairs import PairChoice, select_sides
from .progress import Monitor
from .tables import Arrays, Path, has_tolerance, is_axisymmetric, property_value, to_arrays, to_columns

READERS = {".dxf": "SGBEMDXFReader", ".msh": "SGBEMGmshReader"}  # the plugin's own readers, by file extension


class SolveError(RuntimeError):
    """An error reported by the filter. `result`, unless it is None, holds the steps solved before the error."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. `result` holds the best answer so far."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result


def information(proxy: Any, name: str) -> Any:
    proxy.SMProxy.UpdatePropertyInformation(proxy.SMProxy.GetProperty(name))
    return proxy.SMProxy.GetProperty(name).GetElement(0)


def constructor(name: str) -> Any:
    """Returns the paraview.simple constructor of a plugin source or filter, however the plugin was loaded."""
    if not hasattr(simple, name):
        simple._add_functions(vars(simple))
    return getattr(simple, name)


def _property_names(name: str) -> list[str]:
    definitions = servermanager.ProxyManager().GetProxyDefinitionManager()
    definition = definitions.GetCollapsedProxyDefinition("filters", name, None, False)
    elements = map(definition.GetNestedElement, range(definition.GetNumberOfNestedElements()))
    return [element.GetAttribute("name") for element in elements if element.GetName().endswith("Property")]


def create(name: str, source: Any, properties: Mapping[str, Any]) -> Any:
    names = _property_names(name)
    for key in properties:
        if key not in (*names, "registrationName", "guiName"):
            nearest = difflib.get_close_matches(key, names, 1, 0)[0]
            raise AttributeError(f"{name} has no property {key}. Did you mean {nearest}?")
    return constructor(name)(Input=source, **{key: property_value(key, value) for key, value in properties.items()})


def read(path: Path, **settings: Any) -> Any:
    """Opens a file as a source. Keywords are properties of its reader, such as `Layers` or `FillPoints` for DXF."""
    name = os.fspath(path)
    if not os.path.isfile(name):
        raise FileNotFoundError(f"There is no file {name!r}.")
    if own := READERS.get(os.path.splitext(name)[1].lower()):
        source = constructor(own)(registrationName=os.path.basename(name), FileName=name)
    else:
        source = simple.OpenDataFile(name)
    if source.SMProxy.GetProperty("SideSets") is not None:
        source.SideSets = source.SideSets.Available
    for key, value in settings.items():
        setattr(source, key, np.ravel(value).astype(float).tolist() if key == "FillPoints" else value)
    return source


def source_variant(properties: Mapping[str, Any]) -> tuple[bool, ...]:
    """Returns a key that is equal for all the filter properties for which `as_source` may return the same source."""
    return has_tolerance(properties), is_axisymmetric(properties), bool(properties.get("TagArray"))


def as_source(model: Any, properties: Mapping[str, Any]) -> Any:
    """Converts a Model, a path or a source to the input of a filter that will have the given properties."""
    if isinstance(model, servermanager.Proxy):
        return model
    if not isinstance(model, (str, os.PathLike)):
        return (model._with(properties) if hasattr(model, "_with") else model).source()
    if not (os.fspath(model).lower().endswith(".dxf") and os.path.isfile(model)):
        return read(model)
    if properties.get("TagArray"):
        return simple.OpenDataFile(os.fspath(model))  # GDAL's reader
    return read(model, CloseOnAxis=int(is_axisymmetric(properties)))


def reader_message(source: Any, name: str) -> str:
    if source is None or source.SMProxy.GetXMLName() not in READERS.values():
        return ""
    source.UpdatePipeline()
    return str(information(source, name) or "")


class Result:
    """The outputs of an SGBEMContact filter, as dictionaries of arrays. `time` defaults to the final time.

    A Result is a live view: after `result.filter.FrictionCoefficient = 0.3`, it returns the new solution.
    """

    def __init__(self, contact: Any) -> None:
        self.filter = contact
        self._interior: Any = None

    @property
    def times(self) -> NDArray[np.float64]:
        """The output times."""
        return np.array(np.linspace(0, self.filter.EndTime, self.filter.NumberOfSteps + 1), float)

    @property
    def history(self) -> Arrays:
        return to_columns(self._fetch(self.filter, 2, 0))

    @property
    def error(self) -> str:
        """The error message of the filter or of its reader. It is empty if there was no error."""
        self.filter.UpdatePipeline(0)
        return reader_message(self.filter.Input, "LastError") or str(information(self.filter, "LastError") or "")

    @property
    def warnings(self) -> list[str]:
        self.filter.UpdatePipeline(0)
        own = str(information(self.filter, "LastWarnings") or "")
        return (reader_message(self.filter.Input, "LastWarnings") + own).splitlines()

    @property
    def estimated_error(self) -> float:
        """The estimated relative error of the solution."""
        self.filter.UpdatePipeline(0)
        return float(information(self.filter, "EstimatedError"))

    @property
    def errors(self) -> dict[str, float]:
        """The relative error of each history column, and of the regular peaks of each array of stress, by name."""
        self.filter.UpdatePipeline(0)
        rows = self.filter.SMProxy.GetProperty("Errors")
        self.filter.SMProxy.UpdatePropertyInformation(rows)
        return {rows.GetElement(i): float(rows.GetElement(i + 1)) for i in range(0, rows.GetNumberOfElements(), 2)}

    @property
    def summary(self) -> str:
        """A text with the element and step counts, the run time, the estimated error and the singular points."""
        self.filter.UpdatePipeline(0)
        return str(information(self.filter, "Summary") or "")

    @property
    def slides_far(self) -> bool:
        """Whether the model was solved in large sliding."""
        return bool(self._fetch(self.filter, 0, 0).GetFieldData().HasArray("Placements"))

    @property
    def is_revolved(self) -> bool:
        """Whether the model is axisymmetric."""
        return bool(self._fetch(self.filter, 0, 0).GetFieldData().HasArray("Axisymmetric"))

    def boundary(self, time: float | None = None) -> Arrays:
        """Returns the point arrays of all outlines."""
        return to_arrays(self._fetch(self.filter, 0, time).GetPointData())

    def elements(self, time: float | None = None) -> Arrays:
        """Returns the cell arrays of all outlines. The extra array `Points` holds each cell's two point indices."""
        data = self._fetch(self.filter, 0, time)
        ends = [[data.GetCell(c).GetPointId(k) for k in (0, 1)] for c in range(data.GetNumberOfCells())]
        return {**to_arrays(data.GetCellData()), "Points": np.array(ends, int)}

    def contact(
        self, time: float | None = None, pair: PairChoice | None = None, side: int | str | None = None
    ) -> Arrays:
        """Returns the point arrays of the contact edges, optionally for only some of them.

        `pair` is a pair's number, its two names in either order, or one name for all the pairs that have it. `side` is
        0, 1 or a name. An unknown number or name raises ValueError.
        """
        data = self._fetch(self.filter, 1, time)
        arrays = to_arrays(data.GetPointData())
        if not arrays:
            return arrays
        names = to_arrays(data.GetFieldData())["PairNames"].reshape(-1, 2).tolist()
        pairs = {number: (first, second) for number, (first, second) in enumerate(names) if first}
        chosen = np.isin(2 * arrays["Pair"] + arrays["Side"], [2 * p + s for p, s in select_sides(pairs, pair, side)])
        return {name: values[chosen] for name, values in arrays.items()}

    @property
    def interior_filter(self) -> Any:
        if self._interior is None:
            self._interior = create("SGBEMInterior", self.filter, {})
            delete_with(self.filter, self._interior)
        return self._interior

    def interior(self, time: float | None = None) -> Arrays:
        """Returns the point arrays inside the elastic bodies."""
        return to_arrays(self._fetch(self.interior_filter, 0, time).GetPointData())

    def _fetch(self, proxy: Any, port: int, time: float | None) -> Any:
        """Returns an output, which is valid until the next update."""
        proxy.UpdatePipeline(self.filter.EndTime if time is None else float(time))
        if servermanager.ActiveConnection.IsRemote():
            return servermanager.Fetch(proxy, idx=port)
        return proxy.GetClientSideObject().GetOutputDataObject(port)


def solve(model: Any, *, progress: bool | None = None, **properties: Any) -> Result:
    """Solves a Model, a file or a source. Keywords override its properties. Raises SolveError on failure.

    `progress` shows or hides the progress bar. By default it appears on a terminal or in a notebook, after two seconds.
    Ctrl-C raises Interrupted.
    """
    source = as_source(model, properties)
    result = Result(create("SGBEMContact", source, properties))
    if source is not model:
        delete_with(result.filter, source)
    with Monitor(result.filter.GetClientSideObject(), progress) as monitor:
        error = result.error
    if monitor.was_interrupted:
        raise Interrupted(error, result)
    if error:
        raise SolveError(error, result)
    return result
