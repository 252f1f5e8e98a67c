"""Chooses what the pictures of solids show, for both ParaView's layout and Matplotlib's figure."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .composition import MAX_RANGE_OVER_BULK, chosen_pair, joined, rounded_up
from .result import Result
from .tables import Arrays

PRESSURE_COLOURS = [[0.93, 0.93, 0.93], [0.99, 0.7, 0.3], [0.65, 0.06, 0.08]]  # at zero, half and all of the range
OBLIQUE = [0.45, 0.55, 0.7]  # the direction from the bodies to the camera, except for its signs
STICK = 2  # the value of ContactStatus at a sticking point
SMALL_CONTACT = 0.1  # a contact below this fraction of the model's size is shown in a section
PEAK_POWER = 8  # a section passes through the mean position, weighted with this power of the pressure


@dataclass(frozen=True)
class Camera:
    """A parallel projection. The rows of `axes` point to the right, up, and toward the viewer."""

    centre: NDArray[Any]
    axes: NDArray[Any]
    half_sizes: NDArray[Any]  # half the width and half the height of the region to show

    @classmethod
    def around(cls, points: NDArray[Any], axes: NDArray[Any], margin: float) -> Camera:
        low, high = (points @ axes.T).min(axis=0), (points @ axes.T).max(axis=0)
        return cls((low + high) / 2 @ axes, axes, margin * (high - low)[:2] / 2)

    def project(self, points: NDArray[Any]) -> NDArray[Any]:
        return np.array(points @ self.axes.T)

    @property
    def plane(self) -> dict[str, list[float]]:
        return {"Origin": self.centre.tolist(), "Normal": self.axes[2].tolist()}


def axes_toward(viewer: NDArray[Any]) -> NDArray[Any]:
    """The axis that points most nearly to the right is x, unless the viewer looks along it."""
    toward = viewer / np.linalg.norm(viewer)
    first = np.eye(3)[2 if abs(toward[0]) > 0.7 else 0]
    right = first - first @ toward * toward
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(toward, right), toward])


def oblique_axes(signs: NDArray[Any]) -> NDArray[Any]:
    toward = signs * OBLIQUE / np.linalg.norm(OBLIQUE)
    right = np.cross([0, 1, 0], toward) / np.hypot(toward[0], toward[2])
    return np.array([right, np.cross(toward, right), toward])


@dataclass(frozen=True)
class ContactFace:
    """The view of one side of a pair, against its normal."""

    pair: int
    side: int
    camera: Camera
    hot_spot: NDArray[Any]
    top_pressure: float
    title: str


def _colour_range(arrays: Arrays, name: str, words: str) -> tuple[float, str]:
    """Returns the end of a colour range, which leaves out the singular peaks, and the legend's title."""
    values = np.abs(arrays[name])
    bulk = float(np.percentile(values[values > 0], 98)) if values.any() else 1.0
    top = rounded_up(min(values[arrays["Singular"] == 0].max(initial=0) or bulk, MAX_RANGE_OVER_BULK * bulk))
    return top, words + f", clipped at {top:g}" * bool(values.max(initial=0) > top)


def _all_times(frames: list[Arrays]) -> Arrays:
    return {name: joined(frames, name) for name in frames[0]}


def contact_face(frames: list[Arrays], pair: int | None) -> ContactFace | None:
    """Returns the side with more loaded points."""
    if not len(frames[0].get("Pair", ())):
        return None
    pair = chosen_pair(frames, False, pair)
    arrays = _all_times(frames)
    of_pair, pressed = arrays["Pair"] == pair, arrays["ContactPressure"] != 0
    side = int(np.bincount(arrays["Side"][of_pair & pressed], minlength=1).argmax())
    own = of_pair & (arrays["Side"] == side)
    shown = own & pressed if np.count_nonzero(own & pressed) > 2 * len(frames) else own
    arrays = {name: values[shown] for name, values in arrays.items()}
    pressure, normals = np.abs(arrays["ContactPressure"]), arrays["Normal"]
    weights = pressure / pressure.max() if pressure.any() else np.ones_like(pressure)
    mean = np.average(normals, axis=0, weights=weights)
    # The normals of a closed face, as in a shrink fit, cancel.
    axes = axes_toward(mean if np.linalg.norm(mean) > 0.3 else normals[weights.argmax()])
    hot_spot = np.average(arrays["ReferencePosition"], axis=0, weights=weights**PEAK_POWER)
    camera = Camera.around(arrays["ReferencePosition"], axes, 1.25)
    return ContactFace(pair, side, camera, hot_spot, *_colour_range(arrays, "ContactPressure", "pressure"))


@dataclass(frozen=True)
class SolidPicture:
    """The bodies' surface, or else a close-up of the section through a small contact, in the camera's plane."""

    camera: Camera
    is_section: bool
    top_stress: float
    title: str
    face: ContactFace | None


def solid_picture(result: Result, times: Sequence[float], pair: int | None) -> SolidPicture:
    frames = [(result.boundary(time), result.contact(time)) for time in times]
    surface, face = [own for own, _ in frames], contact_face([own for _, own in frames], pair)
    positions = surface[0]["ReferencePosition"]
    if face and (width := 2 * face.camera.half_sizes.max()) < SMALL_CONTACT * np.ptp(positions, axis=0).max():
        right, _, normal = face.camera.axes
        up = normal * np.sign(normal[np.abs(normal).argmax()])
        camera = Camera(face.hot_spot, np.array([right, up, np.cross(right, up)]), np.array([width, width]))
        most_loaded = times[int(np.argmax([own["VonMises"].max() for own in surface]))]
        inside = result._section(most_loaded, camera.plane).point_data
        if len(inside.get("VonMises", ())):
            regular = inside | {"Singular": np.zeros(len(inside["VonMises"]))}
            return SolidPicture(camera, True, *_colour_range(regular, "VonMises", "von Mises stress"), face)
    middle = (positions.min(axis=0) + positions.max(axis=0)) / 2
    axes = oblique_axes(np.where(face.hot_spot < middle, -1, 1) if face else np.ones(3))
    colours = _colour_range(_all_times(surface), "VonMises", "von Mises stress")
    return SolidPicture(Camera.around(positions, axes, 1.15), False, *colours, face)
