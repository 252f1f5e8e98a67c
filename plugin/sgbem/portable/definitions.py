"""Derives the portable plugin's proxy definitions from the compiled plugin's XML."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

from ..resources import xml_text

FILES = ("SGBEMContact.xml", "SGBEMReaders.xml", "SGBEMTools.xml")


def _remove(parent: Element, tag: str) -> bool:
    found = parent.findall(tag)
    for element in found:
        parent.remove(element)
    return bool(found)


def _hint(element: Element, tag: str, **attributes: str) -> None:
    hints = element.find("Hints")
    SubElement(SubElement(element, "Hints") if hints is None else hints, tag, attributes)


def _adapt_property(element: Element) -> None:
    widget = element.attrib.pop("panel_widget", None)
    if widget == "sgbem_status":
        element.set("panel_visibility", "never")  # the property Status shows it
    if element.get("si_class") == "vtkSISGBEMTableProperty":
        del element.attrib["si_class"]
    if not _remove(element, "SGBEMStoredDomain"):
        return
    # `client` gives this property its value, unless a script has. So nothing else may set it, and its XML default must
    # be one that no script sets.
    element.set("no_custom_default", "1")
    _hint(element, "NoDefault")
    _hint(element, "Stored")
    if element.get("command") == "SetText":
        element.attrib |= {"default_values": " ", "default_values_delimiter": ";"}
    if element.get("repeat_command"):  # ParaView would drop an incomplete last row in silence
        element.set("number_of_elements_per_command", "1")


def _property(tag: str, name: str, documentation: str, **attributes: str) -> Element:
    element = Element(tag, attributes, name=name)
    SubElement(element, "Documentation").text = documentation
    return element


def _status() -> Element:
    text = "The error, the warnings and the summary of the last update."
    status = _property("StringVectorProperty", "Status", text, command="GetStatus", information_only="1")
    status.attrib |= {"panel_visibility": "default", "number_of_elements": "1", "default_values": ""}
    _hint(status, "Widget", type="multi_line")
    return status


def _controls(proxy: Element) -> list[Element]:
    """Returns the stock widgets that stand for the compiled plugin's own."""
    controls = []
    if proxy.get("name") == "SGBEMContact":
        text = (
            "Makes a layout with the stress, the contact's status and tractions, and a force against its displacement."
        )
        controls.append(_property("Property", "ShowResults", text, label="Show Results", command="ShowResults"))
    if (pick := proxy.find("*[@name='PickFor']")) is not None:  # both plugins have it, since a trace records it
        proxy.remove(pick)
        pick.set("panel_visibility", "default")
        controls.append(pick)
    return controls + [_status() for element in proxy if element.get("panel_widget") == "sgbem_status"]


def _add_report_button(proxy: Element) -> None:
    if (file := proxy.find("*[@name='ReportFile']")) is None:
        return
    file.set("panel_visibility", "default")
    text = "Writes the set-up, the forces, the highest stresses and the pictures to Report File."
    proxy.append(_property("Property", "SaveReport", text, label="Save Report", command="SaveReport"))
    for group in proxy.findall("PropertyGroup/Property[@name='ReportFile']/.."):
        SubElement(group, "Property", name="SaveReport")


def _title_tables(proxy: Element) -> None:
    """ParaView's own table has no title, so each becomes a group. The panel has the order of the properties."""
    groups = {member.get("name"): group for group in proxy.findall("PropertyGroup") for member in group}
    order = {name: k for k, name in enumerate(groups)}
    proxy[:] = sorted(proxy, key=lambda element: (element.tag == "PropertyGroup", order.get(element.get("name"), -1)))
    for table in [element for element in proxy if element.get("panel_widget") == "sgbem_table"]:
        if (group := groups.get(table.get("name"))) is not None:
            group[:] = [member for member in group if member.get("name") != table.get("name")]
            if len(group) == 0:
                proxy.remove(group)
        SubElement(
            SubElement(proxy, "PropertyGroup", label=table.attrib["label"]), "Property", name=table.attrib["name"]
        )


def proxy_xml() -> str:
    root = Element("ServerManagerConfiguration")
    root.extend([group for name in FILES for group in fromstring(xml_text(name))])
    for proxy in root.iter("SourceProxy"):
        if kind := proxy.get("class"):
            proxy.set("class", f"sgbem.portable.algorithms.{kind.removeprefix('vtkSGBEM')}")
            proxy.set("si_class", "vtkSIPythonSourceProxy")
        for hints in proxy.findall("Hints"):
            _remove(hints, "InitializationHelper")
        _add_report_button(proxy)
        _title_tables(proxy)
        controls = _controls(proxy)
        for element in proxy:
            _adapt_property(element)
        proxy[:0] = controls
        if proxy.find("*/Hints/Stored") is not None:
            text = "Marks the time at which the other properties had their defaults."
            proxy.append(_property("Property", "Created", text, panel_visibility="never"))
    return tostring(root, "unicode")
