"""Finite motion, and loads that peak between the output times."""

import math

import harness
import numpy as np

import sgbem
import shapes


def squeezed_roller(travel):
    model = shapes.on_block((-20, -10), (20, 0), EndTime=2)
    model.body(sgbem.circle((0, 10), 10, "roller"))
    model.body(sgbem.rectangle((-20, 20), (20, 30), bottom="lid", top="top"))
    model.load("top", uy="-0.1 * min(t, 1)", ux=f"{travel} * max(0, t - 1)")
    model.contact("roller", "flat", 0.3)
    model.contact("roller", "lid", 0.3)
    return model


def rotated_wheel():
    model = shapes.on_block((-20, -20), (20, 0), EndTime=2)
    model.body(sgbem.circle((0, 10), 10, "wheel"), rigid=True)
    model.load("wheel", fy="-5000 * min(t, 1)", fx=0, rotation=f"{math.radians(3)} * max(0, t - 1)")
    model.contact("wheel", "flat", 0.3)
    return model


def rotated_block():
    centre = shapes.rotated((8, 4.99), math.radians(5), (0, -1))
    model = sgbem.Model()
    model.body(sgbem.rectangle((-10, -2), (10, 0), top="flat"), rigid=True)
    model.body(sgbem.circle(centre, 5, "roller"), [sgbem.circle(centre, 2, "bore")])
    model.load("flat", rotation=f"{math.radians(5)} * t")
    model.fix("bore")
    model.contact("roller", "flat")
    return model


def snap_hook():
    model = sgbem.Model(YoungsModulus=2000)
    corners = [(0, 0), (20, 0), (20, 1), (20 - math.sqrt(3), 2), (17, 2), (17, 1), (0, 1)]
    model.body(sgbem.polygon(corners, ["side", "side", "hook", "hook", "hook", "side", "root"]))
    model.body(sgbem.rectangle((19.14, 1.5), (20.14, 3), bottom="catch", left="catch"), rigid=True)
    model.load("root", ux="4*t", uy=0)
    model.contact("hook", "catch", 0.1)
    return model


def pushed_block(push, **properties):
    model = shapes.on_block((-5, -5), (15, 0), size=1, **properties)
    model.body(sgbem.rectangle((0, 0), (10, 3), bottom="foot", top="top", size=1))
    model.curve("peak", [(0, 0), (0.51, 0), (0.525, 0.02), (0.54, 0)])
    model.load("top", uy=-0.001, ux=push)
    model.contact("foot", "flat", 0.3)
    return model


class Motion(harness.PluginTest):
    def test_finite_motion_in_small_sliding_warns_with_position_time_and_remedy(self):
        rotated_teeth = [shapes.teeth(degrees=degrees)[0] for degrees in (0.5, 1, 3)]
        for model in (squeezed_roller(1), rotated_wheel(), *rotated_teeth, rotated_block(), snap_hook()):
            self.assertEqual(sum("results are off" in warning for warning in model.solve(Sliding="Small").warnings), 1)
            self.assertRegex(self.messages(), r"should have moved.* at \(.*\) at t = .*off from about t = .*Large")

    def test_a_squeezed_roller_rolls_without_a_push(self):
        result = squeezed_roller(1).solve(ErrorTolerance=0.005)
        self.assertIn("Large sliding", result.summary)
        self.assertAlmostEqual(result.history["ForceY_top"][-1] / -2421, 1, delta=0.005)
        self.assertAlmostEqual(result.history["ForceX_top"][-1], 0, delta=0.001 * 2421)

    def test_a_free_wheel_rotates_without_a_moment(self):
        history = rotated_wheel().solve().history
        self.assertAlmostEqual(history["Moment_wheel"][-1], 0, delta=0.01 * 2611)
        self.assertAlmostEqual(history["DisplacementX_wheel"][-1] / (-10 * math.radians(3)), 1, delta=0.02)

    def test_rotated_teeth_match_teeth_drawn_at_that_angle(self):
        for degrees in (1, 2, 3):
            models = (shapes.teeth(degrees=degrees)[0], shapes.teeth(drawn_at=degrees)[0])
            rotated, drawn = (model.solve(ErrorTolerance=0.005).history for model in models)
            for name in ("NormalForce_flank1_flank2", "PeakPressure_flank1_flank2"):
                self.assertAlmostEqual(rotated[name][-1] / drawn[name][-1], 1, delta=0.01)

    def test_a_rotated_block_contacts_the_roller(self):
        history = rotated_block().solve(ErrorTolerance=0.005).history
        self.assertAlmostEqual(history["NormalForce_roller_flat"][-1] / 955, 1, delta=0.01)

    def test_a_hook_snaps(self):
        push = snap_hook().solve().history["ForceX_root"]
        self.assertIn(push.argmax(), range(3, 9))
        self.assertAlmostEqual(push[-1], 0, delta=1e-6 * push.max())

    def test_motion_that_changes_less_than_two_percent_is_silent(self):
        for still, moved in (
            (squeezed_roller(0), squeezed_roller(0.05)),
            (shapes.teeth()[0], shapes.teeth(degrees=0.3)[0]),
        ):
            results = [model.solve() for model in (still, moved)]
            self.assertFalse(results[1].slides_far)
            before, after = (result.history["StoredEnergy"][-1] for result in results)
            self.assertAlmostEqual(after / before, 1, delta=0.025)

    def test_a_finely_graded_corner_may_slip_many_elements(self):
        model = shapes.on_block(size=(1, 1))
        model.body(sgbem.rectangle((-5, 0), (5, 3), bottom="foot", top="top", size=(1e-4, 1, 1e-4)))
        model.load("top", uy="-0.001 * min(1, 2*t)", ux="0.004 * t")
        model.contact("foot", "flat", 0.1)
        self.assertGreater(np.abs(model.solve().contact()["Slip"]).max(), 0.002)


