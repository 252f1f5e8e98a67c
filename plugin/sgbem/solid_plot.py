"""Draws solids and their contact face with Matplotlib."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

from .composition import BLUE, STRESS_COLOURS
from .data import DataSet
from .solid_composition import PRESSURE_COLOURS, STICK, Camera, ContactFace, SolidPicture


def _seen(data: DataSet, camera: Camera) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Returns the projected points, and the triangles from back to front with the cosines of their inclinations."""
    places, triangles = camera.project(data.points), data.connectivity.reshape(-1, 3)
    triangles = triangles[np.argsort(places[triangles, 2].mean(axis=1))]
    normals = np.cross(*np.diff(places[triangles], axis=1).transpose(1, 0, 2))
    return places[:, :2], triangles, normals[:, 2] / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)


def _label(direction: NDArray[Any]) -> str:
    """Returns the coordinate along a direction, such as "0.6 x - 0.8 y"."""
    terms = "".join(f" {part:+.2g} {axis}" for part, axis in zip(direction.round(2), "xyz") if part)
    return terms.replace("+1 ", "+").replace("-1 ", "-").lstrip(" +").replace("+", "+ ").replace(" -", " - ")


def _frame(axes: Any, camera: Camera, image: Any, title: str, location: str) -> None:
    centre, half_sizes = camera.project(camera.centre)[:2], np.maximum(camera.half_sizes, camera.half_sizes.max() / 2)
    xlim, ylim = np.transpose([centre - half_sizes, centre + half_sizes])
    axes.set(xlim=xlim, ylim=ylim, xlabel=_label(camera.axes[0]), ylabel=_label(camera.axes[1]), aspect="equal")
    axes.figure.colorbar(image, ax=axes, location=location, shrink=0.7, pad=0.02).set_label(title)


def draw_solids(axes: Any, data: DataSet, picture: SolidPicture) -> None:
    """`data` is the section if the picture is one, and otherwise the boundary."""
    places, triangles, cosines = _seen(data, picture.camera)
    colours, stress = LinearSegmentedColormap.from_list("stress", STRESS_COLOURS), data.point_data["VonMises"]
    style = dict(cmap=colours, clim=(0, picture.top_stress))
    if picture.is_section:
        axes.set_facecolor("0.75")
        image = axes.tripcolor(*places.T, triangles, stress, shading="gouraud", **style)
    else:
        lit = colours(stress[triangles].mean(axis=1) / picture.top_stress)[:, :3] * (0.6 + 0.4 * abs(cosines[:, None]))
        axes.add_collection(PolyCollection(places[triangles], facecolors=lit, edgecolors=lit, linewidths=0.3))
        axes.set_axis_off()
        image = PolyCollection([], **style)
    _frame(axes, picture.camera, image, picture.title, "bottom")


def draw_face(axes: Any, contact: DataSet, face: ContactFace) -> None:
    arrays = contact.point_data
    places, triangles, cosines = _seen(contact, face.camera)
    first = triangles[:, 0]
    is_own = (arrays["Pair"][first] == face.pair) & (arrays["Side"][first] == face.side)
    is_front = arrays["Normal"][first] @ face.camera.axes[2] > 0
    mesh = Triangulation(*places.T, triangles[is_own & is_front & (cosines != 0)])
    colours = LinearSegmentedColormap.from_list("pressure", PRESSURE_COLOURS)
    style = dict(shading="gouraud", cmap=colours, clim=(0, face.top_pressure))
    image = axes.tripcolor(mesh, arrays["ContactPressure"], **style)
    if (sticks := arrays["ContactStatus"] == STICK)[mesh.triangles].std():
        axes.tricontour(mesh, 1.0 * sticks, [0.5], colors=[BLUE])
        axes.legend(handles=[Line2D([], [], color=BLUE, label="stick zone")], loc="upper right")
    _frame(axes, face.camera, image, face.title, "right")
