"""The filter's contract: its properties, stored set-up, outputs, times and errors."""

import os
import unittest
from pathlib import Path

import harness
import numpy as np
from harness import example, fetch
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import sgbem
from examples import NAMES
from sgbem.result import information

POINT_ARRAYS = {
    "ReferencePosition",
    "Displacement",
    "Traction",
    "Normal",
    "ContactPressure",
    "ContactShear",
    "Gap",
    "Slip",
    "ContactStatus",
    "SurfaceStress",
    "Stress",
    "VonMises",
    "Singular",
    "WearDepth",
    "SlidingDistance",
    "FrictionWork",
    "Ruiz",
    "SWT",
    "Damage",
}


def square(**properties):
    model = sgbem.Model(**properties)
    model.body(sgbem.rectangle((0, 0), (1, 1), 1, 2, 3, 4, size=0.25))
    return model


class Properties(harness.PluginTest):
    def test_input_tags(self):
        contact = simple.SGBEMContact(Input=square().source())
        self.assertEqual(information(contact, "InputTags"), "1, 2, 3, 4")

    def test_every_property_has_a_tooltip(self):
        for proxy in (example("punch"), simple.SGBEMRefineBoundary(Input=square().source())):
            for name in proxy.ListProperties():
                self.assertGreater(len(proxy.GetProperty(name).GetDocumentation().GetDescription()), 20, name)

    @unittest.skipIf(harness.IS_PORTABLE, "ParaView makes no help pages for a Python plugin")
    def test_help_page_describes_the_properties(self):
        (page,) = Path(os.environ["SGBEM_BUILD"], "plugin").rglob("filters.SGBEMContact.html")
        for words in ("Boundary Conditions", "Archard coefficient", "Corner Angle"):
            self.assertIn(words, page.read_text())

    def test_stored_set_up_fills_the_properties(self):
        contact = example("punch")
        self.assertEqual((contact.EndTime, contact.NumberOfSteps, contact.RelaxationTime), (0.035, 140, 1e-3))
        self.assertTrue(contact.FrictionScheme == "Semi-Implicit")
        self.assertEqual(list(contact.Contacts), ["1", "2", "", ""])
        np.testing.assert_allclose(contact.TimestepValues, np.linspace(0, 0.035, 141))

    def test_arguments_win_even_when_they_are_the_defaults(self):
        contact = example("punch", RelaxationTime=0, FrictionScheme="Implicit", NumberOfSteps=20, Materials=[])
        self.assertEqual((contact.RelaxationTime, contact.NumberOfSteps, list(contact.Materials)), (0, 20, []))
        self.assertTrue(contact.FrictionScheme == "Implicit")
        self.assertEqual(contact.EndTime, 0.035)

    def test_a_new_input_leaves_the_properties(self):
        contact = simple.SGBEMContact(Input=square(EndTime=2.0).source())
        contact.Input = square(EndTime=3.0).source()
        self.assertEqual(sgbem.Result(contact).history["Time"][-1], 2)


