"""The rest of ParaView: states, traces, filters downstream, servers and ranks."""

import socket
import subprocess

import harness
import numpy as np
from harness import example, fetch
from paraview import servermanager, simple, smstate

import sgbem
from sgbem.pipeline.compatibility import set_properties
from sgbem.result import information

PUNCH = str(harness.DATA / "punch.vtp")

# Prints the outputs of the three filters, for comparing one process with several.
REPORT = f"""
import sgbem
refined = SGBEMRefineBoundary(Input=OpenDataFile({PUNCH!r}))
result = sgbem.solve(refined)
print("REPORT", [len(part["Displacement"]) for part in (result.boundary(), result.contact(), result.interior())],
      len(result.history["Time"]), round(result.history["ShearForce_1_2"][70], 6), result.filter.NumberOfSteps,
      round(result.peak("VonMises", body=1).value, 6), result.stress_at([(100, -5)]).round(6), "END")
"""
SWEEP = f"""
import sgbem
table = sgbem.sweep({PUNCH!r}, {{"FrictionCoefficient": [0.1, 0.15, -1, 0.2, 0.25]}}, journal="journal")
if servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 0:
    print("REPORT", [f"{{force:.10g}}" for force in table["ShearForce_1_2"]],
          repr(table["StoredEnergy"][1])[:12], table["Error"][2][:25], "END")
"""
SQUARES = """SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 2, 1}; Rectangle(2) = {0, 1, 0, 2, 1}; Coherence;
MeshSize{:} = 0.2; Physical Surface(1) = {1}; Physical Surface(2) = {2};
Physical Curve(11) = {1}; Physical Curve(12) = {3}; Physical Curve(13) = {6};
"""
SPREAD = f"""
import sgbem
squares = dict(BoundaryConditions=[(11, "fixed"), (13, "pressure", "t")], Contacts=[(12, 12, 0.1)])
values = []
for path, set_up in (({PUNCH!r}, {{}}), ({str(harness.DATA / "dovetail.vtp")!r}, {{}}), ("a.vtk", squares)):
    for mode in (0, 1):  # each cell on one rank, and with ghost cells
        spread = RedistributeDataSet(Input=OpenDataFile(path), BoundaryMode=mode)
        for source in (spread, SGBEMRefineBoundary(Input=spread)):
            result = sgbem.solve(source, NumberOfSteps=7, **set_up)
            values += [len(result.boundary()["Gap"]), f"{{result.history['StoredEnergy'][-1]:.8g}}"]
spread = RedistributeDataSet(Input=OpenDataFile({PUNCH!r}))
table = sgbem.sweep(spread, {{"FrictionCoefficient": [0.1, 0.2]}}, journal="journal", progress=False)
print("REPORT", values, table["ShearForce_1_2"].round(6), "END")
"""


def report(text):
    return text[text.index("REPORT") : text.index("END")]


