"""Solves a model, and returns its results as NumPy arrays."""

from __future__ import annotations

import functools
import inspect
import pathlib
import traceback
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .data import DataSet
from .extras import require
from .files import open_file
from .filters import Settings, grouped
from .outline import Tag
from .pipeline import needs_paraview, plugin_file
from .progress import Monitor
from .runs import OUTPUTS, DirectRun, LocalInterior, Run, as_source
from .selection import PairChoice, select_points, select_sides
from .series import save_series
from .tables import Arrays, Path, cell, save_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def __getattr__(name: str) -> Any:
    """Scripts for release 1.1 may import two of the pipeline's functions from this module."""
    if name not in ("create", "information"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .pipeline import proxies

    return getattr(proxies, name)


class SolveWarning(UserWarning):
    """A warning of the solver, where no ParaView is there to show it."""


# By default, Python would show a warning only for the first of several solves in a loop.
warnings.simplefilter("always", SolveWarning, append=True)


def _warn(message: str) -> None:
    """Attributes a warning to the first caller outside this package."""
    frames = (frame.f_globals.get("__package__") for frame, _ in traceback.walk_stack(inspect.currentframe()))
    warnings.warn(message, SolveWarning, next((k for k, name in enumerate(frames, 1) if name != __package__), 1))


class SolveError(RuntimeError):
    """An error reported by the filter. `result`, unless it is None, holds the steps solved before the error."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result

    def __reduce__(self) -> Any:
        return SolveError, self.args  # the result stays in its process


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. `result` holds the best answer so far."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result


@dataclass(frozen=True)
class Peak:
    value: float
    position: tuple[float, ...]  # in the drawing: x and y, and z in a solid
    time: float
    body: int
    is_inside: bool  # whether it lies below the surface
    is_on_flank: bool  # whether it lies at the rim of a singular point's exempt zone, toward which the stress rises


def read(path: Path, **settings: Any) -> Any:
    """Opens a file as a source. Keywords are properties of its reader, such as `Layers` or `FillPoints` for DXF."""
    if plugin_file():
        from .pipeline import proxies

        return proxies.read(path, settings)
    source = open_file(path, settings)
    if source.error:
        raise SolveError(source.error)
    return source


def _copies(arrays: Arrays) -> Arrays:
    return {name: values.copy() for name, values in arrays.items()}


def _output_name(output: str | int) -> str:
    name = dict(enumerate(OUTPUTS)).get(output) if isinstance(output, int) else str(output).capitalize()
    if name is None or name not in OUTPUTS:
        raise ValueError(f"There is no output {output!r}. The outputs are {', '.join(OUTPUTS)}.")
    return name


class Result:
    """The outputs of a solve, as dictionaries of arrays. `time` defaults to the final time.

    In ParaView, a Result is a live view of an SGBEMContact filter: after `result.filter.FrictionCoefficient = 0.3`, it
    returns the new solution.
    """

    def __init__(self, contact: Any) -> None:
        self._run: Run = contact
        if hasattr(contact, "SMProxy"):
            from .pipeline.proxies import PipelineRun

            self._run = PipelineRun(contact)

    def _pipeline(self, name: str) -> Any:
        if isinstance(self._run, DirectRun):
            raise needs_paraview(f"Result.{name}", "use the Result's arrays, and solve again to change a property")
        return getattr(self._run, name)

    @property
    def filter(self) -> Any:
        """The SGBEMContact filter in ParaView's pipeline."""
        return self._pipeline("filter")

    @filter.setter
    def filter(self, contact: Any) -> None:
        self._run = Result(contact)._run

    @property
    def interior_filter(self) -> Any:
        """The SGBEMInterior filter in ParaView's pipeline."""
        return self._pipeline("interior_filter")

    @property
    def times(self) -> NDArray[np.float64]:
        """The output times."""
        return self._run.times()

    @property
    def history(self) -> Arrays:
        return _copies(self._run.output("History", 0).row_data)

    @property
    def error(self) -> str:
        """The error message of the filter or of its reader. It is empty if there was no error."""
        own = self._text("LastError")
        return self._run.reader_message("LastError") or own

    @property
    def warnings(self) -> list[str]:
        own = self._text("LastWarnings")
        return (self._run.reader_message("LastWarnings") + own).splitlines()

    @property
    def estimated_error(self) -> float:
        """The estimated relative error of the solution."""
        return float(self._run.information("EstimatedError")[0])

    @property
    def errors(self) -> dict[str, float]:
        """The relative error of each history column, and of the regular peaks of each array of stress, by name."""
        rows = self._run.information("Errors")
        return dict(zip(rows[::2], map(float, rows[1::2])))

    @property
    def summary(self) -> str:
        """A text with the element and step counts, the run time, the estimated error and the singular points."""
        return self._text("Summary")

    @property
    def slides_far(self) -> bool:
        """Whether the model was solved in large sliding."""
        return "Placements" in self._run.output("Boundary", 0).field_data

    @property
    def is_revolved(self) -> bool:
        """Whether the model is axisymmetric."""
        return "Axisymmetric" in self._run.output("Boundary", 0).field_data

    @property
    def is_solid(self) -> bool:
        """Whether the model is three-dimensional."""
        return "SolidBodies" in self._run.output("Boundary", 0).field_data

    def boundary(self, time: float | None = None, tag: Tag | None = None, body: Tag | None = None) -> Arrays:
        """Returns the point arrays of all outlines, or those of a tag or a body. An unknown one raises ValueError.

        `body` is a body's number, or a tag that lies on it.
        """
        if isinstance(time, str):
            raise TypeError(f"The first argument is the time. To select a tag, write boundary(tag={time!r}).")
        data = self._run.output("Boundary", time)
        if tag is None and body is None or not data.point_data:
            return _copies(data.point_data)
        chosen = select_points(data, tag, body)
        return {name: values[chosen] for name, values in data.point_data.items()}

    def elements(self, time: float | None = None) -> Arrays:
        """Returns the cell arrays of all outlines. The extra array `Points` holds each cell's 2 or 3 points."""
        data = self._run.output("Boundary", time)
        return {**_copies(data.cell_data), "Points": data.connectivity.reshape(-1, 2 + self.is_solid).astype(int)}

    def contact(
        self, time: float | None = None, pair: PairChoice | None = None, side: int | str | None = None
    ) -> Arrays:
        """Returns the point arrays of the contact edges, optionally for only some of them.

        `pair` is a pair's number, its two names in either order, or one name for all the pairs that have it. `side` is
        0, 1 or a name. An unknown number or name raises ValueError.
        """
        data = self._run.output("Contact", time)
        if not (arrays := data.point_data):
            return {}
        names = data.field_data["PairNames"].tolist()
        pairs = {number: (first, second) for number, (first, second) in enumerate(names) if first}
        chosen = np.isin(2 * arrays["Pair"] + arrays["Side"], [2 * p + s for p, s in select_sides(pairs, pair, side)])
        return {name: values[chosen] for name, values in arrays.items()}

    def interior(
        self, time: float | None = None, origin: ArrayLike | None = None, normal: ArrayLike | None = None
    ) -> Arrays:
        """Returns the point arrays inside the elastic bodies. Of solids, it returns those on the section by a plane.

        The plane is z = 0 at first. `origin` and `normal` change it, for later calls and for `save` too.
        """
        self._run.set_plane({name: own for name, own in (("Origin", origin), ("Normal", normal)) if own is not None})
        return _copies(self._run.output("Interior", time).point_data)

    def peak(self, array: str, tag: Tag | None = None, body: Tag | None = None, time: float | None = None) -> Peak:
        """Returns the largest value of a point array away from the singular points. Without a time, it is over the run.

        Without a tag, VonMises, MaxShear and PrincipalStress are sought inside the bodies too.
        """
        value, *position, moment, number, inside, flank = map(float, self._ask("Peak", array, tag, body, time))
        return Peak(value, tuple(position), moment, int(number), bool(inside), bool(flank))

    def stress_at(self, points: ArrayLike, time: float | None = None) -> NDArray[np.float64]:
        """Returns a row of XX, YY, ZZ, XY, YZ, XZ for each point of the drawing, or of NaN outside the bodies."""
        places = np.atleast_2d(np.asarray(points, float))
        width = 2 + self.is_solid
        if places.size and (places.ndim != 2 or places.shape[1] not in (width, 3)):
            coordinates = "an x, a y and a z" if self.is_solid else "an x and a y"
            raise ValueError(f"The points have the shape {places.shape}. Give {coordinates} for each.")
        moment = self._solved_times()[-1] if time is None else time
        return np.array(self._ask("StressAt", moment, *places[:, :width].ravel().tolist()), float).reshape(-1, 6)

    def report(self, path: Path, title: str = "Contact analysis") -> None:
        """Writes the set-up, the forces, the highest stresses and the pictures to one self-contained HTML file."""
        from .report import as_html

        if pathlib.Path(path).suffix.lower() not in (".html", ".htm"):
            raise ValueError(f"The report is HTML, so {path} must end in .html. A browser prints it as PDF.")
        self._solved_times()
        text = as_html(self, title)
        pathlib.Path(path).write_text(text, encoding="utf-8", errors="replace")

    def plot(
        self,
        time: float | None = None,
        scale: float | None = None,
        pair: PairChoice | None = None,
        columns: tuple[str, str] | None = None,
    ) -> Figure:
        """Returns a Matplotlib figure with the three views of `show`, whose other arguments it shares."""
        pyplot = require("matplotlib.pyplot", "plot", "Result.plot")
        from .plot import draw

        self._solved_times()
        return draw(pyplot.figure(), self, time, scale, pair, columns)

    def to_pyvista(self, output: str | int = "Boundary", time: float | None = None) -> Any:
        """Returns Boundary, Contact, Setup or Interior as PyVista's PolyData, or History as its Table."""
        pyvista = require("pyvista", "vtk", "Result.to_pyvista")
        from .vtk_data import to_vtk

        return pyvista.wrap(to_vtk(self._data(output, time), _output_name(output) == "History"))

    def save(self, folder: Path, outputs: Iterable[str] = ("Boundary",)) -> None:
        """Writes history.csv and, for each output, a series such as boundary.pvd, which ParaView opens by itself."""
        names = [
            name for name in map(_output_name, [outputs] if isinstance(outputs, str) else outputs) if name != "History"
        ]
        times = self._solved_times()
        pathlib.Path(folder).mkdir(parents=True, exist_ok=True)
        save_csv(self.history, pathlib.Path(folder, "history.csv"))
        for name in names:
            save_series(pathlib.Path(folder), name.lower(), ((time, self._data(name, time)) for time in times.tolist()))

    def _repr_html_(self) -> str:
        from .notebook import as_html

        return as_html(self)

    def _data(self, output: str | int, time: float | None) -> DataSet:
        return self._run.output(_output_name(output), time)

    @functools.cached_property
    def _sections(self) -> LocalInterior:
        return LocalInterior()

    def _section(self, time: float, plane: dict[str, list[float]]) -> DataSet:
        """Returns a section of solids, and leaves the plane of `interior` as it is."""
        self._sections.set(plane)
        return self._sections.of(self._data("Boundary", time))

    def _element_count(self) -> int:
        """The output has four triangles for each element of a solid."""
        return len(self._data("Boundary", 0).cell_types) // (4 if self.is_solid else 1)

    def _pair_number(self, pair: PairChoice | None) -> int | None:
        """Returns the number of the first pair that a choice selects."""
        if pair is None or isinstance(pair, int):
            return pair
        return int(self.contact(0, pair)["Pair"].min())

    def _ask(self, *query: Any) -> list[str]:
        fault, *cells = self._run.answer(list(map(cell, query)))
        if fault:
            raise SolveError(fault, self) if fault == self.error else ValueError(fault)
        return cells

    def _setup(self) -> Settings:
        """Returns the cells of each property that was solved with."""
        return grouped(self._ask("Setup"))

    def _text(self, name: str) -> str:
        return "".join(text or "" for text in self._run.information(name))

    def _solved_times(self) -> NDArray[np.float64]:
        """Returns the output times before any failure. Raises SolveError if there are none."""
        if not (history := self.history):
            raise SolveError(self.error, self)
        return np.array(self.times[self.times <= history["Time"][-1] * (1 + 1e-12)])


def solve(model: Any, *, progress: bool | None = None, **properties: Any) -> Result:
    """Solves a Model, a file or a source. Keywords override its properties. Raises SolveError on failure.

    `progress` shows or hides the progress bar. By default it appears on a terminal or in a notebook, after two seconds.
    Ctrl-C raises Interrupted.
    """
    if in_pipeline := bool(plugin_file()):
        from .pipeline.proxies import PipelineRun

        result = Result(PipelineRun.of(model, properties))
    else:
        result = Result(DirectRun(as_source(model, properties), properties))
    result._run.solve(monitor := Monitor(progress))
    for warning in [] if in_pipeline else result.warnings:
        _warn(warning)
    if monitor.was_interrupted:
        raise Interrupted(result.error, result)
    if error := result.error:
        raise SolveError(error, result)
    return result
