"""Solves the benchmark's solids with CalculiX, and prints JSON: calculix_peer.py balls|lug

The meshes are quadratic and match across the contact, which is by face-to-face penalties. The sizes are the coarsest
that give the peaks to about 2%. The time is the processor time of ccx on one thread.
"""

import json
import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import solid_meshes
from solid_models import HERTZ_RADIUS

# The corners of the faces S1, S2, ... of each element type.
FACES = {
    "C3D10": ["012", "013", "123", "023"],
    "C3D15": ["012", "345", "0134", "1245", "0235"],
    "C3D20": ["0123", "4567", "0145", "1256", "2367", "0347"],
}


class Job:
    def __init__(self, script, folder):
        self.folder, self.cards = folder, []
        options = "-save_all", "-string", "Mesh.SecondOrderIncomplete = 1;"
        text = solid_meshes.write_mesh(script, folder / "mesh.inp", 3, 2, options).read_text()
        rows = re.search(r"\*NODE\n([^*]*)", text)[1].replace(",", " ").split()
        self.points = np.array(rows, float).reshape(-1, 4)[:, 1:]
        self.blocks = [
            (kind, int(volume), np.array(rows.replace(",", " ").split(), int).reshape(-1, 1 + int(kind[3:])))
            for kind, volume, rows in re.findall(r"type=(C3D\d+), ELSET=Volume(\d+)\n([^*]*)", text)
        ]
        self.volumes = np.zeros(len(self.points), int)
        self.cards += ["*NODE", *(f"{k}, {x:.12g}, {y:.12g}, {z:.12g}" for k, (x, y, z) in enumerate(self.points, 1))]
        for kind, volume, cells in self.blocks:
            self.volumes[cells[:, 1:] - 1] = volume
            self.cards.append(f"*ELEMENT, TYPE={kind.replace('20', '20R')}, ELSET=STEEL")
            self.cards += [re.sub(r"((?:\d+,){16})", r"\1\n", ",".join(map(str, cell))) for cell in cells]
        self.cards += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210000, 0.3"]
        self.cards.append("*SOLID SECTION, ELSET=STEEL, MATERIAL=STEEL")

    def nodes(self, axis, value):
        """The numbers of the nodes on a coordinate plane."""
        return 1 + np.flatnonzero((np.abs(self.points[:, axis] - value) < 1e-6) & (self.volumes > 0))

    def contact(self, may_touch, friction, normal_penalty, tangential_penalty):
        """The first volume is the slave."""
        for name, own in (("SLAVE", min), ("MASTER", max)):
            self.cards.append(f"*SURFACE, NAME={name}")
            for kind, volume, cells in self.blocks:
                for k, corners in enumerate(FACES[kind] if volume == own(block[1] for block in self.blocks) else []):
                    chosen = may_touch[cells[:, [1 + int(corner) for corner in corners]] - 1].all(axis=1)
                    self.cards += [f"{number}, S{k + 1}" for number in cells[chosen, 0]]
        self.cards += ["*SURFACE INTERACTION, NAME=DRY", "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR"]
        self.cards += [f"{normal_penalty:.1f}", "*FRICTION", f"{friction}, {tangential_penalty:.1f}"]
        self.cards += ["*CONTACT PAIR, INTERACTION=DRY, TYPE=SURFACE TO SURFACE", "SLAVE, MASTER"]

    def step(self, increments, supports, forces=()):
        self.cards += ["*STEP, INC=999", "*STATIC", f"{1 / increments}, 1, 0.0001, {1 / increments}"]
        self.cards += ["*BOUNDARY, OP=NEW", *supports, *(["*CLOAD", *forces] if forces else [])]
        for kind, names in (("NODE", "U, RF"), ("EL", "S, NOE"), ("CONTACT", "CSTR")):
            self.cards += [f"*{kind} FILE, FREQUENCY=999", names]
        self.cards.append("*END STEP")

    def solve(self):
        """Returns the seconds, and for each field a table of nodal values at the end of each step."""
        (self.folder / "job.inp").write_text("\n".join(self.cards) + "\n")
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        log = subprocess.run(["ccx", "job"], cwd=self.folder, env=environment, capture_output=True, text=True).stdout
        if "Job finished" not in log:
            sys.exit(log[-1000:])
        after, fields = resource.getrusage(resource.RUSAGE_CHILDREN), {}
        for name, rows in re.findall(r"^ -4 +(\w+)(.*?)^ -3", (self.folder / "job.frd").read_text(), re.M | re.S):
            fields.setdefault(name, []).append(table := np.zeros((len(self.points), 6)))
            for number, values in re.findall(r"^ -1(.{10})(.*)", rows, re.M):
                table[int(number) - 1, : len(values) // 12] = re.findall(".{12}", values)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, fields


def held(nodes, first, last, value=0):
    return [f"{node}, {first}, {last}, {value}" for node in nodes]


def balls(folder):
    job = Job(solid_meshes.balls(50, solid_meshes.around(HERTZ_RADIUS, 0.13, 0.62, 25)), folder)
    x, y, z = job.points.T
    on_spheres = np.abs(np.linalg.norm([x, y, 50 - np.abs(z)], axis=0) - 50) < 1e-6
    job.contact(on_spheres & (np.hypot(x, y) < 2 * HERTZ_RADIUS), 0.3, 5e7, 2e7)
    pilot, *others = top = job.nodes(2, 50)
    job.cards += ["*EQUATION", *(f"2\n{node}, {k}, 1, {pilot}, {k}, -1" for node in others for k in (1, 3))]
    supports = held(job.nodes(2, -50), 1, 3) + held(np.union1d(job.nodes(1, 0), top), 2, 2)
    # A force cannot close the contact, so the first increment prescribes Hertz's approach under a fifth of it.
    job.step(1, supports + held([pilot], 1, 1) + held([pilot], 3, 3, -0.00407))
    job.step(4, supports, [f"{pilot}, 3, -500"])
    job.step(5, supports, [f"{pilot}, 1, 75"])
    seconds, fields = job.solve()
    pressed, sheared = (own[pilot - 1] for own in fields["DISP"][1:])
    return job, seconds, [-pressed[2], sheared[0] - pressed[0], fields["CONTACT"][-1][:, 3].max()]


def lug(folder):
    job = Job(solid_meshes.lug(7, 3, 0.46, "Recombine;") + "Recombine Surface{1, 11};", folder)
    x, y, z = job.points.T
    is_lug = job.volumes == 1
    on_circles = np.abs(np.where(is_lug, np.hypot(x, y) - 10, np.hypot(x - 0.05, y) - 9.95)) < 1e-6
    job.contact(on_circles & (~is_lug | (x > 4.99)), 0.2, 2e6, 1e6)
    end = job.nodes(0, -50)
    mirrors = held(job.nodes(1, 0), 2, 2) + held(job.nodes(2, 0), 3, 3)
    job.step(5, held(job.nodes(2, 10), 1, 3) + mirrors + held(end, 1, 1, -0.05))
    seconds, fields = job.solve()
    middle = on_circles & is_lug & (np.abs(z) < 1e-6)
    xx, yy, _, xy, _, _ = fields["STRESS"][-1][middle].T
    hoop = (xx * y[middle] ** 2 + yy * x[middle] ** 2 - 2 * xy * x[middle] * y[middle]) / 100
    force = -4 * fields["FORC"][-1][end - 1, 0].sum()
    return job, seconds, [force, fields["CONTACT"][-1][middle, 3].max(), hoop.max()]


with tempfile.TemporaryDirectory() as scratch:
    solved, time, measures = {"balls": balls, "lug": lug}[sys.argv[1]](Path(scratch))
    print(json.dumps({"size": len(solved.points), "seconds": time, "values": measures}))
