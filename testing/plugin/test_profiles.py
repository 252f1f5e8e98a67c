"""Measured profiles, and the large models that they make."""

import io
import tempfile
import warnings
import zipfile
from pathlib import Path

import harness
import numpy as np

import sgbem
from examples import rough_surface

ROWS = np.array([[0, 0.25], [0.5, -1.5], [1, 0.125], [1.5, 2], [2, -0.75]]) + [1000, 0]
FLATTER = 2.0**-10  # a power of two, so that scaling by it is exact


def lines(separator, decimal=".", cell="{}"):
    return [separator.join(cell.format(f"{value:g}".replace(".", decimal)) for value in row) for row in ROWS]


def read(text, encoding="utf-8", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trace.txt"
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        outline = sgbem.profile(path, level=False, start=(1000, 2 * FLATTER), scale=(1, FLATTER), **options)
    return np.vstack([outline.start, *(edge.points for edge in outline.edges)]) / [1, FLATTER]


def workbook(strings="", **sheets):
    """Returns an .xlsx file. Each sheet is given as the XML of its rows."""
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def links(*targets):
        items = (f'<Relationship Id="{path}" Type="{kinds}/{kind}" Target="{path}"/>' for kind, path in targets)
        return f"<Relationships>{''.join(items)}</Relationships>"

    names = "".join(f'<sheet name="{name}" r:id="{name}.xml"/>' for name in sheets)
    parts = {
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook {space} xmlns:r="{kinds}"><sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": links(
            ("sharedStrings", "/xl/strings.xml"), *(("worksheet", f"{name}.xml") for name in sheets)
        ),
        "xl/strings.xml": strings if strings.startswith("<!") else f"<sst {space}>{strings}</sst>",
    }
    for name, rows in sheets.items():
        parts[f"xl/{name}.xml"] = f"<worksheet {space}><sheetData>{rows}</sheetData></worksheet>"
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


def sheet(rows, letters="AB", first=1):
    def cells(k, row):
        return "".join(f'<c r="{letter}{k}"><v>{value}</v></c>' for letter, value in zip(letters, row))

    return "".join(f'<row r="{k}">{cells(k, row)}</row>' for k, row in enumerate(rows, first))


class HeightsAlone(harness.PluginTest):
    heights = [f"{height:g}" for height in ROWS[:, 1]]

    def test_one_column_with_any_title_and_decimal_sign(self):
        for title in ("", "z [µm]\n\n", "5\n", "2.5\n5\n", "5\n0.5\n", "Points 5\nDATA\n"):
            for end in ("\n", "\r\n", "\n\n", ";\n", "\n# note\n"):
                for decimal in ".,":
                    text = (title + end.join(self.heights)).replace(".", decimal)
                    np.testing.assert_array_equal(read(text, spacing=0.5), ROWS, text)

    def test_a_chosen_column_a_workbook_and_an_array(self):
        np.testing.assert_array_equal(read("\n".join(lines(";")), spacing=0.5, columns=1), ROWS)
        np.testing.assert_array_equal(read(workbook(Trace=sheet(ROWS[:, 1:], "C")), spacing=0.5), ROWS)
        for source, columns in (([0, 0.1, 0], None), (iter([0, 0.1, 0]), None), ([(7, 0), (7, 0.1), (7, 0)], 1)):
            outline = sgbem.profile(source, scale=(2, 1), spacing=3, columns=columns, level=False)
            np.testing.assert_allclose([outline.start, *outline.edges[0].points], [(0, -0.1), (6, 0), (12, -0.1)])

    def test_a_missing_reading_keeps_the_positions_of_the_others(self):
        for missing in ("", '""', "NaN", "#N/A", "***"):
            with self.assertWarnsRegex(UserWarning, "bridged, 1 in all, from line 3"):
                points = read("\n".join(self.heights).replace("0.125", missing), spacing=0.5)
            np.testing.assert_array_equal(np.delete(points, 2, axis=0), np.delete(ROWS, 2, axis=0))

    def test_mistakes_name_their_remedy(self):
        column = "\n".join(self.heights)
        for text, options, words in (
            (column, {}, "give `spacing`"),
            (column, {"spacing": 0}, "positive distance"),
            (column, {"spacing": 1, "columns": (0, 1)}, "with `spacing` the height's"),
            (column.replace("0.125", "0.1x"), {"spacing": 1}, "line 3"),
            ("0.5,0.25\n1.5,0.75\n2.5,0.125", {"spacing": 1}, "as in columns=1"),
            ("\n".join(lines(";")), {"spacing": 1, "columns": 2}, "no column 2"),
        ):
            self.assertRaisesRegex(ValueError, words, read, text, **options)


