"""Fillets, chamfers and copies of outlines."""

import math

import numpy as np
from common import PackageTest

import sgbem


def points_of(outline, tag=None):
    starts = [outline.start, *(edge.points[-1] for edge in outline.edges)]
    return np.vstack([[start, *edge.points] for start, edge in zip(starts, outline.edges) if tag in (None, edge.tag)])


def weight(outline):
    """The area that the solver sees, from the reaction to a unit body force."""
    model = sgbem.Model(ErrorTolerance=0.01, NumberOfSteps=1)
    model.body_load(model.body(outline), by=-1)
    model.fix("base")
    return model.solve().history["ForceY_base"][-1]


def bracket():
    outline = sgbem.Outline((0, 0)).line((8, 0), "base").line((8, 2)).chamfer(0.5, "cut").line((3, 2))
    return outline.fillet(1.5, "inner").line((3, 6)).line((0, 6)).close().fillet(1, "outer")


class Corners(PackageTest):
    def test_they_add_and_remove_their_areas(self):
        self.assert_close(weight(bracket()), 28 - 0.5**2 / 2 + (1.5**2 - 1) * (1 - math.pi / 4), 1e-5)
        self.assert_close(points_of(bracket(), "cut"), [(8, 1.5), (7.5, 2)])
        self.assert_close(np.linalg.norm(points_of(bracket(), "inner") - (4.5, 3.5), axis=1), 1.5)

    def test_a_fillet_touches_a_line_and_an_arc_on_either_side(self):
        for start, distance in (((9, 0), 6), ((0, 0), 4)):
            outline = sgbem.Outline(start).line((5, 0)).fillet(1, "fillet").arc((0, 5), (0, 0))
            centre = math.sqrt(distance**2 - 1), 1
            self.assert_close(np.linalg.norm(points_of(outline, "fillet") - centre, axis=1), 1)
            self.assert_close(
                points_of(outline, "fillet")[[0, -1]], [(centre[0], 0), np.multiply(centre, 5 / distance)]
            )

    def test_two_fillets_may_use_up_the_edge_between_them(self):
        slot = sgbem.Outline((0, 0)).line((5, 0), "base").fillet(1).line((5, 2)).fillet(1).line((0, 2)).close()
        self.assert_close(weight(slot), 8 + math.pi / 2, 1e-5)

    def test_one_that_cannot_be_drawn_names_its_place(self):
        def corner():
            return sgbem.Outline((0, 0)).line((2, 0))

        self.assertRaisesRegex(ValueError, r"of 3 at \(2.0, 0.0\) does not fit", corner().fillet(3).line, (2, 9))
        self.assertRaisesRegex(ValueError, "does not fit", corner().chamfer(1.5).line, (2, 1))
        self.assertRaisesRegex(ValueError, "does not fit", corner().fillet(1).line, (4, 0))
        self.assertRaisesRegex(ValueError, "positive size", corner().fillet, 0)
        model = sgbem.Model()
        model.body(corner().fillet(1), rigid=True)
        self.assertRaisesRegex(ValueError, "no next edge", model.solve)


class Copies(PackageTest):
    def test_they_map_the_points_and_leave_the_original(self):
        outline = bracket()
        x, y = points_of(outline).T
        for copy, expected in (
            (outline.moved((1, -2)), (x + 1, y - 2)),
            (outline.rotated(90, about=(1, 0)), (1 - y, x - 1)),
            (outline.mirrored("x"), (x, -y)),
            (outline.mirrored(((0, 1), (1, 2))), (y - 1, x + 1)),
        ):
            self.assert_close(points_of(copy), np.transpose(expected))
        self.assert_close(points_of(outline), np.c_[x, y])
        self.assert_close(weight(outline.mirrored("y").rotated(37)), weight(outline), 1e-5)
        self.assertRaisesRegex(ValueError, "two different points", outline.mirrored, "z")
