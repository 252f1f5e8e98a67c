"""The class Model: the outlines or the mesh of the bodies, together with their materials, loads and contacts."""

from __future__ import annotations

import copy
import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import vtp
from .data import DataSet
from .extras import require
from .files import extension, open_file
from .filters import Filter, as_settings
from .outline import Outline, Tag
from .pipeline import needs_paraview, plugin_file
from .result import Result, SolveError, solve
from .tables import WIDTHS, Path, cell, has_tolerance, is_axisymmetric, property_value

# The file format that introduced each property. A file gets the lowest version possible, so older plugins can open it.
FORMAT_OF = dict.fromkeys(("ListAllSteps", "ErrorTolerance", "EdgeNames", "FindContacts", "Pivots", "Sliding"), 2)
FORMAT_OF |= dict.fromkeys(("Bonds", "BondStrengths", "ComplianceExponents", "BodyLoads"), 2)
FORMAT_OF |= dict.fromkeys(("TimeLimit", "Thickness", "Thicknesses", "YieldStrengths", "Preloads", "WatchedTags"), 3)
FORMAT_OF |= dict.fromkeys(("FaceNames", "SolidPivots"), 3)

NEVER_DIVIDED = 1e30  # an element size so large that SGBEMRefineBoundary does not subdivide the edge


def _array(values: Sequence[Any]) -> NDArray[Any]:
    if all(isinstance(value, (int, np.integer)) for value in values):
        return np.array(values, np.int32)
    return np.array(values if all(isinstance(value, float) for value in values) else [cell(value) for value in values])


class BodyNumber(int):
    """The type that `Model.body` returns. It distinguishes a body number from an integer tag."""


def _body_cell(body: Tag) -> Tag:
    return f"body:{body}" if isinstance(body, BodyNumber) else body


