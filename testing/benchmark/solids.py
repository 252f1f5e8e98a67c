"""Times the solids beside CalculiX, and prints their table of docs/performance.md.

With an argument, balls, lug or assembly, it solves that problem itself, and prints JSON.
"""

import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

import solid_models

REPEATS = 5
REFERENCES = {
    "balls": {"approach": 0.011862, "shift": 0.0016676, "peak pressure": 1603.4},
    "lug": {"force": 19264, "peak pressure": 125.3, "hoop stress": 379},
}


def ball_measures(result):
    history = result.history
    approach, shifts = -history["DisplacementZ_top"][5], history["DisplacementX_top"]
    return approach, shifts[10] - shifts[5], history["PeakPressure_upper_lower"][10]


def measure(problem):
    """The lug has the peer's normal penalty, since the reference force includes that compliance."""
    if problem == "balls":
        model, values = solid_models.sheared_balls(3.5, 0.7, EndTime=2, NumberOfSteps=10), ball_measures
    elif problem == "assembly":
        model, values = solid_models.sheared_balls(6, 0.55, NumberOfSteps=1), lambda _: ()
        model.Contacts, model.BoundaryConditions = [], [("base", "fixed"), ("top", "fixed")]
    else:
        model, values = solid_models.pin_in_lug(6, 4, 0.8, NormalStiffness=2e6), solid_models.lug_measures
    seconds = []
    for _ in range(REPEATS):
        result = None  # frees the last one
        start = time.perf_counter()
        result = model.solve()
        seconds.append(time.perf_counter() - start)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    size, median = result.summary.split()[0], sorted(seconds)[REPEATS // 2]
    return {"size": size, "seconds": median, "values": values(result), "memory": memory}


def run(script, problem, threads):
    command = [sys.executable, Path(__file__).with_name(script), problem]
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    return json.loads(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout)


def cells(one, two, errors):
    return f"{one['size']} elements | {errors} | {one['seconds']:.2f} s | {two['seconds']:.2f} s | {two['memory']} MiB"


def main():
    print("| problem | program | size | differences from the references | 1 thread | 2 threads | peak memory | gain |")
    print("|---" * 8 + "|")
    for problem, references in REFERENCES.items():
        peer, one, two = run("calculix_peer.py", problem, 1), *(run("solids.py", problem, n) for n in (1, 2))
        theirs, ours = (
            ", ".join(f"{name} {value / references[name] - 1:+.2%}" for name, value in zip(references, own["values"]))
            for own in (peer, one)
        )
        print(f"| {problem} | CalculiX | {peer['size']} nodes | {theirs} | {peer['seconds']:.3g} s | | | |")
        print(f"| | SGBEM Contact | {cells(one, two, ours)} | {peer['seconds'] / one['seconds']:.0f}× |")
    print(f"| finer balls, without contact | | {cells(*(run('solids.py', 'assembly', n) for n in (1, 2)), '')} | |")


if len(sys.argv) > 1:
    print(json.dumps(measure(sys.argv[1])))
else:
    main()