class Steps(harness.PluginTest):
    def test_the_peak_of_a_load_curve_is_solved_without_changing_the_output_times(self):
        for properties in ({}, {"AdaptiveSteps": 1}, {"NumberOfSteps": 1000}):
            history = pushed_block("peak", **properties).solve().history
            self.assertAlmostEqual(history["ForceX_top"][-1], -106, delta=0.1)
            self.assertAlmostEqual(history["FrictionDissipation"][-1], 3.95, delta=0.005)
            if "AdaptiveSteps" not in properties:
                np.testing.assert_allclose(history["Time"], np.linspace(0, 1, properties.get("NumberOfSteps", 20) + 1))

    def test_a_sine_that_is_sampled_at_its_zeros(self):
        losses = [
            pushed_block("0.02 * sin(2*pi*10*t)", NumberOfSteps=steps).solve().history["FrictionDissipation"][-1]
            for steps in (20, 4000)
        ]
        self.assertAlmostEqual(losses[0] / losses[1], 1, delta=0.01)

    def test_added_steps_are_in_the_frames_and_can_be_listed(self):
        plain, listed = (pushed_block("peak", ListAllSteps=flag).solve() for flag in (0, 1))
        self.assertAlmostEqual(plain.boundary(0.525)["Displacement"][:, 0].max(), 0.02, delta=1e-3)
        self.assertIn(0.525, listed.history["Time"])
        for name in ("Iterations", "EnergyResidual"):
            self.assertAlmostEqual(plain.history[name].sum(), listed.history[name].sum())


class LongSlip(harness.PluginTest):
    def pad(self, track, **properties):
        model = sgbem.Model(NumberOfSteps=2, ErrorTolerance=0.05, InitialState="Equilibrium", **properties)
        model.body(sgbem.rectangle((-5, -10), (40, 0), left="A", right="B", top="track"), **track)
        model.body(sgbem.rectangle((0, 0), (4, 2), bottom="pad", top="top"), young=50)
        model.fix("A")
        model.grip("top", fy=-0.5, ux="31 * t")
        model.contact("track", "pad")
        return model

    def test_a_soft_pad_takes_its_load_along_a_stiff_beam(self):
        model = self.pad({})
        model.fix("B")
        history = model.solve().history
        self.assert_close(history["ForceY_B"], history["ForceY_A"][::-1], 0.01)
        self.assertIn("have slid by 31", model.solve(Sliding="Small").warnings[0])
        self.assertIn("Set Sliding to Large", self.messages())

    def test_a_rigid_plane_needs_large_sliding_only_if_it_wears(self):
        model = self.pad({"rigid": True})
        self.assertFalse(model.solve().slides_far)
        model.wear("track", 1e-6)
        track = model.solve().contact(side=0)
        self.assert_close(np.interp(20, track["ReferencePosition"][::-1, 0], track["WearDepth"][::-1]), 5e-7, 0.02)


harness.main()
