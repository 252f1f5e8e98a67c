"""Chooses what the pictures of a result show, for both ParaView's layout and Matplotlib's figure."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .data import DataSet
from .filters import Settings
from .result import Result
from .scale import fitting_scale
from .tables import Arrays

INK = [0.12, 0.12, 0.12]  # the RGB colour of outlines, text and the pressure curve
BLUE, VERMILION, GREEN = [0.0, 0.45, 0.7], [0.84, 0.37, 0.0], [0.0, 0.62, 0.45]  # RGB colours of curves and arrows
STRESS_COLOURS = [[0.96, 0.96, 0.97], [0.62, 0.6, 0.78], [0.25, 0.0, 0.49]]  # at zero, half and all of the range
BONDED = 4  # the value of ContactStatus at a bonded point
CLOSED = {2: ("stick", BLUE), 3: ("slip", VERMILION), BONDED: ("bonded", [0.8, 0.47, 0.65])}  # by ContactStatus
# The colour range ends at the highest regular stress, or at so many times the stress that 2% of the area exceeds.
MAX_RANGE_OVER_BULK = 2.0

# Axis titles, keyed by the prefix of a history column's name. The column's tag replaces the braces.
TITLES = {
    "ForceX": "force on {} along x",
    "ForceY": "force on {} along y",
    "ForceZ": "force on {} along z",
    "DisplacementX": "displacement of {} along x",
    "DisplacementY": "displacement of {} along y",
    "DisplacementZ": "displacement of {} along z",
    "Moment": "moment on {}",
    "Rotation": "rotation of {}",
}
TITLES |= {kind + axis: f"{TITLES[kind]} about {axis.lower()}" for kind in ("Moment", "Rotation") for axis in "XYZ"}
# Legend labels, keyed by the name of a point array.
SERIES = {"ContactPressure": "pressure", "ContactShear": "shear", "WearDepth": "wear depth", "Damage": "damage"}
Range = tuple[float, float]


@dataclass(frozen=True)
class Samples:
    """The point arrays of the three outputs at the sampled times. The interior has only about every fourth."""

    boundary: list[Arrays]
    contact: list[Arrays]
    interior: list[Arrays]  # with the further array Area: the part of the section that belongs to each point

    @property
    def statuses(self) -> list[int]:
        """The values of `CLOSED` that occur. With friction, both stick and slip may occur between the samples."""
        found = set(joined(self.boundary, "ContactStatus").tolist())
        return [status for status in CLOSED if status in found or status == 3 and 2 in found]


def _with_areas(inside: DataSet) -> Arrays:
    if not inside.point_data:
        return {}
    corners = inside.connectivity.reshape(-1, 3)
    a, b = np.diff(inside.point_data["ReferencePosition"][corners], axis=1).transpose(1, 2, 0)
    areas = np.bincount(corners.ravel(), np.repeat(np.abs(a[0] * b[1] - a[1] * b[0]) / 6, 3), len(inside.points))
    return {name: values.copy() for name, values in inside.point_data.items()} | {"Area": areas}


def sample(result: Result, times: Sequence[float], most_loaded: float | None = None) -> Samples:
    """Makes one pass forward in time, since a step back accumulates the fatigue measures anew."""
    samples = Samples([], [], [])
    inside = {*times[::-4], times[-1] if most_loaded is None else most_loaded}
    for time in sorted({*times, *inside}):
        samples.boundary.append(result.boundary(time))
        samples.contact.append(result.contact(time))
        if time in inside:
            samples.interior.append(_with_areas(result._run.drawn_interior(time)))
    return samples


def axis_title(column: str) -> str:
    start, _, tags = column.partition("_")
    if start in TITLES:
        return TITLES[start].format(tags)
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", start).lower()
    return f"{words}, {tags.replace('_', ' on ') if tags.count('_') == 1 else tags}" if tags else words


def joined(frames: list[Arrays], name: str) -> NDArray[Any]:
    return np.concatenate([frame[name] for frame in frames])


def padded(values: NDArray[Any], fraction: float = 0.06) -> tuple[float, float]:
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    pad = fraction * float(np.ptp(values)) or 1.0
    return float(values.min()) - pad, float(values.max()) + pad


def _upper_limit(values: NDArray[Any], percentile: float) -> float:
    """Returns the upper limit of an axis: the maximum, unless it is an outlier from a singularity."""
    if not values.any():
        return 1.0
    typical = float(np.percentile(values[values > 0], percentile))
    return float(values.max()) if values.max() < 2.2 * typical else 1.2 * typical


def _positions(frames: list[Arrays], large: bool) -> NDArray[Any]:
    """Returns the points' positions in all frames: deformed in large sliding, and undeformed in small sliding."""
    return np.array(joined(frames, "ReferencePosition") + large * joined(frames, "Displacement"))[:, :2]


