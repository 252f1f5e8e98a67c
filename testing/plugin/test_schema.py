"""The XML, the Python module and the manual agree with the solver's schema, which is read through the C interface."""

import ctypes
import json
import re
from xml.etree import ElementTree

import harness
import sgbem
from paraview import servermanager, simple
from sgbem.filters import Filter
from sgbem.library import Data
from sgbem.marshalling import from_c_data

FILTERS = ("SGBEMContact", "SGBEMRefineBoundary", "SGBEMDXFReader", "SGBEMGmshReader", "SGBEMInterior", "SGBEMOverlay")
PAGES = {"SGBEMContact": "reference.md", "SGBEMRefineBoundary": "geometry.md", "SGBEMDXFReader": "files.md"}
NUMERIC = ("number", "integer", "flag", "choice")


def read_schema(name):
    owner, table = Filter(name), ctypes.POINTER(Data)()
    owner.call("schema", ctypes.byref(table))
    columns = {key: values.tolist() for key, values in from_c_data(table.contents).row_data.items()}
    rows = (dict(zip(columns, row)) for row in zip(*columns.values()))
    return {r["Name"]: r | {"Choices": r["Choices"].splitlines(), "Columns": r["Columns"].splitlines()} for r in rows}


SCHEMA = {name: read_schema(name) for name in FILTERS}
STORED = {name: row for rows in SCHEMA.values() for name, row in rows.items() if row["Format"] > 0}


def settings_of(name):
    """The settable properties of a new proxy, with their defaults."""
    if name.endswith("Reader") or name in ("SGBEMInterior", "SGBEMOverlay"):
        proxy = servermanager.ProxyManager().NewProxy("sources" if name.endswith("Reader") else "filters", name)
    else:
        proxy = getattr(simple, name)(Input=simple.Line()).SMProxy
    walker, found = proxy.NewPropertyIterator(), {}
    walker.UnRegister(None)
    walker.Begin()
    while not walker.IsAtEnd():
        if walker.GetProperty().IsA("vtkSMVectorProperty") and not walker.GetProperty().GetInformationOnly():
            found[walker.GetKey()] = walker.GetProperty()
        walker.Next()
    return found


def documented_defaults(page):
    """From rows such as: | `EndTime`, `NumberOfSteps` | 1, 20 | ..."""
    found = {}
    text = (harness.ROOT / "docs" / page).read_text()
    for table in re.findall(r"^\| property \| default \|.*\n((?:\|.*\n)+)", text, flags=re.M):
        for names, defaults, meaning in re.findall(r"^\| (`.*?`) \|(.*?)\|(.*)", table, flags=re.M):
            names = re.findall(r"`(\w+)`", names)
            values = [value.strip(" `") for value in defaults.split(",")]
            found |= {name: (value, meaning) for name, value in zip(names, values * len(names))}
    return found