class Workbooks(harness.PluginTest):
    def test_numbers_titles_and_numbers_stored_as_text(self):
        title = '<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>z; "µm"</t></is></c></row>'
        strings = "<si><t>x</t></si><si><r><t>0,</t></r><r><t>125</t></r></si>"
        for letters in ("AB", "CE"):
            rows = sheet(ROWS, letters, 4).replace("><v>0.125</v>", ' t="s"><v>1</v>')
            np.testing.assert_array_equal(read(workbook(strings, Notes=title, Trace=title + rows)), ROWS)

    def test_a_number_is_never_taken_for_thousands(self):
        points = read(workbook(Trace=sheet([(1000, 987), (1010, 1.023), (1020, 990)])))
        self.assertAlmostEqual(points[0, 1] - points[1, 1], 987 - 1.023)

    def test_several_traces_need_a_sheet(self):
        book = workbook(First=sheet(2 * ROWS), Second=sheet(ROWS))
        np.testing.assert_array_equal(read(book, sheet="Second"), ROWS)
        self.assertRaisesRegex(ValueError, "as in sheet='First'", read, book)
        self.assertRaisesRegex(ValueError, "no sheet 'Third'.*'Second'", read, book, sheet="Third")

    def test_damaged_and_oversized_workbooks_are_refused(self):
        for book, words in (
            (workbook(Trace=sheet(ROWS))[:-30], "cannot be read as an .xlsx workbook"),
            (workbook(Trace="<row>"), "mismatched tag"),
            (workbook(Trace=sheet(ROWS, first=10**9)), "row 1000000000"),
            (workbook(Trace=" " * 2**26), "more than 64 MiB"),
            (workbook('<!DOCTYPE sst [<!ENTITY a "b">]><sst/>', Trace=sheet(ROWS)), "document type"),
            (workbook(Trace=sheet([*ROWS[:3], ROWS[0]], first=7)), "line 10: the position 1000"),
            (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
        ):
            self.assertRaisesRegex(ValueError, f"trace.txt.*{words}", read, book)


class Files(harness.PluginTest):
    def test_any_separator_decimal_sign_title_and_encoding(self):
        titles = ["", "x;z\r\n", 'Rauheit Ø 12, 3.4.2025\nPunkte\t5\n5\n\n"x [mm]","z [µm]"\n', "# 1 2\n5 0.5\nDATA\n"]
        bodies = [lines(","), lines(", "), lines(",", ",", '"{}"'), lines(" ", ".", "{:>12}"), lines(";", ",", "{};")]
        bodies += [lines(separator, decimal) for separator in ";\t |" for decimal in ".,"]
        encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "utf-32"]
        for k, (title, body) in enumerate((title, body) for title in titles for body in bodies):
            text = title + ["\n", "\r\n", "\r"][k % 3].join(body) + "\nEnd of data\n" * (k % 2)
            with self.subTest(text=text):
                np.testing.assert_array_equal(read(text, encodings[k % 6]), ROWS)

    def test_thousands_exponents_and_other_columns(self):
        np.testing.assert_array_equal(
            read("\n".join(lines(";", ",")).replace("1000,", "1.000,").replace("-", "\u2212")), ROWS
        )
        np.testing.assert_array_equal(
            read("\n".join(f"{k}\t{z:.4E}\t{x}" for k, (x, z) in enumerate(ROWS[::-1])), columns=(2, 1)), ROWS
        )

    def test_numbered_columns_flags_and_a_footer(self):
        text = "0,1\n" + "\n".join(f"{line},OK" for line in lines(",")) + "\nRz,Ra\n3.1,0.35"
        np.testing.assert_array_equal(read(text), ROWS)

    def test_an_index_a_time_stamp_and_columns_that_are_numbered_from_one(self):
        indexed = ",0,1\n" + "\n".join(f"{k},{line}" for k, line in enumerate(lines(",")))
        stamped = "\n".join(f"2024-01-02 10:11:1{k},{line}" for k, line in enumerate(lines(",")))
        for text in (indexed, stamped):
            np.testing.assert_array_equal(read(text, columns=(1, 2)), ROWS)
        np.testing.assert_array_equal(read("\n".join(["1 2", *lines(" ")])), ROWS)

    def test_a_forgotten_scale_is_a_warning(self):
        with self.assertWarnsRegex(UserWarning, "slopes of about .* Give `scale`"):
            sgbem.profile(zip(*ROWS.T))

    def test_a_dropout_is_bridged_with_a_warning(self):
        for missing in ("", "NaN", "***", "No Data", "#DIV/0!"):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                points = read("\n".join(lines(";")).replace("0.125", missing))
            np.testing.assert_array_equal(np.delete(points, 2, axis=0), np.delete(ROWS, 2, axis=0))
            self.assertTrue(points[2, 0] == 1001 and -1.5 < points[2, 1] < 2)
            self.assertIn("line 3", str(caught[0].message))

    def test_a_blank_among_spaces_does_not_take_the_next_column(self):
        with self.assertWarnsRegex(UserWarning, "bridged, 1 in all, from line 3"):
            points = read("\n".join(f"{line} 70" for line in lines(" ")).replace("0.125", "     "), columns=(0, 1))
        self.assertTrue(-1.5 < points[2, 1] < 2)

    def test_only_rows_that_are_left_out_of_an_even_trace_are_a_warning(self):
        even = np.arange(100.0)
        with self.assertWarnsRegex(UserWarning, "skip some readings, first before row 40"):
            sgbem.profile([(x, 0) for x in np.delete(even, range(40, 50))])
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for along in (np.round(1.05 * even), np.r_[even, 105, 110, 115], np.random.default_rng(0).random(99)):
                sgbem.profile(np.c_[np.sort(along), 0 * along])

    def test_a_bad_file_is_named_with_its_line(self):
        good = lines(" ")
        for text, words in (
            ("", "no two columns"),
            ("1\n2\n3\n4", "no two columns"),
            ("\n".join(good[:3] + ["1.2 0..3"] + good[3:]), "line 4"),
            ("\n".join(good[:1] + ["0.2 O.3"] + good[1:]), "line 2"),
            ("\n".join(good + good), "line 6: the position 1000"),
            ("\n".join(good).replace("0.125", "-99999"), "line 3: .* slope"),
            ("0.01;987\n0.02;1,500\n0.03;990", 'line 2: "1,500" may have a thousands separator'),
            ("10;987\n20;1,023\n30;990", 'line 2: "1,023" may have a thousands separator'),
            ("10;-987\n20;-1.023\n30;-990", 'line 2: "-1.023" may have a thousands separator'),
            ("\n".join(good).replace("0.125", "-99.9999"), "line 3: the height -99.9999 looks like a code"),
            ("PK\x03\x04\x14", "workbook"),
            ("0,5,1,25\n1,5,2,75\n2,5,3,5", "4 columns"),
        ):
            with self.assertRaisesRegex(ValueError, f"trace.txt.*{words}"):
                read(text)

    def test_the_edge_is_scaled_levelled_and_placed_by_its_peak(self):
        outline = sgbem.profile([(10, 0), (11, 4), (12, 2)], start=(5, 1), scale=(2, 0.1), angle=180)
        np.testing.assert_allclose([outline.start, *outline.edges[0].points], [(5, 1.3), (3, 1), (1, 1.3)])


