"""The folders of solver/ are the layers that docs/developing.md lists, and no include runs to a later layer."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "developing.md").read_text()
LAYERS = re.findall(r"^\| `(\w+)/` \|", PAGE.split("\n## ")[1], flags=re.M)
PUBLIC = {"solver/solve.h", "solver/filter.h", "solver/sgbem.h"}
FORWARDING = set(re.findall(r'#include "(.*)"', (ROOT / "testing" / "released" / "paths.cpp").read_text()))
PLATFORM = re.compile(r"_WIN32|__APPLE__|__linux__|__x86_64__|<(sys/\w+|unistd|windows|iconv|omp|pthread|dlfcn)\.h>")


def layer_of(path):
    return "api" if path in PUBLIC else path.split("/")[1]


def violations(path, text):
    """The includes that the file at this path may not have."""
    found = []
    for header in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', text, flags=re.M):
        if path.startswith("plugin/"):
            allowed = "solver/" not in header or header in PUBLIC
        elif header.startswith("solver/"):
            allowed = header not in FORWARDING and LAYERS.index(layer_of(header)) <= LAYERS.index(layer_of(path))
        else:
            allowed = not header.startswith(("vtk", "pq", "Q", ".", "plugin/", "testing/"))
        if not allowed:
            found.append(f"{path} includes {header}")
    return found


def sources(folder):
    files = (file for file in (ROOT / folder).rglob("*") if file.suffix in (".h", ".cpp", ".cxx"))
    return {file.relative_to(ROOT).as_posix(): file.read_text() for file in files}


class Layers(unittest.TestCase):
    def test_the_folders_are_the_documented_layers(self):
        self.assertEqual({layer_of(path) for path in sources("solver").keys() - FORWARDING}, set(LAYERS))

    def test_no_include_runs_to_a_later_layer_or_to_an_internal_header(self):
        files = sources("solver") | sources("plugin")
        self.assertEqual([fault for path in files.keys() - FORWARDING for fault in violations(path, files[path])], [])

    def test_only_one_folder_knows_the_platform(self):
        users = {path for path, text in sources("solver").items() if PLATFORM.search(text)}
        self.assertEqual({path.rpartition("/")[0] for path in users - {"solver/sgbem.h"}}, {"solver/base/platform"})

    def test_the_released_paths_only_forward(self):
        for path in FORWARDING:
            code = [line for line in (ROOT / path).read_text().splitlines() if not line.startswith("//")]
            self.assertEqual(code, ['#include "solver/solve.h"'], path)

    def test_a_violation_would_be_seen(self):
        self.assertFalse(violations("solver/contact/a.cpp", '#include "solver/bem/shape.h"\n#include <vector>'))
        for path, header in (
            ("solver/bem/a.cpp", '"solver/contact/zones.h"'),
            ("solver/driver/a.h", '"solver/solve.h"'),
            ("solver/api/a.cpp", '"solver/core/error.h"'),
            ("solver/api/a.cpp", "<vtkPolyData.h>"),
            ("plugin/a.cxx", '"solver/base/text.h"'),
        ):
            self.assertTrue(violations(path, f"#include {header}"), header)


unittest.main()
