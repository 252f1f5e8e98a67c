"""Bonds and the power law, through the filter and the Python module."""

import harness
import numpy as np
from paraview import simple

import interfaces
import sgbem
from examples import double_cantilever


def peeled(**properties):
    model = interfaces.two_blocks(NumberOfSteps=10, **properties)
    model.grip("top", (0, 0.1), rotation="0.02 * t")
    model.bond("upper", "lower", strength=10, toughness=0.1)
    return model


class Bonds(harness.PluginTest):
    def test_status_and_damage_on_both_ports(self):
        result = peeled().solve()
        for frame in (result.contact(), result.boundary()):
            x, status, damage = frame["ReferencePosition"][:, 0], frame["ContactStatus"], frame["Damage"]
            self.assertEqual(set(status[(x > 1.3) & (damage > 0)]), {1})
            self.assertEqual(set(status[(x > 0.2) & (x < 0.7) & (damage > 0)]), {4})
            self.assertTrue((frame["ContactPressure"][(status == 4) & (x > 0.2)] < 0).all())
        self.assertAlmostEqual(result.history["BrokenLength_upper_lower"][-1], 1, delta=0.1)

    def test_a_bond_shares_the_number_of_its_contact_or_follows_the_contacts(self):
        model = peeled()
        model.body(sgbem.rectangle((0, 1), (2, 2), bottom="lid", size=0.5), rigid=True)
        model.contact("lid", "top")
        self.assertEqual(set(model.solve().contact()["Pair"]), {0, 1})
        self.assertEqual(model.solve().contact(pair=1)["Damage"].max(), 1)
        model.contact("lower", "upper", 0.3)
        self.assertEqual(set(model.solve().contact()["Pair"]), {0, 1})

    def test_a_saved_model_is_format_two_and_solves_alike(self):
        pressed = interfaces.two_blocks()
        pressed.load("top", pressure="50 * t")
        pressed.contact("upper", "lower", 0.3, 2e7, exponent=2)
        for model in (peeled(), pressed):
            path = self.folder / "model.vtp"
            model.save(path)
            stored = harness.fetch(simple.OpenDataFile(str(path))).GetFieldData()
            self.assertEqual(stored.GetAbstractArray("SGBEM_FormatVersion").GetVariantValue(0).ToString(), "2")
            np.testing.assert_allclose(sgbem.solve(path).history["StoredEnergy"], model.solve().history["StoredEnergy"])

    def test_the_picture_marks_a_bond(self):
        roles = harness.fetch(peeled().solve().filter, port=3).GetCellData().GetAbstractArray("Role")
        self.assertIn("bond", {roles.GetValue(k) for k in range(roles.GetNumberOfValues())})

    def test_a_cohesive_zone_between_the_nodes_gets_a_warning(self):
        for strength, is_resolved in ((35, True), (1000, False)):
            model = double_cantilever.model("1.1 * t", ErrorTolerance=0, NumberOfSteps=5)
            result = model.solve(BondStrengths=[("upper", "lower", strength, double_cantilever.TOUGHNESS)])
            self.assertEqual(abs(result.history["ForceY_upper_tip"][-1] / 8.8858 - 1) < 0.05, is_resolved)
            self.assertEqual("cohesive zone" not in self.messages(), is_resolved)

    def test_a_bond_rejects_a_wide_gap_or_overlap(self):
        for gap, words in ((3, "at least 3 apart"), (-0.8, "overlap by 0.8")):
            length = 60 if gap > 0 else 2
            model = sgbem.Model()
            model.body(sgbem.rectangle((0, -1), (length, 0), bottom="ground", top="lower", size=0.5))
            model.body(sgbem.rectangle((0, gap), (length, gap + 1), bottom="upper", size=0.5))
            model.fix("ground")
            model.bond("upper", "lower")
            with self.assertRaises(sgbem.SolveError):
                model.solve()
            self.assert_one_error(words)

    def test_mprgp_falls_back_with_a_warning(self):
        pressed = interfaces.two_blocks()
        pressed.load("top", pressure="50 * t")
        pressed.contact("upper", "lower", 0.3, 2e7, exponent=2)
        for model in (peeled(), pressed):
            self.assertIn("MPRGP does not cover", str(model.solve(Solver="MPRGP").warnings))
            self.messages()

    def test_input_errors_name_their_row(self):
        for change, words in (
            ({"Bonds": []}, ["BondStrengths", "no row of Bonds"]),
            ({"Bonds": [("upper", "lower", 100)]}, ["BondStrengths", "strength^2 / (2 toughness) = 500"]),
            ({"ComplianceExponents": [("upper", "lower", 2)]}, ["ComplianceExponents", "needs a normal stiffness"]),
        ):
            with self.assertRaises(sgbem.SolveError):
                peeled().solve(**change)
            self.assert_one_error(*words)


