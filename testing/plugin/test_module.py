"""The Python module, and the scripts in the manual."""

import csv
import gc
import html
import re
from types import SimpleNamespace
from unittest import mock

import harness
import numpy as np
from paraview import simple
from PIL import Image
from vtkmodules.vtkCommonCore import vtkWeakReference

import sgbem
from sgbem.pipeline import compatibility


def pressed_square(top="top"):
    model = sgbem.Model(NumberOfSteps=2, YoungsModulus=100, PlaneModel="Plane Stress")
    model.body(sgbem.rectangle((0, 0), (1, 1), bottom="bottom", top=top, size=0.25))
    model.load("bottom", uy=0)
    model.load(top, pressure="t")
    return model


class Module(harness.PluginTest):
    def test_scripts_in_the_manual_run(self):
        ran = 0
        for page in (harness.ROOT / "README.md", *sorted((harness.ROOT / "docs").glob("*.md"))):
            text = page.read_text()
            code = "\n".join(re.findall(r"```python\n(.*?)```", text, flags=re.S))
            if not code:
                continue
            with self.subTest(page.name):
                for geometry in re.findall(r"```geo\n(.*?)```", text, flags=re.S):
                    (self.folder / "model.geo").write_text(geometry)
                    self.run_program(*re.search(r"`(gmsh .* model.geo)`", text).group(1).split())
                (self.folder / "data").unlink(missing_ok=True)
                (self.folder / "data").symlink_to(harness.DATA)
                output = self.run_program("pvpython", self.script(code))
                self.assertNotRegex(output, "ERR|WARN")
                for expected in re.findall(r"# prints (.*)", code):
                    self.assertIn(expected, output)
                ran += 1
        self.assertGreaterEqual(ran, 4)

    def test_hertz_in_the_readme_takes_at_most_fifteen_lines(self):
        code = re.search(r"```python\n(.*?)```", (harness.ROOT / "README.md").read_text(), flags=re.S).group(1)
        self.assertLessEqual(len(code.splitlines()), 15)
        self.assertAlmostEqual(float(re.search(r"# prints (\d+)", code).group(1)) / 3585, 1, delta=0.01)

    def test_saved_model_solves_the_same(self):
        model = pressed_square()
        model.curve("ramp", [(0, 0), (1, np.float64(0.5))])
        model.load("top", pressure="ramp")
        model.save(self.folder / "a.vtp")
        self.assertAlmostEqual(sgbem.solve(self.folder / "a.vtp").history["DisplacementY_top"][-1], -0.015)

    def test_tags_with_commas_and_quotes_stay_text(self):
        sgbem.save_csv(pressed_square('top, "loaded" é').solve().history, self.folder / "a.csv")
        with open(self.folder / "a.csv", newline="", encoding="utf-8") as file:
            self.assertAlmostEqual(float(list(csv.DictReader(file))[-1]['ForceY_top, "loaded" é']), -1)

    def test_contact_is_selected_by_number_or_name(self):
        model = sgbem.Model(NumberOfSteps=1, FindContacts=1, Contacts=[("", "")])
        for k, (bottom, top) in enumerate([("base", "a_b"), ("pad", 7), ("lid", "x"), ("y", "top")]):
            model.body(sgbem.rectangle((0, k), (1, k + 1), bottom=bottom, top=top, size=0.25))
        model.load("base", uy=0)
        model.load("top", pressure="t")
        model.contact("pad", "a_b")
        model.contact(7, "lid")
        result = model.solve()
        for choice, expected in (
            ({"pair": 2}, {(2, 0, 2), (2, 1, 2)}),
            ({"pair": np.int32(1), "side": 1}, {(1, 1, 1)}),
            ({"pair": "pad"}, {(1, 0, 1), (1, 1, 1)}),
            ({"pair": ("a_b", "Pad"), "side": "a_b"}, {(1, 1, 1)}),
            ({"pair": ("lid", 7), "side": "7"}, {(2, 0, 2)}),
            ({"pair": ("body3", "body4"), "side": "body4"}, {(3, 1, 3)}),
            ({"side": "lid"}, {(2, 1, 2)}),
            ({"side": 0}, {(1, 0, 1), (2, 0, 2), (3, 0, 3)}),
        ):
            edge = result.contact(**choice)
            self.assertEqual(set(zip(edge["Pair"], edge["Side"], edge["ReferencePosition"][:, 1])), expected, choice)
        for pair in (0, 4, -1, "top", ("pad", "lid"), ("pad_a", "b"), ("pad",)):
            with self.assertRaisesRegex(ValueError, r"no pair .*: 1 \('pad', 'a_b'\), 2 \('7', 'lid'\), 3 "):
                result.contact(pair=pair)
        for side in (2, "lid"):
            self.assertRaisesRegex(ValueError, "no side", result.contact, pair="pad", side=side)
        alone = pressed_square().solve()
        self.assertEqual(len(alone.contact(side=0)["Pair"]), 0)
        self.assertRaisesRegex(ValueError, "has no pairs", alone.contact, pair=0)

    def test_any_tag_survives_save_data(self):
        tag = '3/4" nut & <bolt> &lt;'
        result = pressed_square(tag).solve()
        self.assertAlmostEqual(result.history[f"ForceY_{tag}"][-1], -1)
        table = simple.OutputPort(result.filter, 2)
        simple.SaveData(str(self.folder / "a.vtt"), table, DataMode="Ascii")
        reopened = harness.fetch(simple.OpenDataFile(str(self.folder / "a.vtt")))
        self.assertEqual(list(sgbem.tables.to_arrays(reopened.GetRowData())), list(result.history))
        simple.SaveData(str(self.folder / "a.csv"), table)
        with open(self.folder / "a.csv", newline="", encoding="utf-8") as file:
            header = next(csv.reader(file, strict=True))
        self.assertEqual([html.unescape(name) for name in header], list(result.history))
        self.assertAlmostEqual(sgbem.sweep(pressed_square(tag), {}, progress=False)[f"ForceY_{tag}"][0], -1)
        plot = sgbem.show(result).force.Representations[0]
        self.assertIn(plot.XArrayName[0], sgbem.tables.to_arrays(harness.fetch(result.filter, 2).GetRowData()))

    def test_sweep_over_the_tolerance_equals_solve(self):
        for stored in ({}, {"ErrorTolerance": 0.05}):
            model = sgbem.Model(NumberOfSteps=1, **stored)
            model.body(sgbem.rectangle((-2, -2), (2, 2), top="top", bottom="base"), [sgbem.circle((0, 0), 1, size=1)])
            model.fix("base")
            model.load("top", pressure="t")
            tolerances = [0.01, 0, 0.02]
            table = sgbem.sweep(model, {"ErrorTolerance": tolerances}, progress=False)
            alone = [model.solve(ErrorTolerance=value) for value in tolerances]
            self.assertEqual(list(table["ErrorTolerance"]), tolerances)
            self.assert_close(table["StoredEnergy"], [result.history["StoredEnergy"][-1] for result in alone], 1e-9)
            self.assertEqual([text.splitlines() for text in table["Warnings"]], [result.warnings for result in alone])
            self.messages()

    def test_a_journal_is_not_reused_after_a_corner_changes(self):
        def model(mark):
            roof = mark(sgbem.Outline((0, 0)).line((4, 0), "base").line((4, 1)).line((2, 1.3), "top"))
            made = sgbem.Model(NumberOfSteps=1, ErrorTolerance=0.01)
            made.body(roof.line((0, 1), "top").close())
            made.fix("base")
            made.load("top", pressure="t")
            return made

        energies = []
        for mark in (sgbem.Outline.corner, sgbem.Outline.smooth):
            table = sgbem.sweep(model(mark), {"YoungsModulus": [100]}, journal=self.folder / "journal", progress=False)
            energies.append(model(mark).solve(YoungsModulus=100).history["StoredEnergy"][-1])
            self.assert_close(table["StoredEnergy"], energies[-1], 1e-9)
        self.assertGreater(abs(energies[1] / energies[0] - 1), 0.01)

    def test_deleting_the_filter_leaves_nothing_behind(self):
        pressed_square().save(self.folder / "a.vtp")
        before = set(simple.GetSources())
        for model in (pressed_square(), self.folder / "a.vtp"):
            result = sgbem.solve(model)
            result.interior()
            simple.RenameSource("renamed", result.filter)
            self.assertEqual(len(simple.GetSources()), len(before) + 3)
            watched = [vtkWeakReference() for _ in range(2)]
            watched[0].Set(result.filter.GetClientSideObject())
            watched[1].Set(result.filter.Input.GetClientSideObject())
            simple.Delete(result.filter)
            del result
            sgbem.sweep(model, {"YoungsModulus": [1]}, progress=False)
            self.assertEqual(set(simple.GetSources()), before)
            gc.collect()
            self.assertEqual([reference.Get() for reference in watched], [None, None])

    def test_deleting_the_filter_keeps_a_source_that_the_script_made_or_uses(self):
        own = pressed_square().source()
        simple.Delete(sgbem.solve(own).filter)
        first = pressed_square().solve()
        second = sgbem.solve(first.filter.Input)
        simple.Delete(first.filter)
        self.assertIn(own, simple.GetSources().values())
        self.assertIn(second.filter.Input, simple.GetSources().values())

    def test_graded_edges(self):
        points = sgbem.Outline((0, 0)).line((10, 0), size=(0.01, 1, 0.1), growth=1.3).edges[0].points
        sizes = np.diff(points[:, 0], prepend=0)
        np.testing.assert_allclose([sizes[0], sizes.max(), sizes[-1]], [0.01, 1, 0.1], rtol=0.1)
        self.assertLess(np.abs(np.diff(np.log(sizes))).max(), np.log(1.301))

    def test_bad_arguments(self):
        for make in (
            lambda: sgbem.Outline((0, 0)).arc((3, 0), (1, 0)),
            lambda: sgbem.Outline((0, 0)).line((1, 0), size=0),
            lambda: sgbem.polygon([(0, 0), (1, 0), (0, 1)], [1, 2]),
            sgbem.Model().polydata,
            lambda: pressed_square().solve(Wear=[(1, 2, 3)]),
        ):
            self.assertRaises(ValueError, make)

    def test_interior_covers_the_bodies_and_is_kept_while_playing(self):
        for name in ("skewed_punch", "pin_in_lug", "dovetail"):
            result = sgbem.solve(harness.DATA / f"{name}.vtp", DeformationScale=0)
            for time in result.times[:4]:
                data = harness.fetch(result.interior_filter, 0, time)
            corners = np.array(data.GetPoints().GetData())[
                np.array(data.GetPolys().GetConnectivityArray()).reshape(-1, 3)
            ]
            curves = harness.fetch(simple.SGBEMOverlay(Input=result.filter, Content="Curves"), 0, time)
            lines = (np.array(curves.GetCell(k).GetPoints().GetData()) for k in range(curves.GetNumberOfCells()))
            ends = np.vstack([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
            areas = harness.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
            self.assertGreater(areas.min(), 0)
            self.assertAlmostEqual(areas.sum() / harness.cross(ends[:, 0], ends[:, 1]).sum(), 1, places=9)
            self.assertEqual(sgbem.result.information(result.interior_filter, "FactorisationCount"), 2)

    def test_interior_stress_includes_the_viscous_part(self):
        result = pressed_square().solve(RelaxationTime=0.5)
        inside = result.interior()
        self.assert_close(inside["Stress"], np.tile([0, -1, 0, 0, 0, 0], (len(inside["Stress"]), 1)), 1e-8)
        strain = result.history["DisplacementY_top"][-1]
        self.assertAlmostEqual(strain, -0.00625)  # two implicit steps toward -0.005 and -0.01
        self.assert_close(inside["Displacement"][:, 1], strain * inside["ReferencePosition"][:, 1], 1e-8)

    def test_full_view_plots_one_side_of_one_pair(self):
        result = sgbem.solve(harness.DATA / "dovetail.vtp")
        plotted = sgbem.show(result).along_contact.Representations[0].Input
        points = harness.fetch(plotted).GetPointData()
        self.assertEqual([np.ptp(points.GetArray(name).GetRange()) for name in ("Pair", "Side")], [0, 0])

    def test_the_plot_along_a_contact_has_the_direction_of_the_picture(self):
        for sizes in ((0.25, 1), (1, 0.25)):  # the finer side is plotted
            model = sgbem.Model(NumberOfSteps=2)
            model.body(sgbem.rectangle((2, 0), (8, 3), bottom="foot", top="top", size=sizes[0]))
            model.body(sgbem.rectangle((0, -4), (10, 0), bottom="ground", top="seat", size=sizes[1]))
            model.fix("ground")
            model.load("top", pressure="t", ux=0)
            model.contact("foot", "seat")
            chart = sgbem.show(model.solve()).along_contact
            points = harness.fetch(chart.Representations[0].Input).GetPointData()
            slope = np.polyfit(np.array(points.GetArray("ReferencePosition"))[:, 0], points.GetArray("ArcLength"), 1)[0]
            self.assertEqual(slope > 0, sizes[0] < sizes[1])
            self.assertGreater(slope * (chart.BottomAxisRangeMaximum - chart.BottomAxisRangeMinimum), 0)

    def test_full_view_shows_stick_slip_and_the_marker(self):
        views = sgbem.show(harness.example("punch"))
        markers = []
        for time in (0.01775, 0.03):
            simple.GetAnimationScene().AnimationTime = time
            simple.SaveScreenshot(str(self.folder / "a.png"), views.layout)
            pixels = np.array(Image.open(self.folder / "a.png").convert("RGB"), int)
            stick, slip = (np.abs(pixels - colour).max(axis=2) < 12 for colour in ((0, 115, 178), (214, 94, 0)))
            self.assertGreater(slip[:500, :650].sum(), 200)
            self.assertEqual(stick[:500, :650].sum() > 200, time < 0.02)
            markers.append(np.nonzero(slip[350:, 700:])[1].mean())
        self.assertGreater(markers[1], markers[0] + 100)

    def test_newer_versions_get_their_own_names(self):
        for version, name, text in (
            ((5, 12), "Position", "%g"),
            ((5, 13), "Translation", "%g"),
            ((6, 1), "Translation", "{:g}"),
        ):
            with mock.patch.object(compatibility, "version", return_value=version):
                display = SimpleNamespace()
                compatibility.shift(display, 2)
                self.assertEqual((vars(display), compatibility.number_format("g")), ({name: [0, 0, 2]}, text))

    def test_sweep_keeps_failed_cases_and_resumes(self):
        measured = []

        def measure(history):
            measured.append(history)
            if len(measured) == 2:
                raise KeyboardInterrupt
            return {"sink": history["DisplacementY_top"][-1]}

        arguments = pressed_square(), {"YoungsModulus": [100, -1, 200, 400]}, measure, self.folder / "journal", False
        self.assertRaises(KeyboardInterrupt, sgbem.sweep, *arguments)
        table = sgbem.sweep(*arguments)
        self.assertEqual(len(measured), 4)
        np.testing.assert_allclose(table["sink"], [-0.01, np.nan, -0.005, -0.0025])
        self.assertEqual([error[:19] for error in table["Error"]], ["", "YoungsModulus is -1", "", ""])


harness.main()
