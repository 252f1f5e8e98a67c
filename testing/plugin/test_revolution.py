"""Bodies of revolution and body loads, through the filter, the module and the pictures."""

import harness
import ezdxf
import numpy as np
from paraview import servermanager, simple

import sgbem
from examples import shrink_fit


def spinning_disc(axis=True, **properties):
    model = sgbem.Model(PlaneModel="Axisymmetric", NumberOfSteps=2, **properties)
    disc = sgbem.Outline((0, 0)).line((50, 0), "middle").line((50, 1), "rim").line((0, 1), "face")
    model.body(disc.close("axis") if axis else disc)
    model.load("middle", uy=0)
    model.body_load("*", spin="0.1 * t")
    return model


class Revolution(harness.PluginTest):
    def test_a_spinning_disc_has_its_stress_on_its_outline_inside_and_on_its_axis(self):
        for axis, tolerance in ((True, 0), (False, 0), (True, 0.002)):
            result = spinning_disc(axis, ErrorTolerance=tolerance).solve()
            edge, inside = result.boundary(), result.interior()
            self.assertNotIn("axis", result.elements()["Tag"])
            self.assertGreater((inside["ReferencePosition"][:, 0] == 0).sum(), 1 if tolerance else 2)
            for points, hoop in ((edge, edge["HoopStress"]), (inside, inside["Stress"][:, 2])):
                radius = points["ReferencePosition"][:, 0]
                self.assert_close(hoop, 0.1 / 8 * (3.3 * 50**2 - 1.9 * radius**2), 0.005)
            self.assert_close(inside["Stress"][:, 0], 0.1 / 8 * 3.3 * (50**2 - radius**2), 0.01)

    def test_the_interior_of_a_viscous_block_under_weight_and_heat_in_all_plane_models(self):
        for plane in ("Plane Strain", "Plane Stress", "Axisymmetric"):
            for sliding in ("Small", "Large"):
                model = sgbem.Model(PlaneModel=plane, YoungsModulus=1e5, PoissonsRatio=0, RelaxationTime=0.5)
                model.body(sgbem.rectangle((0, 0), (2, 3), bottom="foot", left="middle", size=0.1))
                model.load("foot", uy=0)
                model.load("middle", ux=0)
                model.body_load("foot", by=-4, expansion="1e-4 * t")
                inside = model.solve(Sliding=sliding).interior()
                y = inside["ReferencePosition"][:, 1]
                self.assert_close(inside["Stress"][:, 1], -4 * (3 - y), 0.02)
                np.testing.assert_allclose(inside["Stress"][:, 2], -15 * (plane == "Plane Strain"), atol=0.02)
                crept = 1 - 1.1**-20
                self.assert_close(inside["Displacement"][:, 1], 1e-4 * y - crept * 4e-5 * (3 * y - y**2 / 2), 0.002)

    def test_plane_models_have_no_hoop_stress(self):
        self.assertNotIn("HoopStress", sgbem.solve(harness.DATA / "hertz_roller.vtp").boundary())

    def test_a_model_file_is_of_format_2_and_solves_alike(self):
        bare = sgbem.Model(PlaneModel="Axisymmetric")
        bare.body(sgbem.polygon([(1, 0), (2, 0), (2, 1)], "edge", 1))
        self.assertEqual(bare.polydata().GetFieldData().GetArray("SGBEM_FormatVersion").GetValue(0), 2)
        model = spinning_disc()
        model.save(self.folder / "disc.vtp")
        stored, direct = sgbem.solve(self.folder / "disc.vtp").history, model.solve().history
        np.testing.assert_array_equal(stored["StoredEnergy"], direct["StoredEnergy"])

    def test_a_drawing_of_half_a_section_with_or_without_its_axis(self):
        for closed in (True, False):
            drawing = ezdxf.new()
            drawing.modelspace().add_lwpolyline([(0, 0), (5, 0), (5, 2), (0, 2)], close=closed)
            drawing.saveas(self.folder / "disc.dxf")
            result = sgbem.solve(
                self.folder / "disc.dxf",
                PlaneModel="Axisymmetric",
                EdgeNames=[("foot", 0, 0), ("top", 2, 2)],
                BoundaryConditions=[("foot", "uy", 0)],
                BodyLoads=[("*", "by", -2)],
            )
            self.assertAlmostEqual(result.history["ForceY_foot"][-1], 100 * np.pi, delta=1e-6)

    def test_the_set_up_shows_the_axis_and_the_body_loads(self):
        setup = harness.fetch(simple.SGBEMContact(Input=spinning_disc(axis=False).source()), 3)
        cells = sgbem.tables.to_arrays(setup.GetCellData())
        self.assertIn("(axis)", cells["Tag"])
        self.assertIn("body:1, spin", cells["Label"])

    def test_show_revolves_the_part_unless_it_is_told_not_to(self):
        result = spinning_disc().solve()
        for revolved, depth in ((None, 100), (False, 0)):
            view = sgbem.show(result, scale=1, revolved=revolved).shape
            shown = [display.Input for display in view.Representations if hasattr(display, "ColorArrayName")]
            bounds = np.array([servermanager.Fetch(source).GetBounds() for source in shown])
            self.assertAlmostEqual(np.ptp(bounds[:, 4:]), depth, delta=0.1)
        with self.assertRaisesRegex(ValueError, "Axisymmetric"):
            sgbem.show(sgbem.solve(harness.DATA / "hertz_roller.vtp"), revolved=True)

    def test_the_hub_separates_at_its_lift_off_speed(self):
        history = sgbem.solve(harness.DATA / "press_fit.vtp").history
        force = history["NormalForce_bore_seat"]
        self.assertAlmostEqual(2000 * (history["Time"][force > 0][-1] - 1), 1610, delta=100)

    def test_a_body_is_named_by_what_added_it(self):
        model = sgbem.Model(NumberOfSteps=1)
        first = model.body(sgbem.rectangle((0, 0), (5, 10), bottom=2))
        model.body(sgbem.rectangle((10, 0), (15, 10), bottom=1))
        model.fix(1)
        model.fix(2)
        model.body_load(first, by=-1)
        history = model.solve().history
        self.assert_close([history["ForceY_2"][-1], history["ForceY_1"][-1]], [50, 0], 1e-6)

    def test_creep_under_weight_alone_meets_the_tolerance(self):
        model = sgbem.Model(
            PlaneModel="Axisymmetric", ErrorTolerance=0.005, RelaxationTime=0.5, NumberOfSteps=4, PoissonsRatio=0
        )
        model.body(sgbem.rectangle((0, 0), (5, 100), top="top"))
        model.grip("top", uy=0)
        model.body_load("*", by=-1)
        self.assert_close(model.solve().boundary()["Displacement"][:, 1].min(), -5e3 / 210000 * (1 - np.exp(-2)), 0.005)

    def test_a_spinning_torus_and_a_blunt_cone_get_no_warning(self):
        torus = sgbem.Model(PlaneModel="Axisymmetric", ErrorTolerance=0.005, NumberOfSteps=1)
        torus.body(sgbem.circle((100, 0), 2))
        torus.body_load("*", spin=0.01)
        self.assert_close(torus.solve().boundary()["HoopStress"].mean(), 100, 0.005)
        cone = sgbem.Model(PlaneModel="Axisymmetric", ErrorTolerance=0.005, NumberOfSteps=1)
        cone.body(sgbem.Outline((0, 0)).line((5, 5 * 0.035), "cone"), rigid=True)
        cone.body(sgbem.rectangle((0, -50), (50, 0), top="flat", bottom="ground"))
        cone.fix("ground")
        cone.load("cone", fy=-1000)
        cone.contact("cone", "flat")
        result = cone.solve()
        self.assertEqual(result.warnings, [])
        self.assert_close(
            result.history["ContactLength_cone_flat"][-1], np.sqrt(2000 * 0.91 / (np.pi * 210000 * 0.035)), 0.01
        )

    def test_heat_in_the_wrong_units_gets_a_warning(self):
        self.assertIn("mean strain", spinning_disc().solve(BodyLoads=[("*", "expansion", 100)]).warnings[0])
        self.assertIn("mean strain", self.messages())

    def test_bad_input_is_one_error(self):
        for properties, words in (
            ({"BodyLoads": [("*", "bx", 1)]}, ["BodyLoads, row 1", "bx"]),
            ({"BodyLoads": [("*", "spin", -1)]}, ["BodyLoads, row 1", "negative"]),
            ({"BodyLoads": [("*", "by", -1)], "BoundaryConditions": []}, ["no equilibrium", "7853.98"]),
            ({"BodyLoads": [], "Materials": [("rim", "rigid")], "BoundaryConditions": [("rim", "ux", 1)]}, ["axis"]),
            ({"BoundaryConditions": [("rim", "grip"), ("rim", "moment", 1)]}, ["row 2", "cannot turn"]),
        ):
            with self.assertRaises(sgbem.SolveError):
                spinning_disc().solve(**properties)
            self.assert_one_error(*words)


