"""Solving with NumPy alone."""

import contextlib
import io
import multiprocessing
import os
import pickle
import re
import shutil
import signal
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from common import DATA, ROOT, SHOE, PackageTest, pressed_square

import sgbem


class Solving(PackageTest):
    def test_the_readme_example_needs_only_numpy(self):
        code = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), flags=re.S).group(1)
        others = "import sys; print({'paraview', 'vtkmodules', 'matplotlib'} & set(sys.modules))"
        self.assertEqual(
            self.python("-c", code + others).stdout.split(), [re.search(r"prints (\d+)", code)[1], "set()"]
        )

    def test_all_outputs_of_a_uniform_stress(self):
        result = pressed_square().solve()
        self.assert_close(result.times, [0, 0.5, 1])
        self.assert_close(result.history["DisplacementY_top"], [0, -0.005, -0.01])
        for arrays in (result.boundary(0.5), result.interior(0.5)):
            self.assert_close(arrays["Displacement"][:, 1], -0.005 * arrays["ReferencePosition"][:, 1], 1e-7)
        self.assert_close(result.interior()["VonMises"], 1, 1e-7)
        self.assertEqual(result.elements()["Points"].shape, (16, 2))
        self.assertEqual(list(result.elements()["Tag"]).count("top"), 4)
        self.assertEqual((result.error, result.warnings, result.slides_far, result.is_revolved), ("", [], False, False))
        self.assertIn("16 elements", result.summary)
        self.assertEqual(result.errors["ForceY_top"], result.estimated_error)

    def test_a_stored_model_with_keywords(self):
        result = sgbem.solve(DATA / "punch.vtp", FrictionCoefficient=np.float64(0.1), AdaptiveSteps=False)
        self.assert_close(result.history["ShearForce_1_2"][-1], 10, 1e-6)
        edge = result.contact(pair=("2", "1"), side="1")
        self.assert_close(edge["ContactShear"], 0.1 * edge["ContactPressure"], 1e-6)

    def test_changing_a_returned_array_changes_no_later_one(self):
        result = pressed_square().solve()
        for arrays in (lambda: result.history, result.boundary, result.interior):
            name = next(iter(arrays()))
            arrays()[name][:] = 7
            self.assertEqual(arrays()[name].min(), 0)

    def test_the_solvers_warnings_are_python_warnings(self):
        with self.assertWarnsRegex(sgbem.SolveWarning, "SGBEM_Frictoin") as caught:
            result = pressed_square(Frictoin=0.3).solve()
        self.assertEqual((caught.filename, result.warnings), (__file__, [str(caught.warning)]))
        pressed_square(Frictoin=0.3).save(self.folder / "a.vtp")
        printed = self.python("-c", "import sgbem\nfor _ in range(3): sgbem.solve('a.vtp')").stderr
        self.assertEqual(printed.count("SolveWarning"), 3)

    def test_a_failure_keeps_its_steps(self):
        with self.assertRaisesRegex(sgbem.SolveError, "no equilibrium") as caught:
            sgbem.solve(
                DATA / "hertz_roller.vtp",
                BoundaryConditions=[("bottom", "fixed"), ("top", "fy", "1e4 * t * (t - 0.52)")],
            )
        self.assertEqual(caught.exception.result.history["Time"][-1], 0.5)
        self.assertEqual(str(pickle.loads(pickle.dumps(caught.exception))), str(caught.exception))

    def test_mistakes_name_their_remedy(self):
        result = pressed_square().solve()
        for kind, words, mistake in (
            (AttributeError, "Did you mean YoungsModulus", lambda: pressed_square().solve(YoungModulus=1)),
            (sgbem.SolveError, "EndTime", lambda: pressed_square().solve(EndTime="soon")),
            (FileNotFoundError, "no file", lambda: sgbem.solve("none.vtp")),
            (TypeError, "Give a Model", lambda: sgbem.solve(sgbem.circle((0, 0), 1))),
            (TypeError, "Send its arrays", lambda: pickle.dumps(result)),
            (RuntimeError, "Result.filter needs ParaView", lambda: result.filter),
            (RuntimeError, "show needs ParaView.*Result.plot", lambda: sgbem.show(result)),
            (RuntimeError, "needs ParaView.*Model.save", pressed_square().source),
        ):
            with self.subTest(words):
                self.assertRaisesRegex(kind, words, mistake)

    def test_ctrl_c_keeps_the_steps_so_far(self):
        class Terminal(io.StringIO):
            def write(self, text):
                if "#########" in text:
                    signal.raise_signal(signal.SIGINT)

        with contextlib.redirect_stderr(Terminal()), self.assertRaises(sgbem.Interrupted) as caught:
            sgbem.solve(DATA / "punch.vtp", NumberOfSteps=1000, progress=True)
        self.assertIn(len(caught.exception.result.history["Time"]), range(2, 1000))
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_threads_share_a_result_and_solve_their_own(self):
        shared = sgbem.solve(DATA / "punch.vtp")

        def work(k):
            own = pressed_square(YoungsModulus=100 * k).solve()
            return shared.boundary(k / 1000)["Gap"], own.history["StoredEnergy"][-1]

        with ThreadPoolExecutor(4) as pool:
            for k, (gaps, energy) in enumerate(pool.map(work, range(1, 30)), 1):
                self.assert_close(energy, 0.005 / k)
                np.testing.assert_array_equal(gaps, shared.boundary(k / 1000)["Gap"])

    @unittest.skipUnless("fork" in multiprocessing.get_all_start_methods(), "this system has no fork")
    def test_a_forked_process_solves_after_its_parent_used_threads(self):
        code = """if True:
            import multiprocessing, sgbem
            def energy(_=None):
                model = sgbem.Model(NumberOfSteps=1, YoungsModulus=1, PlaneModel="Plane Stress")
                model.body(sgbem.rectangle((0, 0), (1, 1), bottom="base", top="top", size=1 / 100))
                model.load("base", uy=0)
                model.load("top", pressure="t")
                return round(float(model.solve().history["StoredEnergy"][-1]), 6)
            print(energy(), *multiprocessing.get_context("fork").Pool(1).map_async(energy, [0]).get(60))"""
        self.assertEqual(self.python("-c", code, env={**os.environ, "OMP_NUM_THREADS": "2"}).stdout, "0.5 0.5\n")

    def test_two_threads_give_what_one_gives_on_a_compressed_model(self):
        code = f"import sgbem; print(sgbem.solve({str(DATA / 'rough_surface.vtp')!r}).history['StoredEnergy'][-1])"
        one, two = (float(self.python("-c", code, env={**os.environ, "OMP_NUM_THREADS": n}).stdout) for n in "12")
        self.assert_close(two, one, 1e-6)


