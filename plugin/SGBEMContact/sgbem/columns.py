"""Reads two columns of numbers from a text file written by an instrument or a spreadsheet."""

from __future__ import annotations

import codecs
import csv
import os
import re
import statistics
import unicodedata
import warnings
from collections import Counter
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SEPARATORS = [";", "\t", "|", ",", " ", ":"]  # the candidate field separators; the earlier one wins a tie
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?")  # with an optional C or Fortran exponent
MAYBE_THOUSANDS = re.compile(r"[-+\u2212]?[1-9]\d{0,2}([.,])\d{3}")  # an ambiguous number such as 1,500
DROPOUT = re.compile(
    r"|[-+]?(nan|inf|infinity)|n/?a|#\S+|null|bad|no ?data|-?1\.#\w+|-+|\*+", re.IGNORECASE
)  # what instruments write in place of a missing reading
TIME_STAMP = re.compile(r"(\d+([-/.])\d+\2\d+[ T]?)?\d+:\d\d:\d\d([.,]\d+)?Z?")  # a time stamp, which is not a reading
COMMENT = re.compile(r"\s*(%|#(?![A-Z/0]+[!?]|N/A))")  # a comment line, but not a spreadsheet error such as #N/A
STARTS_AS_NUMBER = re.compile(r"[\s\"+-]*\d")  # a line that starts with a digit, after any sign or quote
ALMOST_A_ROW = re.compile(r"^[\s\"+-]*\d|[\d.][,;\s]+[-+]?\d*[.,]\d+\s*$")  # text that may be a corrupted data row
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # the first bytes of .xlsx and .xls files
MAX_HEADER_ROWS = 2  # the maximum number of numeric header rows, such as the point count and the spacing
SAMPLED_LINES = 400  # the maximum number of lines examined to detect the separator

Row = list[float]


def _decode(data: bytes) -> str:
    for name in ("utf-32", "utf-16"):
        if data.startswith(tuple("\ufeff".encode(f"{name}-{order}") for order in ("le", "be"))):
            return data.decode(name, "replace")
    if data.count(0) > len(data) / 4:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be", "replace")
    # Every other supported encoding represents the digits as ASCII does.
    return data.removeprefix(codecs.BOM_UTF8).decode("utf-8", "replace")


def _number(cell: str) -> float | None:
    """Parses a number, or returns None. If a cell has a point and a comma, the first is the thousands separator."""
    cell = cell.replace("\u2212", "-")
    if "," in cell and "." in cell:
        cell = cell.replace(min(",", ".", key=cell.index), "")
    cell = re.sub(r"(?<=\d)[ '](?=\d{3}\b)", "", cell) if re.fullmatch(r"-?\d{1,3}([ ']\d{3})+[.,]\d+", cell) else cell
    cell = re.sub(r",(?=\d)", ".", cell)
    return float(re.sub("[dD]", "e", cell)) if NUMBER.fullmatch(cell) else None


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in line.split()]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _row(line: str, separator: str) -> Row | None:
    """Returns the numbers on a line, with NaN for a missing reading. Returns None for a line of text."""
    cells = _cells(line, separator)
    values = [np.nan if DROPOUT.fullmatch(cell) or TIME_STAMP.fullmatch(cell) else _number(cell) for cell in cells]
    if None in values[:2]:
        return None
    numbers = [np.nan if value is None else value for value in values]  # further columns may be text
    return None if np.isnan(numbers[:2] if None in values else numbers).all() else numbers


