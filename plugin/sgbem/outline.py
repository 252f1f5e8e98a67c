"""Outlines made of tagged lines, arcs and splines."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .splines import Spline

Point = Sequence[float] | NDArray[Any]
Tag = int | str
Size = float | tuple[float, float] | tuple[float, float, float]

UNTAGGED = -1  # the tag of an edge that was given none
MAX_ELEMENTS = 200_000  # the maximum number of elements on one edge
CORNER, UNKNOWN, SMOOTH = 1, 0, -1  # the values of the point array Corner
TANGENTIAL = 1e-3  # two edges meet tangentially if their directions differ by less than this angle, in radians
ARC_STEP = math.radians(5)  # the maximum angle per segment of an unsized arc; well below CornerAngle, so it is smooth


@dataclass(frozen=True)
class Edge:
    points: NDArray[np.float64]  # excluding the edge's start point
    tag: Tag
    sized: bool
    headings: tuple[float, float] | None = None  # for an arc: the tangent's angle at the start and at the end
    is_spline: bool = False


def _fractions(length: float, size: Size | None, elements: int | None, growth: float) -> NDArray[np.float64]:
    """Returns the positions of an edge's nodes, as fractions of its length from 0 to 1."""
    if size is None and elements == 1 and growth > 1:
        return np.array([0.0, 1.0])
    sizes = np.atleast_1d(np.asarray(length if size is None else size, float))
    if not (sizes.ndim == 1 and 1 <= len(sizes) <= 3 and (sizes > 0).all() and growth > 1):
        raise ValueError(f"size={size!r}, growth={growth!r}: give one to three positive sizes, and a growth above 1.")
    largest = sizes[1] if len(sizes) == 3 else sizes.max()
    slope = math.log(growth)
    # An element's length is about the size function at its midpoint, so the function starts below the end sizes.
    first, last = (h if h >= largest else h * slope / (growth - 1) for h in (sizes[0], sizes[-1]))
    near = np.geomspace(min(first, last, length) / 20, length / 2, 2000)
    s = np.unique(np.concatenate([[0, length], near, length - near]))
    middle = (s[1:] + s[:-1]) / 2
    wanted = np.minimum(largest, np.minimum(first + slope * middle, last + slope * (length - middle)))
    counts = np.concatenate([[0], np.cumsum(np.diff(s) / wanted)])
    number = max(1, math.ceil(counts[-1] - 1e-6)) if elements is None else elements
    if not 1 <= number <= MAX_ELEMENTS:
        raise ValueError(f"An edge of length {length:g} would get {number} elements. Ask for 1 to {MAX_ELEMENTS}.")
    if first == last == largest:
        return np.array(np.linspace(0, 1, number + 1), float)
    return np.array(np.interp(np.linspace(0, counts[-1], number + 1), counts, s / length), float)