def pressed(along, heights, **properties):
    """Returns the peak pressure and the real contact area under a rigid flat."""
    model = sgbem.Model(NumberOfSteps=1, **properties)
    block = sgbem.profile(np.c_[along, heights], "rough", level=False)
    model.body(block.line((1, -1), "side").line((0, -1), "ground").close("side"))
    model.body(sgbem.Outline((-1, 0)).line((2, 0), "flat"), rigid=True)
    model.fix("ground")
    model.load("side", ux=0)
    model.load("flat", fy=-100)
    model.contact("flat", "rough")
    history = model.solve().history
    return np.array([history[f"{name}_flat_rough"][-1] for name in ("PeakPressure", "ContactLength")])


def wave(along):
    return 1e-4 * np.cos(10 * np.pi * along)


class RealTraces(harness.PluginTest):
    along = np.linspace(0, 1, 251)

    def test_a_pore_in_a_valley_changes_nothing(self):
        whole = pressed(self.along, wave(self.along), ErrorTolerance=0.01)
        for depth in (0.008, 0.05):
            heights = wave(self.along) - depth * (np.arange(251) == 125)
            np.testing.assert_allclose(pressed(self.along, heights, ErrorTolerance=0.01), whole, rtol=0.02)

    def test_a_scratch_has_no_burrs(self):
        heights = -np.maximum(0, 0.01 - 0.5 * np.abs(self.along - 0.5))
        self.assertAlmostEqual(pressed(self.along, heights, ErrorTolerance=0.01)[1], 0.96, delta=1e-3)

    def test_readings_that_are_missing_across_a_crest_change_nothing(self):
        heights = np.where(np.abs(self.along - 0.4) < 0.01, np.nan, wave(self.along))
        with self.assertWarnsRegex(UserWarning, "bridged, from row 98"):
            np.testing.assert_allclose(pressed(self.along, heights), pressed(self.along, wave(self.along)), rtol=0.005)

    def test_uneven_positions_give_the_same_surface(self):
        along = np.sort(np.r_[0, 1, np.random.default_rng(0).uniform(0, 1, 1000)])
        answers = [pressed(x, wave(x), ErrorTolerance=0.01) for x in (along, self.along)]
        np.testing.assert_allclose(*answers, rtol=0.02)

    def test_many_contacts_of_few_nodes_are_a_warning(self):
        pressed(self.along, 5e-5 * np.random.default_rng(0).normal(size=251))
        self.assertRegex(self.messages(), r"such zones carry \d+% of the force")


