"""Runs clang-tidy on the C++ files that are given: tidy.py FILE...

Most of its time goes to the headers of the libraries, so the files of a folder are joined and checked as one. If that
finds anything, which may be only a name that two of them use, they are halved. Only a single file's findings count.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BUILD = Path(__file__).resolve().parents[1] / "build"

# Templates are parsed only where they are used, which spares most of Eigen's.
CLANG_FLAGS = ["-fdelayed-template-parsing", "-w", "-fno-caret-diagnostics"]
GCC_ONLY = {"-fcx-limited-range"}


def flags_by_file():
    found = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags = tuple(word for word in words[1:words.index("-o")] if word not in GCC_ONLY)
        unit = Path(entry["file"])
        members = re.findall(r'#include "(.*)"', unit.read_text()) if unit.parent.name == "Unity" else [unit]
        found |= dict.fromkeys(map(Path, members), flags)
    return found


def findings(file, flags):
    command = ["clang-tidy", "--quiet", file, "--", *flags, *CLANG_FLAGS]
    run = subprocess.run(command, cwd=BUILD, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return f"{file}:\n{run.stdout}" if run.returncode else ""


def check(files, flags):
    if len(files) == 1:
        return findings(files[0], flags)
    with tempfile.NamedTemporaryFile(dir=BUILD, suffix=".cpp") as joined:
        Path(joined.name).write_bytes(b"".join(file.read_bytes() for file in files))
        if not findings(joined.name, [*flags, f"-I{files[0].parent}"]):
            return ""
    half = len(files) // 2
    return check(files[:half], flags) + check(files[half:], flags)


def main():
    flags = flags_by_file()
    groups = defaultdict(list)
    for file in map(Path.resolve, map(Path, sys.argv[1:])):
        groups[file.parent, flags[file]].append(file)
    largest_first = sorted(groups, key=lambda key: -len(groups[key]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        report = "".join(pool.map(lambda key: check(groups[key], key[1]), largest_first))
    sys.exit(report or 0)


main()
