"""Splines and gears from the Python module."""

import math

import harness
import numpy as np

import sgbem

ANGLE = math.radians(20)


def points_of(outline, tag=None):
    return np.vstack([edge.points for edge in outline.edges if tag in (None, edge.tag)])


def on_circle(angles):
    return 5 * np.column_stack([np.cos(angles), np.sin(angles)])


def penetration(points, teeth, shift, angle):
    """Returns the penetration of a gear's points (module 1) into its rack cutter, at the gear's rotation `angle`."""
    radii, angles = np.hypot(*points.T), np.arctan2(points[:, 1], points[:, 0]) + angle
    along = np.abs((radii * np.sin(angles) - angle * teeth / 2) % math.pi - math.pi / 2)  # from a rack tooth's centre
    height = radii * np.cos(angles) - teeth / 2 - shift
    beside = (along - math.pi / 4) * math.cos(ANGLE) - height * math.sin(ANGLE)
    below = -1.25 - height
    centre = (math.pi / 4 - 0.87 * math.tan(ANGLE) - 0.38 / math.cos(ANGLE), -0.87)
    dx, dy = along - centre[0], height - centre[1]
    rounded = (dx > 0) & (dy < -dx * math.tan(ANGLE))
    return -np.where(rounded, np.hypot(dx, dy) - 0.38, np.maximum(beside, below))


class Splines(harness.PluginTest):
    def test_closed_and_open_splines_follow_a_circle(self):
        angles = np.cumsum(np.tile([0.2, 0.3, 0.1], 10)) * 2 * math.pi / 6
        for outline in (
            sgbem.spline(on_circle(angles)),
            sgbem.spline(on_circle(angles), size=0.1),
            sgbem.Outline(on_circle(angles)[0]).spline(on_circle(angles[1:9])),
        ):
            self.assert_close(np.hypot(*points_of(outline).T), 5, 4e-4)
        self.assertTrue(sgbem.spline(on_circle(angles)).closed)

    def test_a_spline_interpolates_its_points(self):
        given = [(1, 2), (3, 1), (3.5, 4), (7, 0)]
        points = points_of(sgbem.Outline((0, 0)).spline(given))
        for point in given:
            self.assertLess(np.linalg.norm(points - point, axis=1).min(), 1e-12)

    def test_bad_points_are_refused(self):
        for points in ([(1, 1)], [(0, 0), (1, 1), (1, 1)], [(1, 1), (2, math.nan)], [1, 2, 3]):
            with self.assertRaisesRegex(ValueError, "spline from"):
                sgbem.Outline((0, 0)).spline(points)


class Gears(harness.PluginTest):
    def test_the_cutter_touches_every_point_without_penetration(self):
        for teeth, shift in ((20, 0), (9, 0), (12, 0.4), (60, -0.3)):
            points = points_of(sgbem.gear(teeth, 1, flank="{}", root="{}", shift=shift), "1")
            points = points[np.hypot(*points.T) < teeth / 2 + 0.999 + shift]
            depths = np.max([penetration(points, teeth, shift, phi) for phi in np.linspace(-1.2, 1.2, 8001)], axis=0)
            self.assertLess(np.abs(depths).max(), 1e-4, (teeth, shift))

    def test_relief_and_backlash_remove_their_depths(self):
        def tip(**options):
            points = sgbem.gear(20, 3, (4, 5), 30, flank="tooth{}", **options).edges[1].points
            return math.atan2(points[-1][1] - 5, points[-1][0] - 4)

        self.assertAlmostEqual((tip(tip_relief=0.02) - tip()) * 30 * math.cos(ANGLE), 0.02)
        self.assertAlmostEqual((tip(backlash=0.1) - tip()) * 30, 0.05)

    def test_impossible_gears_say_what_to_change(self):
        for words, teeth, options in (
            ("whole teeth", 10.5, {}),
            ("come to a point", 10, {"shift": 0.9}),
            ("close before", 20, {"dedendum": 2.5}),
            ("no negative tip_relief", 20, {"tip_relief": -1}),
        ):
            with self.assertRaisesRegex(ValueError, words):
                sgbem.gear(teeth, 2, **options)


harness.main()
