"""Reads a sheet of an .xlsx workbook, which is a ZIP archive of XML parts (Office Open XML, ECMA-376)."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

MAX_UNPACKED_BYTES = (
    64 * 2**20
)  # the maximum size of all the parts that are read; 200,000 readings take a third of it
MAX_ROWS = 2**20  # the number of rows of a sheet in Excel
MAX_COLUMNS = 32  # the number of columns that are read
MAX_CELL_LENGTH = 30  # the number of characters that are kept of a cell; no number is longer
MIN_ROWS = 3  # a sheet with fewer rows of numbers cannot hold a profile
REFERENCE = re.compile(r"([A-Z]{1,3})\d+")  # a cell's address, such as B12
NUMERIC_LINE = re.compile(r"(^|;)[-+\u2212]?[\d.,]*\d(e[-+]?\d+)?(;|$)")  # a line of which some cell is a number


class _Visitor(TreeBuilder):
    """Passes each element with the given local name to `visit` and then empties it, so that the tree stays small."""

    def __init__(self, name: str, visit: Callable[[Element], None]) -> None:
        super().__init__()
        self._name, self._visit = name, visit

    def end(self, tag: str) -> Element:
        element = super().end(tag)
        if tag.rpartition("}")[2] == self._name:
            self._visit(element)
            element.clear()
        return element

    def doctype(self, *_: str) -> None:
        raise ValueError("it declares a document type, whose entities could expand without limit")


def _as_cell(text: str) -> str:
    """Returns a text as one cell of a line: short, and without separators, quotation marks or line breaks."""
    text = re.sub(r'[;"]', "?", " ".join(text.split()))
    return text if len(text) <= MAX_CELL_LENGTH else text[: MAX_CELL_LENGTH - 1] + "?"


def _string(element: Element) -> str:
    """Returns the cell for a plain or a rich text."""
    return _as_cell("".join(part.text or "" for part in (*element.findall("{*}t"), *element.findall("{*}r/{*}t"))))


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._unpacked = 0
        self._strings: list[str] = []
        self.sheets: dict[str, str] = {}  # the part of each worksheet, by its name
        main = {kind: part for kind, part in self._relationships("").values()}["officeDocument"]
        related = self._relationships(main)

        def add_sheet(sheet: Element) -> None:
            kind, part = related[{key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]]
            if kind == "worksheet":
                self.sheets[sheet.attrib["name"]] = part

        self._read(main, "sheet", add_sheet)
        for kind, part in related.values():
            if kind == "sharedStrings":
                self._read(part, "si", lambda item: self._strings.append(_string(item)))

    def lines(self, sheet: str) -> list[str]:
        """Returns one line for each row of a sheet, with semicolons between its cells."""
        lines: list[str] = []

        def add_row(row: Element) -> None:
            number = int(row.get("r", len(lines) + 1))
            if not len(lines) < number <= MAX_ROWS:
                raise ValueError(f"row {number} is out of order")
            cells: dict[int, str] = {}
            column = 0
            for cell in row.findall("{*}c"):
                column += 1
                if address := REFERENCE.fullmatch(cell.get("r", "")):
                    column = sum((ord(letter) - ord("@")) * 26**k for k, letter in enumerate(address[1][::-1]))
                if column <= MAX_COLUMNS and (text := self._cell(cell)):
                    cells[column] = text
            lines.extend([""] * (number - 1 - len(lines)))
            lines.append(";".join(cells.get(k + 1, "") for k in range(max(cells, default=0))))

        self._read(self.sheets[sheet], "row", add_row)
        return lines

    def _cell(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("{*}v", "")
        if kind == "inlineStr":
            return "".join(map(_string, cell.findall("{*}is")))
        if not value:
            return ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "n":
            number = repr(float(value))  # with an exponent, its point is never mistaken for a thousands separator
            return number + "e0" if number[-1].isdigit() and "e" not in number else number
        return "logical" if kind == "b" else _as_cell(value)

    def _relationships(self, part: str) -> dict[str, tuple[str, str]]:
        """Returns the kind and the path of each part that `part` refers to, by identifier. "" is the whole package."""
        folder, name = posixpath.split(part)
        related = {}

        def add(link: Element) -> None:
            path = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/")
            related[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), path

        self._read(posixpath.join(folder, "_rels", name + ".rels"), "Relationship", add)
        return related

    def _read(self, part: str, name: str, visit: Callable[[Element], None]) -> None:
        entry = self._archive.getinfo(part)
        self._unpacked += entry.file_size
        if self._unpacked > MAX_UNPACKED_BYTES:
            raise ValueError(f"it unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MiB")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without a bound
            raise ValueError("it is not compressed as a workbook is")
        parser = XMLParser(target=_Visitor(name, visit))
        with self._archive.open(entry) as file:
            while chunk := file.read(2**16):
                parser.feed(chunk)
        parser.close()


def sheet_as_text(name: str, data: bytes, sheet: str | None) -> str:
    """Returns the named sheet, or else the only one with numbers, as text in which line n is the sheet's row n."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            book = _Workbook(archive)
            sheets = {own: book.lines(own) for own in book.sheets if sheet in (None, own)}
    except (zipfile.BadZipFile, zlib.error, EOFError, ParseError, LookupError, RuntimeError, ValueError) as fault:
        raise ValueError(f"{name} cannot be read as an .xlsx workbook ({fault}). Save the sheet as CSV.") from fault
    if sheet is not None and not sheets:
        raise ValueError(f"{name} has no sheet {sheet!r}. Give one of {list(book.sheets)}.")
    filled = [own for own, lines in sheets.items() if sum(1 for _ in filter(NUMERIC_LINE.search, lines)) >= MIN_ROWS]
    if len(filled) > 1:
        raise ValueError(f"{name} has numbers on the sheets {filled}. Choose one, as in sheet={filled[0]!r}.")
    return "\n".join(sheets[filled[0]]) if filled else ""
