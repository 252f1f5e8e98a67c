"""Times one of the benchmark's models in pvpython, and prints JSON: measure.py NAME REPEATS"""

import gc
import json
import resource
import sys
import tempfile
import time

import numpy as np
from paraview import simple

import models
import sgbem
from sgbem.result import information


def seconds(contact, moment):
    start = time.perf_counter()
    contact.UpdatePipeline(moment)
    return time.perf_counter() - start


def measure(name, repeats, path):
    make, values = models.MODELS[name]
    make().save(path)
    reader = simple.OpenDataFile(path)
    times = []
    for repeat in range(repeats):
        contact = simple.SGBEMContact(Input=reader)
        times.append(seconds(contact, contact.EndTime))
        if repeat + 1 < repeats:
            simple.Delete(contact)
            del contact
            gc.collect()
    report = {
        "seconds": np.median(times),
        "first": times[0],
        "bytes": 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
    }
    result = sgbem.Result(contact)
    report |= {"elements": len(result.elements()["Tag"]), "values": values(result), "warnings": result.warnings}
    if name in ("punch", "finer punch"):
        report["frame"] = np.median([seconds(contact, moment) for moment in result.times[1:]])
        report["solves"] = information(contact, "SolveCount")
        contact.FrictionCoefficient = 0.3
        report["again"] = seconds(contact, contact.EndTime)
        report["factorisations"] = information(contact, "FactorisationCount")
        others = [simple.SGBEMContact(Input=reader) for _ in range(repeats)]
        before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
        report["beside others"] = np.median([seconds(other, other.EndTime) for other in others])
        report["fresh bytes"] = (
            (resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before) * resource.getpagesize() / repeats
        )
    return report


with tempfile.TemporaryDirectory() as folder:
    print(json.dumps(measure(sys.argv[1], int(sys.argv[2]), folder + "/model.vtp")))