class States(harness.PluginTest):
    def setUp(self):
        simple.ResetSession()
        simple.LoadPlugin(harness.PLUGIN, ns=vars(simple))
        super().setUp()

    def change_and_solve(self):
        """Resets properties to their defaults, which the file's stored set-up must not override on reloading."""
        contact = example("punch", registrationName="Punch")
        set_properties(contact, RelaxationTime=0, FrictionScheme="Implicit", Materials=[], YoungsModulus=5000)
        return contact, sgbem.Result(contact).history["ShearForce_1_2"][70]

    def assert_reloads(self, code, force):
        output = self.run_program(
            "pvpython",
            self.script(
                code
                + """
import sgbem
print("REPORT", sgbem.Result(FindSource("Punch")).history["ShearForce_1_2"][70], "END")"""
            ),
        )
        self.assertNotRegex(output, "ERR|WARN")
        self.assertAlmostEqual(float(report(output).split()[1]), force, places=9)

    def test_state_files(self):
        contact, force = self.change_and_solve()
        sgbem.show(contact)
        simple.SaveState(str(self.folder / "a.pvsm"))
        self.assert_reloads('LoadState("a.pvsm")', force)
        self.assert_reloads(smstate.get_state(), force)

    def test_states_of_a_model_from_python(self):
        """Runs in a separate process, since a second trace in the test's process is empty."""
        code = f"""
            import sys
            sys.path.append({str(harness.DATA)!r})
            from examples import punch
            from paraview import smstate
            result = punch.model().solve(registrationName="Punch")
            SaveState("a.pvsm")
            open("state.py", "w").write(smstate.get_state())
            print("REPORT", result.history["ShearForce_1_2"][70], "END")"""
        force = float(report(self.run_program("pvpython", self.script(code))).split()[1])
        self.assert_reloads('LoadState("a.pvsm")', force)
        self.assert_reloads((self.folder / "state.py").read_text(), force)

    def test_trace(self):
        output = self.run_program(
            "pvpython",
            self.script(
                f"""
            import sgbem
            from paraview import smtrace
            tracer = smtrace.start_trace()
            tracer.SetPropertiesToTraceOnCreate(tracer.RECORD_MODIFIED_PROPERTIES)
            reader = OpenDataFile({PUNCH!r})
            contact = SGBEMContact(Input=reader, registrationName="Punch", RelaxationTime=0, Materials=[])
            open("trace.py", "w").write(smtrace.stop_trace())
            print("REPORT", sgbem.Result(contact).history["ShearForce_1_2"][70], "END")"""
            ),
        )
        self.assert_reloads((self.folder / "trace.py").read_text(), float(report(output).split()[1]))

    def test_first_release_opens(self):
        """A state and a model file as version 1 wrote them. Never write these again."""
        stored = harness.ROOT / "testing" / "plugin" / "format_1"
        simple.LoadState(str(stored / "state.pvsm"), data_directory=str(stored), restrict_to_data_directory=True)
        self.assertAlmostEqual(sgbem.Result(simple.FindSource("Contact")).history["ShearForce_foot_seat"][-1], 1.5)
        self.assertAlmostEqual(sgbem.solve(stored / "model.vtp").history["ShearForce_foot_seat"][-1], 0.6)

    def test_format_2_opens(self):
        """The model's wedge has a marked corner, and its load peaks within the only step."""
        result = sgbem.solve(harness.ROOT / "testing" / "plugin" / "format_2" / "model.vtp")
        self.assertGreater(len(result.history["Time"]), 2)
        self.assertAlmostEqual(result.history["NormalForce_wedge_flat"].max(), 3000)

    def test_second_release_opens(self):
        """A state and a model file as version 1.1 wrote them, with every new property. Never write these again.

        A grip loads a bonded stack with a force of 6 in the file and 9 in the state. The lower block weighs 2.
        """
        stored = harness.ROOT / "testing" / "plugin" / "format_2"
        simple.LoadState(str(stored / "state.pvsm"), data_directory=str(stored), restrict_to_data_directory=True)
        in_state, in_file = sgbem.Result(simple.FindSource("Stack")), sgbem.solve(stored / "stack.vtp")
        for result, force in ((in_state, 9), (in_file, 6)):
            self.assertTrue(result.slides_far)
            self.assertAlmostEqual(result.history["NormalForce_foot_seat"][-1], force, 3)
            self.assertAlmostEqual(result.history["NormalForce_sole_floor"][-1], force + 2, 3)
            self.assertEqual(list(result.filter.BondStrengths), ["foot", "seat", "50", "1", "", ""])
            self.assertEqual(list(result.filter.ComplianceExponents), ["sole", "floor", "2"])
            self.assertEqual(list(result.filter.Pivots), ["top", "1", "3"])
            self.assertEqual((result.filter.ErrorTolerance, result.filter.ListAllSteps), (0.02, 1))
        drawn = sgbem.Result(simple.FindSource("Drawn"))
        self.assertTrue(drawn.is_revolved)
        self.assertAlmostEqual(drawn.history["NormalForce_body1_body2"][-1] / (np.pi * 2**2), 1, 3)