class Schema(harness.PluginTest):
    def test_the_xml_has_its_names_types_defaults_columns_and_choices(self):
        classes = {"number": "Double", "integer": "Int", "flag": "Int", "choice": "Int", "text": "String"}
        for name, rows in SCHEMA.items():
            settings = settings_of(name)
            for control in ("PickFor", "ReportFile", "Query"):  # of the panel and of the Python package
                settings.pop(control, None)
            self.assertEqual(set(settings), set(rows) - {"PickPoint", "Query"})  # the preview has the first
            for key, setting in settings.items():
                with self.subTest(f"{name}.{key}"):
                    row = rows[key]
                    if row["Columns"] == ["x", "y", "z"]:
                        self.assertEqual(setting.GetNumberOfElements(), 3)
                    elif row["Type"] == "table":
                        self.assertEqual(setting.GetNumberOfElementsPerCommand(), len(row["Columns"]))
                        self.assertEqual(setting.GetNumberOfElements(), 0)
                    else:
                        self.assertEqual(setting.GetClassName(), f"vtkSM{classes[row['Type']]}VectorProperty")
                        self.assertEqual(setting.GetElement(0), row["Default"] if row["Type"] in NUMERIC else "")
                    self.assertEqual(bool(setting.FindDomain("vtkSMBooleanDomain")), row["Type"] == "flag")
                    self.assertEqual(harness.is_stored(setting), row["Format"] > 0)
                    domain = setting.FindDomain("vtkSMEnumerationDomain")
                    entries = range(domain.GetNumberOfEntries() if domain else 0)
                    choices = {domain.GetEntryValue(i): domain.GetEntryText(i) for i in entries}
                    self.assertEqual(choices, dict(enumerate(row["Choices"])))

    def test_the_panel_and_the_manual_have_every_load_kind(self):
        xml = ElementTree.parse(harness.ROOT / "xml" / "SGBEMContact.xml")
        pages = (harness.ROOT / "docs" / f"{name}.md" for name in ("reference", "revolution", "solids"))
        manual = "".join(page.read_text() for page in pages)
        for table, subject in (("BoundaryConditions", ("1", "end")), ("BodyLoads", "**")):
            kinds = set()
            for model, own in zip(("punch", "solid_lug"), subject):
                with self.assertRaises(sgbem.SolveError) as caught:
                    sgbem.solve(harness.DATA / f"{model}.vtp", **{table: [(own, "?", 1)]})
                self.messages()
                kinds |= set(re.search(r"The kinds are (.*)\.", str(caught.exception)).group(1).split(", "))
            offered = xml.find(f".//*[@name='{table}']//ComponentLabel[@label='Kind']").get("choices").split()
            self.assertCountEqual(offered, kinds)
            self.assertEqual([kind for kind in kinds if f"`{kind}`" not in manual], [])

    def test_every_table_that_names_plane_places_can_be_picked_for(self):
        for file in (harness.ROOT / "xml").glob("*.xml"):
            for proxy in ElementTree.parse(file).iter("SourceProxy"):
                columns = [(own.get("label"), own.find("Hints/*/ComponentLabel")) for own in proxy]
                places = ("tag", "body", "name", "point")
                tables = [label for label, first in columns if first is not None and first.get("holds") in places]
                tables = [label for label in tables if label != "Solid Pivots"]  # a click finds only edges
                self.assertCountEqual(
                    [own.get("text") for own in proxy.findall("*[@name='PickFor']//Entry")[1:]], tables
                )

    def test_the_python_module_has_its_widths_and_formats(self):
        widths = {name: len(row["Columns"]) for name, row in STORED.items() if row["Type"] == "table"}
        self.assertEqual(sgbem.tables.WIDTHS, widths)
        self.assertEqual(sgbem.model.FORMAT_OF, {n: row["Format"] for n, row in STORED.items() if row["Format"] > 1})

    def test_each_property_has_the_format_of_the_release_that_added_it(self):
        releases = [json.loads(file.read_text()) for file in sorted((harness.ROOT / "testing/released").glob("*.json"))]
        for name, row in STORED.items():
            earlier = sum(f'"{name}": {{' not in json.dumps(release) for release in releases)
            self.assertEqual(row["Format"], 1 + earlier, name)

    def test_the_manual_has_its_names_defaults_and_choices(self):
        for name, page in PAGES.items():
            documented = documented_defaults(page)
            rows = SCHEMA[name]
            self.assertEqual(set(documented), set(rows) - {"PickPoint", "Query", "FileName"})
            for key, (default, meaning) in documented.items():
                with self.subTest(f"{page}: {key}"):
                    row = rows[key]
                    if row["Type"] == "choice":
                        self.assertEqual(default, row["Choices"][int(row["Default"])])
                        self.assertEqual([c for c in row["Choices"] if c != default and f"`{c}`" not in meaning], [])
                    elif row["Type"] not in NUMERIC:
                        self.assertIn(default, ("", "blank"))
                    elif "As in" not in meaning:
                        self.assertEqual(float(default), row["Default"])


harness.main()
