"""Builds an outline from a measured surface profile."""

from __future__ import annotations

import math
import os
import re
import warnings
from collections.abc import Callable, Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from .columns import read_columns, read_heights
from .outline import UNTAGGED, Edge, Outline, Point, Tag

MAX_SLOPE = 20  # a larger slope between two readings is an error, since no profilometer can measure it
WARNING_SLOPE = 0.5  # a larger median slope gives a warning, since it suggests that the columns have different units
NINES = re.compile(r"-?99(9+|9*\.9+)")  # placeholders such as -99.99, which instruments write for a missing reading
GAP_RATIO = 2.5  # in an evenly spaced trace, an interval this many times its neighbours' length means omitted rows
CROWDED = 3  # a point is dropped if the interval before it is shorter than the nearby intervals by this factor
MIN_KINK = 0.02  # the minimum change of direction at a corner, in radians
KINK_RATIO = 8  # the minimum ratio of a corner's change of direction to the median over the nearby points
KINK_WINDOW = 8  # the number of points on each side of a point that enter the median for KINK_RATIO

Source = str | os.PathLike[str] | ArrayLike
Columns = tuple[int, int] | int | None


def _check_readings(
    points: NDArray[np.float64], scale: tuple[float, float], name: str, place_of: Callable[[int], str]
) -> None:
    positions, heights = points.T
    sense = 1 if positions[-1] >= positions[0] else -1
    if len(wrong := np.flatnonzero(sense * np.diff(positions) <= 0)):
        k = wrong[0] + 1
        raise ValueError(
            f"{place_of(k)}: the position {positions[k]:g} does not go on from {positions[k - 1]:g}. Save one trace "
            "with all its digits, or choose the position's column, as in columns=(1, 0). For heights alone, give "
            "`spacing`."
        )
    slopes = np.abs(np.diff(heights) * scale[1] / (np.diff(positions) * scale[0]))
    if len(wrong := np.flatnonzero(slopes > MAX_SLOPE)):
        k = wrong[0] + 1
        raise ValueError(
            f"{place_of(k)}: the height goes from {heights[k - 1]:g} to {heights[k]:g}, a slope of "
            f"{slopes[k - 1]:.3g}. Give `scale` if the columns have different units, or put NaN for a missing reading."
        )
    for k in (int(heights.argmin()), int(heights.argmax())):
        others = heights[heights != heights[k]]
        if NINES.fullmatch(f"{heights[k]:.10g}") and len(others) and np.ptp(heights) > 2 * np.ptp(others):
            raise ValueError(
                f"{place_of(k)}: the height {heights[k]:.10g} looks like a code for a missing reading. Put NaN there."
            )
    if (median := float(np.median(slopes))) > WARNING_SLOPE:
        warnings.warn(
            f"{name} has slopes of about {median:.2g}. Give `scale` if its columns have different units.", stacklevel=4
        )


def _skips(positions: NDArray[np.float64], lines: list[int]) -> NDArray[np.intp]:
    """Returns the indices of the points of an evenly spaced trace that follow omitted rows (not rows marked NaN)."""
    steps, rows = np.abs(np.diff(positions)), np.diff(lines)
    is_even = np.mean(np.abs(steps / np.median(steps) - 1) < 0.1) > 0.9
    beside = np.maximum(np.r_[0, steps[:-1]], np.r_[steps[1:], 0])
    return 1 + np.flatnonzero(is_even & (steps > GAP_RATIO * beside) & (rows <= np.median(rows)))


def _as_rows(source: ArrayLike, columns: Columns, evenly_spaced: bool) -> NDArray[np.float64]:
    """Returns an array's rows of position and height. For `evenly_spaced` heights, the position is the index."""
    values = np.array(list(source) if isinstance(source, Iterator) else source, float, ndmin=1 if evenly_spaced else 2)
    values = values.reshape(len(values), -1) if values.ndim == 1 and len(values) else values
    values = values if columns is None else values[:, np.ravel(columns)]
    if evenly_spaced and values.shape[1:] != (1,):
        raise ValueError("With `spacing`, give a list of heights, or choose their column, as in columns=1.")
    return np.column_stack([np.arange(len(values)), values]) if evenly_spaced else values


