"""Meshes from Gmsh itself, and Exodus files with side sets."""

import harness
import numpy as np
from exodus import write_exodus
from paraview import servermanager, simple

import sgbem

BLOCKS = """
Point(1) = {0, -10, 0}; Point(2) = {20, -10, 0}; Point(3) = {20, 0, 0}; Point(4) = {15, 0, 0};
Point(5) = {5, 0, 0}; Point(6) = {0, 0, 0}; Point(7) = {15, 5, 0}; Point(8) = {5, 5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Line(7) = {4, 7}; Line(8) = {7, 8}; Line(9) = {8, 5};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1}; Curve Loop(2) = {-4, 7, 8, 9}; Plane Surface(2) = {2};
"""
GROUPS = """
Physical Surface("block", 1) = {1}; Physical Surface("Stößel", 2) = {2}; Physical Surface("all", 3) = {1, 2};
Physical Curve("base", 11) = {1}; Physical Curve("joint", 12) = {4}; Physical Curve("top face", 13) = {-8};
Physical Curve(14) = {7, -8, 9};
"""
NEW_PARTITIONS = ("-part", "3", "-string", "Mesh.PartitionOldStyleMsh2=0;")
RING = """
SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 20}; Disk(2) = {0, 0, 0, 10};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;}; Mesh.MeshSizeMin = 100; Mesh.MeshSizeMax = 100;
"""


class Gmsh(harness.PluginTest):
    def mesh(self, geometry, *options):
        name = "".join(options).replace("-", "") + ".msh"
        (self.folder / "model.geo").write_text(geometry, encoding="utf-8")
        self.run_program("gmsh", *options, "model.geo", "-o", name)
        return self.folder / name

    def test_names_numbers_and_several_groups_in_every_format(self):
        forms = [("-format", version, *binary) for version in ("msh22", "msh41") for binary in ((), ("-bin",))]
        forms += [("-order", "2"), ("-order", "3", "-bin"), ("-part", "2"), ("-save_all", "-save_parametric")]
        forms += [("-order", "2", "-setnumber", "Mesh.RecombineAll", "1", "-format", "msh22")]
        forms += [("-format", "msh22", "-save_parametric", *binary) for binary in ((), ("-bin",))]
        forms += [(*NEW_PARTITIONS, "-format", *rest) for rest in (("msh22",), ("msh22", "-bin"), ("msh41",))]
        moved = []
        for form in forms:
            result = sgbem.solve(
                self.mesh(BLOCKS + GROUPS, "-2", *form),
                Materials=[("block", 70000), ("Stößel", 100000)],
                BoundaryConditions=[(11, "fixed"), ("top face", "pressure", "50*t"), (14, "pressure", "10*t")],
                Contacts=[("joint", 12)],
            )
            self.assert_close(result.history["NormalForce_joint_12"][-1], 600, 1e-6)
            self.assertEqual(set(result.elements()["Tag"]), {"base", "joint", "top face", "14", "-1"})
            self.assertEqual(list(result.filter.Input.GetDataInformation().GetBounds()), [0, 20, -10, 5, 0, 0])
            moved.append(result.history["DisplacementY_top face"][-1])
        self.assert_close(moved, np.full(len(moved), moved[0]), 0.005)

    def test_without_groups_curves_have_their_numbers_and_circles_stay_round(self):
        for form in (("-2",), ("-2", "-format", "msh22"), ("-1",)):
            reader = sgbem.read(self.mesh(RING, *form))
            tags = sgbem.Result(simple.SGBEMContact(Input=reader)).elements()["Tag"]
            outer, inner = tags[0], tags[-1]
            self.assertNotEqual(outer, inner)
            result = sgbem.solve(reader, BoundaryConditions=[(inner, "pressure", "t")])
            self.assert_close(result.boundary()["SurfaceStress"].max(), 5 / 3, 0.005)

    def test_partitions_leave_circles_round(self):
        form = "-2", "-format", "msh22", *NEW_PARTITIONS
        groups = 'Physical Surface("ring") = {3}; Physical Curve("both") = Boundary{Surface{3};};\n'
        whole, cut = (sgbem.read(self.mesh(RING + groups, *options)) for options in (form[:3], form))
        marks = [sorted(np.array(harness.fetch(reader).GetPointData().GetArray("Corner"))) for reader in (whole, cut)]
        self.assertEqual(*marks)
        self.assertIn(-1, marks[1])
        sgbem.read(self.mesh(RING, *form)).UpdatePipeline()
        self.assertIn("partitioning has renumbered the curves", self.messages())

    def test_one_partition_alone_is_a_warning(self):
        path = self.mesh(BLOCKS + GROUPS, "-2", "-part", "2", "-part_split")
        sgbem.read(path.with_stem(path.stem + "_1")).UpdatePipeline()
        self.assertIn("only one partition", self.messages())

    def test_groups_that_lost_their_members_are_a_warning(self):
        sgbem.read(self.mesh(BLOCKS + GROUPS, "-2", "-format", "msh22", "-save_all")).UpdatePipeline()
        self.assertRegex(self.messages(), '(?s)"base".* of a curve, not of a group.*"block".*without Mesh.SaveAll')
        curves_only = sgbem.read(self.mesh(BLOCKS + GROUPS, "-1", "-format", "msh22"))
        self.assertGreater(harness.fetch(curves_only).GetNumberOfLines(), 0)

    def test_the_reader_is_found_and_gives_the_surface_of_volumes(self):
        path = str(self.mesh('SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};', "-3"))
        factory = servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
        factory.UpdateAvailableReaders()
        offered = factory.GetReaders(path, servermanager.ActiveConnection.Session)
        self.assertIn("SGBEMGmshReader", map(offered.GetString, range(offered.GetLength())))
        self.assertGreater(harness.fetch(sgbem.read(path)).GetNumberOfPolys(), 0)


class Exodus(harness.PluginTest):
    def test_side_sets_tag_the_edges_of_blocks(self):
        """Blocks 1 and 2 share their nodes, and block 3 lies on block 2 with nodes of its own."""
        points = [(x, y) for y in (0, 1, 2, 2, 3) for x in (0, 2)]
        blocks = [[(1, 2, 4, 3)], [(3, 4, 6, 5)], [(7, 8, 10, 9)]]
        side_sets = {"base": [(1, 1)], "seat": [(2, 3)], "": [(3, 1)], "top": [(3, 3)], "ends": [(1, 1), (3, 3)]}
        path = self.folder / "stack.e"
        write_exodus(path, points, blocks, side_sets)
        legacy = simple.ExodusIIReader(FileName=str(path))
        legacy.SideSetArrayStatus = legacy.SideSetArrayStatus.Available
        for source in (path, legacy):
            rows = [("base", "uy", 0), (4, "pressure", 3), ("ends", "pressure", 4)]
            result = sgbem.solve(
                source,
                PlaneModel="Plane Stress",
                ErrorTolerance=0.005,
                BoundaryConditions=rows,
                Contacts=[("seat", 3)],
                Materials=[("body:3", 70000)],
            )
            self.assertEqual(set(result.elements()["Body"]), {1, 3})
            self.assert_close(result.history["NormalForce_seat_3"][-1], 14, 1e-6)
            self.assert_close(result.history["DisplacementY_4"][-1], -7 * (2 / 210000 + 1 / 70000), 1e-4)


harness.main()
