"""Runs GetFEM and the plugin, each in separate processes, and prints the tables of docs/performance.md."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
THREADS = len(os.sched_getaffinity(0))

PUNCH = [0.5528, 6.376, 12.148, 20, 20, -0.007702, -0.05770]  # shear at five steps, and slip at the last two
RECEDING = [0.27633, -0.0032064, 0.000931]  # peak pressure, and two deflections
ROUND_PUNCH = [-0.13181, -0.04138, 97.26]  # the deflections on the axis and at the rim, and the pressure at r = 20
PLATE = [1000, -0.01705]  # the reaction, and the deflection to which the plugin's finer meshes converge


def run(*command, threads=1):
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": str(threads)}
    output = subprocess.run(
        [str(part) for part in command], env=environment, check=True, stdout=subprocess.PIPE, text=True
    ).stdout
    return json.loads(output.splitlines()[-1])


def check(who, values, references, tolerance=0.002):
    error = np.abs(np.array(values) / references - 1).max()
    if not error <= tolerance:
        sys.exit(f"{who} is off by {error:.2%}, so there is nothing to report: {values} against {references}")
    return error


def peer(case, level, repeats):
    runs = [run(sys.executable, HERE / "getfem_peer.py", case, level) for _ in range(repeats)]
    results = runs[0]["results"]
    if case == "punch":
        steps = [step["scalars"] for step in results.values()]
        values = [step["tangential_force"] for step in steps] + [step["slip_at_100"] for step in steps[-2:]]
        check("GetFEM", values, PUNCH)
    else:
        values = [results["scalars"][key] for key in ("peak_pressure", "uy_top_centre", "uy_lower_corner")]
        check("GetFEM", values, RECEDING)
    return np.median([report["wall_seconds"] for report in runs])


def revolved_peer(level, repeats):
    runs = [run(sys.executable, HERE / "getfem_revolved.py", level) for _ in range(repeats)]
    check("GetFEM", runs[0]["values"], ROUND_PUNCH)
    return np.median([report["wall_seconds"] for report in runs])


def ours(name, repeats, references, tolerance=0.002, samples=1):
    """Returns the median reports for one thread and for all threads, whose runs alternate `samples` times."""
    command = ("pvpython", "--disable-registry", HERE / "measure.py", name, repeats)
    runs = [[run(*command, threads=n) for n in (1, THREADS)] for _ in range(samples)]
    reports = [sorted(own, key=lambda report: report["seconds"])[samples // 2] for own in zip(*runs)]
    for report in reports:
        report["error"] = check(name, report["values"], references, tolerance)
    return reports


def duration(seconds):
    return f"{1e3 * seconds:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def large_rows():
    """Prints the second table. Returns the parallel speed-ups of its largest models."""
    units = []

    def beside_peer(name, references, tolerance):
        """The machine's speed drifts, so the unit of time is measured between the rows."""
        units.append(peer("punch", 2, 1))
        return ours(name, 1 if name in ("plate 100000", "wall 32") else 3, references, tolerance, samples=3)

    plates = {n: beside_peer(f"plate {n}", PLATE, 0.005) for n in (2000, 20000, 100000)}
    rough = {n: beside_peer(f"rough {n}", [1, 1, closed], 0.1) for n, closed in ((1024, 341), (8192, 1500))}
    for one, _ in rough.values():
        one["error"] = check("The rough profile's balance", one["values"][:2], [1, 1], 1e-5)
    rows = [
        ("Plate with 50 holes under a roller", plates[2000], 0.25),
        ("The same, finer", plates[20000], 4),
        ("The same, finest", plates[100000], 40),
        (f"Rough profile of 1,024 points, {rough[1024][0]['values'][2]} closed", rough[1024], 0.3),
        (f"Rough profile of 8,192 points, {rough[8192][0]['values'][2]:,} closed", rough[8192], 12),
        ("Wear, 1,000 cycles of 40 steps", beside_peer("wear", [1], 0.01), 0.6),
        ("Wall of 95 bricks with friction", beside_peer("wall 10", [215], 1e-5), 0.5),
        ("Wall of 1,008 bricks", beside_peer("wall 32", [2085], 1e-5), 10),
        ("Stack of 1,000 glued blocks", beside_peer("glued stack", [-1e-3], 1e-5), 1),
    ]
    print_timed(rows, units)
    return [one["seconds"] / every["seconds"] for one, every in (plates[20000], plates[100000], rough[8192])]