class LargeMotion(harness.PluginTest):
    def test_an_annular_layer_is_twisted_without_tension(self):
        model = sgbem.Model(NumberOfSteps=2, ErrorTolerance=0.01, Sliding="Large")
        model.body(sgbem.circle((0, 0), 10, "shaft"), rigid=True)
        model.body(sgbem.circle((0, 0), 20, "rim"), [sgbem.circle((0, 0), 10, "bore")])
        model.fix("rim")
        model.load("shaft", rotation="0.05 * t")
        model.bond("shaft", "bore", shear_stiffness=1)
        result = model.solve()
        self.assert_close(result.history["Moment_shaft"][-1], 2000 * np.pi * 0.05, 0.01)
        self.assertLess(np.abs(result.contact()["ContactPressure"]).max(), 0.05 * 0.5)

    def test_a_guide_holds_a_shoe_as_far_as_they_overlap(self):
        for shoe in ({"rigid": True}, {"young": 1e8}):
            model = sgbem.Model(NumberOfSteps=4, ErrorTolerance=0.02, InitialState="Equilibrium", YoungsModulus=1e8)
            model.body(sgbem.rectangle((0, -5), (20, 0), bottom="ground", top="rail"))
            model.body(sgbem.rectangle((0, 0), (10, 5), bottom="shoe", top="top"), **shoe)
            model.fix("ground")
            (model.load if "rigid" in shoe else model.grip)("top", ux="24 * t", uy=0.01)
            model.bond("rail", "shoe", 100, 0)
            self.assert_close(model.solve().history["ForceY_top"], [10, 10, 8, 2, 0], 0.01)

    def test_peeling_a_strip_with_a_rotating_grip_takes_a_steady_moment(self):
        for chi in (0, 1e-3):
            model = sgbem.Model(NumberOfSteps=3, PlaneModel="Plane Stress", YoungsModulus=70000, Sliding="Large")
            model.body(sgbem.rectangle((0, -2), (30, 0), top="base"), rigid=True)
            model.body(sgbem.rectangle((0, 0), (30, 1), left="end", bottom="strip", size=0.2))
            model.grip("end", fx=0, fy=0, rotation="-0.06 * t")
            model.bond("base", "strip", strength=10, toughness=0.05)
            history = model.solve(RelaxationTime=chi).history
            self.assert_close(history["Moment_end"][1:], [-np.sqrt(2 * 70000 / 12 * 0.05)] * 3, 0.02)
            self.assert_close(history["Rotation_end"], -0.06 * history["Time"], 1e-9)

    def test_a_laminate_that_is_held_by_one_layer_bends_as_in_small_sliding(self):
        for hold, shear in (("fixed", None), ("grip", None), ("fixed", 0)):
            model = sgbem.Model(NumberOfSteps=1, PlaneModel="Plane Stress")
            model.body(sgbem.rectangle((0, 0), (20, 1), left="root", right="tip", top="lower", size=0.25))
            model.body(sgbem.rectangle((0, 1), (20, 1.5), left="end", bottom="upper", size=0.25))
            model.load("root", **{hold: ""})
            model.bond("lower", "upper", shear_stiffness=shear)
            model.load("tip", fy=-2)
            model.body_load("upper", expansion=1e-3)
            if shear == 0:
                model.load("end", ux=0)
            small, large = (model.solve(Sliding=sliding).history for sliding in ("Small", "Large"))
            self.assert_close(large["DisplacementY_tip"], small["DisplacementY_tip"], 0.003)
            if hold == "grip":
                self.assert_close(large["Moment_root"][-1], 40, 0.003)

    def test_a_perfect_guide_reaches_its_tolerance_on_an_elastic_rail(self):
        model = sgbem.Model(ErrorTolerance=0.02, NumberOfSteps=4)
        model.body(sgbem.rectangle((0, 0), (4, 2), bottom="shoe", left="end", top="top"))
        model.body(sgbem.rectangle((-2, -3), (30, 0), top="rail", bottom="ground"))
        model.fix("ground")
        model.load("end", ux="20 * t")
        model.load("top", fy=10)
        model.bond("shoe", "rail", shear_stiffness=0)
        self.assert_close(model.solve().history["ForceY_ground"][1:], [-10] * 4, 1e-4)

    def test_a_bond_that_breaks_evenly_reaches_its_tolerance(self):
        model = sgbem.Model(ErrorTolerance=0.005, NumberOfSteps=30, PoissonsRatio=0)
        model.body(sgbem.rectangle((3, -1), (5, 0), bottom="ground", top="lower"))
        model.body(sgbem.rectangle((3, 0), (5, 1), bottom="upper", top="top"))
        model.fix("ground")
        model.grip("top", uy="0.03 * t")
        model.bond("lower", "upper", strength=10, toughness=0.1)
        self.assertEqual(model.solve().warnings, [])


harness.main()
