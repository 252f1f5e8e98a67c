"""Error estimation, and adaptive meshing to a tolerance."""

import math

import harness
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

import sgbem
import shapes
from examples import hertz_roller, punch
from sgbem.result import information


def cantilever(length, tip_size=None, size=None):
    """Returns the model, and its deflection by beam theory."""
    model = sgbem.Model(PlaneModel="Plane Stress", NumberOfSteps=1)
    model.body(
        sgbem.Outline((0, 0))
        .line((length, 0), size=size)
        .line((length, 1), "tip", tip_size or size)
        .line((0, 1), size=size)
        .close("root", size)
    )
    model.fix("root")
    model.load("tip", fy=25 / length**2)
    return model, 100 * length / 210000


def error_of(result, exact):
    return abs(result.history["DisplacementY_tip"][-1] / exact - 1)


def dense(*loops):
    """A source of closed polylines, each given as its points and a tag for each segment."""
    data = vtkPolyData()
    data.SetPoints(vtkPoints())
    points = np.vstack([loop for loop, _ in loops])
    data.GetPoints().SetData(numpy_to_vtk(np.column_stack([points, 0 * points[:, 0]]), deep=True))
    numbers = np.split(np.arange(len(points)), np.cumsum([len(loop) for loop, _ in loops])[:-1])
    ends = np.vstack([np.column_stack([own, np.roll(own, -1)]) for own in numbers])
    data.SetLines(vtkCellArray())
    data.GetLines().SetData(2, numpy_to_vtkIdTypeArray(ends.ravel(), deep=True))
    tags = numpy_to_vtk(np.concatenate([np.broadcast_to(tag, len(loop)) for loop, tag in loops]), deep=True)
    tags.SetName("Tag")
    data.GetCellData().AddArray(tags)
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


class Estimate(harness.PluginTest):
    def test_a_mesh_of_four_corners_is_too_coarse(self):
        model, exact = cantilever(50, size=50)
        self.assertGreater(model.solve().estimated_error, 0.5)
        self.assertRegex(self.messages(), r"too coarse: the estimated error is .* at \(.*Set ErrorTolerance")

    def test_the_estimate_follows_the_error_of_a_beam(self):
        for size in (1, 0.5, 0.3):
            model, exact = cantilever(50, size=size)
            result = model.solve()
            self.assertAlmostEqual(math.log(result.estimated_error / error_of(result, exact)), 0, delta=math.log(1.6))
            self.assertEqual("too coarse" in self.messages(), result.estimated_error > 0.05)

    def test_slender_beams_on_the_automatic_mesh_warn(self):
        for length in (300, 500, 1000):
            cantilever(length)[0].solve()
            self.assertIn("too coarse", self.messages())

    def test_edges_without_a_size_get_the_automatic_mesh(self):
        model, exact = cantilever(50, tip_size=0.25)
        result = model.solve()
        self.assertEqual(list(result.elements()["Tag"]).count("tip"), 4)
        self.assertLess(error_of(result, exact), 0.005)

    def test_a_load_between_the_points_of_an_element_is_not_lost(self):
        model = shapes.on_block(size=2, NumberOfSteps=1)
        model.load("flat", pressure="100 * (abs(x - 0.93) < 0.1) + 1")
        model.solve()
        self.assertIn("too coarse", self.messages())
        self.assertAlmostEqual(model.solve(ErrorTolerance=0.005).history["ForceY_base"][-1], 40, delta=0.2)

    def test_singular_points_are_named(self):
        summary = punch.model().solve().summary
        self.assertRegex(summary, r"^422 elements, 140 steps, .* seconds.\nSmall sliding. Estimated error: 0.0\d+%")
        self.assertIn("(50, 0), a corner in contact", summary)
        self.assertIn("(5, 0), a notch", shapes.cracked_block().solve().summary)
        model = sgbem.Model()
        model.body(sgbem.rectangle((0, 0), (1, 1), bottom="base", left="axis", top="top"))
        for tag, condition in (("base", {"uy": 0}), ("axis", {"ux": 0}), ("top", {"pressure": 1})):
            model.load(tag, **condition)
        self.assertIn("No singular points", model.solve().summary)


