"""The Setup port, progress reports, and the module's handling of detected pairs."""

import harness
import numpy as np
from paraview import servermanager, simple

import sgbem
from sgbem.result import information
from sgbem.scale import overlap
from sgbem.tables import to_arrays

NAMES = [("base", 0, -30), ("top", 0, 20)]


def labels(contact):
    return set(to_arrays(servermanager.Fetch(contact, idx=3).GetCellData())["Label"]) - {""}


def shoe(**properties):
    return sgbem.result.create("SGBEMContact", sgbem.read(harness.DATA / "shoe.dxf"), properties)


class Setup(harness.PluginTest):
    def test_the_port_is_filled_before_any_solve_and_after_a_failed_one(self):
        contact = shoe(EdgeNames=NAMES, BoundaryConditions=[("base", "fixed"), ("top", "presure", 1)])
        self.assertEqual(labels(contact), {"body:1", "body:2", "0", "base: fixed", "top"})
        self.assertEqual(information(contact, "SolveCount"), 0)
        contact.TagArray = "none"
        contact.UpdatePipeline()
        self.assert_one_error("TagArray")
        self.assertIn("base: fixed", labels(contact))
        contact.TagArray = ""
        contact.BoundaryConditions = ["base", "fixed", "", "top", "pressure", "1"]
        self.assertIn("top: pressure", labels(contact))
        roles = to_arrays(servermanager.Fetch(contact, idx=3).GetCellData())["Role"]
        self.assertEqual(set(roles), {"hatch", "edge", "tag", "body", "pair", "support", "load"})
        self.assert_close(sgbem.Result(contact).history["NormalForce_body1_body2"][-1], 40, 1e-6)

    def test_empty_tables_are_no_error(self):
        self.assertEqual(sgbem.solve(harness.DATA / "shoe.dxf").warnings, [])

    def test_a_model_stores_the_new_properties_as_format_2(self):
        model = sgbem.Model(FindContacts=1)
        model.body(sgbem.rectangle((0, 0), (2, 1)))
        model.body(sgbem.rectangle((0, 1), (2, 2)))
        model.name_edge("base", (1, 0))
        model.name_edge("top", (1, 2))
        model.load("base", uy=0)
        model.load("top", pressure="t")
        model.save(self.folder / "model.vtp")
        self.assertEqual(model.polydata().GetFieldData().GetArray("SGBEM_FormatVersion").GetValue(0), 2)
        self.assert_close(sgbem.solve(self.folder / "model.vtp").history["NormalForce_body1_body2"][-1], 2, 1e-6)

    def test_a_sweep_has_zeros_for_a_pair_that_a_case_lacks(self):
        model = sgbem.Model(FindContacts=1)
        model.body(sgbem.rectangle((0, 0), (2, 1), bottom="base"))
        model.body(sgbem.rectangle((0, 1.001), (2, 2), top="top"))
        grid = {"BoundaryConditions": [[("base", "fixed"), ("top", "uy", push)] for push in (-0.0005, -0.002)]}
        for measure in (
            sgbem.study.last_row,
            lambda history: {"NormalForce_body1_body2": history["NormalForce_body1_body2"].max()},
        ):
            forces = sgbem.sweep(model, grid, measure, progress=False)["NormalForce_body1_body2"]
            self.assertEqual(forces[0], 0)
            self.assertGreater(forces[1], 100)

    def test_the_layout_magnifies_only_as_far_as_bodies_stay_apart(self):
        def stack(gap):
            model = sgbem.Model(FindContacts=1, NumberOfSteps=4)
            model.body(sgbem.rectangle((0, 0), (10, 3), bottom="base"))
            model.body(sgbem.rectangle((0, 3 + gap), (10, 6), top="top"))
            model.fix("base")
            model.load("top", uy="-0.002*t")
            result = model.solve()
            return result, sgbem.show(result)

        scales = []
        for gap in (0, 0.001, 0.01):
            result, views = stack(gap)
            scales.append(result.filter.DeformationScale)
            self.assertLess(overlap(result.boundary(), result.elements(), scales[-1]), 0.05)
        self.assertGreater(overlap(result.boundary(), result.elements(), 300), 0.5)
        self.assertEqual(scales, [200, 50, 20])
        self.assertEqual(views.force.LeftAxisTitle[:9], "force on ")

    def test_progress_rises_within_a_factorisation_and_can_stop_it(self):
        model = sgbem.Model(NumberOfSteps=1)
        model.body(sgbem.rectangle((0, 0), (1, 1), bottom="base", size=1 / 4000))
        model.fix("base")
        contact = simple.SGBEMContact(Input=model.source())
        algorithm, seen = contact.GetClientSideObject(), []

        def watch(*_):
            seen.append(algorithm.GetProgress())
            if len(seen) == 4:
                algorithm.SetAbortExecute(1)

        algorithm.AddObserver("ProgressEvent", watch)
        contact.UpdatePipeline()
        self.assert_one_error("The run was stopped")
        self.assertTrue((np.diff(seen[:4]) > 0).all() and seen[3] < 0.3, seen)
        self.assertEqual((information(contact, "Stopped"), information(contact, "FactorisationCount")), (1, 0))
        contact.SMProxy.InvokeCommand("SolveAgain")
        self.assertEqual(sgbem.Result(contact).error, "")
        self.assertEqual((information(contact, "Stopped"), information(contact, "FactorisationCount")), (0, 1))


harness.main()