class Model:
    """A contact model. Keywords are properties of SGBEMContact, such as `EndTime=2`, and are kept in `properties`."""

    def __init__(self, **properties: Any) -> None:
        self.properties = properties
        self._bodies: list[list[Outline]] = []
        self._rigid: set[int] = set()
        self._cells: DataSet | None = None
        self._refinement: dict[str, Any] | None = None

    def __setattr__(self, name: str, value: Any) -> None:
        """Treats a capitalised attribute as a filter property, so that `model.EndTime = 2` works as on a filter."""
        if name[0].isupper():
            self.properties[name] = value
        super().__setattr__(name, value)

    def body(
        self,
        outline: Outline,
        holes: Iterable[Outline] = (),
        young: float | None = None,
        poisson: float | None = None,
        rigid: bool = False,
        thickness: float | None = None,
        yield_strength: float | None = None,
    ) -> int:
        """Adds a body, and returns its number. `young`, `poisson` and `thickness` default to the model's properties."""
        self._require_no_other_geometry(self._cells is not None)
        self._bodies.append([outline, *holes])
        number = BodyNumber(len(self._bodies))
        if thickness is not None:
            self._add_row("Thicknesses", _body_cell(number), thickness)
        if rigid:
            self._rigid.add(number)
        self.material(number, young, poisson, rigid, yield_strength)
        return number

    def mesh(self, path: Path) -> None:
        """Takes all bodies and tags from a .msh or .vtp file, such as a solid mesh. Its stored set-up is left out."""
        self._require_no_other_geometry(bool(self._bodies) or self._cells is not None)
        if extension(path) not in (".msh", ".vtp"):
            raise ValueError(f"Model.mesh reads .msh and .vtp files. Give {path} and the properties to sgbem.solve.")
        source = open_file(path, {})
        if source.error:
            raise SolveError(source.error)
        self._cells = dataclasses.replace(source.blocks[0], field_data={})

    def material(
        self,
        body: Tag,
        young: float | None = None,
        poisson: float | None = None,
        rigid: bool = False,
        yield_strength: float | None = None,
    ) -> None:
        """Sets the material of a body, which is named as in `body_load`, or by the name of its volume."""
        if yield_strength is not None:
            self._add_row("YieldStrengths", _body_cell(body), yield_strength)
        if rigid or young is not None or poisson is not None:
            self._add_row("Materials", _body_cell(body), "rigid" if rigid else young, poisson)

    def fix(self, tag: Tag) -> None:
        self._add_row("BoundaryConditions", tag, "fixed")

    def load(self, tag: Tag, **values: float | str) -> None:
        """Adds one boundary condition for each keyword, such as `ux=0` or `pressure="5*t"`."""
        for kind, value in values.items():
            self._add_row("BoundaryConditions", tag, kind, value)

    def body_load(self, body: Tag, **values: float | str) -> None:
        """Adds one body load for each keyword, such as `by=-7.7e-5` or `spin="1e-2 * t^2"`.

        `body` is a value returned by `Model.body`, a tag on the body, "body:2", or "*" for all elastic bodies.
        """
        for kind, value in values.items():
            self._add_row("BodyLoads", _body_cell(body), kind, value)

    def grip(self, tag: Tag, pivot: Sequence[float] | None = None, **values: float | str) -> None:
        """Constrains a tag's edges to move as one rigid piece. Keywords give its loads or motions, as in `load`."""
        self._add_row("BoundaryConditions", tag, "grip")
        self.load(tag, **values)
        if pivot is not None:
            self.pivot(tag, pivot)

    def pivot(self, tag: Tag, point: Sequence[float]) -> None:
        """Sets the reference point of a grip or rigid body, about which it rotates and at which its forces act."""
        self._add_row("SolidPivots" if len(point) == 3 else "Pivots", tag, *point)

    def contact(
        self,
        first: Tag,
        second: Tag,
        friction: float | None = None,
        stiffness: float | None = None,
        exponent: float | None = None,
    ) -> None:
        """Adds a contact pair. With an `exponent`, pressure = stiffness * penetration ** exponent."""
        self._add_row("Contacts", first, second, friction, stiffness)
        if exponent is not None:
            self._add_row("ComplianceExponents", first, second, exponent)

    def bond(
        self,
        first: Tag,
        second: Tag,
        normal_stiffness: float | None = None,
        shear_stiffness: float | None = None,
        *,
        strength: float | None = None,
        toughness: float | None = None,
        shear_strength: float | None = None,
        shear_toughness: float | None = None,
    ) -> None:
        """Bonds two tags. An omitted stiffness is infinite. With `strength` and `toughness`, the bond can fail."""
        self._add_row("Bonds", first, second, normal_stiffness, shear_stiffness)
        limits = strength, toughness, shear_strength, shear_toughness
        if any(limit is not None for limit in limits):
            self._add_row("BondStrengths", first, second, *limits)

    def preload(self, tag: Tag, force: float, time: float = 1) -> None:
        """Tightens a contact, such as a bolt's, so that its normal force rises evenly to `force` at `time`."""
        self._add_row("Preloads", tag, force, time)

    def watch(self, tag: Tag) -> None:
        """Adds the highest von Mises stress and tension of a tag to the history, within the tolerance."""
        self._add_row("WatchedTags", tag)

    def name_edge(self, name: Tag, point: Sequence[float]) -> None:
        """Adds `name` as a tag to the edge nearest to `point`."""
        self._add_row("EdgeNames", name, *point)

    def name_face(self, name: Tag, point: Sequence[float]) -> None:
        """Adds `name` as a tag to the face of a solid that is nearest to `point`."""
        self._add_row("FaceNames", name, *point)

    def curve(self, name: str, points: Iterable[Sequence[float]]) -> None:
        """Adds a load curve through (time, value) points."""
        for time, value in points:
            self._add_row("LoadCurves", name, time, value)

    def wear(self, tag: Tag, coefficient: float) -> None:
        self._add_row("Wear", tag, coefficient)

    def refine(self, **properties: Any) -> None:
        """Meshes all edges, even those that have a size, with SGBEMRefineBoundary and these properties of it."""
        self._refinement = properties

    def polydata(self) -> Any:
        """Returns a vtkPolyData of the mesh, with the set-up in field arrays. `ErrorTolerance` leaves it unmeshed."""
        require("vtkmodules", "vtk", "Model.polydata")
        from .vtk_data import to_vtk

        return to_vtk(self._data())

    def save(self, path: Path) -> None:
        """Writes the geometry and the set-up to a .vtp file, which SGBEMContact can solve without further input."""
        text = vtp.as_text(self._data())
        with open(path, "w", encoding="utf-8") as file:
            file.write(text)

    def source(self) -> Any:
        """Returns the model as a source in ParaView's pipeline."""
        if not plugin_file():
            raise needs_paraview("Model.source", "use Model.solve or Model.save")
        from .pipeline.proxies import model_source

        return model_source(self._data())

    def solve(self, *, progress: bool | None = None, **properties: Any) -> Result:
        """Solves the model. The keywords are those of `sgbem.solve`."""
        return solve(self, progress=progress, **properties)

    def _with(self, properties: Mapping[str, Any]) -> Model:
        """Returns a copy that uses the `ErrorTolerance` in `properties`, since that decides whether it is meshed."""
        other = copy.copy(self)
        if "ErrorTolerance" in properties:
            other.properties = {**self.properties, "ErrorTolerance": properties["ErrorTolerance"]}
        return other

    def _data(self) -> DataSet:
        if self._cells is not None:
            if self._refinement is not None:
                raise ValueError("Model.refine meshes outlines. Refine the file of Model.mesh in its mesher instead.")
            data = dataclasses.replace(self._cells, field_data={})
        else:
            data = self._drawing() if has_tolerance(self.properties) else self._mesh()
        marked = any(loop.marks for loops in self._bodies for loop in loops)  # corner marks need format 2
        kinds = property_value("BoundaryConditions", self.properties.get("BoundaryConditions", []))[1::3]
        gripped = "grip" in (kind.strip().lower() for kind in kinds)
        revolved = is_axisymmetric(self.properties)
        formats = [2 if marked or gripped or revolved else 1, *(FORMAT_OF.get(name, 1) for name in self.properties)]
        formats += [] if self._cells is None else [3 if np.ptp(data.points[:, 2]) else 2]
        stored: dict[str, Any] = {"FormatVersion": max(formats), **self.properties}
        for name, value in stored.items():
            value = property_value(name, value)
            if name not in WIDTHS or value:
                data.field_data["SGBEM_" + name] = _array(value if name in WIDTHS else [value])
        return data

    def _mesh(self) -> DataSet:
        """Meshes automatically the edges that have no size. Rigid edges are skipped, unless no edge has a size."""
        data = self._drawing()
        edges = [(k, edge) for k, loops in enumerate(self._bodies, 1) for loop in loops for edge in loop.edges]
        if self._refinement is not None or not any(edge.sized for _, edge in edges):
            return self._refined(data, self._refinement or {})
        kept = [edge.sized or number in self._rigid for number, edge in edges]
        if all(kept):
            return data
        # The table Sizes works by tag, so temporary tags separate the edges that keep their elements from the others.
        kinds = list(dict.fromkeys((edge.tag, keep) for (_, edge), keep in zip(edges, kept)))
        numbers = [kinds.index((edge.tag, keep)) for (_, edge), keep in zip(edges, kept) for _ in edge.points]
        data.cell_data["Tag"] = _array(numbers)
        data = self._refined(data, {"Sizes": [(k, NEVER_DIVIDED) for k, (_, keep) in enumerate(kinds) if keep]})
        data.cell_data["Tag"] = _array([kinds[k][0] for k in data.cell_data["Tag"]])
        return data

    def _refined(self, drawing: DataSet, properties: Mapping[str, Any]) -> DataSet:
        name, angle = "SGBEMRefineBoundary", self.properties.get("CornerAngle", 25)
        refine = Filter(name, as_settings(name, {"CornerAngle": angle, **properties}))
        refine.set_input([drawing])
        data = refine.output(0)
        if error := refine.text("LastError"):
            raise SolveError(error)
        return data

    def _require_no_other_geometry(self, has_other: bool) -> None:
        if has_other:
            raise ValueError("A model has either outlines or one mesh. Put all its bodies into that mesh.")

    def _add_row(self, table: str, *cells: Any) -> None:
        self.properties[table] = [*self.properties.get(table, []), cells]

    def _drawing(self) -> DataSet:
        coordinates: list[Any] = []
        ends: list[int] = []
        tags: list[Tag] = []
        bodies: list[int] = []
        corners: list[int] = []
        for number, loops in enumerate(self._bodies, start=1):
            for loop in loops:
                points = [loop.start, *(point for edge in loop.edges for point in edge.points)]
                size = len(points) - loop.closed
                for i in range(len(points) - 1):
                    ends += [len(coordinates) + i, len(coordinates) + (i + 1) % size]
                coordinates += points[:size]
                corners += loop.corner_marks()
                tags += [edge.tag for edge in loop.edges for _ in edge.points]
                bodies += [number] * (len(points) - 1)
        if not tags:
            raise ValueError("The model has no edges. Add a body with Model.body.")
        data = DataSet(np.column_stack([coordinates, np.zeros(len(coordinates))]))
        data.append_cells("Lines", np.arange(0, len(ends) + 1, 2), np.array(ends))
        data.point_data = {"Corner": _array(corners)}
        data.cell_data = {"Tag": _array(tags), "Body": _array(bodies)}
        return data