class Library(PackageTest):
    def test_a_missing_or_wrong_library_names_the_download(self):
        shutil.copytree(Path(sgbem.__file__).parent, self.folder / "sgbem", ignore=shutil.ignore_patterns("lib"))
        for words in ("is missing", "cannot be used here"):
            message = self.python("-m", "sgbem", "--version", status=1).stderr
            self.assertRegex(message, words + r".*Download sgbem-contact-.*-(linux|windows)-\w+\.zip")
            (self.folder / "sgbem" / "lib").mkdir(exist_ok=True)
            (self.folder / "sgbem" / "lib" / "libsgbem.so").write_bytes(b"for another machine")


class Files(PackageTest):
    def test_a_saved_model_solves_the_same(self):
        tag = 'top, "é" <&> 顶'
        model = pressed_square(tag, YoungsModulus=1000 / 3)
        model.save(path := self.folder / "Prüfung 模型.vtp")
        np.testing.assert_equal(sgbem.solve(path).history, model.solve().history)
        self.assert_close(sgbem.solve(path).history[f"DisplacementY_{tag}"][-1], -0.003)

    def test_released_model_files(self):
        stored = ROOT / "testing" / "plugin"
        self.assert_close(sgbem.solve(stored / "format_1" / "model.vtp").history["ShearForce_foot_seat"][-1], 0.6, 1e-7)
        self.assert_close(sgbem.solve(stored / "format_2" / "model.vtp").history["NormalForce_wedge_flat"].max(), 3000)
        self.assert_close(sgbem.solve(stored / "format_2" / "stack.vtp").history["NormalForce_sole_floor"][-1], 8, 1e-4)

    def test_a_damaged_model_file_is_refused_or_solved_but_never_crashes(self):
        pressed_square().save(path := self.folder / "a.vtp")
        text = path.read_text()
        for damaged in (text[:900], "", text.replace("0.25", "x", 1), text.replace('Points="16"', 'Points="17"')):
            path.write_text(damaged)
            self.assertRaisesRegex(sgbem.SolveError, "^a.vtp: .* save it again", sgbem.solve, path)
        random, words = np.random.default_rng(0), re.split(r'([\s"]+)', text)
        for _ in range(300):
            changed = list(words)
            changed[2 * random.integers(len(words) // 2)] = random.choice(
                ["", "-1", "99", "3", "1e99", "nan", "String"]
            )
            path.write_text("".join(changed))
            with contextlib.suppress(sgbem.SolveError, sgbem.SolveWarning, ImportError):
                sgbem.solve(path)

    def test_a_drawing_with_the_readers_properties(self):
        shutil.copy(DATA / "shoe.dxf", path := self.folder / "Schuh für 轴.dxf")
        self.assert_close(sgbem.solve(path, **SHOE).history["NormalForce_body1_body2"][-1], 40, 1e-6)
        drawing = sgbem.read(path, Scale=2, Layers=["0"], FillPoints=[(0, -28)])
        self.assertIn("3 parts", drawing.summary)
        self.assertRaisesRegex(sgbem.SolveError, "^Schuh für 轴.dxf: .*none", sgbem.read, path, Layers="none")

    def test_layer_names_in_any_encoding(self):
        text = (DATA / "shoe.dxf").read_text()
        for page, encoding, name in (
            ("ANSI_1251", "cp1251", "Деталь"),
            ("ANSI_932", "cp932", "部品"),
            ("ISO8859-2", "iso8859-2", "Część"),
            ("ANSI_1252", "cp1252", "Fläche€"),
            *(("ANSI_1252", own, "Teil𝛼") for own in ("utf-8", "utf-16", "utf-16-be", "utf-32")),
        ):
            named = text.replace("  8\n0\n", f"  8\n{name}\n")
            named = named.replace("HEADER\n", f"HEADER\n  9\n$DWGCODEPAGE\n  3\n{page}\n")
            (self.folder / "a.dxf").write_bytes(named.encode(encoding))
            self.assertEqual(set(sgbem.read(self.folder / "a.dxf").blocks[0].cell_data["Layer"]), {name}, encoding)
