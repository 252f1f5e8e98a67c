"""Sweeps, in turn and on executors."""

import ctypes
import multiprocessing
import os
import unittest
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
from common import DATA, PackageTest, needs, pressed_square

import sgbem

MODULI = [100, -1, 200, 400, 500, 800]
SPAWN = multiprocessing.get_context("spawn")
IS_WINE = os.name == "nt" and hasattr(ctypes.cdll.ntdll, "wine_get_version")
needs_processes = unittest.skipIf(IS_WINE, "Python's pools of processes hang under Wine 8, whatever their task")


class Fatal(Executor):
    """Passes tasks on to another executor, but one of them kills its worker each time."""

    def __init__(self, executor, fatal):
        self.executor, self.fatal, self.count = executor, fatal, 0

    def submit(self, task, *arguments):
        self.count += 1
        return self.executor.submit(os._exit, 1) if self.count == self.fatal else self.executor.submit(task, *arguments)


class Sweeps(PackageTest):
    def sweep(self, executor, journal=None):
        def measure(history):  # a local function, which could not be sent to a process
            return {"sink": history["DisplacementY_top"][-1]}

        return sgbem.sweep(pressed_square(), {"YoungsModulus": MODULI}, measure, journal, False, executor=executor)

    def assert_complete(self, table):
        np.testing.assert_allclose(table["sink"], [-1 / own if own > 0 else np.nan for own in MODULI])
        self.assertEqual([error[:19] for error in table["Error"]], ["", "YoungsModulus is -1", "", "", "", ""])

    def test_threads_give_the_same_table(self):
        self.assert_complete(self.sweep(None))
        with ThreadPoolExecutor(3) as pool:
            self.assert_complete(self.sweep(pool))

    def test_cases_override_a_files_set_up_even_with_an_empty_table(self):
        grid = {"FrictionCoefficient": [0.1, 0.2], "Materials": [[], [("1", 4000, 0.35)]]}
        table = sgbem.sweep(DATA / "punch.vtp", grid, progress=False)
        self.assert_close(table["ShearForce_1_2"], [10, 10, 20, 20], 1e-5)
        alone = sgbem.solve(DATA / "punch.vtp", FrictionCoefficient=0.2, Materials=[])
        self.assert_close(table["StoredEnergy"][2], alone.history["StoredEnergy"][-1])

    def test_mistakes_name_their_remedy(self):
        (self.folder / "data.csv").write_text("a,b\n")
        self.assertRaisesRegex(ValueError, "not the journal", self.sweep, None, self.folder / "data.csv")
        self.assertRaisesRegex(TypeError, r"ThreadPoolExecutor\(\)", self.sweep, ThreadPoolExecutor)
        for value in ("Plane Strain", 0):
            self.assertRaisesRegex(TypeError, "list of values", sgbem.sweep, pressed_square(), {"PlaneModel": value})
        table = sgbem.sweep(pressed_square(), {"EndTime": [1]}, lambda history: 1.0, progress=False)
        self.assertIn("must return a dictionary", table["Error"][0])

    @needs_processes
    def test_a_dead_process_loses_no_finished_case(self):
        with ProcessPoolExecutor(1, SPAWN) as pool:
            table = self.sweep(Fatal(pool, 4), self.folder / "journal")
        np.testing.assert_allclose(table["sink"], [-0.01, np.nan, -0.005, *[np.nan] * 3])
        self.assertRegex(table["Error"][3], "worker failed.*Repeat the sweep")
        with ProcessPoolExecutor(2, SPAWN) as pool:
            self.assert_complete(self.sweep(counting := Fatal(pool, 0), self.folder / "journal"))
        self.assertEqual(counting.count, 3)

    @needs_processes
    @needs("distributed")
    def test_a_dask_cluster_whose_workers_die(self):
        from distributed import Client, LocalCluster

        settings = dict(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50)
        with LocalCluster(**settings, local_directory=str(self.folder)) as cluster, Client(cluster) as client:
            self.assert_complete(self.sweep(client))
            table = self.sweep(Fatal(client.get_executor(), 6), self.folder / "journal")
            self.assertIn("KilledWorker", table["Error"][5])
            finished = sum("worker failed" not in error for error in table["Error"])
            self.assertGreaterEqual(finished, 4)  # Dask also gives up a task that kept sharing the fatal one's worker
            self.assert_complete(self.sweep(counting := Fatal(client.get_executor(), 0), self.folder / "journal"))
            self.assertEqual(counting.count, 6 - finished)