def everyday_rows():
    """Prints the third table. The models check their own values."""
    rows = [
        ("A freewheel of three bodies, to 1%", "freewheel", 1),
        ("A bolted lap joint that slips into bearing, to 1%", "lap joint", 1),
        ("Magnets that fit their pocket exactly, to 0.5%", "magnets", 1),
        ("A block with a friction of 1.5, to 5%", "dragged", 1),
        ("A light load across a wide gap, to 1%", "light load", 1),
        ("A block with a sliver, to 1%", "sliver", 1),
        ("The creep of a driven roller, to 2%", "driven roller", 3),
        ("A bearing of 12 rollers, to 5%", "bearing", 5),
        ("A pin in a lug, to 0.5%", "pin in lug", 0.1),
        ("10,000 load rows", "load rows", 0.5),
    ]
    units = [peer("punch", 2, 1)]
    reports = [ours(name, 1, [1], 1) for _, name, _ in rows]
    print_timed([(title, own, target) for (title, _, target), own in zip(rows, reports)], [*units, peer("punch", 2, 1)])


def print_timed(rows, units):
    unit = np.median(units)
    print(
        f"\n| work | elements | error | 1 thread | {THREADS} threads | peak memory | "
        f"time over T = {duration(unit)} | target |"
    )
    print("|---" * 8 + "|")
    for title, (one, every), target in rows:
        print("|", " | ".join([title, *cells_of(one, every), f"{one['seconds'] / unit:.2g}", f"{target}"]), "|")


def cells_of(one, every):
    return [
        str(one["elements"]),
        f"{one['error']:.2%}",
        duration(one["seconds"]),
        duration(every["seconds"]),
        f"{one['bytes'] / 2**20:.0f} MiB",
    ]


def main():
    level_2, half = peer("punch", 2, 3), peer("receding", 2, 3)
    punch, large = ours("punch", 15, PUNCH), ours("large punch", 3, PUNCH)
    short, long = (ours(f"{steps} steps", 3, [1], 0.02) for steps in (1000, 10000))
    rows = [
        ("Conforming punch, 140 steps", punch, level_2, 300),
        ("Receding contact, half", ours("receding", 15, RECEDING), half, 70),
        ("The punch from its corners, to 0.5%", ours("punch from corners", 9, PUNCH, 0.005), level_2, 60),
        ("Receding contact from its corners, to 0.5%", ours("receding from corners", 9, RECEDING, 0.005), half, 15),
        ("NAFEMS's round punch, 20 steps", ours("round punch", 15, ROUND_PUNCH, samples=3), revolved_peer(1.1, 9), 25),
        ("The punch, 470 contact elements a side", large, level_2, 1),
        ("Gears at 200 positions, from their outlines, to 1%", ours("gears", 1, [1], 0.01), level_2, 1.7),
        ("Fretting, 1,000 steps", short, None, None),
        ("Fretting, 10,000 steps", long, None, None),
    ]
    titles = ["work", "elements", "error", "1 thread", f"{THREADS} threads", "peak memory", "GetFEM", "gain", "target"]
    print("|", " | ".join(titles), "|\n" + "|---" * len(titles) + "|")
    for title, (one, every), theirs, target in rows:
        cells = [title, *cells_of(one, every)]
        cells += [duration(theirs), f"{theirs / one['seconds']:.3g}×", f"{target}×"] if theirs else [""] * 3
        print("|", " | ".join(map(str, cells)), "|")

    gains = "{:.2f}, {:.2f} and {:.2f}".format(*large_rows())
    everyday_rows()
    finer = duration(ours("finer punch", 15, PUNCH)[0]["beside others"])
    time, memory = (long[0][key] / short[0][key] for key in ("seconds", "bytes"))
    first, frame, again, beside = (duration(punch[0][key]) for key in ("first", "frame", "again", "beside others"))
    print(
        f"""
- In the fretting model, ten times as many steps take {time:.1f} times the time and {memory:.2f} times the memory.
  The target is a factor of 10 at most.
- For the punch, displaying a different output time takes {frame}, and the total number of solves stays at
  {punch[0]["solves"]}. Solving with a different friction coefficient takes {again}, and the total number of factorised
  bodies stays at {punch[0]["factorisations"]}.
- If earlier filters still exist, so that their memory cannot be reused, the punch takes {beside} and touches
  {punch[0]["fresh bytes"] / 2**20:.1f} MiB of newly allocated memory. As the first update in a process it takes
  {first}. On a mesh of 220 elements it takes {finer} beside earlier filters. The target for both is T / 400.
- On {THREADS} threads, the two finer plates and the profile of 8,192 points run {gains} times as fast as on one.
  The target is 1.5."""
    )


if __name__ == "__main__":
    main()