def _separator(lines: list[str]) -> str:
    """Returns the separator that splits the most lines into the same count of numbers, which must be at least two."""

    def matching_lines(separator: str) -> int:
        rows = (_row(line, separator) for line in lines[:: len(lines) // SAMPLED_LINES + 1])
        counts = Counter(int(np.isfinite(row).sum()) for row in rows if row)
        return max((found for width, found in counts.items() if width > 1), default=0)

    return max(SEPARATORS, key=matching_lines)


def _is_header(rows: list[Row]) -> bool:
    """Returns whether the first row is a header: a single number, or column indices such as 0, 1, 2."""
    first = rows[0]
    counts = first[1:] if np.isnan(first[0]) else first  # pandas leaves the cell above its index blank
    if len(counts) > 1 and len(counts) < len(first) and counts == list(range(len(counts))):
        return True
    if len(rows) < 3 or first not in (list(range(len(first))), list(range(1, len(first) + 1))):
        return len(first) == 1
    return not np.isclose(rows[1][0] - first[0], rows[2][0] - rows[1][0], rtol=0.01)


def _reject_thousands(name: str, lines: dict[int, str], separator: str) -> None:
    """Raises if a number such as 1,500 may mean 1500: if the file also has 0.01, or its column also has 987."""
    cells = [(k, column, cell) for k, line in lines.items() for column, cell in enumerate(_cells(line, separator))]

    def columns_with(pattern: str) -> set[int]:
        return {column for _, column, cell in cells if re.fullmatch(f"[-+\u2212]?({pattern})", cell)}

    with_decimals = {sign: columns_with(rf"0[{sign}]\d+|\d*[{sign}](\d{{1,2}}|\d{{4,}})") for sign in ".,"}
    whole = columns_with(r"\d{3}") - with_decimals["."] - with_decimals[","]
    for k, column, cell in cells:
        if found := MAYBE_THOUSANDS.fullmatch(cell):
            if column in whole or with_decimals["." if found[1] == "," else ","]:
                raise ValueError(
                    f'{name}, line {k}: "{cell}" may have a thousands separator, by the look of the other numbers. '
                    "Save the file with one decimal sign, and without thousands separators."
                )


def _table(name: str, text: str) -> dict[int, Row]:
    """Returns the rows of the longest block of numeric lines, keyed by line number. Surrounding text is skipped."""
    numbered = enumerate(unicodedata.normalize("NFKC", text).replace("\0", "").splitlines(), 1)
    lines = {k: line[:1000] for k, line in numbered if line.strip(" \t;,|\x1a") and not COMMENT.match(line)}
    separator = _separator(list(lines.values()))
    blocks: list[dict[int, Row]] = [{}]
    for k, line in lines.items():
        if row := _row(line, separator):
            blocks[-1][k] = row
        elif blocks[-1]:
            blocks.append({})
    longest = max(blocks, key=len)
    _reject_thousands(name, {k: lines[k] for k in longest}, separator)
    for before, after in zip(blocks, blocks[1:]):
        if after and (k := next(k for k in lines if k > max(before))):
            if min(len(before), len(after)) > MAX_HEADER_ROWS or STARTS_AS_NUMBER.match(lines[k]):
                raise ValueError(f'{name}, line {k}: "{lines[k][:40]}" is no row of numbers. Mend or remove it.')
    while longest and _is_header(list(islice(longest.values(), 3))):
        del longest[min(longest)]
    for k in (min(longest, default=0) - 1, max(longest, default=0) + 1):
        if longest and k in lines and not _row(lines[k], separator) and ALMOST_A_ROW.search(lines[k]):
            warnings.warn(f'{name}, line {k}: "{lines[k][:40]}" is taken for text, and left out.', stacklevel=2)
    if separator == " " and longest:  # a blank cell is undetectable, so a short row's columns are unknown
        width = statistics.mode(map(len, longest.values()))
        return {k: row if len(row) >= width else [np.nan] for k, row in longest.items()}
    return longest


def read_columns(
    path: str | os.PathLike[str], columns: tuple[int, int] | None = None
) -> tuple[NDArray[np.float64], list[int]]:
    """Returns the rows and their line numbers. `columns` are 0-based, and required if the file has more than two."""
    name = Path(path).name
    if (data := Path(path).read_bytes()).startswith(WORKBOOKS):
        raise ValueError(f"{name} is a workbook or an archive, and no text. Save the sheet as CSV.")
    table = _table(name, _decode(data))
    values = np.full((len(table), max(map(len, table.values()), default=0)), np.nan)
    for k, row in enumerate(table.values()):
        values[k, : len(row)] = row
    filled = np.flatnonzero(~np.isnan(values).all(axis=0))
    if len(filled) < 2:
        raise ValueError(
            f"{name} has no two columns of numbers. Save a position and a height on each line, without units."
        )
    if columns is None and len(filled) > 2:
        line = list(table)[int(np.isfinite(values).sum(axis=1).argmax())]
        raise ValueError(
            f"{name} has {len(filled)} columns of numbers on line {line}. Say which are the position and the height, "
            "as in columns=(0, 1). If commas divide both the cells and the decimals, save it with semicolons."
        )
    if columns is not None and not (len(columns) == 2 and set(columns) <= set(filled.tolist())):
        raise ValueError(f"columns={columns!r}: give two of those that {name} has, which are {filled.tolist()}.")
    values = values[:, filled if columns is None else list(columns)]
    lines, whole = np.array(list(table)), ~np.isnan(values).any(axis=1)
    if not whole.all():
        lost = lines[~whole]
        warnings.warn(
            f"{name}: missing readings are bridged, {len(lost)} in all, from line {lost[0]} on.", stacklevel=2
        )
    return values[whole], lines[whole].tolist()
