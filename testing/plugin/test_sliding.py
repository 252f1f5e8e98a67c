"""The outputs of large sliding: points, vectors, interior stress, pictures and files."""

import math

import harness
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import sgbem
import shapes
import travel


def carried_cantilever(**properties):
    """The cantilever is bent by a pressure until t = 1, and then rotated by 90 degrees about (-3, 0)."""
    model = sgbem.Model(YoungsModulus=1000, EndTime=2, NumberOfSteps=4, **properties)
    model.body(sgbem.rectangle((0, 0), (4, 1), top="top", left="root", size=0.2))
    model.grip("root", (-3, 0), rotation="pi / 2 * max(0, t - 1)")
    model.load("top", pressure="0.01 * min(t, 1)")
    return model


def points_of(proxy, time):
    return vtk_to_numpy(harness.fetch(proxy, time=time).GetPoints().GetData())[:, :2].copy()


def rotated_90(vectors, centre=(0, 0)):
    return shapes.rotated(vectors[:, :2], math.pi / 2, centre)


class Outputs(harness.PluginTest):
    def test_vectors_and_stresses_are_in_the_global_axes(self):
        result = carried_cantilever().solve()
        before, after = result.boundary(1), result.boundary(2)
        for name in ("Traction", "Normal"):
            self.assert_close(after[name][:, :2], rotated_90(before[name]), 1e-6)
        self.assert_close(after["SurfaceStress"], before["SurfaceStress"], 1e-6)
        before, after = result.interior(1), result.interior(2)
        self.assert_close(after["Stress"][:, [1, 0, 2, 3]], before["Stress"][:, :4] * (1, 1, 1, -1), 1e-6)
        places = [frame["ReferencePosition"] + frame["Displacement"] for frame in (before, after)]
        self.assert_close(places[1][:, :2], rotated_90(places[0], (-3, 0)), 1e-9)

    def test_a_scale_magnifies_only_the_elastic_part(self):
        result = carried_cantilever(DeformationScale=50).solve()
        for proxy, bent in ((result.filter, result.boundary(1)), (result.interior_filter, result.interior(1))):
            shown = bent["ReferencePosition"] + 50 * bent["Displacement"]
            self.assert_close(points_of(proxy, 2), rotated_90(shown, (-3, 0)), 1e-6)

    def test_between_two_steps_a_body_keeps_its_shape(self):
        result = carried_cantilever().solve()
        radii = [np.linalg.norm(points_of(result.filter, time) - (-3, 0), axis=1) for time in (1, 1.21)]
        self.assert_close(radii[1], radii[0], 1e-6)

    def test_the_stress_under_a_roller_travels_with_it(self):
        a = travel.half_width(20, 10)  # the contact is so narrow that the wheel is a half-space too
        path = (-2 * a, 12 * a, a / 10)
        model = travel.on_track(path, 10, NumberOfSteps=4)
        travel.add_wheel(model, "wheel", 10, path)
        model.grip("wheel_hub", fy=-20, ux=f"{10 * a} * t", rotation=f"{-a} * t")
        model.contact("wheel", "track")
        inside = model.solve().interior()
        places = (inside["ReferencePosition"] + inside["Displacement"])[:, :2]
        for side in (-1, 1):
            shear = np.where(side * places[:, 1] > 0.1 * a, inside["MaxShear"], 0)
            self.assertAlmostEqual(shear.max() / (0.3 * 40 / (math.pi * a)), 1, delta=0.02)
            np.testing.assert_allclose(places[shear.argmax()], (10 * a, side * 0.78 * a), atol=0.3 * a)

    def test_show_keeps_the_whole_path_in_view(self):
        result = carried_cantilever().solve()
        view = sgbem.show(result).shape
        self.assertEqual(result.filter.DeformationScale, 1)
        for time in (0, 2):
            offsets = points_of(result.filter, time) - view.CameraFocalPoint[:2]
            self.assertLess(np.abs(offsets).max(), view.CameraParallelScale)


class Choice(harness.PluginTest):
    def test_the_summary_names_the_kinematics(self):
        for sliding, used in (("Automatic", "Small"), ("Small", "Small"), ("Large", "Large")):
            result = sgbem.solve(harness.DATA / "hertz_roller.vtp", Sliding=sliding, NumberOfSteps=2)
            self.assertIn(f"{used} sliding", result.summary)
            self.assertEqual(result.slides_far, used == "Large")

    def test_a_file_stores_the_kinematics_as_format_2(self):
        model = shapes.wedge(5)
        model.load("top", ux=0, uy="-0.001 * t")
        model.Sliding = "Large"
        model.save(self.folder / "model.vtp")
        self.assertEqual(model.polydata().GetFieldData().GetArray("SGBEM_FormatVersion").GetValue(0), 2)
        self.assertEqual(simple.SGBEMContact(Input=sgbem.read(self.folder / "model.vtp")).Sliding, "Large")


class Swinging(harness.PluginTest):
    def test_a_pendulum_that_is_pushed_aside_hangs_at_the_angle_of_statics(self):
        model = sgbem.Model(NumberOfSteps=4, YoungsModulus=2e8)
        model.body(sgbem.rectangle((-2, -40), (2, 0), top="hinge", bottom="end"))
        model.grip("hinge", moment=0)
        model.body_load("hinge", by=-1)
        model.load("end", fx="160 * t")
        for modulus, tolerance in ((2e8, 1e-4), (2e5, 0.008)):  # bending adds 0.6% to the softer one's angle
            history = model.solve(YoungsModulus=modulus).history
            self.assert_close(history["Rotation_hinge"], np.arctan(2 * history["Time"]), tolerance)

    def test_tipping_a_block_over_its_corner_takes_no_work_beside_that_of_its_weight(self):
        model = sgbem.Model(NumberOfSteps=5, InitialState="Equilibrium")
        model.body(sgbem.rectangle((-20, -3), (40, 0), top="floor"), rigid=True)
        model.body(sgbem.rectangle((0, 0), (10, 20), bottom="foot", right="foot", top="top"))
        model.body_load("top", by=-1)
        model.grip("top", rotation="-1.2 * t", fx=0, fy=0)
        model.contact("floor", "foot", 0.5)
        weight_times_fall = 200 * (10 - 10 * np.cos(1.2) - 5 * np.sin(1.2))
        work = model.solve(ErrorTolerance=0.05).history["ExternalWork"]
        self.assertLess(np.abs(work).max(), 0.01 * weight_times_fall)


harness.main()
