"""The dissipation and the stick zone depend on the whole load path, and on the smallest scales at corners."""

import math

import harness

import sgbem
from sgbem import Outline, circle, polygon, rectangle


def dissipation(result):
    return result.history["FrictionDissipation"][-1]


class Friction(harness.PluginTest):
    def test_a_crack_slips_back_just_before_it_opens(self):
        tip = (12 * math.cos(math.pi / 6), 26)
        plate = Outline((0, 0)).line((40, 0), "base").line((40, 60)).line((0, 60), "top").line((0, 20))
        model = sgbem.Model(PlaneModel="Plane Stress", ErrorTolerance=0.005)
        model.body(plate.line(tip, "upper").line((0, 20), "lower").close())
        model.fix("base")
        model.load("top", pressure="40 * sin(2 * pi * t)")
        model.contact("upper", "lower", 0.3)
        few, many = (model.solve(NumberOfSteps=steps).history["FrictionDissipation"] for steps in (4, 1000))
        self.assertGreater(many[500], 1.2 * many[250])
        self.assert_close(few, many[::250], 0.005)

    def test_an_advancing_contact_needs_few_steps(self):
        model = sgbem.Model(ErrorTolerance=0.01, NumberOfSteps=1)
        model.body(rectangle((-40, -20), (20, 20), left="root"), [circle((0, 0), 10.02, "hole")])
        model.body(circle((0, 0), 10, "pin"), [circle((0, 0), 4, "bore")])
        model.fix("root")
        model.load("bore", fx="2000 * t")
        model.contact("pin", "hole", 0.2)
        few = model.solve(ListAllSteps=1)
        self.assertLess(len(few.history["Time"]), 100)
        self.assert_close(dissipation(few), dissipation(model.solve(NumberOfSteps=1000)), 0.01)

    def test_a_pin_that_crosses_its_clearance_stays_on_the_axis(self):
        model = sgbem.Model(ErrorTolerance=0.02, NumberOfSteps=2)
        model.body(rectangle((-12, -4), (4.5, 4), left="root"), [circle((0, 0), 1.8, "hole")])
        model.body(circle((0, 0), 1.795, "pin"), [circle((0, 0), 0.6, "bore")])
        model.fix("root")
        model.grip("bore", fx="1000 * t", fy=0)
        model.contact("pin", "hole", 0.5)
        self.assertLess(abs(model.solve().history["Moment_bore"][-1]), 1e-4 * 1000 * 1.8)

    def test_the_friction_cone_rotates_with_a_bent_beam(self):
        """Half of a four-point bending test. Beam theory gives the slope under the loading pin."""
        model = sgbem.Model(ErrorTolerance=0.01, NumberOfSteps=4)
        model.body(rectangle((0, 0), (25, 1), left="middle", top="top", bottom="bottom"), young=70000)
        model.body(circle((20, -5), 5, "support"), rigid=True)
        model.body(circle((10, 6), 5, "pin"), rigid=True)
        model.load("middle", ux=0)
        model.load("pin", fy="-2 * t")
        model.contact("pin", "top", 0.2)
        model.contact("support", "bottom", 0.2)
        slope = 2 * 10 * 10 * 12 * (1 - 0.3**2) / 70000
        ratio = model.solve().history["ForceX_pin"][-1] / 2
        self.assertAlmostEqual(ratio, math.tan(math.atan(0.2) + slope), delta=0.01)

    def test_the_dissipation_under_a_dished_anchor_plate(self):
        """The plate's slope of 0.3% changes the dissipation by 5%, which small sliding does not show."""
        model = sgbem.Model(PlaneModel="Axisymmetric", NumberOfSteps=2)
        model.body(Outline((15, 0)).line((100, 0), "plate").line((100, 8)).line((28, 8)).line((15, 8), "nut").close())
        model.body(rectangle((20, -400), (400, 0), top="concrete", bottom="ground"), young=30000, poisson=0.2)
        model.fix("ground")
        model.load("nut", fy="-2e5 * t")
        model.contact("plate", "concrete", 0.3)
        reference = dissipation(model.solve(ErrorTolerance=0.005, Sliding="Large"))
        self.assert_close(dissipation(model.solve(ErrorTolerance=0.02)), reference, 0.02)

    def test_a_zone_that_returns_to_its_bound_slips_with_any_steps(self):
        """A shrunk die is loaded twice to the same peak, so its seat just slips again at the second."""
        model = sgbem.Model(PlaneModel="Axisymmetric", Sliding="Small", ErrorTolerance=0.02)
        die = [(3, 0), (7, 0), (7, 12), (3.5, 12), (1, 5), (1, 2.5)]
        model.body(polygon(die, ["foot", "fit", 0, "cone", 0, 0]), young=600000, poisson=0.22)
        case = [(4, -6), (22, -6), (22, 12), (7, 12), (7, 0), (4, 0)]
        model.body(polygon(case, ["base", 0, 0, "case", "seat", 0]))
        model.load("base", uy=0)
        model.load("fit", offset="-0.012 * min(1, 4 * t)")
        model.curve("draw", [(0.25, 0), (0.5, 1), (0.75, 0), (1, 1)])
        model.load("cone", pressure="300 * draw")
        model.contact("fit", "case", 0.1)
        model.contact("foot", "seat", 0.1)
        lengths = [model.solve(NumberOfSteps=steps).history["StickLength_foot_seat"][-1] for steps in (4, 200)]
        self.assert_close(*lengths, 0.02)

    def test_the_slip_at_a_sharp_seat_converges(self):
        model = sgbem.Model(PlaneModel="Axisymmetric", NumberOfSteps=2, Sliding="Small")
        valve = Outline((0, 0)).line((15, 0), "head").line((15, 1)).line((11, 5), "face").line((3, 6)).line((3, 20))
        model.body(valve.line((0, 20)))
        model.body(polygon([(14.5, 1.5), (25, 1.5), (25, 10), (12, 10), (12, 4)], [0, "wall", 0, 0, "seat"]))
        model.fix("wall")
        model.load("head", pressure="10 * t")
        model.contact("face", "seat", 0.15)
        reference = dissipation(model.solve(ErrorTolerance=0.0005))
        self.assertIn("Sliding to Large", self.messages())  # small sliding itself errs by more than that
        for tolerance in (0.02, 0.01):
            self.assert_close(dissipation(model.solve(ErrorTolerance=tolerance)), reference, tolerance)

    def test_the_stick_zone_before_a_long_travel(self):
        model = sgbem.Model(NumberOfSteps=4, ErrorTolerance=0.02)
        model.body(circle((0, 0), 14, "housing"), [circle((0, 0), 10.05, "bush")], young=100000)
        model.body(circle((0, -0.05), 10, "shaft"), rigid=True)
        model.fix("housing")
        model.load("shaft", fx=0, fy="-100 * min(4 * t, 1)", rotation="max(t - 0.25, 0)")
        model.contact("shaft", "bush", 0.05)
        model.wear("bush", 2e-6)
        whole = model.solve().history
        pressed = model.solve(EndTime=0.25, NumberOfSteps=1, Sliding="Small", ErrorTolerance=0.005).history
        allowed = 2 * 0.02 * whole["ContactLength_shaft_bush"].max()
        self.assertAlmostEqual(whole["StickLength_shaft_bush"][1], pressed["StickLength_shaft_bush"][1], delta=allowed)

    def test_a_corner_that_a_support_drags_is_singular(self):
        model = sgbem.Model(NumberOfSteps=2, ErrorTolerance=0.005)
        model.body(rectangle((0, 0), (60, 20), bottom="sole", right="push", top="top"))
        model.body(Outline((-20, 0)).line((80, 0), "bed"), rigid=True)
        model.load("top", pressure="10 * min(2 * t, 1)")
        model.load("push", ux="-0.1 * max(2 * t - 1, 0)")
        model.contact("sole", "bed", 0.12)
        self.assertIn("(60, 0), a corner in contact", model.solve().summary)

    def test_an_expansion_across_a_gap_does_not_shift_the_pairing(self):
        """A slightly conical core swells into its can, and touches at its top first. Both keep their mid-plane."""
        model = sgbem.Model(PlaneModel="Axisymmetric", NumberOfSteps=4, ErrorTolerance=0.02)
        core = polygon([(2, 0), (8.98, 0), (8.981, 30), (2, 30)], ["middle", "core", 0, 0])
        model.body(core, young=500, poisson=0.25)
        model.body(rectangle((9, 0), (9.3, 33), bottom="middle", left="can"))
        model.load("middle", uy=0)
        model.body_load("core", expansion="0.012 * t")
        model.contact("core", "can", 0.05)
        edges = model.solve().contact()
        on_plane = edges["ReferencePosition"][:, 1] == 0
        self.assertLess(abs(edges["Slip"][on_plane]).max(), 1e-4)
        self.assertGreater(edges["ContactPressure"][on_plane].min(), 5)

    def test_small_sliding_is_judged_by_the_dissipation_too(self):
        """A key tilts in its grooves. That changes the displacement by under 2%, but the dissipation by 6%."""
        model = sgbem.Model(NumberOfSteps=1, ErrorTolerance=0.02)
        shaft = [(-20, -20), (20, -20), (20, -0.2), (4.1, -0.2), (4.1, -4), (-4, -4), (-4, -0.2), (-20, -0.2)]
        hub = [(-20, 0.2), (-4.1, 0.2), (-4.1, 3.1), (4, 3.1), (4, 0.2), (20, 0.2), (20, 15), (-20, 15)]
        key = [(-3.6, -4), (3.6, -4), (4, -3.6), (4, 2.6), (3.6, 3), (-3.6, 3), (-4, 2.6), (-4, -3.6)]
        model.body(polygon(shaft, ["base", 0, 0, "shaft", "shaft", "shaft", 0, 0]))
        model.body(polygon(hub, [0, "hub", "hub", "hub", 0, 0, "top", 0]))
        model.body(polygon(key, ["key"] * 8))
        model.fix("base")
        model.grip("top", fx="-300 * t")
        for groove in ("shaft", "hub"):
            model.contact("key", groove, 0.15)
        model.solve(Sliding="Small")
        self.assertIn("should have moved", self.messages())


harness.main()
