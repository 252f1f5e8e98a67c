"""The geometry of fillets and chamfers between lines and circular arcs. Points are complex numbers."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

ROUND_OFF = 1e-9  # relative to an edge's length


@dataclass(frozen=True)
class Leg:
    """A line or an arc, followed away from the corner."""

    corner: complex
    direction: complex  # the unit tangent at the corner
    curvature: float  # positive if it turns left
    length: float

    @property
    def centre(self) -> complex:
        return self.corner + 1j * self.direction / self.curvature

    def at(self, distance: float) -> complex:
        if not self.curvature:
            return self.corner + distance * self.direction
        return self.centre + (self.corner - self.centre) * cmath.exp(1j * self.curvature * distance)

    def distance_to_foot(self, point: complex) -> float:
        """Returns the length along the leg to the projection of a point."""
        if not self.curvature:
            return ((point - self.corner) / self.direction).real
        return cmath.phase((point - self.centre) / (self.corner - self.centre)) / self.curvature


def _turn(first: Leg, second: Leg) -> int:
    """Returns 1 if the second leg lies to the left of the first, and -1 otherwise."""
    sine = (second.direction / first.direction).imag
    if abs(sine) < 1e-6:
        raise ValueError("the edges are tangent there, so they have no corner")
    return 1 if sine > 0 else -1


def _offset_crossings(first: Leg, second: Leg, offsets: tuple[float, float]) -> list[complex]:
    """Returns the points that lie the given distances to the left of the two legs."""
    if first.curvature and not second.curvature:
        return _offset_crossings(second, first, offsets[::-1])
    start, direction = first.corner + 1j * offsets[0] * first.direction, first.direction
    if not second.curvature:
        across = ((second.corner - start) / second.direction).imag + offsets[1]
        return [start + direction * across / (direction / second.direction).imag]
    radius = abs(1 / second.curvature - offsets[1])
    if first.curvature:  # two circles cross on their radical axis
        apart, own = second.centre - first.centre, abs(1 / first.curvature - offsets[0])
        start, direction = first.centre + apart * (
            0.5 + (own**2 - radius**2) / abs(apart) ** 2 / 2
        ), 1j * apart / abs(apart)
    centre = (second.centre - start) / direction
    square = radius**2 - centre.imag**2
    return [] if square < 0 else [start + direction * (centre.real + sign * math.sqrt(square)) for sign in (-1, 1)]


def _checked(legs: tuple[Leg, Leg], distances: list[float]) -> list[float]:
    """Returns the distances, with exactly a leg's length where it is used up."""
    for leg, distance in zip(legs, distances):
        if not 0 < distance <= leg.length * (1 + ROUND_OFF):
            raise ValueError(f"it needs {abs(distance):g} of an edge that is {leg.length:g} long")
    return [leg.length if own > leg.length * (1 - ROUND_OFF) else own for leg, own in zip(legs, distances)]


def fillet_between(first: Leg, second: Leg, radius: float) -> tuple[list[float], complex, bool]:
    """Returns the lengths that a fillet takes from the legs, its centre, and whether it runs clockwise."""
    turn = _turn(first, second)
    fits = turn * radius * first.curvature < 1 and -turn * radius * second.curvature < 1
    centres = _offset_crossings(first, second, (turn * radius, -turn * radius)) if fits else []
    if not centres:
        raise ValueError("no circle of that radius touches both edges")
    centre = min(centres, key=lambda point: sum(abs(leg.distance_to_foot(point)) for leg in (first, second)))
    return _checked((first, second), [leg.distance_to_foot(centre) for leg in (first, second)]), centre, turn > 0


def chamfer_lengths(first: Leg, second: Leg, length: float) -> list[float]:
    """Returns the lengths that a chamfer takes from the legs."""
    _turn(first, second)
    return _checked((first, second), [length, length])