class Outputs(harness.PluginTest):
    def test_arrays_and_columns(self):
        result = sgbem.solve(harness.DATA / "hertz_roller.vtp")
        self.assertEqual(set(result.boundary()), POINT_ARRAYS)
        self.assertEqual(set(result.contact()), POINT_ARRAYS | {"Pair", "Side", "ArcLength"})
        self.assertEqual(set(result.elements()), {"Tag", "Body", "Traction", "Tilts", "Points"})
        self.assertEqual(
            list(result.history),
            [
                "Time",
                "Iterations",
                *(
                    f"{name}_{tag}"
                    for tag in ("top", "bottom")
                    for name in ("ForceX", "ForceY", "DisplacementX", "DisplacementY")
                ),
                "NormalForce_roller_block",
                "ShearForce_roller_block",
                "StoredEnergy",
                "FrictionDissipation",
                "ViscousDissipation",
                "ExternalWork",
                "EnergyResidual",
                *(f"{name}_roller_block" for name in ("PeakPressure", "ContactLength", "StickLength")),
                *(f"ContactForce{axis}_roller_block" for axis in "XY"),
            ],
        )
        np.testing.assert_allclose(
            [result.history["ForceY_top"][-1], result.history["ForceY_bottom"][-1]], [-35000, 35000]
        )

    def test_signs_and_order_on_the_contact(self):
        result = sgbem.Result(example("punch"))
        upper, lower = (result.contact(side=side) for side in (0, 1))
        for edge in (upper, lower):
            np.testing.assert_allclose(np.diff(edge["ArcLength"]), np.abs(np.diff(edge["ReferencePosition"][:, 0])))
        for name in ("ContactPressure", "ContactShear", "Slip", "Gap", "ContactStatus"):
            self.assert_close(lower[name][::-1], upper[name], 1e-12)
        self.assert_close(upper["Slip"], upper["Displacement"][:, 0] - lower["Displacement"][::-1, 0], 1e-9)
        self.assertTrue(
            (upper["Traction"][:, :2] >= 0).all() and (upper["ContactShear"] >= 0).all() and (upper["Slip"] < 0).all()
        )
        closed = upper["ContactPressure"] > 0
        self.assert_close(-4e5 * upper["Gap"][closed], upper["ContactPressure"][closed], 1e-7)

    def test_any_time_in_any_order_without_solving_again(self):
        result = sgbem.Result(example("punch"))
        late, early, between = (result.boundary(time) for time in (0.018, 0.01775, 0.0178))
        self.assert_close(between["Displacement"], 0.8 * early["Displacement"] + 0.2 * late["Displacement"], 1e-9)
        np.testing.assert_array_equal(between["ContactStatus"], late["ContactStatus"])
        np.testing.assert_array_equal(result.boundary(5)["Displacement"], result.boundary(0.035)["Displacement"])
        self.assertFalse(result.boundary(-1)["Displacement"].any())
        result.filter.DeformationScale = 3
        points = vtk_to_numpy(fetch(result.filter, 0, 0.018).GetPoints().GetData())
        self.assert_close(points, late["ReferencePosition"] + 3 * late["Displacement"], 1e-14)
        self.assertEqual(information(result.filter, "SolveCount"), 1)

    def test_loads_friction_and_steps_do_not_factor_again(self):
        result = sgbem.solve(harness.DATA / "punch.vtp")
        result.filter.FrictionCoefficient = 0.1
        result.filter.NumberOfSteps = 35
        result.filter.BoundaryConditions = [
            *result.filter.BoundaryConditions,
            "3",
            "pressure",
            "t/0.035",
            "6",
            "tx",
            "0",
        ]
        self.assertAlmostEqual(result.history["ShearForce_1_2"][-1], 20, delta=0.5)
        self.assertEqual([information(result.filter, name) for name in ("SolveCount", "FactorisationCount")], [2, 2])

    def test_a_long_solve_reports_progress(self):
        contact = example("punch", NumberOfSteps=20000)
        fractions = []
        contact.GetClientSideObject().AddObserver(
            "ProgressEvent", lambda filter, _: fractions.append(filter.GetProgress())
        )
        contact.UpdatePipeline()
        self.assertTrue(any(0 < fraction < 1 for fraction in fractions) and fractions == sorted(fractions), fractions)

    def test_a_stopped_solve_keeps_its_steps_and_the_next_one_runs(self):
        contact = example("punch", NumberOfSteps=20000)
        algorithm = contact.GetClientSideObject()
        stop = algorithm.AddObserver("ProgressEvent", lambda a, _: 0.31 < a.GetProgress() < 1 and a.SetAbortExecute(1))
        self.assertIn(fetch(contact, 2, 0).GetNumberOfRows(), range(2, 20001))
        self.assert_one_error("stopped")
        algorithm.RemoveObserver(stop)
        contact.DeformationScale = 2
        self.assertEqual(fetch(contact, 2).GetNumberOfRows(), 20001)
        self.assertEqual(information(contact, "LastError"), "")

    def test_examples_solve_without_messages_and_match_their_scripts(self):
        for name in NAMES:
            with self.subTest(name):
                shipped = sgbem.solve(harness.DATA / f"{name}.vtp")
                self.assertEqual(shipped.warnings, [])
                # The inputs are compared, since the last digit of a NumPy's sine can change an adaptive mesh.
                __import__(f"examples.{name}", fromlist=["model"]).model().save(self.folder / "made.vtp")
                files = self.folder / "made.vtp", harness.DATA / f"{name}.vtp"
                made, stored = (sgbem.vtp.parse(file.read_bytes()) for file in files)
                self.assert_close(made.points, stored.points, 1e-12)
                for part in ("connectivity", "point_data", "cell_data", "field_data"):
                    np.testing.assert_equal(getattr(made, part), getattr(stored, part))