class Downstream(harness.PluginTest):
    def test_filters_and_writers_over_time_solve_once(self):
        contact = example("hertz_roller")
        result = sgbem.Result(contact)
        peaks = [result.contact(time)["ContactPressure"].max() for time in result.times]
        edge = simple.OutputPort(contact, 1)
        over_time = fetch(simple.PlotDataOverTime(Input=edge)).GetBlock(0)
        np.testing.assert_allclose(np.array(over_time.GetColumnByName("max(ContactPressure)")), peaks)
        statistics = fetch(simple.TemporalStatistics(Input=edge))
        self.assertEqual(statistics.GetPointData().GetArray("ContactPressure_maximum").GetRange()[1], max(peaks))

        simple.SaveData(str(self.folder / "a.pvd"), contact, WriteTimeSteps=1, DataMode="Binary")
        saved = fetch(simple.OpenDataFile(str(self.folder / "a.pvd")), 0, 0.5)
        self.assertEqual(saved.GetPointData().GetArray("ContactPressure").GetRange()[1], peaks[10])
        simple.SaveData(str(self.folder / "a.csv"), simple.OutputPort(contact, 2))
        self.assertEqual(len((self.folder / "a.csv").read_text().splitlines()), 22)

        view = simple.CreateView("RenderView")
        display = simple.Show(edge, view)
        self.assertEqual((list(display.ColorArrayName), display.LineWidth), (["POINTS", "ContactStatus"], 6))
        self.assertEqual(list(display.LookupTable.Annotations), ["1", "open", "2", "stick", "3", "slip"])
        simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
        simple.SaveAnimation(str(self.folder / "frame.png"), view, ImageResolution=[200, 200], FrameWindow=[0, 3])
        self.assertEqual(len(list(self.folder.glob("frame.*.png"))), 4)
        simple.Show(sgbem.solve(harness.DATA / "coated_roller.vtp").filter, view)
        self.assertEqual(list(display.LookupTable.Annotations)[6:], ["4", "bonded"])
        self.assertEqual(information(contact, "SolveCount"), 1)


class Processes(harness.PluginTest):
    def on_two_ranks(self, code, *options):
        (self.folder / "journal").unlink(missing_ok=True)
        output = self.run_program("mpiexec", "--oversubscribe", "-n", 2, "pvbatch", *options, self.script(code))
        self.assertNotRegex(output, "ERR|WARN")
        return report(output)

    @harness.needs("vtkParallelMPI")
    def test_two_ranks_give_what_one_process_gives(self):
        self.assertEqual(self.on_two_ranks(REPORT), report(self.run_program("pvpython", self.script(REPORT))))

    def test_a_server_gives_what_one_process_gives(self):
        alone = report(self.run_program("pvpython", self.script(REPORT)))
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        server = subprocess.Popen(
            ["pvserver", f"--server-port={port}", "--timeout=2"],
            env=harness.child_environment(),
            stdout=subprocess.DEVNULL,
        )
        self.addCleanup(server.wait)
        self.addCleanup(server.kill)
        connect = f"Connect('127.0.0.1', {port})\nLoadPlugin({harness.PLUGIN!r}, remote=False)\n"
        connect += f"LoadPlugin({harness.PLUGIN!r}, ns=globals())"
        self.assertEqual(report(self.run_program("pvpython", self.script(connect + REPORT, load=False))), alone)
        self.assertFalse(servermanager.ActiveConnection.IsRemote())

    @harness.needs("vtkParallelMPI")
    def test_an_input_that_is_spread_over_two_ranks_is_gathered(self):
        (self.folder / "a.geo").write_text(SQUARES)
        self.run_program("gmsh", "-2", "a.geo", "-o", "a.vtk")
        alone = report(self.run_program("pvpython", self.script(SPREAD)))
        self.assertEqual(self.on_two_ranks(SPREAD), alone)

    @harness.needs("vtkParallelMPI")
    def test_sweep_on_two_ranks(self):
        alone = report(self.run_program("pvpython", self.script(SWEEP)))
        self.assertIn("'10', '15', 'nan', '20', '25'", alone)
        self.assertEqual(self.on_two_ranks(SWEEP), alone)
        self.assertEqual(self.on_two_ranks(SWEEP, "--symmetric"), alone)


harness.main()
