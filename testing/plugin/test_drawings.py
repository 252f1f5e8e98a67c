"""DXF drawings, written by ezdxf, through the reader and the filter."""

import codecs
import logging
import math

import ezdxf
import harness
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import sgbem
from sgbem.result import information
from sgbem.tables import to_arrays

logging.getLogger("ezdxf").setLevel(logging.ERROR)
MIRRORED = {"extrusion": (0, 0, -1)}


def outlines(source):
    """Returns the cell arrays, and the two end points of each line."""
    data = harness.fetch(source)
    lines = vtk_to_numpy(data.GetLines().GetConnectivityArray()).reshape(-1, 2)
    return to_arrays(data.GetCellData()), vtk_to_numpy(data.GetPoints().GetData())[lines][..., :2]


def measures(source):
    """Returns the area and the centroid of each body."""
    cells, ends = outlines(source)
    parts = harness.cross(ends[:, 0], ends[:, 1]) / 2
    bodies = [cells["Body"] == body for body in np.unique(cells["Body"])]
    return np.array(
        [[parts[own].sum(), *(parts[own] @ ends[own].sum(axis=1) / (3 * parts[own].sum()))] for own in bodies]
    )


def box(space, low, high, **attributes):
    corners = [low, (high[0], low[1]), high, (low[0], high[1])]
    space.add_polyline2d(corners, close=True, dxfattribs=attributes)


