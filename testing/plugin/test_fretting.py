"""Wear over many cycles, and the measures of crack initiation."""

import harness
import numpy as np

import cases
import sgbem
from examples import fretting_fatigue, pad, wear_gross_slip, wear_partial_slip


def width(edge, inside):
    return np.ptp(edge["x"][inside])


class Wear(harness.PluginTest):
    def test_worn_area_follows_the_dissipation(self):
        for example in (wear_partial_slip, wear_gross_slip):
            result = example.model(cycles=4).solve()
            history, edge = result.history, cases.along_x(result, side=1)
            expected = 1e-8 * result.filter.WearScale * history["FrictionDissipation"][-1] / pad.FRICTION
            for area in (
                history["WornArea_pad"][-1],
                history["WornArea_flat"][-1],
                harness.trapezoid(edge["WearDepth"], edge["x"]),
            ):
                self.assertAlmostEqual(area / expected, 1, delta=0.01)
            self.assertAlmostEqual(
                harness.trapezoid(edge["FrictionWork"], edge["x"]) / history["FrictionDissipation"][-1], 1, delta=0.01
            )

    def test_gross_slip_flattens_and_widens(self):
        result = wear_gross_slip.model().solve()
        before, after = cases.along_x(result, 1), cases.along_x(result)
        self.assertGreater(width(after, after["ContactPressure"] > 0), 2 * width(before, before["ContactPressure"] > 0))
        pressure = np.mean([cases.along_x(result, time)["ContactPressure"] for time in result.times[-20:]], axis=0)
        pressure = pressure[
            pressure > 0
        ]  # the last cycle's mean, since the pad presses on the leading end of the wear scar
        middle_half = pressure[len(pressure) // 4 : -len(pressure) // 4]
        self.assertGreater(middle_half.min() / middle_half.max(), 0.95)  # Hertz's ratio is 0.87
        self.assertLess(pressure.max(), 0.4 * before["ContactPressure"].max())
        slips = np.array([cases.along_x(result, time)["Slip"] for time in result.times[:41]])
        middle = slips.shape[1] // 2
        self.assertAlmostEqual(
            cases.along_x(result, 2)["SlidingDistance"][middle], np.abs(np.diff(slips[:, middle])).sum()
        )

    def test_partial_slip_keeps_its_stick_zone(self):
        result = wear_partial_slip.model(cycles=40, wear_scale=1e5).solve()
        first, last = cases.along_x(result, 1.25), cases.along_x(result, 40.25)
        stuck = (first["ContactStatus"] == cases.STICK) & (cases.along_x(result, 1.75)["ContactStatus"] == cases.STICK)
        self.assertLessEqual(
            abs(np.count_nonzero(last["WearDepth"][np.abs(last["x"]) < pad.HALF_WIDTH] == 0) - stuck.sum()), 2
        )
        self.assertFalse(last["WearDepth"][np.flatnonzero(stuck)[1:-1]].any())
        slipping = (np.abs(first["x"]) > first["x"][stuck].max() + 0.025) & (first["ContactPressure"] > 0)
        self.assertLess(last["ContactPressure"][slipping].sum(), 0.1 * first["ContactPressure"][slipping].sum())

    def test_wear_scale_and_cycles_trade_off(self):
        for example, scale in ((wear_partial_slip, 40000), (wear_gross_slip, 3000)):
            deepest = [
                example.model(cycles, scale * 15 / cycles).solve().contact()["WearDepth"].max() for cycles in (15, 30)
            ]
            self.assertAlmostEqual(deepest[0] / deepest[1], 1, delta=0.02)

    def test_fast_wear_does_not_make_the_pressure_oscillate(self):
        result = wear_gross_slip.model(cycles=1, wear_scale=80000, steps_per_cycle=8).solve()
        for time in result.times[9:]:
            pressure = cases.along_x(result, time)["ContactPressure"]
            slopes = np.diff(pressure)
            slopes = slopes[np.abs(slopes) > 1e-3 * pressure.max()]
            self.assertLessEqual(np.count_nonzero(np.diff(np.sign(slopes))), 3)

    def test_deep_wear_is_warned_of(self):
        wear_gross_slip.model(cycles=2, wear_scale=2e6).solve()
        self.assertIn("no longer small", self.messages())

    def test_points_show_the_worn_profile(self):
        result = wear_gross_slip.model(cycles=2).solve(DeformationScale=7)
        edge, points = result.contact(), np.array(harness.fetch(result.filter, 1, 3).GetPoints().GetData())
        moved = edge["Displacement"] - edge["WearDepth"][:, None] * edge["Normal"]
        self.assert_close(points - edge["ReferencePosition"], 7 * moved, 1e-4)


class Fatigue(harness.PluginTest):
    def test_critical_point_is_the_trailing_edge(self):
        edge = cases.along_x(fretting_fatigue.model().solve(), side=1)
        self.assertAlmostEqual(edge["x"][np.argmax(edge["SWT"])], pad.HALF_WIDTH, delta=0.02)
        self.assertAlmostEqual(edge["x"][np.argmax(edge["Ruiz"])], 0.9 * pad.HALF_WIDTH, delta=0.04)

    def test_ruiz_is_made_of_the_published_arrays(self):
        result = sgbem.solve(harness.DATA / "fretting_fatigue.vtp")
        for period, times in ((1, result.times[80:]), (0, result.times), (0.3, result.times[108:])):
            result.filter.CyclePeriod = period
            frames = [result.contact(time) for time in times]
            stress, shear, slip = (
                np.array([frame[name] for frame in frames]) for name in ("SurfaceStress", "ContactShear", "Slip")
            )
            self.assert_close(
                frames[-1]["Ruiz"],
                stress.max(axis=0).clip(0) * np.abs(shear).max(axis=0) * np.ptp(slip, axis=0) / 2,
                1e-9,
            )
        self.assertEqual(sgbem.result.information(result.filter, "SolveCount"), 1)


harness.main()