def _window(frames: list[Arrays], positions: NDArray[Any], large: bool) -> tuple[NDArray[np.float64], float]:
    """Returns the centre and size of the region to show: the whole model, or the contact zone if that is small."""
    bonded, damaged = joined(frames, "ContactStatus") == BONDED, joined(frames, "Damage") > 0
    pressed = positions[(joined(frames, "ContactPressure") > 0) & ~bonded | damaged]
    size = float(np.ptp(positions, axis=0).max())
    if len(pressed) and 0 < (width := float(np.ptp(pressed, axis=0).max())) < 0.3 * size:
        return (pressed.min(axis=0) + pressed.max(axis=0)) / 2, max(2.5 * width, 0.33 * size * large)
    return (positions.min(axis=0) + positions.max(axis=0)) / 2, 1.25 * size


@dataclass(frozen=True)
class Framing:
    """The view of the bodies."""

    positions: NDArray[Any]  # of the outlines' points at all sampled times
    centre: NDArray[np.float64]
    size: float
    motion: NDArray[Any]  # the displacements within the view that may be magnified
    top_stress: float  # the end of the colour range; 0 without elastic bodies
    is_clipped: bool  # whether a stress in the view exceeds `top_stress`
    typical_traction: float  # of the loads and supports in the view; 0 without any

    @property
    def stress_title(self) -> str:
        return "von Mises stress" + f", clipped at {self.top_stress:g}" * self.is_clipped

    def best_scale(self, frames: list[Arrays], elements: Arrays) -> float:
        largest = float(np.abs(self.motion).max(initial=0))
        return fitting_scale(frames, elements, largest, self.size) if largest else 1.0


def _bulk_stress(inside: Arrays, seen: NDArray[np.bool_]) -> float:
    """Returns the stress that 2% of the area in view exceeds."""
    stress, areas = (inside[name][seen if seen.any() else ~seen] for name in ("VonMises", "Area"))
    order = np.argsort(stress)
    return float(stress[order][np.searchsorted(np.cumsum(areas[order]), 0.98 * areas.sum()).clip(max=len(order) - 1)])


def rounded_up(value: float) -> float:
    """To two digits."""
    unit = 10.0 ** (np.floor(np.log10(value)) - 1)
    return float(f"{np.ceil(value / unit) * unit:.2g}")


def _colour_range(samples: Samples, large: bool, centre: NDArray[np.float64], size: float) -> tuple[float, float]:
    """Returns the end of the colour range, rounded up to two digits, and the highest stress in view."""

    def in_view(frames: list[Arrays]) -> NDArray[np.bool_]:
        return np.array(np.abs(_positions(frames, large) - centre).max(axis=1) < size / 2)

    frames = samples.boundary + samples.interior
    stress, singular = (joined(frames, name)[in_view(frames)] for name in ("VonMises", "Singular"))
    bulk = max(_bulk_stress(own, in_view([own])) for own in samples.interior)
    top = min(stress[singular == 0].max(initial=bulk), MAX_RANGE_OVER_BULK * bulk) or stress.max(initial=0) or 1.0
    return rounded_up(top), float(stress.max(initial=0))


def framing(samples: Samples, large: bool) -> Framing:
    frames = samples.boundary
    positions = _positions(frames, large)
    centre, size = _window(frames, positions, large)
    seen = np.abs(positions - centre).max(axis=1) <= size
    # Large sliding is not magnified: the bodies' rigid approach is not scaled, so they would appear to separate.
    motion = (not large) * joined(frames, "Displacement")[seen, :2]
    has_stress = len(samples.interior[-1].get("VonMises", ()))
    top, highest = _colour_range(samples, large, centre, size) if has_stress else (0.0, 0.0)
    is_loaded = seen & (joined(frames, "ContactStatus") < min(CLOSED)) & (joined(frames, "Singular") == 0)
    tractions = np.linalg.norm(joined(frames, "Traction"), axis=1)
    loads = tractions[is_loaded & (tractions > 1e-6 * tractions.max())]
    typical = float(np.percentile(loads, 90)) if len(loads) else 0.0
    return Framing(positions, centre, size, motion, top, highest > top, typical)


@dataclass(frozen=True)
class ContactChart:
    """The plot along one side of a pair. `third` is the array on the right axis and that axis's range, if any."""

    pair: int
    side: int
    x_range: Range
    y_range: Range
    third: tuple[str, Range] | None

    TITLES = "length along the contact", "pressure and shear"

    @property
    def colours(self) -> dict[str, list[float]]:
        return {"ContactPressure": INK, "ContactShear": VERMILION} | ({self.third[0]: BLUE} if self.third else {})


