"""Involute spur gears, as a rack with rounded tips cuts them. The names and the rack are those of ISO 21771 and 53."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .outline import UNTAGGED, Outline, Point, Size, Tag

FLANK_POINTS, FILLET_POINTS = 32, 32
RELIEF_FRACTION = 0.4  # of the base pitch: the default length of a tip relief
LEAST_LAND = 0.01  # modules: a narrower bottom of a gap is left out

Polar = tuple[float, float]  # a radius, and an angle from the middle of the tooth


def _involute(angle: float) -> float:
    return math.tan(angle) - angle


def _zero_of(rising: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return high


@dataclass(frozen=True)
class _Rack:
    """Half of a rack's tooth, and what it leaves of the gear. Lengths are in modules, and angles in radians."""

    teeth: int
    pressure_angle: float
    shift: float
    dedendum: float
    rounding: float
    land: float  # from the middle of its tip to the rounding
    backlash: float

    @property
    def base_radius(self) -> float:
        return self.teeth / 2 * math.cos(self.pressure_angle)

    def roll(self, radius: float) -> float:
        """The distance from the base circle along the line of action."""
        return math.sqrt(max(0.0, radius**2 - self.base_radius**2))

    def flank(self, roll: float) -> Polar:
        thickness = math.pi / 2 + 2 * self.shift * math.tan(self.pressure_angle) - self.backlash
        angle = thickness / self.teeth + _involute(self.pressure_angle) - _involute(math.atan(roll / self.base_radius))
        return math.hypot(self.base_radius, roll), angle

    def fillet(self, slope: float) -> Polar:
        """The rounding cuts where its normal, at this angle to the radius, passes through the pitch point."""
        depth, pitch_radius = self.dedendum - self.shift - self.rounding, self.teeth / 2
        travel = depth * math.tan(slope)
        x, y = travel + self.rounding * math.sin(slope), pitch_radius - depth - self.rounding * math.cos(slope)
        return math.hypot(x, y), math.pi / self.teeth - math.atan2(x, y) + (travel - self.land) / pitch_radius

    def end_of_fillet(self) -> tuple[float, bool]:
        """Its slope, and whether it undercuts the flank there."""
        last = math.pi / 2 - self.pressure_angle
        sine = math.sin(self.pressure_angle)
        if self.teeth / 2 * sine >= (self.dedendum - self.shift - self.rounding) / sine + self.rounding:
            return last, False
        first = _zero_of(lambda slope: self.fillet(slope)[0] - self.base_radius, 0, last)
        return _zero_of(lambda s: self.fillet(s)[1] - self.flank(self.roll(self.fillet(s)[0]))[1], first, last), True


def _cutting_rack(
    teeth: int, pressure_angle: float, shift: float, dedendum: float, root_radius: float, backlash: float
) -> _Rack:
    """A rounding that would leave no flat tip on the rack is made as large as fits."""
    half_tip = math.pi / 4 + backlash / 2 - dedendum * math.tan(pressure_angle)
    if half_tip <= 0 or dedendum - shift >= teeth / 2:
        raise ValueError("The gaps of the gear close before they reach its root. Lower dedendum or pressure_angle.")
    width_per_radius = (1 - math.sin(pressure_angle)) / math.cos(pressure_angle)
    land = half_tip - root_radius * width_per_radius
    land = land if land >= LEAST_LAND else 0
    return _Rack(teeth, pressure_angle, shift, dedendum, (half_tip - land) / width_per_radius, land, backlash)


