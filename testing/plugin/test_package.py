"""The package and a fresh clone each solve an example away from the checkout."""

import os
import re
import shutil

import harness

BUILD = os.environ["SGBEM_BUILD"]


class Package(harness.PluginTest):
    def test_deb_loads_by_itself_and_solves_its_example(self):
        self.run_program("cpack", "--config", f"{BUILD}/CPackConfig.cmake", "-B", self.folder)
        (deb,) = self.folder.glob("*.deb")
        depends = self.run_program("dpkg-deb", "--field", deb, "Depends")
        for package in ("paraview (>= 5.11", "python3-paraview", "libgomp1"):
            self.assertIn(package, depends)
        self.run_program("dpkg-deb", "--extract", deb, "root")
        # ParaView looks beside its own program, so a copy of that stands for the installed one.
        usr = self.folder / "root" / "usr"
        shutil.copy(shutil.which("pvpython"), usr / "bin")
        output = self.run_program(
            usr / "bin" / "pvpython",
            self.script(
                f"""
            import sgbem
            result = sgbem.solve("{usr}/share/sgbem-contact/data/punch.vtp")
            print("force", round(result.history["ShearForce_1_2"][-1], 6))
            """,
                load=False,
            ),
            PYTHONHOME="/usr",
        )
        self.assertIn("force 20.0", output)

    def test_solver_installs_as_a_cmake_package(self):
        self.run_program("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        page = (harness.ROOT / "docs" / "embedding.md").read_text()
        for language, name in (("cmake", "CMakeLists.txt"), ("cpp", "main.cpp"), ("c", "main.c")):
            (self.folder / name).write_text(re.search(rf"```{language}\n(.*?)```", page, flags=re.S).group(1))
        self.run_program("cmake", "-S", ".", "-B", "b", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}")
        self.run_program("cmake", "--build", "b")
        for program in ("b/squeeze", "b/squeeze_c"):
            self.assertAlmostEqual(float(self.run_program(program)), -100 * (1 - 0.3**2) / 210000, places=9)

    def test_no_library_of_the_host_can_replace_the_blas(self):
        def symbols(file, kind):
            return [line.split()[-1] for line in self.run_program("nm", "-D", kind, file).splitlines()]

        library = f"{BUILD}/solver/libsgbem.so"
        self.assertEqual([name for name in symbols(library, "--defined-only") if not name.startswith("sgbem_")], [])
        for file in (library, harness.PLUGIN):
            self.assertNotRegex(" ".join(symbols(file, "--extern-only")), r"dgemm_|dpotrf_|LAPACKE|cblas|openblas")

    def test_clone_runs_the_demo(self):
        self.run_program("git", "clone", "-q", harness.ROOT.as_uri(), "clone")
        output = self.run_program("clone/data/demo.sh", "hertz_roller", timeout=850, DISPLAY="")
        self.assertRegex(output, r"NormalForce_roller_block +35000")
        self.assertNotRegex(output, "ERR|WARN")
        for ending in ("pvd", "csv", "png", "gif"):
            self.assertGreater((self.folder / f"clone/output/hertz_roller/hertz_roller.{ending}").stat().st_size, 1000)
        self.assertEqual(self.run_program("git", "-C", "clone", "status", "--porcelain"), "")


harness.main()
