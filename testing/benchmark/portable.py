"""Times the wheel's library beside the native one on the benchmark's models: portable.py NATIVE_LIBRARY [MODEL]..."""

import os
import subprocess
import sys
import tempfile
import time
import timeit
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import models
import sgbem

CORES = len(os.sched_getaffinity(0))
THREADED = ("plate 20000", "rough 8192")
LIMIT = 1.15


def fastest(path):
    """Returns the least time of a solve with its output, among the runs of two seconds."""
    source, times = sgbem.read(path), []
    while sum(times) < 2:
        times.append(timeit.timeit(lambda: sgbem.solve(source, progress=False).boundary(), number=1))
    return min(times)


def timed(path, library, threads):
    code = f"import portable; print(portable.fastest({str(path)!r}))"
    settings = {"SGBEM_LIBRARY": library, "OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": str(threads)}
    command = [sys.executable, "-W", "ignore", "-c", code]
    return float(subprocess.check_output(command, cwd=Path(__file__).parent, env=os.environ | settings))


def first_answer():
    """Returns the time of a new Python that imports the package and solves the README's example."""
    code = (Path(__file__).parents[2] / "README.md").read_text().split("```python\n")[1].split("```")[0]
    start = time.perf_counter()
    subprocess.check_output([sys.executable, "-c", code])
    return time.perf_counter() - start


def main(native, *names):
    print(f"The README's example takes {sorted(first_answer() for _ in range(5))[2]:.2f} s in a new Python.\n")
    print("| model | threads | native | portable | ratio |\n" + "|---" * 5 + "|")
    rows = [(name, 1) for name in models.MODELS] + [(name, CORES) for name in THREADED]
    slow = []
    with tempfile.TemporaryDirectory() as folder:
        for name, threads in (row for row in rows if not names or row[0] in names):
            models.MODELS[name][0]().save(path := Path(folder, "model.vtp"))
            # The machine's speed drifts, so both libraries run at the same time if there are cores for that.
            with ThreadPoolExecutor(CORES // threads) as pool:
                own, portable = pool.map(lambda library: timed(path, library, threads), (native, ""))
            print(f"| {name} | {threads} | {own:.3g} s | {portable:.3g} s | {portable / own:.2f} |", flush=True)
            slow += [name] * (portable > LIMIT * own)
    return f"The portable library takes more than {LIMIT} times as long for: {', '.join(slow)}" if slow else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
