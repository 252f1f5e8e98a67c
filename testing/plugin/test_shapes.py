"""Corners carry force in the right direction without penetration, and interpolated curves have no kinks."""

import itertools
import math

import harness
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

import sgbem
import shapes


def last(result, *columns):
    return [result.history[column][-1] for column in columns]


class Corners(harness.PluginTest):
    def test_a_wedge_of_any_angle_does_not_penetrate(self):
        for degrees, rigid in itertools.product((5, 10, 30, 60, 80), (False, True)):
            with self.subTest(degrees=degrees, rigid=rigid):
                model = shapes.wedge(5 * math.sin(math.radians(degrees)), 5 * math.cos(math.radians(degrees)), rigid)
                model.load("top", ux=0, uy="-0.01*t")
                result = model.solve()
                side, force = last(result, "ForceX_top", "NormalForce_wedge_flat")
                self.assertTrue(30 < force < 600 and abs(side) < 1e-6 * force, (side, force))
                wedge, flat = (result.contact(side=k) for k in (0, 1))
                x, y = (flat["ReferencePosition"] + flat["Displacement"])[::-1, :2].T
                tip = (wedge["ReferencePosition"] + wedge["Displacement"])[wedge["ReferencePosition"][:, 1].argmin()]
                self.assertLess(y.min() - tip[1], 1e-6 if rigid else 1e-4, x)
                self.assertGreater(result.contact()["Gap"].min(), -1e-6)

    def test_it_does_not_matter_which_mesh_is_finer(self):
        forces = []
        for size, block_size in ((0.1, 0.5), (0.5, 0.1), (0.25, 0.25)):
            model = shapes.wedge(5, 0.05, size=size, block_size=block_size, friction=0.2)
            model.load("top", ux=0, uy="-0.1*t")
            forces += last(model.solve(), "NormalForce_wedge_flat")
        self.assertLess(np.ptp(forces), 0.01 * forces[0])

    def test_refinement_keeps_a_blunt_wedge(self):
        slope = math.tan(math.radians(10))
        model = shapes.wedge(5, 5 * slope)
        x, y, _ = vtk_to_numpy(model.polydata().GetPoints().GetData()).T
        flanks = (y > 0) & (y < 5 * slope - 1e-9)
        self.assertGreater(flanks.sum(), 20)
        np.testing.assert_allclose(y[flanks], slope * np.abs(x[flanks]), atol=1e-12)

    def test_a_frictionless_corner_pushes_along_the_flats_normal(self):
        model = shapes.wedge(5, rigid=True)
        model.load("top", fy="-300*t")
        np.testing.assert_allclose(last(model.solve(), "ForceX_base", "ForceY_base"), [0, 300], atol=1e-6)
        model = shapes.on_block(rigid=True)
        model.body(sgbem.polygon(shapes.rotated([(0, 0), (5, 0), (5, 5), (0, 5)], math.radians(30)), [1, 2, 3, 1]))
        model.load(3, ux=0, uy="-0.01*t")
        model.contact(1, "flat")
        side, force = last(model.solve(), "ForceX_3", "ForceY_3")
        self.assertTrue(force < -100 and abs(side) < 1e-6, (side, force))

    def test_a_roller_on_a_corner(self):
        centre = (5 / math.sqrt(2),) * 2
        model = sgbem.Model()
        model.body(sgbem.rectangle((-10, -10), (0, 0), "base", "corner", "corner", "base"))
        model.body(sgbem.circle(centre, 5, "roller"), [sgbem.circle(centre, 2, "bore")])
        model.fix("base")
        model.load("bore", ux="-0.005*t", uy="-0.005*t")
        model.contact("roller", "corner")
        along_x, along_y = last(model.solve(), "ForceX_bore", "ForceY_bore")
        self.assertLess(along_x, -50)
        self.assertAlmostEqual(along_x / along_y, 1, places=4)

    def test_a_corner_in_a_notch_is_held_by_both_faces(self):
        for rigid in (False, True):
            model = sgbem.Model()
            model.body(sgbem.polygon([(-6, -5), (6, -5), (6, 3), (0, 0), (-6, 3)], ["base", 0, "notch", "notch", 0]))
            model.body(sgbem.polygon([(0, 0), (3, 4), (-3, 4)], ["wedge", "top", "wedge"]), rigid=rigid)
            model.fix("base")
            model.load("top", **({"fx": "60*t", "fy": "-300*t"} if rigid else {"ux": "0.002*t", "uy": "-0.01*t"}))
            model.contact("wedge", "notch")
            result = model.solve()
            side, force = last(result, "ForceX_base", "ForceY_base")
            self.assertTrue(0 < -side < force / 2, (side, force))
            self.assertGreater(result.contact()["Gap"].min(), -1e-6)

    def test_two_tips_converge(self):
        forces = []
        for tolerance in (0.02, 0.005):
            model = sgbem.Model(NumberOfSteps=1, ErrorTolerance=tolerance)
            for sign, tag in ((1, "top"), (-1, "base")):
                model.body(sgbem.polygon([(0, 0), (3, 3 * sign), (-3, 3 * sign)], [sign, tag, sign]))
            model.fix("base")
            model.load("top", ux=0, uy=-0.01)
            model.contact(1, -1)
            forces += last(model.solve(), "ForceY_base")
        self.assertAlmostEqual(forces[0] / forces[1], 1, delta=0.01)

    def test_a_compliant_wedge_uses_its_projected_area_whichever_side_is_non_mortar(self):
        for rigid_wedge in (False, True):
            model = shapes.on_block(rigid=not rigid_wedge, NumberOfSteps=1, YoungsModulus=1e9, ErrorTolerance=0.005)
            model.body(sgbem.polygon([(0, 0), (3, 3), (-3, 3)], ["wedge", "top", "wedge"]), rigid=rigid_wedge)
            model.load("top", ux=0, uy=-0.01)
            model.contact("wedge", "flat", stiffness=1000)
            np.testing.assert_allclose(last(model.solve(), "ForceY_base"), 1000 * 0.01**2, rtol=0.005)

    def test_a_step_whose_risers_interfere(self):
        forces = []
        for drawn in (0, -0.001):
            model = sgbem.Model(NumberOfSteps=2)
            model.body(sgbem.polygon([(-4, -4), (4, -4), (4, 0), (0, 0), (0, 1), (-4, 1)], ["base", 0, 1, 1, 1, 0]))
            corners = [(-3, 1), (drawn, 1), (drawn, 0), (3, 0), (3, 3), (-3, 3)]
            model.body(sgbem.polygon(corners, [2, 2, 2, 0, "top", 0]))
            model.fix("base")
            model.load("top", ux=-0.001 - drawn, uy=-0.001)
            model.contact(1, 2)
            forces.append(last(model.solve(), "ForceX_base", "ForceY_base"))
        np.testing.assert_allclose(*forces, rtol=0.002)

    def test_the_end_of_an_upright_line(self):
        model = shapes.on_block((-5, -5), (5, 0))
        model.body(sgbem.Outline((0, 0)).line((0, 2), "line"), rigid=True)
        model.load("line", uy="-0.005*t")
        model.contact("line", "flat")
        side, force = last(model.solve(), "ForceX_line", "ForceY_line")
        self.assertTrue(force < -50 and abs(side) < 1e-9, (side, force))

    def test_a_roller_between_the_nodes_of_a_coarse_mesh_warns(self):
        model = shapes.on_block((-20, -20), (20, 0), size=1)
        model.body(sgbem.circle((0.37, 1), 1, "roller", size=0.05), rigid=True)
        model.load("roller", uy="-0.01*t")
        model.contact("roller", "flat")
        model.solve()
        self.assertRegex(self.messages(), r"pass 0.01 into each other at \(0.37, 0\).*too coarse.*Refine")

    def test_a_closed_crack_carries_its_pressure_to_the_tip(self):
        for size in (0.5, None):
            result = shapes.cracked_block(size).solve()
            np.testing.assert_allclose(result.contact()["ContactPressure"], 100, rtol=1e-3)
            np.testing.assert_allclose(last(result, "NormalForce_upper_lower"), 500, rtol=1e-4)

    def test_an_open_line_has_two_sides(self):
        model = sgbem.Model()
        model.body(sgbem.Outline((-10, 0)).line((10, 0), "line"), rigid=True)
        for tag, width, height, pressure in (("a", 2, 3, 10), ("b", 3, -3, 20)):
            model.body(sgbem.rectangle((-width, 0), (width, height), bottom=tag, top=f"end {tag}"))
            model.load(f"end {tag}", pressure=pressure)
            model.contact(tag, "line")
        np.testing.assert_allclose(last(model.solve(), "NormalForce_a_line", "NormalForce_b_line"), [40, 120])

    def test_marks_overrule_the_corner_angle(self):
        def rise(outline):
            model = sgbem.Model()
            model.body(outline)
            data = model.polydata()
            x, y, _ = vtk_to_numpy(data.GetPoints().GetData()).T
            return np.interp(1, np.sort(x[y > 0]), y[y > 0][np.argsort(x[y > 0])]), data.GetFieldData()

        def roof(mark):
            return mark(sgbem.Outline((0, 0)).line((4, 0)).line((2, 1))).close()

        self.assertAlmostEqual(rise(roof(sgbem.Outline.corner))[0], 0.5)
        height, fields = rise(roof(sgbem.Outline.smooth))
        self.assertAlmostEqual(height, math.sqrt(2.5**2 - 1) - 1.5, places=2)  # the circle through the three points
        self.assertEqual(fields.GetArray("SGBEM_FormatVersion").GetValue(0), 2)


class Curves(harness.PluginTest):
    def assert_hertz(self, model, radius):
        result = model.solve()
        force = next(column[-1] for name, column in result.history.items() if name.startswith("NormalForce"))
        peak = result.contact()["ContactPressure"].max()
        self.assertAlmostEqual(peak / shapes.hertz_peak(force, radius), 1, delta=0.005)

    def test_a_cam_wherever_the_contact_falls(self):
        for points, between in ((72, 0), (72, 0.1), (72, 0.25), (72, 0.8), (180, 0)):
            self.assert_hertz(*shapes.cam(points, between))

    def test_involute_teeth(self):
        for segments in (10, 20, 21):
            self.assert_hertz(*shapes.teeth(segments))


harness.main()