def _half_tooth(rack: _Rack, tip_radius: float, relief: float, relief_length: float) -> tuple[list[Polar], list[Polar]]:
    """The fillet and the flank, from the root outward."""
    fillet = [rack.fillet(slope) for slope in np.linspace(0, rack.end_of_fillet()[0], FILLET_POINTS)]
    first, last = rack.roll(fillet[-1][0]), rack.roll(tip_radius)
    if last <= first:
        raise ValueError("The gear's teeth end below their involutes. Raise addendum, or lower root_radius.")
    length = min(relief_length, last - first)
    flank = []
    for roll in np.linspace(first, last, FLANK_POINTS):
        radius, angle = rack.flank(roll)
        flank.append((radius, angle - relief * max(0, 1 - (last - roll) / length) ** 2 / rack.base_radius))
    if flank[-1][1] <= 0:
        raise ValueError("The gear's teeth come to a point below their tips. Lower shift, addendum or tip_relief.")
    if min(angle for _, angle in fillet) <= 0:
        raise ValueError("The undercut goes through the gear's teeth. Raise shift, or the number of teeth.")
    return fillet, flank


def gear(
    teeth: int,
    module: float,
    centre: Point = (0, 0),
    angle: float = 0,
    *,
    flank: Tag = UNTAGGED,
    root: Tag = UNTAGGED,
    pressure_angle: float = 20,
    shift: float = 0,
    addendum: float = 1,
    dedendum: float = 1.25,
    root_radius: float = 0.38,
    backlash: float = 0,
    tip_relief: float = 0,
    relief_length: float | None = None,
    size: Size | None = None,
) -> Outline:
    """An external spur gear. Its teeth are numbered anticlockwise from 1, and the first points along `angle`.

    Angles are in degrees. `shift`, `addendum`, `dedendum` and the cutter's `root_radius` are in modules. `backlash`
    thins each tooth at the reference circle. `tip_relief` is the depth that the flanks lose at the tip; it grows as a
    parabola over `relief_length` along the line of action. `flank` tags the flanks and tips, and `root` the fillets
    and bottoms. `{}` in a tag stands for the number of the tooth.
    """
    numbers = [module, angle, shift, addendum, dedendum, root_radius, backlash, tip_relief, relief_length or 0]
    if not (np.isfinite(numbers).all() and teeth == int(teeth) >= 5 and 5 <= pressure_angle <= 45):
        raise ValueError("A gear needs finite numbers, 5 or more whole teeth, and a pressure_angle of 5 to 45 degrees.")
    if min(module, root_radius, 1 if relief_length is None else relief_length) <= 0 or tip_relief < 0:
        raise ValueError("A gear needs a positive module, root_radius and relief_length, and no negative tip_relief.")
    rack = _cutting_rack(int(teeth), math.radians(pressure_angle), shift, dedendum, root_radius, backlash / module)
    base_pitch = math.pi * math.cos(rack.pressure_angle)
    length = RELIEF_FRACTION * base_pitch if relief_length is None else relief_length / module
    fillet, face = _half_tooth(rack, teeth / 2 + addendum + shift, tip_relief / module, length)
    joint = Outline.corner if rack.end_of_fillet()[1] else Outline.smooth

    def placed(points: list[Polar], tooth: int, side: int) -> NDArray[np.float64]:
        radii, angles = np.transpose(points)
        angles = math.radians(angle) + 2 * math.pi * tooth / teeth + side * angles
        return np.array(np.add(centre, module * radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])))

    def numbered(tag: Tag, tooth: int) -> Tag:
        return tag.replace("{}", str(tooth + 1)) if isinstance(tag, str) else tag

    outline = Outline(placed(fillet, 0, -1)[0])
    for k in range(rack.teeth):
        flank_tag, root_tag = numbered(flank, k), numbered(root, k)
        joint(outline.spline(placed(fillet[1:], k, -1), root_tag, size))
        outline.spline(placed(face[1:], k, -1), flank_tag, size).corner()
        outline.arc(placed(face, k, 1)[-1], centre, flank_tag, size).corner()
        joint(outline.spline(placed(face[-2::-1], k, 1), flank_tag, size))
        outline.spline(placed(fillet[-2::-1], k, 1), root_tag, size).smooth()
        if rack.land > 0:
            outline.arc(placed(fillet, k + 1, -1)[0], centre, root_tag, size).smooth()
    return outline