class Outline:
    """A chain of edges from a start point. Each drawing method adds an edge and returns the outline.

    `size` is the element length: one number, (at the start, at the end), or (at the start, the largest, at the end).
    `growth` is the length ratio of adjacent elements. `elements` fixes the element count, with or without `size`.
    """

    def __init__(self, start: Point) -> None:
        self.start = np.array(start, float)
        self.edges: list[Edge] = []
        self.marks: dict[int, int] = {}  # explicit corner marks, keyed by the number of edges before the point

    @property
    def end(self) -> NDArray[np.float64]:
        return np.array(self.edges[-1].points[-1] if self.edges else self.start, float)

    @property
    def closed(self) -> bool:
        extent = max((np.abs(edge.points - self.start).max() for edge in self.edges), default=0)
        return bool(self.edges) and math.dist(self.end, self.start) <= 1e-9 * extent

    def line(
        self, to: Point, tag: Tag = UNTAGGED, size: Size | None = None, elements: int | None = None, growth: float = 1.2
    ) -> Outline:
        start, end = self.end, np.array(to, float)
        return self._add(
            lambda s: start + s[:, None] * (end - start), math.dist(start, end), end, tag, size, elements, growth
        )

    def arc(
        self,
        to: Point,
        centre: Point,
        tag: Tag = UNTAGGED,
        size: Size | None = None,
        elements: int | None = None,
        growth: float = 1.2,
        clockwise: bool = False,
    ) -> Outline:
        """Adds a circular arc about `centre`. If `to` is the current end point, the arc is a full circle."""
        middle, end = np.array(centre, float), np.array(to, float)
        radius = math.dist(self.end, middle)
        if not math.isclose(radius, math.dist(end, middle), rel_tol=1e-6):
            raise ValueError(
                f"The arc from {tuple(self.end)} to {tuple(to)} has the radii {radius:g} and "
                f"{math.dist(end, middle):g} around {tuple(centre)}. Move its end or its centre."
            )
        first, last = (math.atan2(p[1] - middle[1], p[0] - middle[0]) for p in (self.end, end))
        sense = -1 if clockwise else 1
        sweep = (sense * (last - first) - 1e-9) % (2 * math.pi) + 1e-9

        def point_at(fractions: NDArray[np.float64]) -> NDArray[np.float64]:
            angles = first + sense * sweep * fractions
            return np.array(middle + radius * np.column_stack([np.cos(angles), np.sin(angles)]), float)

        self._add(point_at, radius * sweep, end, tag, size, elements, growth, max(3, math.ceil(sweep / ARC_STEP)))
        self.edges[-1] = replace(self.edges[-1], headings=(first + sense * math.pi / 2, last + sense * math.pi / 2))
        return self

    def spline(
        self,
        points: ArrayLike,
        tag: Tag = UNTAGGED,
        size: Size | None = None,
        elements: int | None = None,
        growth: float = 1.2,
    ) -> Outline:
        """Adds a cubic spline from the current end through `points`. If it ends where it starts, it is periodic."""
        curve = Spline(self.end, points)
        if size is None and elements is None:
            self.edges.append(Edge(curve.outline()[1:], tag, sized=False))
        else:
            self._add(curve.along, curve.length, curve.end, tag, size, elements, growth)
        self.edges[-1] = replace(self.edges[-1], is_spline=True)
        return self.smooth() if curve.closed and len(self.edges) == 1 else self

    def close(
        self, tag: Tag = UNTAGGED, size: Size | None = None, elements: int | None = None, growth: float = 1.2
    ) -> Outline:
        """Adds a straight edge back to the start point."""
        return self.line(list(self.start), tag, size, elements, growth)

    def corner(self) -> Outline:
        """Marks the current end point as a corner, however small the change of direction is."""
        self.marks[len(self.edges)] = CORNER
        return self

    def smooth(self) -> Outline:
        """Marks the current end point as a point of a smooth curve, overriding CornerAngle."""
        self.marks[len(self.edges)] = SMOOTH
        return self

    def corner_marks(self) -> list[int]:
        """Returns the point array Corner. A joint of two lines is UNKNOWN, since they may be chords of a curve.

        A joint at the end of a spline is UNKNOWN too, since the spline's direction there is only an estimate.
        """
        starts = [self.start, *(edge.points[-1] for edge in self.edges)]
        headings = []
        for start, edge in zip(starts, self.edges):
            x, y = edge.points[-1] - start
            headings.append(edge.headings or (math.atan2(y, x),) * 2)
        last, closed = len(self.edges), self.closed
        marks = []
        for k, edge in enumerate(self.edges):
            joint = UNKNOWN
            before = self.edges[k - 1]
            if (k > 0 or closed) and (edge.headings or before.headings) and not (edge.is_spline or before.is_spline):
                kink = math.remainder(headings[k][0] - headings[k - 1][1], 2 * math.pi)
                joint = SMOOTH if abs(kink) < TANGENTIAL else CORNER
            marks.append(self.marks.get(k, self.marks.get(last, joint) if k == 0 and closed else joint))
            marks += [SMOOTH if edge.headings or edge.is_spline else UNKNOWN] * (len(edge.points) - 1)
        return marks if closed else [*marks, UNKNOWN]

    def _add(
        self,
        point_at: Callable[[NDArray[np.float64]], NDArray[np.float64]],
        length: float,
        end: NDArray[np.float64],
        tag: Tag,
        size: Size | None,
        elements: int | None,
        growth: float,
        unsized_elements: int = 1,
    ) -> Outline:
        if not 0 < length < math.inf:
            raise ValueError(f"The edge from {tuple(self.end)} to {tuple(end)} has no finite length. Move its end.")
        sized = size is not None or elements is not None
        points = point_at(_fractions(length, size, elements if sized else unsized_elements, growth)[1:])
        points[-1] = end
        self.edges.append(Edge(points, tag, sized))
        return self


def polygon(
    corners: Sequence[Point] | NDArray[Any], tags: Tag | Sequence[Tag | None] = UNTAGGED, size: Size | None = None
) -> Outline:
    """Returns a closed polygon. Tag i belongs to the edge from corner i to corner i + 1."""
    names = [tags] * len(corners) if isinstance(tags, (int, str)) else tags
    if len(names) != len(corners):
        raise ValueError(f"The polygon has {len(corners)} edges but {len(names)} tags. Give one tag, or one for each.")
    outline = Outline(corners[0])
    for corner, tag in zip([*corners[1:], corners[0]], names):
        outline.line(corner, UNTAGGED if tag is None else tag, size)
    return outline


def rectangle(
    low: Point,
    high: Point,
    bottom: Tag = UNTAGGED,
    right: Tag = UNTAGGED,
    top: Tag = UNTAGGED,
    left: Tag = UNTAGGED,
    size: Size | None = None,
) -> Outline:
    return polygon([low, (high[0], low[1]), high, (low[0], high[1])], [bottom, right, top, left], size)


def circle(
    centre: Point, radius: float, tag: Tag = UNTAGGED, size: Size | None = None, elements: int | None = None
) -> Outline:
    """Returns a circle that starts at its lowest point."""
    start = (centre[0], centre[1] - radius)
    return Outline(start).arc(start, centre, tag, size, elements)


def spline(points: ArrayLike, tag: Tag = UNTAGGED, size: Size | None = None, elements: int | None = None) -> Outline:
    """Returns a closed, periodic cubic spline through `points`."""
    given = np.atleast_2d(np.array(points, float))
    return Outline(given[0]).spline(np.vstack([given, given[:1]]), tag, size, elements)
