"""What the filter and the module show of bonds and of the power law."""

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

    def test_glue_takes_up_no_wide_gap_or_overlap(self):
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

    def test_mprgp_gives_way_with_a_warning(self):
        pressed = interfaces.two_blocks()
        pressed.load("top", pressure="50 * t")
        pressed.contact("upper", "lower", 0.3, 2e7, exponent=2)
        for model in (peeled(), pressed):
            self.assertIn("MPRGP does not cover", str(model.solve(Solver="MPRGP").warnings))
            self.messages()

    def test_mistakes_name_their_row(self):
        for change, words in (
            ({"Bonds": []}, ["BondStrengths", "no row of Bonds"]),
            ({"Bonds": [("upper", "lower", 100)]}, ["BondStrengths", "strength^2 / (2 toughness) = 500"]),
            ({"ComplianceExponents": [("upper", "lower", 2)]}, ["ComplianceExponents", "needs a normal stiffness"]),
        ):
            with self.assertRaises(sgbem.SolveError):
                peeled().solve(**change)
            self.assert_one_error(*words)


harness.main()