def wavy_block(waves, slope, points, **properties):
    """The block's top is a cosine with the maximum slope `slope`, and `points` points per wavelength."""
    x = np.linspace(0, 1, waves * points + 1)
    top = sgbem.profile(np.c_[x, slope / (2 * np.pi * waves) * np.cos(2 * np.pi * waves * x)], "top", level=False)
    model = sgbem.Model(NumberOfSteps=1, PoissonsRatio=0, YoungsModulus=1e5, ErrorTolerance=0.01, **properties)
    model.body(top.line((1, -1), "right").line((0, -1), "ground").close("left"))
    model.load("ground", uy=0)
    model.load("left", ux=0)
    return model


class ManyWavesToATolerance(harness.PluginTest):
    def pressed(self, waves, mean):
        """A mean pressure of 50 just brings the waves into full contact."""
        model = wavy_block(waves, 1e-3, 16)
        model.body(sgbem.Outline((-1, 0)).line((2, 0), "flat"), rigid=True)
        model.load("right", ux=0)
        model.load("flat", fy=-mean)
        model.contact("flat", "top")
        return model.solve().history

    def test_waves_in_full_contact_keep_their_pressure_ripple(self):
        self.assert_close(self.pressed(64, 500)["PeakPressure_flat_top"][-1], 550, 0.01)

    def test_frictionless_crests_match_westergaard(self):
        self.assert_close(self.pressed(50, 2.5)["ContactLength_flat_top"][-1], 2 / np.pi * np.arcsin(0.05**0.5), 0.02)

    def test_a_free_edge_has_more_stress_in_its_valleys(self):
        model = wavy_block(40, 0.05, 24)
        model.load("right", ux=1e-3)
        self.assert_close(model.solve().boundary()["SurfaceStress"].max(), 100 * (1 + 2 * 0.05), 0.01)


