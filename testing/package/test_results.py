"""Peaks, stresses at points, selection by name, and the report."""

import html.parser
import math

import numpy as np
from common import DATA, PackageTest, needs, pressed_square

import sgbem


def cantilever(top="top", **properties):
    """At x, the bending stress of its top is 4.8 (50 - x). Its root is singular."""
    model = sgbem.Model(PlaneModel="Plane Stress", Thickness=5, NumberOfSteps=2, ErrorTolerance=0.005, **properties)
    outline = sgbem.Outline((0, 0)).line((50, 0)).line((50, 5), "tip").line((40, 5)).line((25, 5), top)
    model.body(outline.line((0, 5)).close("root"), yield_strength=600)
    model.fix("root")
    model.load("tip", fy="-100 * t")
    model.watch(top)
    return model


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements, self.links, self.texts, self.rows = set(), [], [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]
        self.rows += [[]] if tag == "tr" else []

    def handle_data(self, data):
        self.texts.append(data)
        if self.lasttag == "td" and data.strip():
            self.rows[-1].append(data)

    def row(self, *start):
        return next(row[len(start) :] for row in self.rows if tuple(row[: len(start)]) == start)


class Peaks(PackageTest):
    def test_a_watched_tag_has_the_stress_of_beam_theory(self):
        result = cantilever().solve()
        for column in ("PeakVonMises_top", "PeakTension_top"):
            self.assert_close(result.history[column], [0, 60, 120], 0.005)
            self.assertLess(result.errors[column], 0.005)
        peak = result.peak("VonMises", tag="top")
        self.assertEqual((peak.value, peak.position, peak.time), (result.history["PeakVonMises_top"][-1], (25, 5), 1))
        self.assert_close(result.peak("SurfaceStress", tag="top", time=0.25).value, 30, 0.005)

    def test_a_peak_leaves_out_the_singular_root_and_says_that_it_is_beside_it(self):
        result = cantilever().solve()
        peak, outline = result.peak("VonMises"), result.boundary()
        self.assertLess(peak.value, 0.9 * outline["VonMises"].max())
        self.assertGreaterEqual(peak.value, outline["VonMises"][outline["Singular"] == 0].max())
        self.assertTrue(peak.is_on_flank)
        self.assertIn("beside a singular point", result.summary)
        self.assert_close(result.history["SafetyFactor_body1"][1:], [1200 / peak.value, 600 / peak.value])

    def test_a_hole_beside_a_singular_corner_is_not_exempt(self):
        model = sgbem.Model(PlaneModel="Plane Stress", ErrorTolerance=0.01, NumberOfSteps=1)
        plate = sgbem.rectangle((0, 0), (800, 400), left="root", right="tip")
        model.body(plate, [sgbem.circle((10, 390), 3, "hole")], yield_strength=250)
        model.fix("root")
        model.load("tip", tx=100)
        with self.assertWarnsRegex(sgbem.SolveWarning, "yields"):
            result = model.solve()
        self.assertFalse(result.boundary(tag="hole")["Singular"].any())
        self.assertLessEqual(result.history["SafetyFactor_body1"][-1], 250 / result.peak("VonMises", "hole").value)

    def test_a_small_hole_beside_a_free_edge_is_within_the_tolerance(self):
        for ligament in (0.02, 0.1, 0.3):
            model = sgbem.Model(PlaneModel="Plane Stress", NumberOfSteps=1)
            strip = sgbem.rectangle((0, 0), (100, 20), left="root", right="tip")
            model.body(strip, [sgbem.circle((20, 19.9 - ligament), 0.1, "hole")])
            model.fix("root")
            model.load("tip", tx=100)
            exact = model.solve(ErrorTolerance=0.0005).peak("VonMises", "hole").value
            for tolerance in (0.02, 0.01):
                peak = model.solve(ErrorTolerance=tolerance).peak("VonMises", "hole")
                self.assert_close(peak.value, exact, tolerance)

    def test_a_peak_between_the_output_times_has_a_warning_and_no_error(self):
        model = cantilever()
        model.load("tip", fy="-100 * sin(2 * pi * t)")
        with self.assertWarnsRegex(sgbem.SolveWarning, "between two output times"):
            self.assertNotIn("PeakVonMises_top", model.solve().errors)

    def test_the_stress_across_a_beam_is_linear_and_its_shear_parabolic(self):
        result, y = cantilever().solve(), np.array([0, 1e-4, 0.1, 1, 2.5, 4.9, 5])
        stress = result.stress_at(np.c_[0 * y + 25, y], time=0.5)
        expected = np.zeros((len(y), 6))
        expected[:, 0], expected[:, 3] = 24 * (y - 2.5), -3 * (1 - (y / 2.5 - 1) ** 2)
        self.assert_close(stress, expected, 0.005)
        self.assertTrue(np.isnan(result.stress_at([(25, 5.01), (-1, 2), (math.nan, 0)])).all())
        self.assertEqual(result.stress_at([]).shape, (0, 6))
        principal = result.interior()["PrincipalStress"]
        self.assertTrue((np.diff(principal, axis=1) <= 0).all())
        self.assert_close(principal.sum(axis=1), result.interior()["Stress"][:, :3].sum(axis=1))

    def test_points_are_selected_by_name_and_unknown_names_are_errors(self):
        result = sgbem.solve(DATA / "bushed_lug.vtp")
        for selection in (dict(tag="bore"), dict(tag="bore", body="body2"), dict(tag="bore", body="bush")):
            self.assert_close(np.linalg.norm(result.boundary(**selection)["ReferencePosition"], axis=1), 9.03, 1e-6)
        self.assertEqual(result.peak("VonMises", body="bore").body, 2)
        for call in (result.boundary, lambda **where: result.peak("VonMises", **where)):
            for selection in (dict(tag="boar"), dict(body=9), dict(tag="bore", body=1)):
                self.assertRaises(ValueError, call, **selection)
        self.assertRaisesRegex(ValueError, "are Displacement, .*VonMises", result.peak, "VonMisses")
        for column in ("ContactForceX_pin_bore", "ForceX_root"):
            self.assert_close(result.history[column][-1], -25000, 1e-6)

    def test_a_file_with_any_of_the_new_properties_has_format_3(self):
        pressed_square().save(path := self.folder / "model.vtp")
        self.assertEqual(sgbem.read(path).blocks[0].field_data["SGBEM_FormatVersion"][0], 1)
        for properties in (dict(Thickness=2), dict(WatchedTags=["top"]), dict(YieldStrengths=[("top", 5)])):
            pressed_square(**properties).save(path)
            self.assertEqual(sgbem.read(path).blocks[0].field_data["SGBEM_FormatVersion"][0], 3)


