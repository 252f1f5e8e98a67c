"""Matplotlib, PyVista and Jupyter."""

import base64
import io
import re
import sys
from unittest import mock
from xml.etree import ElementTree

import numpy as np
from common import DATA, ROOT, PackageTest, needs, pressed_square

import sgbem


@needs("matplotlib")
class Plots(PackageTest):
    def tearDown(self):
        sys.modules["matplotlib.pyplot"].close("all")

    def test_the_figure_shows_the_results_of_its_time(self):
        result, time = sgbem.solve(DATA / "punch.vtp"), 0.01775
        figure = result.plot(time=time)
        axes = {own.get_label(): own for own in figure.axes}
        self.assertEqual([text.get_text() for text in axes["shape"].get_legend().texts], ["stick", "slip"])
        self.assertEqual(np.nanmax(axes["contact"].lines[0].get_ydata()), result.contact(time)["ContactPressure"].max())
        curve, marker = (line.get_xydata() for line in axes["force"].lines)
        self.assert_close(marker[0], curve[71])
        figure.savefig(file := io.BytesIO(), format="rgba")
        pixels = np.frombuffer(file.getvalue(), np.uint8).reshape(-1, 4)[:, :3].astype(int)
        self.assertGreater((np.abs(pixels - (214, 94, 0)).max(axis=1) < 12).sum(), 200)

    def test_the_curve_of_a_closed_contact_has_no_line_back_to_its_start(self):
        chart = next(own for own in sgbem.solve(DATA / "pin_in_lug.vtp").plot().axes if own.get_label() == "contact")
        lengths = chart.lines[0].get_xdata()
        self.assertLess(np.nanmax(np.abs(np.diff(lengths))), 0.1 * np.nanmax(lengths))

    def test_a_pair_is_chosen_by_its_names_and_wrong_columns_are_refused(self):
        result = sgbem.solve(DATA / "dovetail.vtp")
        titles = [axes.get_title() for axes in result.plot(pair=("disc left", "blade left")).axes]
        self.assertIn("blade left against disc left", titles)
        for columns in (("Time", "nope"), "Time"):
            self.assertRaisesRegex(ValueError, "two of the history's columns", result.plot, columns=columns)

    def test_every_kind_of_model_and_tag_is_drawn(self):
        for name in ("snap_fit", "ball_on_flat", "double_cantilever", "shrink_fit"):
            result = sgbem.solve(DATA / f"{name}.vtp")
            for time in (0, None):
                result.plot(time).savefig(io.BytesIO(), dpi=30)
        figure = pressed_square(r"$\top_$").solve().plot(scale=5)
        figure.savefig(io.BytesIO(), dpi=30)
        self.assertAlmostEqual(np.concatenate(figure.axes[0].collections[1].get_segments())[:, 1].max(), 0.95)


@needs("pyvista")
class PyVista(PackageTest):
    def test_outputs_and_saved_files_have_the_results_arrays(self):
        import pyvista

        result = sgbem.solve(DATA / "hertz_roller.vtp", NumberOfSteps=2)
        result.save(self.folder, ["Boundary", "Contact", "Interior"])
        for name, arrays in (("Boundary", result.boundary), ("Contact", result.contact), ("Interior", result.interior)):
            reader = pyvista.get_reader(self.folder / f"{name.lower()}.pvd")
            reader.set_active_time_value(0.5)
            for data in (result.to_pyvista(name, time=0.5), reader.read()[0]):
                for array, values in arrays(0.5).items():
                    self.assert_close(data.point_data[array], values)
                self.assert_close(data.points, data["ReferencePosition"] + data.point_data["Displacement"])
        self.assertEqual(list(result.to_pyvista().cell_data["Tag"]), list(result.elements()["Tag"]))
        self.assert_close(result.to_pyvista("history")["Time"], result.times)
        self.assertRaisesRegex(ValueError, "outputs are Boundary", result.to_pyvista, "Stress")

    def test_a_volume_mesh_in_memory_and_in_vtk_files(self):
        import pyvista

        mesh = pyvista.Plane(center=(0.5, 0.5, 0), i_resolution=4, j_resolution=4).triangulate()
        paths = [self.folder / name for name in ("a.vtp", "a.vtk", "a.vtu")]
        for path, own in zip(paths, (mesh, mesh, mesh.cast_to_unstructured_grid())):
            own.save(path)
        set_up = dict(EdgeNames=[("a", 0.5, 0), ("b", 0.5, 1)], BoundaryConditions=[("a", "uy", 0), ("b", "ty", "t")])
        for source in (mesh, *paths):
            result = sgbem.solve(source, YoungsModulus=2000, PlaneModel="Plane Stress", **set_up)
            self.assert_close(result.history["DisplacementY_b"][-1], 0.0005, 1e-6)
        self.assert_close(sgbem.solve(pressed_square().polydata()).history["StoredEnergy"][-1], 0.005)

    @needs("netCDF4")
    def test_the_side_sets_of_an_exodus_file_are_tags(self):
        sys.path.append(str(ROOT / "testing" / "plugin"))
        from exodus import write_exodus

        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)
        write_exodus(self.folder / "a.e", corners, [[(1, 2, 3, 4)]], {"base": [(1, 1)], "top": [(1, 3)]})
        rows = [("base", "uy", 0), (2, "ty", "t")]
        result = sgbem.solve(
            self.folder / "a.e", YoungsModulus=2000, PlaneModel="Plane Stress", BoundaryConditions=rows
        )
        self.assert_close(result.history["StoredEnergy"][-1], 0.00025, 1e-6)


class Notebook(PackageTest):
    def test_the_display_has_the_summary_and_the_values_as_text(self):
        text = pressed_square("<b>&").solve()._repr_html_()
        page = ElementTree.fromstring(re.sub("<img.*?>", "", text))
        self.assertIn("16 elements", page.find("p").text)
        self.assertIn(["DisplacementY_<b>&", "-0.01"], [[cell.text for cell in row[:2]] for row in page.iter("tr")])

    @needs("matplotlib")
    def test_the_display_has_a_picture(self):
        picture = re.search('base64,(.*?)"', pressed_square().solve()._repr_html_())[1]
        self.assertEqual(base64.b64decode(picture)[1:4], b"PNG")

    def test_a_missing_extra_is_named(self):
        result = pressed_square().solve()
        with mock.patch.dict(sys.modules, {"matplotlib.pyplot": None, "pyvista": None}):
            self.assertRaisesRegex(ImportError, "pip install matplotlib", result.plot)
            self.assertRaisesRegex(ImportError, "pip install pyvista", result.to_pyvista)
