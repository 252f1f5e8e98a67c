"""Outlines made of tagged lines, arcs and splines."""

from __future__ import annotations

import cmath
import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .corners import Leg, chamfer_lengths, fillet_between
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
    curvature: float = 0  # of an arc; positive if it runs anticlockwise
    sizing: tuple[Size | None, int | None, float] = (None, None, 1.2)  # the arguments size, elements and growth


@dataclass(frozen=True)
class Blend:
    """A fillet or a chamfer."""

    kind: str
    dimension: float
    tag: Tag
    size: Size | None
    elements: int | None


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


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
        self._pending: Blend | None = None  # the blend that waits for the next edge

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
        self._add(lambda s: start + s[:, None] * (end - start), math.dist(start, end), end, tag, size, elements, growth)
        return self._blend_pending()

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
        headings = first + sense * math.pi / 2, first + sense * (sweep + math.pi / 2)
        self.edges[-1] = replace(self.edges[-1], headings=headings, curvature=sense / radius)
        return self._blend_pending()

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
        self._blend_pending()
        return self.smooth() if curve.closed and len(self.edges) == 1 else self

    def close(
        self, tag: Tag = UNTAGGED, size: Size | None = None, elements: int | None = None, growth: float = 1.2
    ) -> Outline:
        """Adds a straight edge back to the start point."""
        return self.line(list(self.start), tag, size, elements, growth)

    def fillet(
        self, radius: float, tag: Tag = UNTAGGED, size: Size | None = None, elements: int | None = None
    ) -> Outline:
        """Rounds the corner between the last edge and the next one. After `close`, the next one is the first."""
        return self._request(Blend("fillet", radius, tag, size, elements))

    def chamfer(
        self, length: float, tag: Tag = UNTAGGED, size: Size | None = None, elements: int | None = None
    ) -> Outline:
        """Cuts the corner between the last edge and the next one, by `length` along each of them."""
        return self._request(Blend("chamfer", length, tag, size, elements))

    def moved(self, by: Point) -> Outline:
        """Returns a copy that is translated by a vector."""
        return self._mapped(1, complex(*by))

    def rotated(self, degrees: float, about: Point = (0, 0)) -> Outline:
        """Returns a copy that is rotated anticlockwise about a point."""
        factor = 1j ** int(degrees // 90 % 4) * cmath.rect(1, math.radians(degrees % 90))  # right angles are exact
        return self._mapped(factor, complex(*about) * (1 - factor))

    def mirrored(self, axis: str | tuple[Point, Point]) -> Outline:
        """Returns the mirror image in the x axis ("x"), in the y axis ("y"), or in the line through two points."""
        named = {"x": [(0, 0), (1, 0)], "y": [(0, 0), (0, 1)]}
        line = np.array(named.get(axis.lower(), []) if isinstance(axis, str) else axis, float)
        if line.shape != (2, 2) or tuple(line[0]) == tuple(line[1]):
            raise ValueError(f'The axis is {axis!r}. Give "x", "y", or two different points.')
        first, second = (complex(*point) for point in line)
        factor = (second - first) / (second - first).conjugate()
        return self._mapped(factor, first - factor * first.conjugate(), mirrors=True)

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
        if self._pending is not None:
            raise ValueError(
                f"The {self._pending.kind} at {_xy(complex(*self.end))} has no next edge. Add one."
            )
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
    ) -> None:
        if not 0 < length < math.inf:
            raise ValueError(f"The edge from {tuple(self.end)} to {tuple(end)} has no finite length. Move its end.")
        sized = size is not None or elements is not None
        points = point_at(_fractions(length, size, elements if sized else unsized_elements, growth)[1:])
        points[-1] = end
        self.edges.append(Edge(points, tag, sized, sizing=(size, elements, growth)))

    def _mapped(self, factor: complex, shift: complex, mirrors: bool = False) -> Outline:
        """Returns the copy whose points are factor * z + shift, where z is conjugated first if it `mirrors`."""
        sign = -1 if mirrors else 1

        def mapped(points: NDArray[np.float64]) -> NDArray[np.float64]:
            images = factor * (points[..., 0] + 1j * sign * points[..., 1]) + shift
            return np.stack([images.real, images.imag], axis=-1)

        other = copy.copy(self)
        other.start, other.marks, other.edges = mapped(self.start), dict(self.marks), []
        for edge in self.edges:
            angles = edge.headings and (
                cmath.phase(factor) + sign * edge.headings[0],
                cmath.phase(factor) + sign * edge.headings[1],
            )
            other.edges.append(
                replace(edge, points=mapped(edge.points), headings=angles, curvature=sign * edge.curvature)
            )
        return other

    def _request(self, blend: Blend) -> Outline:
        if not self.edges or self._pending is not None or not 0 < blend.dimension < math.inf:
            raise ValueError(
                f"A {blend.kind} needs a positive size, and an edge before it. Call it once, between two edges."
            )
        if self.closed:
            self._blend(0, blend)
        else:
            self._pending = blend
        return self

    def _blend_pending(self) -> Outline:
        blend, self._pending = self._pending, None
        if blend is not None:
            self._blend(len(self.edges) - 1, blend)
        return self

    def _start_of(self, index: int) -> complex:
        index %= len(self.edges)
        return complex(*(self.edges[index - 1].points[-1] if index else self.start))

    def _leg(self, index: int, from_end: bool) -> Leg:
        edge, start = self.edges[index], self._start_of(index)
        if edge.is_spline:
            raise ValueError("only lines and arcs can be shortened for it")
        end, sign = complex(*edge.points[-1]), -1 if from_end else 1
        heading = edge.headings[from_end] if edge.headings else cmath.phase(end - start)
        length = (edge.headings[1] - edge.headings[0]) / edge.curvature if edge.headings else abs(end - start)
        direction = cmath.rect(1, heading) if edge.headings else (end - start) / length
        return Leg(end if from_end else start, sign * direction, sign * edge.curvature, length)

    def _redraw(self, edge: Edge, leg: Leg, start: complex, end: complex) -> list[Edge]:
        """Returns the part of an edge between two of its points."""
        if start == end:
            return []
        if not edge.curvature:
            return Outline(_xy(start)).line(_xy(end), edge.tag, *edge.sizing).edges
        return Outline(_xy(start)).arc(_xy(end), _xy(leg.centre), edge.tag, *edge.sizing, edge.curvature < 0).edges

    def _blend(self, index: int, blend: Blend) -> None:
        """Replaces the corner at the start of an edge."""
        before, after = self.edges[index - 1], self.edges[index]
        far_ends = self._start_of(index - 1), complex(*after.points[-1])
        try:
            legs = self._leg(index - 1, True), self._leg(index, False)
            if blend.kind == "fillet":
                lengths, centre, clockwise = fillet_between(*legs, blend.dimension)
            else:
                lengths = chamfer_lengths(*legs, blend.dimension)
        except ValueError as fault:
            place = _xy(self._start_of(index))
            raise ValueError(
                f"The {blend.kind} of {blend.dimension:g} at {place} does not fit: {fault}. Reduce or remove it."
            ) from None
        first, last = (far if own == leg.length else leg.at(own) for leg, own, far in zip(legs, lengths, far_ends))
        middle = Outline(_xy(first))
        if blend.kind == "fillet":
            middle.arc(_xy(last), _xy(centre), blend.tag, blend.size, blend.elements, clockwise=clockwise)
        else:
            middle.line(_xy(last), blend.tag, blend.size, blend.elements)
        head, tail = self._redraw(before, legs[0], far_ends[0], first), self._redraw(after, legs[1], last, far_ends[1])
        # The marks are kept by position. A chamfer's ends are corners, however flat they are.
        points = [self._start_of(0), *(complex(*edge.points[-1]) for edge in self.edges)]
        marks = {points[k]: mark for k, mark in self.marks.items()}
        marks |= dict.fromkeys((first, last), CORNER if blend.kind == "chamfer" else SMOOTH)
        if index == 0:
            self.start, self.edges = np.array(_xy(last)), [*tail, *self.edges[1:-1], *head, *middle.edges]
        else:
            self.edges[index - 1 :] = [*head, *middle.edges, *tail]
        points = [self._start_of(0), *(complex(*edge.points[-1]) for edge in self.edges)]
        self.marks = {k: marks[point] for k, point in enumerate(points) if point in marks}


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