class Drawings(harness.PluginTest):
    def new(self, version="R2010"):
        self.document = ezdxf.new(version, setup=["linetypes"])
        return self.document.modelspace()

    def save(self, name="drawing.dxf", **options):
        self.document.saveas(self.folder / name, **options)
        return self.folder / name

    def assert_parts(self, source, expected):
        found, expected = measures(source), np.array(expected, float)
        np.testing.assert_allclose(found[:, 0], expected[:, 0], rtol=1e-3)
        np.testing.assert_allclose(found[:, 1:], expected[:, 1:], atol=2e-3)

    def test_every_version_as_text_and_binary(self):
        for version in ("R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"):
            for form in ("asc", "bin"):
                space = self.new(version)
                space.add_polyline2d(
                    [(0, 0, 0), (4, 0, 1), (4, 2, 0), (0, 2, 1)], "xyb", close=True, dxfattribs={"layer": "Fuß"}
                )
                space.add_circle((2, 1), 0.5, {"layer": "вал"})
                space.add_arc((-2, 4), 1, 0, 180, dxfattribs=MIRRORED)
                space.add_line((1, 4, 3), (3, 4, 3))
                reader = sgbem.read(self.save(f"{version}{form}.dxf", fmt=form))
                self.assert_parts(reader, [(8 + 0.75 * math.pi, 2, 1), (math.pi / 2, 2, 4 + 4 / (3 * math.pi))])
                cells, _ = outlines(reader)
                self.assertEqual(set(cells["Tag"]), {"Fuß", "вал", "0"})
                self.assertEqual(list(cells["Tag"]), list(cells["Layer"]))
                self.assertEqual(len(set(cells["EntityHandle"])), 4)

    def test_ellipses_and_splines(self):
        space = self.new()
        space.add_ellipse((0, 0), (3, 4), 0.4)
        space.add_ellipse((10, 0), (2, 0), 0.5, 0, math.pi, MIRRORED)
        space.add_line((8, 0), (12, 0))
        square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
        weights, knots = [1, 0.5**0.5] * 4 + [1], [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
        space.add_rational_spline([(x + 20, y + 5) for x, y in square], weights, 2, knots)
        space.add_open_spline([(30, 6), (31, 8), (32, 6)], 2)
        space.add_line((30, 6), (32, 6))
        space.add_spline(
            [(40 + 2 * math.cos(a), 9 + 2 * math.sin(a)) for a in np.arange(24) * math.pi / 12]
        ).closed = True
        expected = [
            (10 * math.pi, 0, 0),
            (math.pi, 10, -4 / (3 * math.pi)),
            (math.pi, 20, 5),
            (4 / 3, 31, 6.4),
            (4 * math.pi, 40, 9),
        ]
        self.assert_parts(sgbem.read(self.save()), expected)

    def test_blocks_nest_mirror_stretch_and_repeat(self):
        space = self.new()
        inner = self.document.blocks.new("inner", base_point=(1, 1))
        inner.add_lwpolyline([(2, 1, 0), (4, 1, 1)], "xyb", close=True)  # the upper half of a disc around (3, 1)
        outer = self.document.blocks.new("outer")
        outer.add_blockref("inner", (0, 5), {"rotation": 90})
        space.add_blockref("inner", (0, 0), {"xscale": -2, "layer": "stretched"})
        space.add_blockref("outer", (-10, 0), MIRRORED)
        space.add_blockref("inner", (0, 20)).grid((1, 2), (0, 5))
        rise, half = 4 / (3 * math.pi), math.pi / 2
        reader = sgbem.read(self.save())
        self.assert_parts(
            reader, [(2 * half, -4, rise), (half, 10 + rise, 7), (half, 2, 20 + rise), (half, 7, 20 + rise)]
        )
        self.assertEqual(sorted(reader.Layers), ["0", "stretched"])

    def test_entities_that_are_not_outlines_are_skipped_without_a_warning(self):
        space = self.new()
        self.document.header["$INSUNITS"] = 1
        box(space, (0, 0), (4, 2))
        self.document.layers.new("off").off()
        self.document.layers.new("frozen").freeze()
        self.document.layers.new("axes", {"linetype": "CENTER"})
        for k, attributes in enumerate(
            [{"layer": "off"}, {"layer": "frozen"}, {"layer": "axes"}, {"linetype": "DASHED"}]
        ):
            space.add_circle((0.5 + 0.7 * k, 1), 0.25, attributes)
        space.add_text("note")
        space.add_hatch().paths.add_polyline_path([(0, 0), (4, 0), (4, 2)])
        space.add_linear_dim((0, 3), (0, 2), (4, 2)).render()
        self.document.layout().add_circle((1, 1), 0.1)
        reader = sgbem.read(self.save())
        self.assert_parts(reader, [(8, 2, 1)])
        self.assertEqual(information(reader, "Units"), "inches")
        for words in (
            "1 DIMENSION",
            "1 HATCH",
            "1 TEXT",
            "1 dashed curve",
            'layer "off"',
            'layer "frozen"',
            'layer "axes"',
        ):
            self.assertIn(words, information(reader, "Summary"))
        reader.Layers, reader.Scale = ["0", "off"], 10
        self.assertAlmostEqual(measures(reader)[0, 0], 800 - 6.25 * math.pi, 1)
        self.assertEqual(len(measures(simple.SGBEMDXFReader(Layers=["axes"], FileName=str(self.save())))), 1)
        reader.Layers = ["axis"]
        reader.UpdatePipeline()
        self.assert_one_error("drawing.dxf", '"axis"', "axes")

    def test_omitted_entities_are_named_and_shown(self):
        space = self.new()
        box(space, (0, 0), (4, 2))
        handle = space.add_lwpolyline([(0, 3), (4, 3), (4, 5), (0, 5), (0, 3.01)]).dxf.handle
        reader = sgbem.read(self.save())
        left_out = harness.fetch(reader, 1)
        self.assertEqual((left_out.GetNumberOfVerts(), left_out.GetNumberOfLines()), (2, 4))
        self.assertRegex(self.messages(), f"LWPOLYLINE {handle} on layer .0. from.* 0.01 wide, at .0, 3.*JoinTolerance")
        reader.JoinTolerance = 0.02
        self.assertEqual(len(measures(reader)), 2)
        self.assertEqual(harness.fetch(reader, 1).GetNumberOfCells(), 0)

    def test_other_encodings_and_line_ends_give_the_same(self):
        box(self.new("R2000"), (0, 0), (4, 2.5), layer="Fuß")
        text = self.save().read_text("cp1252")
        forms = [codecs.BOM_UTF8 + text.encode(), text.encode(), text.replace("2.5", "2,5").encode("cp1252")]
        forms += [text.encode(name) for name in ("utf-16", "utf-16-be", "utf-16-le", "utf-32")]
        forms += [text.replace("\n", end).encode("cp1252") for end in ("\r\n", "\r", "\r\r\n", " \n")]
        for k, form in enumerate(forms):
            (self.folder / f"{k}.DXF").write_bytes(form)
            reader = sgbem.read(self.folder / f"{k}.DXF")
            self.assert_parts(reader, [(10, 2, 1.25)])
            self.assertEqual(list(reader.Layers), ["Fuß"])

    def test_curves_give_hertz_pressure(self):
        def rational(space):
            curve = ezdxf.math.rational_bspline_from_ellipse(
                space.add_ellipse((0, 12), (20, 0), 0.6).construction_tool()
            )
            space.delete_entity(space[-1])
            space.add_spline().apply_construction_tool(curve)

        shapes = [
            (10, 20, lambda space: space.add_circle((0, 10), 10)),
            (400 / 12, 24, lambda space: space.add_ellipse((0, 12), (20, 0), 0.6)),
            (144 / 20, 40, lambda space: space.add_ellipse((0, 20), (0, 20), 0.6)),
            (400 / 12, 24, rational),
        ]
        for k, (radius, height, draw) in enumerate(shapes):
            space = self.new()
            box(space, (-30, -40), (30, 0))
            draw(space)
            rows = [("base", "fixed"), ("cam", "fy", "-100*t")]
            names = [("base", 0, -40), ("cam", 0, height)]
            result = sgbem.solve(
                self.save(f"{k}.dxf"),
                EdgeNames=names,
                BoundaryConditions=rows,
                Materials=[("cam", "rigid")],
                ErrorTolerance=0.001,
            )
            hertz = math.sqrt(100 * 210000 / 0.91 / (math.pi * radius))
            self.assert_close(result.history["PeakPressure_body1_body2"][-1], hertz, 0.002)

    def test_a_shaft_fills_its_hub_by_a_fill_point(self):
        space = self.new()
        space.add_circle((0, 0), 20)
        space.add_circle((0, 0), 10)
        reader = sgbem.read(self.save(), FillPoints=[(0, 0)])
        result = sgbem.solve(
            reader,
            PlaneModel="Plane Stress",
            EdgeNames=[("shaft", 9, 0)],
            BoundaryConditions=[("shaft", "offset", -0.01)],
        )
        self.assert_close(result.history["PeakPressure_body1_body2"][-1], 210000 * 0.01 / 20 * 0.75, 0.005)

    def test_a_gear_of_many_lines_gets_few_elements(self):
        angles = np.linspace(0, 2 * math.pi, 12450, endpoint=False)
        radii = 20 + np.sin(12 * angles)
        space = self.new()
        space.add_lwpolyline(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]), close=True)
        space.add_circle((0, 0), 5)
        rows = [("bore", "fixed"), ("rim", "fx", "100*t")]
        result = sgbem.solve(self.save(), EdgeNames=[("bore", 5, 0), ("rim", 20, 0)], BoundaryConditions=rows)
        self.assertLess(len(result.elements()["Tag"]), 1000)

    def test_parts_from_several_files_are_assembled(self):
        box(self.new(), (0, 0), (4, 2))
        reader = sgbem.read(self.save())
        moved = simple.Transform(Input=reader)
        moved.Transform.Scale, moved.Transform.Translate = [-0.5, 1, 1], [3, 2, 0]
        result = sgbem.solve(
            simple.GroupDatasets(Input=[reader, moved]),
            EdgeNames=[("base", 2, 0), ("top", 2, 4)],
            BoundaryConditions=[("base", "fixed"), ("top", "pressure", "t")],
            Materials=[("body:2", 70000)],
        )
        self.assert_close(result.history["NormalForce_body1_body2"][-1], 2, 1e-6)

    @harness.needs("vtkIOGDAL")
    def test_a_tag_array_still_reads_through_gdal(self):
        space = self.new()
        for layer, ends in {
            "base": [(0, 0), (4, 0)],
            "top": [(4, 2), (0, 2)],
            "a": [(4, 0), (4, 2)],
            "b": [(0, 2), (0, 0)],
        }.items():
            space.add_line(*ends, {"layer": layer})
        self.assertEqual(simple.OpenDataFile(str(self.save())).GetXMLName(), "GDALVectorReader")
        result = sgbem.solve(self.save(), TagArray="Layer", BoundaryConditions=[("base", "uy", 0), ("top", "ty", 1)])
        self.assertEqual(len(result.elements()["Tag"]), 4)

    def test_solve_and_sweep_close_a_half_section_on_the_axis(self):
        self.new().add_lwpolyline([(0, 0), (2, 0), (2, 1), (0, 1)])
        path = self.save()
        setup = {
            "EdgeNames": [("base", 1, 0), ("top", 1, 1)],
            "BoundaryConditions": [("base", "uy", 0), ("top", "pressure", "t")],
        }
        for plane in ("Axisymmetric", 2, np.int64(2)):
            self.assert_close(sgbem.solve(path, PlaneModel=plane, **setup).history["ForceY_base"][-1], 4 * np.pi, 1e-6)
        grid = {"PlaneModel": ["Plane Strain", "Axisymmetric"], **{name: [rows] for name, rows in setup.items()}}
        table = sgbem.sweep(path, grid, progress=False)
        self.assert_close(table["ForceY_base"][1], 4 * np.pi, 1e-6)
        self.assertIn("drawing.dxf: No curves enclose a part", table["Error"][0])
        self.assertIn("drawing.dxf: Left out", table["Warnings"][0])
        self.assertEqual((table["Error"][1], table["Warnings"][1]), ("", ""))
        self.assertIn("No curves enclose a part", self.messages())

    def test_a_damaged_file_is_the_solves_error(self):
        (self.folder / "cut.dxf").write_text((harness.DATA / "shoe.dxf").read_text()[:300])
        with self.assertRaisesRegex(sgbem.SolveError, "cut.dxf: It ends in the middle"):
            sgbem.solve(self.folder / "cut.dxf")
        self.assertIn("cut.dxf", self.messages())


harness.main()
