"""Outlines in the forms that users supply give the same result as a clean file."""

import harness
import meshio
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules import vtkCommonDataModel as data_model
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet, vtkPolyData, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkCleanPolyData, vtkThreshold

import sgbem
from examples import hertz_roller, pin_in_lug, punch

SET_UP = {
    "YoungsModulus": 1000,
    "NumberOfSteps": 2,
    "Contacts": [(1, 2, 0.3)],
    "BoundaryConditions": [(4, "fixed"), (3, "pressure", "t"), (3, "tx", "0.1*t")],
}

# Two squares that share the curve 7. Their other sides have no physical group.
GEO = """h = 0.25;
Point(1) = {0, -1, 0, h}; Point(2) = {2, -1, 0, h}; Point(3) = {2, 0, 0, h};
Point(4) = {0, 0, 0, h}; Point(5) = {2, 1, 0, h}; Point(6) = {0, 1, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {3, 5}; Line(6) = {6, 5}; Line(7) = {6, 4};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
Curve Loop(2) = {3, -7, 6, -5}; Plane Surface(2) = {2};
Physical Curve(2) = {1}; Physical Curve(3) = {6}; Physical Curve(7) = {3};
Physical Surface(1) = {1}; Physical Surface(2) = {2};
"""
GMSH_SET_UP = {
    "NumberOfSteps": 2,
    "BoundaryConditions": [(2, "fixed"), (3, "pressure", "t"), (3, "tx", "0.1*t")],
    "Materials": [(1, 1000), ("body:2", 3000)],
    "Contacts": [(7, 7, 0.3)],
}


def clean():
    model = sgbem.Model()
    model.body(sgbem.rectangle((2, 0), (8, 3), 1, 5, 3, 5, size=0.5))
    model.body(sgbem.rectangle((0, -4), (10, 0), 4, 6, 2, 6, size=0.5))
    return model.polydata()


def rebuilt(points, cells, tags, bodies=None):
    data = vtkPolyData()
    data.SetPoints(type(clean().GetPoints())())
    data.GetPoints().SetData(numpy_to_vtk(points, deep=True))
    data.Allocate()
    for cell in cells:
        data.InsertNextCell(3 if len(cell) == 2 else 4, len(cell), [int(point) for point in cell])
    for name, values in (("Tag", tags), ("Body", bodies)):
        if values is not None:
            array = numpy_to_vtk(np.array(values), deep=True)
            array.SetName(name)
            data.GetCellData().AddArray(array)
    return data


def produced(data):
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