class Errors(harness.PluginTest):
    def test_bad_settings_give_one_message_and_can_be_corrected(self):
        contact = example("hertz_roller")
        for name, value, words in [
            ("BoundaryConditions", ["top", "fy", "-1", "12", "fixed", ""], ["row 2", '"12"', "block, bottom"]),
            ("Contacts", ["roller", "block", "0.1"], ["3 cells", "needs 4"]),
            ("Materials", ["top", "4,000", "0.3"], ['"4,000"', "ambiguous"]),
            ("EndTime", -1, ["EndTime is -1"]),
            ("EndTime", float("nan"), ["EndTime"]),
            ("NumberOfSteps", 2_000_000_000, ["limit"]),
            ("NumberOfSteps", 0, ["NumberOfSteps is 0"]),
            ("PoissonsRatio", 0.5, ["PoissonsRatio is 0.5"]),
            ("CyclePeriod", -1, ["CyclePeriod"]),
            ("DeformationScale", float("inf"), ["DeformationScale"]),
            ("TagArray", "Edge", ['"Edge"', "Tag, Body"]),
        ]:
            with self.subTest(name, value=value):
                good = contact.GetProperty(name).GetData()
                setattr(contact, name, value)
                self.assertEqual(
                    [fetch(contact, port).GetNumberOfElements(kind) for port, kind in ((0, 0), (1, 0), (2, 6))],
                    [0, 0, 0],
                )
                self.assert_one_error(*words)
                setattr(contact, name, good)
                self.assertEqual(fetch(contact, 2).GetNumberOfRows(), 21)
                self.assertEqual(information(contact, "LastError"), "")

    def test_steps_before_a_failure_are_kept(self):
        contact = example(
            "hertz_roller", BoundaryConditions=["bottom", "fixed", "", "top", "fy", "1e4 * t * (t - 0.52)"]
        )
        self.assertEqual(fetch(contact, 2).GetNumberOfRows(), 11)
        self.assertGreater(fetch(contact, 0, 0.5).GetNumberOfPoints(), 0)
        self.assertEqual(fetch(contact, 0, 0.55).GetNumberOfPoints(), 0)
        self.assert_one_error("Body 1", "no equilibrium at t = 0.55", "up to t = 0.5 ")

    def test_stored_set_up_of_a_newer_format(self):
        self.assertEqual(fetch(simple.SGBEMContact(Input=square(FormatVersion=4).source())).GetNumberOfPoints(), 0)
        self.assert_one_error("SGBEM_FormatVersion", '"4"', "newer")

    def test_invalid_stored_value(self):
        contact = simple.SGBEMContact(Input=square(PlaneModel="Spherical").source())
        self.assert_one_error('"Spherical"')
        self.assertEqual(fetch(contact).GetNumberOfPoints(), 0)
        self.assert_one_error("PlaneModel")

    def test_unknown_names_get_the_nearest_real_one(self):
        result = square(FrictionCoeficient=0.3).solve()
        self.assertRegex(self.messages(), '"SGBEM_FrictionCoeficient".* FrictionCoefficient[?]')
        self.assertEqual(len(result.warnings), 1)
        with self.assertRaisesRegex(AttributeError, "Frictoin. Did you mean FrictionScheme|FrictionCoefficient"):
            square().solve(Frictoin=0.3)

    def test_every_property_can_be_stored(self):
        source = square().source()
        for proxy in (simple.SGBEMContact(Input=source), simple.SGBEMRefineBoundary(Input=source)):
            names = [n for n in proxy.ListProperties() if harness.is_stored(proxy.GetProperty(n).SMProperty)]
            self.assertGreater(len(names), 5)
            self.assertEqual(square(**{name: proxy.GetProperty(name).GetData() for name in names}).solve().warnings, [])

    def test_interior_refuses_other_input(self):
        self.assertEqual(fetch(simple.SGBEMInterior(Input=square().source())).GetNumberOfPoints(), 0)
        self.assert_one_error("Boundary output")


harness.main()