class RoughSurface(harness.PluginTest):
    def test_a_wavy_line_slides_as_a_closed_body_does(self):
        def pressure(closed):
            model = wavy_block(10, 5e-3, 32, EndTime=2)
            x = np.linspace(0, 1.4, 449)
            line = sgbem.profile(np.c_[x, 8e-5 * np.cos(20 * np.pi * x)], "line", (1.2, 0), angle=180, level=False)
            model.body(line.line((-0.2, 1)).line((1.2, 1)).close() if closed else line, rigid=True)
            model.load("right", ux=0)
            model.load("line", fy="-30 * min(t, 1)", ux="0.025 * max(t - 1, 0)")
            model.contact("line", "top")
            result = model.solve(ErrorTolerance=0, NumberOfSteps=4)
            self.assertEqual((result.slides_far, result.warnings), (True, []))
            # Two nearly equal constraints share the force on the block's corner, so only their sum is well conditioned.
            top = result.contact(side=1)
            return np.append(top["Traction"][:, 1], top["ContactPressure"][1:])

        self.assert_close(pressure(closed=False), pressure(closed=True), 1e-6)

    def test_two_rough_bodies_that_have_slid_meet_as_if_they_were_drawn_there(self):
        def solve(drawn, moved):
            model = sgbem.Model(NumberOfSteps=4)
            lower = sgbem.profile(rough_surface.trace(200), "lower", scale=(1, 1e-3))
            model.body(lower.line((4, -2)).line((0, -2), "ground").close())
            upper = sgbem.profile(rough_surface.trace(200), "upper", (4 + drawn, 0), (1, 1e-3), 180)
            model.body(upper.line((drawn, 2)).line((4 + drawn, 2), "top").close())
            model.fix("ground")
            model.grip("top", fy="-400 * min(1, 2 * t)", ux=f"{moved} * max(0, 2 * t - 1)")
            model.contact("upper", "lower")
            return model.solve()

        for slip, far in ((0.008, False), (0.03, True)):
            moved, drawn = solve(0, slip), solve(slip, 0)
            self.assertEqual(moved.slides_far, far)
            for name in ("ContactLength_upper_lower", "PeakPressure_upper_lower"):
                self.assert_close(moved.history[name][-1], drawn.history[name][-1], 0.02)

    def test_a_shear_beyond_friction_is_an_error_without_a_trial_in_large_sliding(self):
        x = np.linspace(0, 2, 701)
        for shear in ("70 * t", "70 * max(0, 2 * t - 1)"):
            model = sgbem.Model(NumberOfSteps=2, FrictionCoefficient=0.3)
            block = sgbem.profile(np.c_[x, 3e-4 * np.cos(20 * x)], "rough")
            model.body(block.line((2, -2)).line((0, -2), "ground").close())
            model.body(sgbem.rectangle((-1, 0), (3, 1), bottom="flat"), rigid=True)
            model.fix("ground")
            model.load("flat", fy="-200 * t", fx=shear)
            model.contact("flat", "rough")
            with self.assertRaises(sgbem.SolveError):
                model.solve()
            self.assert_one_error("Body 2 (with the tag flat) has no equilibrium", "set Sliding to Large")

    def test_the_real_area_grows_about_like_the_load_and_the_stress_inside_carries_it(self):
        result = rough_surface.model(steps=4).solve()
        self.assertEqual(result.warnings, [])
        lengths = result.history["ContactLength_flat_rough"]
        self.assertAlmostEqual(lengths[2] / lengths[1], 1.8, delta=0.25)
        self.assertLess(result.history["StickLength_flat_rough"][-1], 0.8 * lengths[-1])
        inside = result.interior()
        x, y, _ = inside["ReferencePosition"].T
        level = y[np.abs(y + 1).argmin()]
        row = np.flatnonzero(np.abs(y - level) < 0.1)
        row = row[np.argsort(x[row])]
        self.assert_close(harness.trapezoid(inside["Stress"][row, 1], x[row]), -440, 0.03)

    def test_the_deepest_valley_of_a_long_trace_is_not_taken_for_an_overlap(self):
        x = np.linspace(0, 5.6, 28000)
        heights = np.cos(9 * x) + 0.2 * np.cos(70 * x) - 6 * np.exp(-(((x - 2) / 0.01) ** 2))
        model = sgbem.Model(ErrorTolerance=0.02, NumberOfSteps=1)
        block = sgbem.profile(np.column_stack([x, heights]), "rough", scale=(1, 1e-3))
        model.body(block.line((5.6, -2)).line((0, -2), "ground").close())
        model.body(sgbem.Outline((-0.2, 0)).line((5.8, 0), "flat"), rigid=True)
        model.fix("ground")
        model.load("flat", fy="-200 * t")
        model.contact("flat", "rough")
        result = model.solve()
        self.assertEqual(result.warnings, [])
        self.assertFalse(result.slides_far)

    def test_the_interior_under_thousands_of_collinear_points_is_meshed_without_a_message(self):
        model = sgbem.Model(NumberOfSteps=1)
        block = sgbem.Outline((0, 0)).line((10, 0), "ground", 1).line((10, 10), "right", 1)
        model.body(block.line((0, 10), "top", elements=3000).close("left", 1))
        model.load("ground", uy=0)
        model.load("left", ux=0)
        model.load("top", pressure=1)
        self.assert_close(model.solve().interior()["Stress"][:, 1], -1, 1e-3)


harness.main()