class Tolerance(harness.PluginTest):
    def test_a_cantilever_200_times_as_long_as_thick(self):
        for length in (50, 200):
            model, exact = cantilever(length)
            result = model.solve(ErrorTolerance=0.005)
            self.assertLess(max(error_of(result, exact), result.estimated_error), 0.005)

    def test_the_errors_are_listed_by_name(self):
        model, exact = cantilever(50)
        result = model.solve(ErrorTolerance=0.005)
        self.assertEqual(set(result.errors) - set(result.history) - {"SurfaceStress"}, set())
        self.assertEqual(set(result.history) - set(result.errors), set())
        self.assertLessEqual(result.errors["DisplacementY_tip"], result.estimated_error)
        work, energy = result.history["ExternalWork"][-1], result.history["StoredEnergy"][-1]
        self.assertAlmostEqual(result.errors["ExternalWork"], 1 - energy / work)
        given = model.solve()
        self.assertEqual(given.errors["DisplacementY_tip"], given.estimated_error)
        self.assertNotIn("StoredEnergy", given.errors)

    def test_a_contact_of_any_width_at_every_step(self):
        for half_width in (1, 0.1, 0.005):
            model = shapes.on_block((-100, -100), (100, 0), ErrorTolerance=0.005)
            model.body(sgbem.circle((7.3, 50.5), 50, "roller"), [sgbem.circle((7.3, 50.5), 20, "bore")])
            force = math.pi * shapes.STEEL / 2 * half_width**2 / 200
            model.load("bore", fy=f"{-force} * t")
            model.contact("roller", "flat")
            history = model.solve().history
            root = np.sqrt(history["Time"])
            self.assert_close(history["PeakPressure_roller_flat"], shapes.hertz_peak(force, 50) * root, 0.005)
            self.assert_close(history["ContactLength_roller_flat"], 2 * half_width * root, 0.01)
            self.assertFalse(history["StickLength_roller_flat"].any())

    def test_the_cusp_of_the_stress_behind_a_sliding_roller(self):
        model = shapes.on_block((-150, -150), (150, 0), ErrorTolerance=0.005, EndTime=2, NumberOfSteps=4)
        model.body(sgbem.circle((0, 50), 50, "roller"), [sgbem.circle((0, 50), 20, "bore")])
        # The closed form is for half-planes. The bodies' bulk stress adds about a fifth of a / R to the ratio.
        model.load("bore", uy="-0.001 * min(t, 1)", ux="0.001 * max(0, t - 1)")
        model.contact("roller", "flat", 0.3)
        result = model.solve()
        force = result.history["NormalForce_roller_flat"][-1]
        self.assertAlmostEqual(abs(result.history["ShearForce_roller_flat"][-1]), 0.3 * force)
        peak = result.contact()["SurfaceStress"].max()
        self.assertAlmostEqual(peak / result.history["PeakPressure_roller_flat"][-1], 0.6, delta=0.003)

    def test_peaks_on_lines_of_symmetry(self):
        def quarter(outline, **load):
            model = sgbem.Model(ErrorTolerance=0.005, NumberOfSteps=1)
            model.body(outline.close("axis"))
            model.load("axis", un=0)
            model.load("loaded", **load)
            result = model.solve()
            self.assertIn("No singular points", result.summary)
            return result.boundary()["SurfaceStress"]

        plate = sgbem.Outline((0, 1)).arc((1, 0), (0, 0), clockwise=True).line((200, 0), "axis")
        stress = quarter(plate.line((200, 200), "loaded").line((0, 200)), tx=1)
        self.assert_close([stress.max(), stress.min()], [3, -1], 0.005)
        ring = sgbem.Outline((0, 10)).arc((10, 0), (0, 0), "loaded", clockwise=True).line((20, 0), "axis")
        self.assert_close(quarter(ring.arc((0, 20), (0, 0)), pressure=1).max(), 5 / 3, 0.005)

    def test_half_a_contact_has_the_peaks_of_the_whole(self):
        peaks = []
        for half in (False, True):
            model = sgbem.Model(ErrorTolerance=0.005, NumberOfSteps=1)
            side = "axis" if half else "free"
            model.body(sgbem.rectangle((0 if half else -20, 0), (20, 1), bottom="layer", left=side, top="top"))
            model.body(sgbem.rectangle((0 if half else -30, -20), (30, 0), bottom="base", left=side, top="block"))
            model.fix("base")
            model.load(side, **{"un" if half else "pressure": 0})
            model.load("top", pressure="10 * exp(-4*x^2)")
            model.contact("layer", "block")
            result = model.solve()
            peaks.append([result.contact()["SurfaceStress"].max(), result.history["PeakPressure_layer_block"][-1]])
        np.testing.assert_allclose(*peaks, rtol=0.01)

    def test_the_stress_under_a_narrow_smooth_load(self):
        model = shapes.on_block((-500, -500), (500, 0), ErrorTolerance=0.005, NumberOfSteps=1)
        model.load("flat", pressure="exp(-((x - 37.3)/3)^2)")
        stress = model.solve().boundary()
        top = stress["ReferencePosition"][:, 1] == 0
        self.assertAlmostEqual(np.ptp(stress["SurfaceStress"][top]), 1, delta=0.01)  # equal to the pressure

    def test_creep_subdivides_the_steps_but_keeps_the_output_times(self):
        model = shapes.on_block(ErrorTolerance=0.005, RelaxationTime=0.2, NumberOfSteps=5, PoissonsRatio=0)
        model.load("flat", pressure=21000 * 1e-3)
        history = model.solve().history
        self.assert_close(history["DisplacementY_flat"], -1e-3 * (1 - np.exp(-np.arange(6))), 0.005)
        self.assertGreater(len(model.solve(ListAllSteps=1).history["Time"]), 100)

    def test_a_million_points_become_a_few_hundred_elements(self):
        angles = np.linspace(0, 2 * np.pi, 800_000, endpoint=False)
        wall = np.linspace(-100, 0, 200_000)
        block = np.vstack([[[-100, -100]], np.column_stack([100 + 0 * wall, wall]), [[-100, 0]]])
        source = dense(
            (np.column_stack([50 * np.cos(angles), 50 + 50 * np.sin(angles)]), 1),
            (block, np.concatenate([[3], np.full(len(wall) - 1, 4), [2, 4]])),
        )
        set_up = {"BoundaryConditions": [(3, "fixed"), (1, "fy", "-2000*t")], "Contacts": [(1, 2)], "NumberOfSteps": 2}
        result = sgbem.solve(source, ErrorTolerance=0.005, **set_up)
        self.assertLess(len(result.elements()["Tag"]), 500)
        self.assertAlmostEqual(result.history["PeakPressure_1_2"][-1] / shapes.hertz_peak(2000, 50), 1, delta=0.005)
        result.filter.ErrorTolerance = 0
        self.assertIn("ErrorTolerance", result.error)
        self.assert_one_error("limit is 200000")

    def test_a_plate_of_many_holes_has_the_peak_of_one_cell(self):
        def peak(cells, radius, tolerance):
            model = sgbem.Model(NumberOfSteps=1, ErrorTolerance=tolerance)
            holes = [sgbem.circle((i + 0.5, j + 0.5), radius) for i in range(cells) for j in range(cells)]
            plate = sgbem.rectangle((0, 0), (cells, cells), left="sides", right="sides", bottom="sides", top="top")
            model.body(plate, holes=holes)
            model.load("sides", un=0)
            model.load("top", uy=1e-3 * cells)
            result = model.solve()
            self.assertEqual(result.warnings, [])
            return result.boundary()["SurfaceStress"].max()

        for radius in (0.3, 0.42):
            of_cell = peak(1, radius, 1e-4)
            for tolerance in (0.01, 0.002):
                self.assert_close(peak(3, radius, tolerance), of_cell, tolerance)

    def test_bumps_in_the_contact_are_kept(self):
        x = np.linspace(20, -20, 4001)
        block = np.vstack([[[-20, -20], [20, -20]], np.column_stack([x, 1e-5 * (np.cos(2 * np.pi * x / 0.4) - 1)])])
        angles = np.linspace(0, 2 * np.pi, 72, endpoint=False)
        source = dense(
            (np.column_stack([50 * np.cos(angles), 50 + 50 * np.sin(angles)]), 1),
            (block, np.concatenate([[3, 4], np.full(len(x) - 1, 2), [4]])),
        )
        set_up = {"BoundaryConditions": [(3, "fixed"), (1, "fy", "-2000*t")], "Contacts": [(1, 2)], "NumberOfSteps": 1}
        result = sgbem.solve(source, ErrorTolerance=0.002, **set_up)
        ripple = math.pi * shapes.STEEL / 2 * 1e-5 / 0.4  # Westergaard's amplitude in full contact
        self.assertAlmostEqual(result.history["PeakPressure_1_2"][-1] - shapes.hertz_peak(2000, 50), ripple, delta=2.5)
        # Outside the contact, the bumps are skipped: fewer nodes remain than two for each of its 90 waves.
        along, height, _ = result.boundary()["ReferencePosition"].T
        self.assertLess(np.count_nonzero((abs(along) > 2) & (abs(height) < 1e-3)), 180)

    def test_another_load_keeps_the_mesh_while_it_is_good_enough(self):
        result = cantilever(20)[0].solve(ErrorTolerance=0.005)
        before = information(result.filter, "FactorisationCount")
        result.filter.BoundaryConditions = ["root", "fixed", "", "tip", "fy", "0.1"]
        self.assertLess(result.estimated_error, 0.005)
        self.assertEqual(information(result.filter, "FactorisationCount"), before)

        result = hertz_roller.model().solve(ErrorTolerance=0.005, FrictionCoefficient=0)
        result.filter.BoundaryConditions = ["bottom", "fixed", "", "top", "fy", "-3.5*t"]
        self.assertAlmostEqual(result.history["PeakPressure_roller_block"][-1] / 35.85, 1, delta=0.005)

    def test_adaptive_cycles_are_reported_and_an_abort_keeps_the_last(self):
        contact = simple.SGBEMContact(Input=cantilever(200)[0].source(), ErrorTolerance=0.005)
        algorithm = contact.GetClientSideObject()
        texts = []

        def watch(source, _):
            texts.append(source.GetProgressText() or "")
            if texts[-1].startswith("Round 3"):
                source.SetAbortExecute(1)

        algorithm.AddObserver("ProgressEvent", watch)
        self.assertGreater(harness.fetch(contact).GetNumberOfPoints(), 100)
        self.assertRegex(" ".join(texts), r"Round 3, \d+ elements")
        self.assert_one_error("stopped", "last mesh is kept")

    def test_the_peak_where_a_flat_meets_a_rounding(self):
        """The contact reaches 1/300 of the flat's half-width onto the roundings. Ciavarella, Hills and Monno (1998)."""
        model = shapes.on_block((-500, -500), (500, 0), NumberOfSteps=1, ErrorTolerance=0.02)
        pad = sgbem.Outline((-3, 0)).line((3, 0), "pad").arc((4, 1), (3, 1), "pad").line((-4, 1))
        model.body(pad.arc((-3, 0), (-3, 1), "pad"), rigid=True)
        modulus, width = 210000 / (1 - 0.3**2), 3.01
        angle = math.asin(3 / width)
        model.load("pad", fy=f"{-modulus * width**2 / 2 * (math.pi / 2 - angle - math.sin(2 * angle) / 2)} * t")
        model.contact("pad", "flat")
        a = np.linspace(angle + 1e-9, math.pi / 2, 1000, endpoint=False)
        shape = (math.pi - 2 * angle) * np.cos(a) + np.sin(a) * np.log(np.sin(a + angle) / np.sin(a - angle))
        shape += math.sin(angle) * np.log(np.tan((a + angle) / 2) * np.tan((a - angle) / 2))
        peak = modulus * width / (2 * math.pi) * shape.max()
        self.assert_close(model.solve().history["PeakPressure_pad_flat"][-1], peak, 0.02)

    def test_a_pin_has_the_same_pressure_on_both_sides_of_its_hole(self):
        model = sgbem.Model(PlaneModel="Plane Stress", ErrorTolerance=0.01, NumberOfSteps=2)
        model.body(sgbem.rectangle((-20, -5), (8, 5), left="end"), [sgbem.circle((0, 0), 2, "hole")])
        model.body(sgbem.circle((0, 0), 1.9, "pin"), [sgbem.circle((0, 0), 0.7, "core")])
        model.fix("end")
        model.curve("force", [(0, 0), (0.5, 100), (1, -100)])
        model.grip("core", fx="force", fy=0)
        model.contact("pin", "hole")
        hertz = math.sqrt(100 * 105000 * (1 / 1.9 - 1 / 2) / math.pi)
        self.assert_close(model.solve().history["PeakPressure_pin_hole"][1:], [hertz, hertz], 0.015)

    def test_a_swelling_cell_carries_its_force_toward_the_support(self):
        """The contact stretches by 0.8%, which shortens the lever on the end plate by 3%."""
        model = sgbem.Model(NumberOfSteps=1)
        cell = sgbem.Outline((0, 0)).line((40, 0), "middle").line((40, 9)).arc((37, 12), (37, 9), "cell")
        model.body(cell.line((0, 12), "cell").close("symmetry"), young=500)
        plate = sgbem.Outline((0, 12)).line((48, 12), "plate").line((55, 12), "tie").line((55, 18)).line((0, 18))
        model.body(plate.close("symmetry"), young=70000)
        model.load("middle", uy=0)
        model.load("tie", uy=0)
        model.load("symmetry", ux=0)
        model.body_load("cell", expansion="0.008 * t")
        model.contact("cell", "plate")
        reference = model.solve(ErrorTolerance=0.004, Sliding="Large").history["ForceY_middle"]
        self.assert_close(model.solve(ErrorTolerance=0.01).history["ForceY_middle"], reference, 0.01)

    def test_a_viscous_bumper_is_hit_within_a_step(self):
        for gap in [0.0003, 0.001, *np.linspace(0.0151, 0.0197, 24)]:
            model = sgbem.Model(RelaxationTime=0.3, YoungsModulus=1000, PoissonsRatio=0, NumberOfSteps=4)
            model.body(sgbem.rectangle((0, -10), (10, 0), bottom="base", top="face"))
            model.body(sgbem.rectangle((-1, gap), (11, 1), bottom="ram"), rigid=True)
            model.fix("base")
            model.load("ram", uy="-0.02 * t")
            model.contact("face", "ram")
            exact = 0.3 * 1000 * 0.02 * (0.02 - gap)
            self.assert_close(model.solve(ErrorTolerance=0.01).history["ViscousDissipation"][-1], exact, 0.01)

    def test_a_sudden_strain_of_a_viscous_body_is_named(self):
        model = sgbem.Model(RelaxationTime=0.2, ErrorTolerance=0.01, NumberOfSteps=4)
        model.body(sgbem.circle((0, 0), 2), [sgbem.circle((0, 0), 1, "bore")])
        model.body(sgbem.circle((0, 0), 1.001, "shaft"), rigid=True)
        model.fix("shaft")
        model.contact("shaft", "bore")
        self.assertLess(model.solve(ListAllSteps=1).history["Time"].size, 50)
        self.assertRegex(self.messages(), "viscous body at once at t = 0, .* InitialState to Equilibrium")
        self.assertEqual(model.solve(InitialState="Equilibrium").warnings, [])

    def test_a_tolerance_that_cannot_be_reached(self):
        model = shapes.on_block((-500, -500), (500, 0), NumberOfSteps=1)
        model.body(sgbem.circle((0, 50), 50, "roller"), rigid=True)
        model.load("roller", fy="-1e-9*t")
        model.contact("roller", "flat")
        result = model.solve(ErrorTolerance=0.005)
        self.assertRegex(self.messages(), r"0.005 was not reached. The best answer is kept.* at \(.*cannot be shorter")
        self.assertAlmostEqual(result.history["NormalForce_roller_flat"][-1] / 1e-9, 1)

    def test_the_tolerance_is_a_fraction_and_needs_format_2(self):
        with self.assertRaises(sgbem.SolveError):
            cantilever(5)[0].solve(ErrorTolerance=5)
        self.assert_one_error("ErrorTolerance is 5", "0.5%")
        model = cantilever(5)[0]
        model.ErrorTolerance = 0.01
        data = model.polydata()
        self.assertEqual(data.GetNumberOfPoints(), 4)
        self.assertEqual(data.GetFieldData().GetArray("SGBEM_FormatVersion").GetValue(0), 2)


harness.main()