def _points(
    source: Source, columns: Columns, scale: tuple[float, float], spacing: float | None, sheet: str | None
) -> NDArray[np.float64]:
    """Returns the validated points of a profile, scaled and sorted by position."""
    if columns is not None and np.size(columns) != (2 if spacing is None else 1):
        raise ValueError(f"columns={columns!r}: give the position's and the height's, or with `spacing` the height's.")
    if spacing is not None:
        scale = scale[0] * spacing, scale[1]
    if isinstance(source, (str, os.PathLike)):
        chosen = [] if columns is None else np.ravel(columns).tolist()
        if spacing is None:
            points, lines = read_columns(source, (chosen[0], chosen[1]) if chosen else None, sheet)
        else:
            points, lines = read_heights(source, chosen[0] if chosen else None, sheet)
        name, place = os.path.basename(source), "line"
    else:
        points = _as_rows(source, columns, spacing is not None)
        whole, name, place = ~np.isnan(points).any(axis=1), "The profile", "row"
        if not whole.all():
            warnings.warn(f"{name}: missing readings are bridged, from row {whole.argmin()} on.", stacklevel=3)
        points, lines = points[whole], np.flatnonzero(whole).tolist()
    if points.shape[1:] != (2,) or len(points) < 3 or not np.isfinite(points).all():
        raise ValueError(
            f"{name} needs three or more rows, each with a finite position and height. "
            "Join two arrays by np.c_[x, z], or give `spacing` for heights alone."
        )
    _check_readings(points, scale, name, lambda k: f"{name}, {place} {lines[k]}")
    if len(skips := _skips(points[:, 0], lines)):
        warnings.warn(
            f"{name}: the positions skip some readings, first before {place} {lines[skips[0]]}. They are bridged.",
            stacklevel=3,
        )
    return np.array(points[np.argsort(points[:, 0])] * scale, float)


def _deduplicate(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Drops readings whose position almost equals the previous one, since the slope between the two is only noise."""
    while True:
        steps = np.diff(points[:, 0])
        crowded = np.flatnonzero(CROWDED * steps[1:-1] < np.maximum(steps[:-2], steps[2:]).clip(None, np.median(steps)))
        if not len(crowded):
            return points
        points = np.delete(points, crowded[np.diff(crowded, prepend=-2) > 1] + 2, axis=0)


def _fill_gaps(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Fills each gap in the readings at the median spacing, from a least-squares cubic through the nearby points."""
    steps = np.diff(points[:, 0])
    parts = np.clip(np.floor(steps / np.median(steps) + 0.25).astype(int), 1, len(points))
    pieces = [points]
    for k in np.flatnonzero(parts > 1):
        x, z = points[max(0, k + 1 - parts[k]) : k + 1 + parts[k]].T
        along = np.linspace(points[k, 0], points[k + 1, 0], parts[k] + 1)
        heights = np.polyval(np.polyfit(x - along[0], z, min(3, len(x) - 1)), along - along[0])
        heights += np.linspace(points[k, 1] - heights[0], points[k + 1, 1] - heights[-1], len(along))
        pieces.append(np.column_stack([along, heights])[1:-1])
    joined = np.vstack(pieces)
    return np.array(joined[np.argsort(joined[:, 0])], float)


def _kinks(along: NDArray[np.float64], heights: NDArray[np.float64]) -> list[int]:
    """Returns the indices of sharp corners, as at the rim or bottom of a scratch, where a spline would overshoot."""
    angles = np.abs(np.diff(np.arctan2(np.diff(heights), np.diff(along))))
    around = sliding_window_view(np.pad(angles, KINK_WINDOW, "symmetric"), 2 * KINK_WINDOW + 1)
    return [int(k) + 1 for k in np.flatnonzero(angles > np.maximum(MIN_KINK, KINK_RATIO * np.median(around, axis=1)))]


def profile(
    source: Source,
    tag: Tag = UNTAGGED,
    start: Point = (0, 0),
    scale: tuple[float, float] = (1, 1),
    angle: float = 0,
    level: bool = True,
    columns: Columns = None,
    spacing: float | None = None,
    sheet: str | None = None,
) -> Outline:
    """Returns an open outline through a profile. `source` is a text or .xlsx file, or rows of position and height.

    With `spacing`, the distance between readings, the source has heights alone. `sheet` names a workbook's sheet.

    `scale` converts positions and heights to the model's units. The profile runs along the line from `start` in the
    direction `angle`, in degrees, with heights positive to the left. Its highest point lies on that line, so a flat
    drawn there just touches it. `level` first subtracts the slope of the least-squares mean line.
    """
    if not (np.shape(scale) == (2,) and scale[0] > 0 and np.isfinite(scale).all()):
        raise ValueError(f"scale={scale!r}: give a positive factor for the positions, and one for the heights.")
    if spacing is not None and not 0 < spacing < math.inf:
        raise ValueError(f"spacing={spacing!r}: give the positive distance between two readings.")
    along, heights = _fill_gaps(_deduplicate(_points(source, columns, scale, spacing, sheet))).T
    along = along - along[0]
    if level:
        heights = heights - np.polyfit(along, heights, 1)[0] * along
    cosine, sine = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    rotation = np.round([[cosine, sine], [-sine, cosine]], 15)
    points = np.array(start, float) + np.column_stack([along, heights - heights.max()]) @ rotation
    outline = Outline(points[0])
    *pieces, last = np.split(points[1:], _kinks(along, heights))
    for piece in pieces:
        outline.edges.append(Edge(piece, tag, sized=True, is_spline=True))
        outline.corner()
    outline.edges.append(Edge(last, tag, sized=True, is_spline=True))
    return outline