def run(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


class Forms(harness.PluginTest):
    def setUp(self):
        super().setUp()
        data = clean()
        self.points = vtk_to_numpy(data.GetPoints().GetData()).copy()
        self.cells = vtk_to_numpy(data.GetLines().GetConnectivityArray()).reshape(-1, 2).copy()
        self.tags, self.bodies = (vtk_to_numpy(data.GetCellData().GetArray(name)).copy() for name in ("Tag", "Body"))

    def assert_same(self, data, tolerance=1e-12, **properties):
        expected = sgbem.solve(produced(clean()), **SET_UP).boundary()
        actual = sgbem.solve(produced(data), **{**SET_UP, **properties}).boundary()
        for name in ("Displacement", "ContactPressure", "ContactShear"):
            self.assert_close(actual[name], expected[name], tolerance)
        return actual

    def test_unstructured_grid(self):
        self.assert_same(run(vtkAppendFilter(), clean()))

    def test_multiblock_with_a_block_for_each_tag(self):
        blocks = vtkMultiBlockDataSet()
        for tag in range(1, 7):
            piece = vtkThreshold()
            piece.SetInputArrayToProcess(0, 0, 0, 1, "Tag")
            piece.SetLowerThreshold(tag)
            piece.SetUpperThreshold(tag)
            blocks.SetBlock(tag, run(piece, clean()))  # block 0 stays empty
        self.assert_same(blocks)

    def test_shuffled_and_flipped_lines_with_real_tags_and_no_bodies(self):
        order = np.random.default_rng(1).permutation(len(self.cells))
        self.assert_same(
            rebuilt(self.points, [self.cells[c][:: (-1) ** c] for c in order], self.tags[order].astype(float))
        )

    def test_polylines_that_repeat_their_ends(self):
        runs = np.split(np.arange(len(self.cells)), np.flatnonzero(np.diff(self.tags)) + 1)
        chains = [[*self.cells[cells, 0], self.cells[cells[-1], 1]] for cells in runs]
        ids = np.split(np.arange(sum(map(len, chains))), np.cumsum([len(chain) for chain in chains])[:-1])
        self.assert_same(rebuilt(self.points[np.concatenate(chains)], ids, [self.tags[cells[0]] for cells in runs]))

    def test_loose_segments_unused_points_and_empty_segments(self):
        points = np.vstack([self.points[self.cells.ravel()], [[50, 50, 9]]])
        cells = [*np.arange(2 * len(self.cells)).reshape(-1, 2), [1, 2], [5, 5]]
        self.assert_same(rebuilt(points, cells, [*self.tags, 1, 1], [*self.bodies, 1, 1]))

    def test_hidden_and_duplicate_cells_are_no_material(self):
        points = np.vstack([self.points, [[4, 1, 0], [5, 1, 0], [5, 2, 0]]])  # would be a hole
        hole = len(self.points) + np.array([[0, 1], [1, 2], [2, 0]])
        data = rebuilt(points, [*self.cells, *hole, *self.cells[:5]], [*self.tags, 9, 9, 9, *self.tags[:5]])
        ghosts = numpy_to_vtk(np.array([0] * len(self.cells) + [32] * 3 + [1] * 5, np.uint8), deep=True)
        ghosts.SetName("vtkGhostType")
        data.GetCellData().AddArray(ghosts)
        self.assert_same(data)

    def test_single_precision_in_another_plane(self):
        result = self.assert_same(
            rebuilt((self.points * 1.1 / 1.1 + (0.1, 0.7, 2.5)).astype(np.float32), self.cells, self.tags), 1e-4
        )
        self.assertTrue((result["ReferencePosition"][:, 2] == 2.5).all())

    def test_far_from_the_origin(self):
        self.assert_same(rebuilt(self.points + (1e6 + 0.1, -3e7 + 0.3, 0), self.cells, self.tags), 1e-6)

    def test_untidy_tables(self):
        self.assert_same(
            clean(),
            Contacts=["", "", "", "", " 1 ", "2.0", "0,3", " "],
            BoundaryConditions=["4", " FIXED", "", "", "", "", "3", "Pressure ", " T", "3", "TX", "0.1 * t"],
        )

    def test_merged_points_need_a_body_array(self):
        merged = run(vtkCleanPolyData(), clean())
        self.assert_same(merged)
        merged.GetCellData().RemoveArray("Body")
        with self.assertRaises(sgbem.SolveError):
            sgbem.solve(produced(merged), **SET_UP)
        self.assert_one_error("(2, 0)", "merged", '"Body"')

    def test_non_integer_tags(self):
        with self.assertRaises(sgbem.SolveError):
            sgbem.solve(produced(rebuilt(self.points, self.cells, self.tags + 0.5)))
        self.assert_one_error('"1.5"', "(2, 0)")

    def test_a_locale_with_a_decimal_comma(self):
        self.run_program("localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8")
        text = self.run_program(
            "pvpython",
            self.script(
                f"""
            import locale, sgbem
            locale.setlocale(locale.LC_ALL, "")
            result = sgbem.solve({str(harness.DATA / 'punch.vtp')!r})
            print(locale.localeconv()["decimal_point"], round(result.history["ShearForce_1_2"][-1], 6))
            """
            ),
            LOCPATH=str(self.folder),
            LC_ALL="de_DE.UTF-8",
        )
        self.assertIn(", 20.0", text)


class HigherOrder(harness.PluginTest):
    def grid(self, kind, cell, degrees=None):
        """Returns one cell, with its points at VTK's own parametric coordinates."""
        size = cell.GetNumberOfPoints()
        data = vtkUnstructuredGrid()
        data.SetPoints(type(cell.GetPoints())())
        data.GetPoints().SetData(numpy_to_vtk(np.reshape(cell.GetParametricCoords(), (size, 3)), deep=True))
        data.InsertNextCell(kind, size, list(range(size)))
        if degrees:
            data.GetCellData().SetHigherOrderDegrees(numpy_to_vtk(np.array([degrees], float), deep=True))
        return data

    def lagrange(self, name, size, degrees=None):
        cell = getattr(data_model, name)()
        cell.GetPointIds().SetNumberOfIds(size)
        cell.GetPoints().SetNumberOfPoints(size)
        if degrees:
            cell.SetOrder(*degrees[:2])
        else:
            cell.Initialize()
        return self.grid(cell.GetCellType(), cell, degrees)

    def test_the_outline_runs_through_every_point_of_the_sides(self):
        for data, elements, area in (
            (self.grid(34, data_model.vtkBiQuadraticTriangle()), 6, 0.5),
            (self.grid(30, data_model.vtkQuadraticLinearQuad()), 6, 1),
            (self.lagrange("vtkLagrangeTriangle", 10), 9, 0.5),
            (self.lagrange("vtkLagrangeTriangle", 15), 12, 0.5),
            (self.lagrange("vtkLagrangeQuadrilateral", 16, (3, 3, 0)), 12, 1),
            (self.lagrange("vtkLagrangeQuadrilateral", 20, (4, 3, 0)), 14, 1),
        ):
            with self.subTest(data.GetCellType(0), elements=elements):
                result = sgbem.solve(produced(data), NumberOfSteps=1)
                ends = result.boundary()["ReferencePosition"][result.elements()["Points"]]
                self.assertEqual(len(ends), elements)
                self.assertAlmostEqual(harness.cross(ends[:, 0], ends[:, 1]).sum() / 2, area)
                perimeter = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()
                self.assertAlmostEqual(perimeter, 4 if area == 1 else 2 + np.sqrt(2))

    def test_a_line_between_two_corners_tags_the_whole_side(self):
        data = self.lagrange("vtkLagrangeTriangle", 10)
        data.InsertNextCell(3, 2, [0, 1])
        tags = numpy_to_vtk(np.array([1, 7]), deep=True)
        tags.SetName("Tag")
        data.GetCellData().AddArray(tags)
        self.assertEqual(list(sgbem.solve(produced(data)).elements()["Tag"]).count(7), 3)

    def test_a_line_with_copies_of_a_surfaces_points_is_refused(self):
        data = self.lagrange("vtkLagrangeTriangle", 3)
        data.InsertNextCell(3, 2, [data.GetPoints().InsertNextPoint(data.GetPoint(k)) for k in (0, 1)])
        with self.assertRaises(sgbem.SolveError):
            sgbem.solve(produced(data))
        self.assert_one_error("points of its own", "Clean to Grid")

    def test_a_bezier_cell_is_refused_by_name(self):
        with self.assertRaises(sgbem.SolveError):
            sgbem.solve(produced(self.lagrange("vtkBezierTriangle", 10)))
        self.assert_one_error("Cell 0", "Bezier")


class Invariance(harness.PluginTest):
    def test_curved_contacts_rotated_mirrored_translated_scaled_and_swapped(self):
        for model, support, tag, force, tags in (
            (hertz_roller.model(), "bottom", "top", (0, -35000), ["roller", "block"]),
            (pin_in_lug.model(), "root", "bore", (1500, 400), ["pin", "hole"]),
        ):

            def solve(matrix, length, order):
                data = model.polydata()
                points = vtk_to_numpy(data.GetPoints().GetData())
                points[:, :2] = length * points[:, :2] @ matrix.T + 300 * (length != 1)
                fx, fy = (length * matrix @ force).tolist()
                rows = [(support, "fixed"), (tag, "fx", f"{fx!r}*t"), (tag, "fy", f"{fy!r}*t")]
                result = sgbem.solve(produced(data), BoundaryConditions=rows, Contacts=[order], EndTime=1)
                edge = result.contact(side=order.index(tags[0]))
                places = ((edge["ReferencePosition"][:, :2] - 300 * (length != 1)) @ matrix / length).round(5)
                sort = np.lexsort(places.T)
                return edge["ContactPressure"][sort], edge["ContactShear"][sort] * np.linalg.det(matrix)

            expected = solve(np.eye(2), 1, tags)
            rotation = np.array([[np.cos(1), -np.sin(1)], [np.sin(1), np.cos(1)]])
            for matrix, length, order in ((rotation, 1, tags), (rotation * (-1, 1), 25.4, tags[::-1])):
                for actual, wanted in zip(solve(matrix, length, order), expected):
                    self.assert_close(actual, wanted, 1e-6)


class Gmsh(harness.PluginTest):
    def mesh(self, name="a.vtk", *options, geometry=GEO):
        (self.folder / "a.geo").write_text(geometry)
        self.run_program("gmsh", "-2", "a.geo", "-o", name, *options)
        return self.folder / name

    def assert_as_drawn(self, source, size=0.25):
        model = sgbem.Model(**{**GMSH_SET_UP, "Materials": [("body:1", 1000), ("body:2", 3000)]})
        model.body(sgbem.rectangle((0, -1), (2, 0), bottom=2, top=7, size=size))
        model.body(sgbem.rectangle((0, 0), (2, 1), bottom=7, top=3, size=size))
        result = sgbem.solve(source, **GMSH_SET_UP)
        for name in ("ContactPressure", "ContactShear", "Displacement"):
            self.assert_close(result.contact()[name], model.solve().contact()[name], 1e-8)
        self.assertEqual(set(result.elements()["Tag"]), {-1, 2, 3, 7})
        self.assertTrue((result.contact(side=0)["Normal"][:, 1] > 0).all())  # the lower number is the lower body

    def test_shared_curve_is_split(self):
        self.assert_as_drawn(self.mesh())

    def test_second_order(self):
        self.assert_as_drawn(self.mesh("a.vtk", "-order", "2"), 0.125)

    def test_third_order_triangles_and_quadrilaterals(self):
        for options in ([], ["-string", "Mesh.RecombineAll=1;"], ["-string", "Mesh.SecondOrderIncomplete=1;"]):
            self.assert_as_drawn(self.mesh("a.vtk", "-order", "3", *options), 0.25 / 3)

    def test_the_sign_of_a_curve_in_its_group_is_only_a_direction(self):
        geometry = GEO.replace("Physical Curve(3) = {6};", "Physical Curve(13) = {6, -7}; Physical Curve(1) = {2};")
        rows = [(2, "fixed"), (13, "pressure", 1)]
        reader = simple.OpenDataFile(str(self.mesh(geometry=geometry)))
        for source in (reader, simple.SGBEMRefineBoundary(Input=reader)):
            for extra, push in (([], 1), ([(-13, "pressure", 3)], 3), ([(1, "pressure", 5)], -4)):
                history = sgbem.solve(source, BoundaryConditions=rows + extra).history
                np.testing.assert_allclose([history["ForceX_2"][-1], history["ForceY_2"][-1]], [-push, 2], rtol=1e-9)

    def test_a_reversed_curve_of_group_one_is_named(self):
        path = self.mesh(geometry=GEO + "Physical Curve(1) = {2, -4};")
        sgbem.solve(path, BoundaryConditions=[(2, "fixed"), (1, "pressure", 1)])
        self.assertIn("physical group 1", self.messages())

    def test_meshio(self):
        mesh = meshio.read(self.mesh("a.msh", "-format", "msh22"))
        meshio.write(self.folder / "a.vtu", meshio.Mesh(mesh.points, mesh.cells, cell_data=mesh.cell_data))
        self.assertEqual(self.messages().strip(), "")  # meshio prints an empty line
        self.assert_as_drawn(self.folder / "a.vtu")

    def test_without_a_pair_the_surfaces_are_one_body_also_after_refining(self):
        reader = simple.OpenDataFile(str(self.mesh()))
        for source in (reader, simple.SGBEMRefineBoundary(Input=reader)):
            elements = sgbem.solve(source, **{**GMSH_SET_UP, "Materials": [], "Contacts": []}).elements()
            self.assertEqual((set(elements["Body"]), set(elements["Tag"])), ({1}, {-1, 2, 3}))
            self.assertAlmostEqual(sgbem.solve(source, **GMSH_SET_UP).history["NormalForce_7_7"][-1], 2)

    def test_without_a_pair_unlike_materials_are_bonded(self):
        result = sgbem.solve(self.mesh(), **{**GMSH_SET_UP, "Contacts": []})
        self.assertEqual(set(result.contact()["ContactStatus"]), {4})
        self.assertAlmostEqual(result.history["NormalForce_bond1_bond2"][-1], 2)

    def test_ambiguous_input(self):
        for change, words in (
            ({"Materials": [(2, 1000)]}, ['"2" names both', "body:2"]),
            ({"Materials": [(7, 1000)]}, ["several bodies"]),
        ):
            with self.assertRaises(sgbem.SolveError):
                sgbem.solve(self.mesh(), **{**GMSH_SET_UP, **change})
            self.assert_one_error(*words)


class Refining(harness.PluginTest):
    def test_bare_corners_of_the_punch(self):
        for block in (
            sgbem.rectangle((0, -200), (200, 0), 4, 6, 2, 5),
            sgbem.polygon([(0, -200), (200, -200), (200, 0), (150, 0), (50, 0), (0, 0)], [4, 6, 6, 2, 6, 5]),
        ):
            model = sgbem.Model(**punch.model().properties)
            model.body(sgbem.rectangle((50, 0), (150, 100), 1, 6, 3, 6))
            model.body(block)
            result = model.solve(RelaxationTime=0, FrictionScheme="Implicit")
            self.assertLessEqual(len(result.elements()["Tag"]), 500)
            np.testing.assert_allclose(
                result.history["ShearForce_1_2"][[40, 70, 80, 100]], [0.5528, 6.376, 12.148, 20], rtol=0.01
            )

    def test_stored_set_up_passes_through(self):
        refined = simple.SGBEMRefineBoundary(
            Input=simple.OpenDataFile(str(harness.DATA / "receding.vtp")), ElementSize=3
        )
        result = sgbem.solve(refined)
        self.assertAlmostEqual(result.history["NormalForce_1_2"][-1], 5)
        ends = result.boundary()["ReferencePosition"][result.elements()["Points"]]
        self.assertLessEqual(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).max(), 3.001)

    def test_too_many_elements(self):
        refined = simple.SGBEMRefineBoundary(Input=produced(clean()), ElementSize=1e-9)
        self.assertEqual(harness.fetch(refined).GetNumberOfPoints(), 0)
        self.assert_one_error("limit of 200000", "ElementSize")


harness.main()