class BoresAndLayers(harness.PluginTest):
    def model(self):
        return sgbem.Model(PlaneModel="Axisymmetric", ErrorTolerance=0.005, NumberOfSteps=1)

    def test_a_bore_of_any_size_has_lames_hoop_stress(self):
        for radius in (10, 1, 0.01):
            model = self.model()
            model.body(sgbem.rectangle((radius, 0), (100, 10), right="rim"))
            model.load("rim", pressure=-100)
            edge = model.solve().boundary()
            hoop = edge["HoopStress"][edge["ReferencePosition"][:, 0] == radius]
            self.assert_close(hoop, np.full(len(hoop), 200 / (1 - radius**2 / 1e4)), 0.005)

    def test_a_cavity_may_be_drawn_as_a_hole_on_the_axis(self):
        for closes in (True, False):
            outer, inner = (sgbem.Outline((0, -r)).arc((0, r), (0, 0), tag) for r, tag in ((20, "out"), (10, "in")))
            model = self.model()
            model.body(outer.close("axis") if closes else outer, [inner.close("axis")])
            model.load("axis", ux=0)
            model.load("in", pressure=10)
            widening = 10 * 10 / 210000 / 7 * (0.4 + 1.3 * 4)
            self.assert_close(model.solve().history["StoredEnergy"][-1], 10 * 400 * np.pi * widening / 2, 0.005)

    def test_parts_that_are_heated_together_have_no_force_and_no_warning(self):
        model = self.model()
        model.body(sgbem.rectangle((0, 0), (25, 10), right="shaft", bottom="middle"))
        model.body(sgbem.rectangle((25, 0), (50, 10), left="bore", bottom="middle"))
        model.load("middle", uy=0)
        model.body_load("*", expansion="0.003 * t")
        model.contact("shaft", "bore", 0.2)
        result = model.solve()
        self.assertFalse(result.slides_far)
        self.assertLess(result.history["PeakPressure_shaft_bore"][-1], 1e-6)

    def test_a_shrink_fit_is_the_same_in_large_sliding(self):
        small, large = (shrink_fit.model().solve(Sliding=sliding) for sliding in ("Small", "Large"))
        self.assertEqual(large.warnings, [])
        for column in ("NormalForce_bore_shaft", "PeakPressure_bore_shaft"):
            self.assert_close(large.history[column], small.history[column], 0.02)

    def test_a_bimetal_disc_is_warned_of_as_one_plate(self):
        for mismatch, warns in ((1e-4, False), (3e-3, True)):  # stretching reduces its curvature by 0.1% and a third
            model = self.model()
            lower = model.body(sgbem.rectangle((0, 0), (30, 0.5), top="lower"))
            model.body(sgbem.rectangle((0, 0.5), (30, 1), bottom="upper"))
            model.bond("lower", "upper")
            model.body_load(lower, expansion=mismatch)
            model.solve(ErrorTolerance=0.02)
            self.assertEqual("bends too far" in self.messages(), warns)


harness.main()