class Report(PackageTest):
    def page(self, result, **options):
        result.report(self.folder / "report.html", **options)
        return Page(self.folder / "report.html")

    def test_it_has_the_numbers_of_the_result(self):
        result = sgbem.solve(DATA / "bushed_lug.vtp")
        page, history = self.page(result), result.history
        self.assertEqual(page.row("1", "71000"), ["0.33", "12", "440"])
        self.assert_close(float(page.row("root", "-25000")[0]), history["ForceY_root"][-1], 1e-3)
        self.assert_close(float(page.row("pin / bore")[0]), history["NormalForce_pin_bore"][-1], 1e-3)
        self.assert_close(float(page.row("hole", "von Mises")[0]), history["PeakVonMises_hole"].max(), 1e-3)
        stress = f"{result.peak('VonMises', body=1).value:.4g}"
        self.assert_close(float(page.row("1", stress)[-1]), history["SafetyFactor_body1"].min(), 1e-3)
        for words in (sgbem.__version__, "< 0.001% of the largest force", "There are no warnings"):
            self.assertIn(words, "".join(page.texts))

    def test_the_weight_and_a_default_support_enter_the_balance(self):
        model = sgbem.Model(Thickness=3, NumberOfSteps=1)
        model.body_load(model.body(sgbem.rectangle((0, 0), (2, 1), bottom="foot")), by=-5)
        model.body(sgbem.rectangle((-1, -1), (3, 0), top="seat"), rigid=True)
        model.contact("foot", "seat")
        page = self.page(model.solve())
        self.assertEqual(page.row("body load on body 1"), ["0", "-30"])
        self.assertEqual(page.row("default support of rigid body 2"), ["0", "30"])

    def test_loads_that_cancel_are_in_balance(self):
        model = sgbem.Model(ErrorTolerance=0.01, NumberOfSteps=1)
        model.body_load(model.body(sgbem.circle((0, 0), 100)), spin=0.01)
        self.assertIn("< 0.001% of the largest force", "".join(self.page(result := model.solve()).texts))
        self.assertRaisesRegex(ValueError, "must end in .html", result.report, self.folder / "report.pdf")

    def test_text_stays_text_and_nothing_is_loaded_from_elsewhere(self):
        text = "<script>alert('&amp;')</script> µ"
        page = self.page(cantilever(text).solve(), title=text)
        self.assertNotIn("script", page.elements)
        self.assertEqual(page.row(text, "tension")[1], "(25, 5)")
        self.assertGreaterEqual(page.texts.count(text), 4)
        self.assertEqual([link for link in page.links if not link.startswith("data:")], [])

    def test_a_warning_and_the_error_of_an_unfinished_run_are_in_it(self):
        model = pressed_square(YieldStrengths=[("top", 0.1)], NumberOfSteps=4)
        model.load("top", tx="max(t - 0.6, 0)")
        with self.assertWarns(sgbem.SolveWarning), self.assertRaises(sgbem.SolveError) as caught:
            model.solve()
        text = "".join(self.page(caught.exception.result).texts)
        self.assertIn(f"Warning: {caught.exception.result.warnings[0]}", text)
        self.assertIn("yields: its safety factor is 0.2.", text)
        self.assertIn("Error: " + caught.exception.result.error, text)

    @needs("matplotlib")
    def test_the_picture_marks_the_peak_and_says_that_its_range_is_clipped(self):
        from matplotlib import pyplot

        self.addCleanup(pyplot.close, "all")
        for model, is_clipped in ((cantilever(), True), (pressed_square(), False)):
            result = model.solve()
            figure = result.plot()
            self.assertEqual(any("clipped" in axes.get_xlabel() for axes in figure.axes), is_clipped)
            self.assertIn(f"peak {result.peak('VonMises').value:.4g}", figure.axes[0].texts[0].get_text())
        self.assertEqual(len(self.page(result).links), 1)
        cantilever().solve().plot(columns=("Time", "SafetyFactor_body1"))  # which is infinite at first
