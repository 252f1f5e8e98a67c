"""Solids through ParaView: their inputs, sections, pictures, reports and files."""

import re

import harness
import meshio
import numpy as np
from paraview import simple
from PIL import Image

import sgbem
from sgbem.result import information
from solid_meshes import inside, meshed, named, write_mesh

LAYERS = """Rectangle(1) = {0, 0, 0, 2, 2}; Rectangle(2) = {0, 0, 1, 2, 2};
Transfinite Curve{1:4} = 3; Transfinite Curve{5:8} = 4; Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; }"""
CELLS = {
    "tetrahedra": """Box(1) = {0, 0, 0, 2, 2, 1}; Box(2) = {0, 0, 1, 2, 2, 1};
Transfinite Curve{1:12} = 3; Transfinite Curve{13:24} = 4; Mesh.MeshSizeExtendFromBoundary = 1;""",
    "prisms": LAYERS,
    "bricks": LAYERS + "Transfinite Surface{1, 2}; Recombine Surface{1, 2};",
}
PRESSED = {"BoundaryConditions": [("base", "uz", 0), ("top", "pressure", "10 * t")], "NumberOfSteps": 2}


def cubes(cells="tetrahedra", more=""):
    """Two boxes on top of each other, with unlike meshes."""
    faces = named(base=inside((0, 0, 0), (2, 2, 0)), top=inside((0, 0, 2), (2, 2, 2)))
    return f'{CELLS[cells]}{more}\n{faces}Physical Volume("lower") = {{1}}; Physical Volume("upper") = {{2}};'


class Inputs(harness.PluginTest):
    def assert_is_pressed(self, result):
        (areas,) = (values for name, values in result.history.items() if name.startswith("ContactArea"))
        self.assert_close(areas[-1], 4, 1e-6)
        self.assert_close(result.contact()["ContactPressure"], 10, 2e-3)
        self.assert_close(result.history["DisplacementZ_top"][-1], -20 / 210000, 1e-3)

    def test_each_kind_of_volume_cell_passes_the_patch_test(self):
        for cells in CELLS:
            for order, options in ((1, ()), (2, ()), (2, ("-string", "Mesh.SecondOrderIncomplete = 1;", "-bin"))):
                with self.subTest(cells, order=order, options=options):
                    path = write_mesh(cubes(cells), self.folder / "cubes.msh", 3, order, options)
                    self.assert_is_pressed(sgbem.solve(path, FindContacts=1, **PRESSED))

    def test_vtk_and_exodus_volumes_get_their_faces_by_points(self):
        names = [("base", 1, 1, 0), ("top", 1, 1, 2)]
        for cells, order in (("tetrahedra", 2), ("bricks", 1), ("prisms", 1)):
            mesh = meshio.read(write_mesh(cubes(cells), self.folder / "cubes.msh", 3, order))
            volumes = meshio.Mesh(mesh.points, [block for block in mesh.cells if block.dim == 3])
            for suffix in (".vtu", ".e"):
                with self.subTest(cells, suffix=suffix):
                    volumes.write(path := self.folder / (cells + suffix))
                    self.assert_is_pressed(sgbem.solve(path, FindContacts=1, FaceNames=names, **PRESSED))
        self.assertEqual(self.messages().strip(), "")  # meshio prints empty lines

    def test_a_shared_face_is_merged_or_else_bonded(self):
        path = write_mesh(cubes(more="Coherence;"), self.folder / "one.msh", 3, 1)
        for young, bodies in ((210000, 1), (70000, 2)):
            result = sgbem.solve(path, Materials=[("upper", young)], PoissonsRatio=0, **PRESSED)
            self.assertEqual(len(set(result.elements()["Body"])), bodies)
            self.assert_close(result.history["DisplacementZ_top"][-1], -10 / 210000 - 10 / young, 1e-3)
        self.assert_is_pressed(sgbem.solve(path, FaceNames=[("cut", 1, 1, 1)], Contacts=[("cut", "cut")], **PRESSED))

    def test_a_hole_in_a_surface_is_shown(self):
        path = write_mesh(f'Box(1) = {{0, 0, 0, 2, 2, 2}};\n{named(base="5", rest="1:4")}', self.folder / "open.msh")
        with self.assertRaisesRegex(sgbem.SolveError, r"is open at \(.*, 2\)"):
            sgbem.solve(path, BoundaryConditions=[("base", "fixed")])
        self.assert_one_error("Close the hole")

    def test_a_saved_model_is_format_3_and_opens_whole(self):
        model = meshed(cubes(), 3, 1, FindContacts=1, **PRESSED)
        model.save(self.folder / "cubes.vtp")
        self.assertEqual(model.polydata().GetFieldData().GetArray("SGBEM_FormatVersion").GetValue(0), 3)
        self.assert_is_pressed(sgbem.solve(self.folder / "cubes.vtp"))


class Results(harness.PluginTest):
    def solved(self):
        return meshed(cubes(), 3, 1, FindContacts=1, **PRESSED).solve(FrictionCoefficient=0.2)

    def test_a_section_follows_its_plane_and_the_time(self):
        result = self.solved()
        for time, normal in ((1, (0, 1, 0)), (0.5, (1, 2, 3))):
            section = result.interior(time, origin=(1, 1, 1), normal=normal)
            self.assertGreater(len(section["Stress"]), 50)
            self.assertLess(np.abs((section["ReferencePosition"] - 1) @ normal).max(), 1e-9)
            self.assertLess(np.abs(section["Stress"] / time - [0, 0, -10, 0, 0, 0]).max(), 0.05)
        self.assertEqual(information(result.filter, "SolveCount"), 1)

    def test_new_loads_reuse_the_bodies(self):
        result = self.solved()
        result.filter.BoundaryConditions = ["base", "uz", "0", "top", "pressure", "20 * t"]
        self.assert_close(result.history["ForceZ_base"][-1], 80, 1e-6)
        self.assertEqual(information(result.filter, "FactorisationCount"), 2)

    def test_a_sweep(self):
        model = meshed(cubes(), 3, 1, FindContacts=1, **PRESSED)
        table = sgbem.sweep(model, {"YoungsModulus": [1e4, 2e4]}, progress=False)
        self.assert_close(table["DisplacementZ_top"], [-2e-3, -1e-3], 1e-3)

    def test_the_report_has_three_components(self):
        self.solved().report(path := self.folder / "report.html")
        text = re.sub(r"<[^>]*>", " ", path.read_text())
        self.assertRegex(text, r"force z.*\s+base\s+0\s+0\s+40\b")
        self.assertIn("stick area", text)

    def test_the_layout_shows_the_pressure_and_the_stick_zone(self):
        result = sgbem.solve(harness.DATA / "solid_lug.vtp", EndTime=1, NumberOfSteps=2)
        views = sgbem.show(result, size=(900, 600))
        simple.SaveScreenshot(str(self.folder / "face.png"), views.along_contact)
        red, _, blue = np.moveaxis(np.array(Image.open(self.folder / "face.png").convert("RGB")), 2, 0)
        self.assertGreater(np.count_nonzero((red > 150) & (blue < 90)), 2000)
        self.assertGreater(np.count_nonzero((red < 30) & (blue > 150)), 100)


harness.main()