def chosen_pair(frames: list[Arrays], large: bool, wanted: int | None) -> int:
    """By default the first damaged bond, or else the first closed pair (in large sliding, the one closed longest)."""
    pairs, pressure = joined(frames, "Pair"), joined(frames, "ContactPressure")
    if wanted is not None:
        if wanted not in pairs:
            raise ValueError(f"There is no pair {wanted}. The pairs are {sorted(set(pairs.tolist()))}.")
        return wanted
    touches = (pressure > 0) & (joined(frames, "ContactStatus") != BONDED)
    damaged = joined(frames, "Damage") > 0
    if large and touches.any() and not damaged.any():
        times = np.repeat(np.arange(len(frames)), len(frames[0]["Pair"]))
        return int(np.bincount(np.unique([pairs[touches], times[touches]], axis=1)[0]).argmax())
    return int(next(pairs[own] for own in (damaged, touches, pressure != 0, pairs >= 0) if own.any()).min())


def _runs_left(arc: NDArray[Any], positions: NDArray[Any]) -> bool:
    """Returns whether the arc length increases leftward, as on a top edge. The plot's axis is then reversed."""
    return bool(positions[arc.argmin(), 0] - positions[arc.argmax(), 0] > 0.7 * np.ptp(arc))


def contact_chart(frames: list[Arrays], large: bool, pair: int | None) -> ContactChart | None:
    pairs, sides = joined(frames, "Pair"), joined(frames, "Side")
    if not len(pairs):
        return None
    pressure = joined(frames, "ContactPressure")
    pair = chosen_pair(frames, large, pair)
    arc = joined(frames, "ArcLength")
    pressed = [arc[(pairs == pair) & (sides == s) & (pressure != 0)] for s in (0, 1)]
    # Plot the side with more loaded points. If both have enough in large sliding, plot that with the shorter path.
    travels = large and min(map(len, pressed)) > max(map(len, pressed)) / 3
    side = int(np.argmax([-np.ptp(own) if travels else len(own) for own in pressed]))
    chosen = (pairs == pair) & (sides == side)
    pressure, shear, arc = pressure[chosen], joined(frames, "ContactShear")[chosen], arc[chosen]
    top = _upper_limit(np.abs(pressure), 92)
    if (joined(frames, "ContactStatus")[chosen] == BONDED).any():  # a bond's shear can exceed its pressure
        top = _upper_limit(np.maximum(np.abs(pressure), np.abs(shear)), 99)
    loaded = (pressure != 0) | (shear != 0)
    low = max(min(shear.min(), pressure.min(), 0), -top)
    shown = loaded if loaded.any() else np.ones_like(loaded)
    left, right = padded(arc[shown], 0.1)
    if _runs_left(arc[shown], joined(frames, "ReferencePosition")[chosen][shown]):
        left, right = right, left
    bottom, top = padded(np.array([low, 1.25 * top]))
    third = "Damage" if joined(frames, "Damage")[chosen].any() else "WearDepth"
    high = 1.4 * float(joined(frames, third)[chosen].max())
    return ContactChart(
        pair, side, (left, right), (bottom, top), (third, (high * bottom / top, high)) if high else None
    )


def checked_columns(history: Arrays, columns: tuple[str, str] | None) -> tuple[str, str] | None:
    if columns is not None and (len(columns) != 2 or not all(name in history for name in columns)):
        raise ValueError(f"columns={columns!r}: give two of the history's columns, which are {', '.join(history)}.")
    return columns


def loop_columns(history: Arrays, setup: Settings) -> tuple[str, str] | None:
    """Returns the displacement and force columns that vary most in the run's second half, where friction shows.

    Tags that only support the model are left out, since the product of their mean values need not be work. If the work
    is negligible, as when a body load drives the model, returns Time and the first pair's normal force.
    """

    def variation(name: str) -> float:
        return float(np.abs(np.diff(history[name][len(history[name]) // 2 - 1 :])).sum())

    energy = float(np.ptp(history["StoredEnergy"]))
    rows = [[text.strip().lower() for text in row] for row in zip(*[iter(setup.get("BoundaryConditions", []))] * 3)]
    supports = {tag for tag, _, _ in rows} - {tag for tag, _, value in rows if value.strip("0.,+-")}
    loops = [
        (name, force + name.removeprefix(motion))
        for motion, force in (("Displacement", "Force"), ("Rotation", "Moment"))
        for name in history
        if name.startswith(motion) and name.partition("_")[2].lower() not in supports
    ]
    best = max(loops, key=lambda loop: variation(loop[0]) * variation(loop[1]), default=None)
    pairs = [name for name in history if name.startswith("NormalForce")]
    if not pairs and best is None and "StoredEnergy" in history and rows:
        return "Time", "StoredEnergy"
    if pairs and (best is None or np.ptp(history[best[0]]) * np.abs(history[best[1]]).max() < 0.01 * energy):
        return "Time", pairs[0]
    return best
