"""Every row of the tables in docs/verification.md."""

import re

import harness
import numpy as np

import cases
import closed_forms
import interfaces
import revolution
import solids
import to_tolerance
import travel
from examples import pad


class Verification(harness.PluginTest):
    def test_reference_values_and_the_manuals_tables(self):
        page = (harness.ROOT / "docs" / "verification.md").read_text()
        tables = re.findall(cases.TABLE, page, re.S)
        groups = (to_tolerance.CASES, cases.CASES, travel.CASES, interfaces.CASES, revolution.CASES, solids.CASES)
        for every, printed in zip(groups, tables, strict=True):
            solved = cases.solve_all(every)
            for label, rows in solved:
                for row in rows:
                    with self.subTest(label, quantity=row.quantity):
                        self.assertTrue(row.passes, f"{row.value} against {row.reference}")
            if every is cases.CASES:
                columns, delta = slice(0, 4), 1e-4
            else:
                # On another machine, rounding may add an element or a step, so the comparison is loose.
                columns, delta = slice(2, 3 + (every is to_tolerance.CASES)), to_tolerance.TOLERANCE * 4
            for line, stale in zip(cases.table(solved)[2:], printed.strip().splitlines()[2:], strict=True):
                now, then = line.split("|"), stale.split("|")
                self.assertEqual(now[columns] + now[6:], then[columns] + then[6:], "run testing/verification/report.py")
                self.assertAlmostEqual(float(now[4]) / float(then[4]), 1, delta=delta, msg=stale)

    def test_the_readme_states_the_tolerance_of_the_rows(self):
        self.assertIn(f"[within {100 * cases.HEADLINE:g}%]", (harness.ROOT / "README.md").read_text())

    def test_the_peak_of_swt_converges_like_the_root_of_the_size(self):
        exact = closed_forms.swt(pad.HALF_WIDTH, 0.5)
        sizes = [0.032, 0.016, 0.008, 0.004]
        shortfalls = [1 - cases.half_spaces(size)[1]["SWT"].max() / exact for size in sizes]
        self.assertAlmostEqual(np.polyfit(np.log(sizes), np.log(shortfalls), 1)[0], 0.5, delta=0.15)

    def test_error_of_creep_halves_with_the_step(self):
        errors = [cases.creep(steps)[1][0].error for steps in (100, 200, 400)]
        self.assertAlmostEqual(errors[0] / errors[1], 2, delta=0.06)
        self.assertAlmostEqual(errors[1] / errors[2], 2, delta=0.03)


harness.main()
