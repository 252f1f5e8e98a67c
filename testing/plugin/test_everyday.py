"""Ordinary and degenerate models reach their tolerance, with the right values. The benchmark measures their times."""

import sys

import harness
import numpy as np

sys.path.append(str(harness.ROOT / "testing" / "benchmark"))
import everyday  # noqa: E402


class Everyday(harness.PluginTest):
    def solve(self, name):
        make, value, reference, tolerance = everyday.CASES[name]
        result = make().solve()
        self.assert_close(value(result), reference, tolerance)
        return result

    def test_machine_parts_reach_their_tolerance(self):
        for name in ("freewheel", "lap joint", "dragged", "driven roller", "pin in lug"):
            with self.subTest(name):
                self.assertEqual(self.solve(name).warnings, [])

    def test_a_bearing_rolls_without_resistance(self):
        result = self.solve("bearing")
        self.assertLess(abs(result.history["Moment_bore"][-1]), 0.01 * 0.1 * 1000 * 20)

    def test_magnets_stay_in_their_pocket(self):
        """Each has a corner that lies flat on the pole, and points at a far wall of the pocket too."""
        result = self.solve("magnets")
        self.assertFalse(result.slides_far)
        points = result.boundary()
        at_apex = np.linalg.norm(points["ReferencePosition"][:, :2] - (0, 69), axis=1) < 1e-9
        pole, *magnets = points["Displacement"][at_apex, 1]
        self.assertLess(max(magnets), 1.01 * pole)
        self.assert_close(*(result.history[f"NormalForce_body1_body{k}"] for k in (2, 3)), 0.005)

    def test_an_unloaded_sliver_is_not_refined(self):
        self.assertLess(len(self.solve("sliver").elements()["Tag"]), 200)

    def test_a_light_load_is_not_lost_in_the_gap(self):
        result = self.solve("light load")
        self.messages()  # the stick length is near round-off, and may miss the tolerance
        self.assertLess(result.estimated_error, 0.02)
        self.assertLess(len(result.elements()["Tag"]), 1000)

    def test_like_loads_add_up(self):
        self.solve("load rows")
        for sliding in ("Small", "Large"):
            model = everyday.slider(0, 0.3, 0)
            model.grip("top", ux=0)
            for formula in ("-1", "-2 * t", "-4", "-8 * t^2"):
                model.load("top", fy=formula)
            history = model.solve(Sliding=sliding).history
            time = history["Time"][1:]
            self.assert_close(history["NormalForce_sole_flat"][1:], 5 + 2 * time + 8 * time**2, 1e-6)
            self.assert_close(history["ForceY_top"][1:], -history["ForceY_base"][1:], 1e-6)
        self.messages()  # the mesh is coarse


harness.main()
