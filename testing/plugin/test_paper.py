"""The paper's three examples, with its own settings."""

import itertools
import os

import harness
import numpy as np

import cases
import sgbem
from examples import receding


def skewed(**properties):
    return sgbem.solve(harness.DATA / "skewed_punch.vtp", **properties)


def separation(history):
    """Returns the index of the first step without contact."""
    return np.flatnonzero(history["NormalForce_1_2"] > 0)[-1] + 1


class Paper(harness.PluginTest):
    def test_mprgp_agrees_with_the_automatic_solver(self):
        for name, scheme in itertools.product(("receding", "punch", "skewed_punch"), ("Semi-Implicit", "Implicit")):
            with self.subTest(name, scheme=scheme):
                # At the skewed punch's jump an implicit step has two solutions. Low friction has no jump.
                friction = {"FrictionCoefficient": 0.2} if (name, scheme) == ("skewed_punch", "Implicit") else {}
                first, second = (
                    sgbem.solve(
                        harness.DATA / f"{name}.vtp", FrictionScheme=scheme, Solver=solver, AdaptiveSteps=0, **friction
                    )
                    for solver in ("Automatic", "MPRGP")
                )
                self.assertGreater(second.history["Iterations"].sum(), 5 * first.history["Iterations"].sum())
                scale = first.history["NormalForce_1_2"].max()
                for column in ("NormalForce_1_2", "ShearForce_1_2"):
                    np.testing.assert_allclose(second.history[column], first.history[column], rtol=0, atol=1e-5 * scale)
                for array in ("ContactPressure", "ContactShear", "Displacement"):
                    time = first.times[len(first.times) // 2]
                    self.assert_close(second.boundary(time)[array], first.boundary(time)[array], 1e-5)

    def test_receding_contact_converges(self):
        x = np.linspace(70, 130, 241)

        def pressure(model):
            edge = cases.along_x(model.solve())
            return np.interp(x, edge["x"], edge["ContactPressure"])

        fine = pressure(receding.model(160))
        errors = [np.abs(pressure(receding.model(n)) - fine).mean() / fine.max() for n in (10, 20, 40)]
        self.assertLess(errors[1], errors[0] / 2)
        self.assertLess(errors[2], errors[1] / 2)
        self.assertLess(np.abs(pressure(receding.model(10, unlike=True)) - fine).mean() / fine.max(), 1.5 * errors[0])

    def test_skewed_punch_runs_to_separation(self):
        for mu, chi, epsilon in itertools.product((0.2, 0.6, 1.1), (0, 1e-4, 1e-2), (0.064, 0.008, 0.001, 1e-4)):
            with self.subTest(mu=mu, chi=chi, epsilon=epsilon):
                result = skewed(FrictionCoefficient=mu, RelaxationTime=chi, EnergyTolerance=epsilon)
                history = result.history
                self.assertEqual(history["Time"][-1], 0.3)
                self.assertEqual(history["NormalForce_1_2"][-1], 0)
                self.assertTrue(np.isin(result.filter.TimestepValues, history["Time"]).all())
                self.assertGreaterEqual(np.diff(history["Time"]).min(), 1e-6)
                balance = (
                    history["ExternalWork"]
                    - history["StoredEnergy"]
                    - history["FrictionDissipation"]
                    - history["ViscousDissipation"]
                )
                np.testing.assert_allclose(
                    np.diff(balance), history["EnergyResidual"][1:], rtol=0, atol=1e-9 * history["ExternalWork"].max()
                )
                self.assertGreaterEqual(history["EnergyResidual"].min(), 0)
                too_large = bool((history["EnergyResidual"] > epsilon).any())
                self.assertEqual(self.messages().count("above EnergyTolerance"), too_large)

    def test_the_sweep_in_the_manual(self):
        folder = os.path.dirname(harness.PLUGIN)
        self.run_program("pvpython", harness.DATA / "sweep_separation.py", ".", PV_PLUGIN_PATH=folder)
        table = np.genfromtxt(self.folder / "separation.csv", delimiter=",", names=True, usecols=range(5))
        mu, push = table["FrictionCoefficient"], table["Push"]
        self.assertEqual(len(push), 40)
        np.testing.assert_allclose([push[mu == 0.2].mean(), push[mu == 1.1].mean()], [0.04, 0.20], atol=0.005)
        self.assertLess(max(np.ptp(push[mu == value]) for value in mu), 0.015)

    def test_low_friction_separates_smoothly(self):
        history = skewed(FrictionCoefficient=0.2, RelaxationTime=1e-4).history
        step = separation(history)
        self.assertAlmostEqual(history["DisplacementX_5"][step], 0.040, delta=0.0011)
        self.assertAlmostEqual(np.interp(0.04, history["Time"], history["ForceX_5"]), -1.6, delta=0.1)
        self.assertLess(np.abs(np.diff(history["ForceX_5"][25:])).max(), 0.1)
        self.assertEqual(len(history["Time"]), 301)

    def test_high_friction_separates_with_a_jump(self):
        history = skewed(RelaxationTime=1e-4).history
        step, peak = separation(history), np.argmax(history["ForceX_5"])
        self.assertAlmostEqual(history["DisplacementX_5"][step], 0.20, delta=0.01)
        self.assertAlmostEqual(np.interp(0.04, history["Time"], history["ForceX_5"]), 1.5, delta=0.1)
        before = np.interp(history["Time"][step] - 0.003, history["Time"], history["ForceX_5"])
        self.assertGreater(before, 0.8 * history["ForceX_5"][peak])
        self.assertLess(np.diff(history["Time"]).min(), 1e-5)


harness.main()
