"""Reads one or two columns of numbers from a file written by an instrument or a spreadsheet."""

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

from .workbooks import sheet_as_text

SEPARATORS = [";", "\t", "|", ",", " ", ":"]  # the candidate field separators; the earlier one wins a tie
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?")  # with an optional C or Fortran exponent
MAYBE_THOUSANDS = re.compile(r"[-+\u2212]?[1-9]\d{0,2}([.,])\d{3}")  # an ambiguous number such as 1,500
GROUPED = re.compile(r"[-+]?\d{1,3}([.,]\d{3})+[.,]\d*([eEdD][-+]?\d+)?")  # with thousands separators, as 1,500.25
DROPOUT = re.compile(
    r"|[-+]?(nan|inf|infinity)|n/?a|#\S+|null|bad|no ?data|-?1\.#\w+|-+|\*+", re.IGNORECASE
)  # what instruments write in place of a missing reading
TIME_STAMP = re.compile(r"(\d+([-/.])\d+\2\d+[ T]?)?\d+:\d\d:\d\d([.,]\d+)?Z?")  # a time stamp, which is not a reading
COMMENT = re.compile(r"\s*(%|#(?![A-Z/0]+[!?]|N/A))")  # a comment line, but not a spreadsheet error such as #N/A
STARTS_AS_NUMBER = re.compile(r"[\s\"+-]*\d")  # a line that starts with a digit, after any sign or quote
ALMOST_A_ROW = re.compile(r"^[\s\"+-]*\d|[\d.][,;\s]+[-+]?\d*[.,]\d+\s*$")  # text that may be a corrupted data row
XLSX, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # the first bytes of the two formats of workbooks
WHOLE_LINE = ""  # the separator of a file that has one column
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
        if not GROUPED.fullmatch(cell):
            return None
        cell = cell.replace(min(",", ".", key=cell.index), "")
    cell = re.sub(r"(?<=\d)[ '](?=\d{3}\b)", "", cell) if re.fullmatch(r"-?\d{1,3}([ ']\d{3})+[.,]\d+", cell) else cell
    cell = re.sub(r",(?=\d)", ".", cell)
    return float(re.sub("[dD]", "e", cell)) if NUMBER.fullmatch(cell) else None


def _cells(line: str, separator: str) -> list[str]:
    if separator == WHOLE_LINE:
        return [line.strip(' \t;,|"')]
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


def _drop_count(column: dict[int, Row]) -> None:
    """Removes the numeric header of a single column, if one of its rows is the count of the readings that follow."""
    lines = list(column)
    for size in range(1, min(MAX_HEADER_ROWS + 1, len(lines))):
        counts = [len(lines) - size], [lines[-1] - lines[size] + 1]  # without and with the missing readings
        if any(column[k] in counts for k in lines[:size]):
            for k in lines[:size]:
                del column[k]
            return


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


def _table(name: str, text: list[str], one_column: bool) -> dict[int, Row]:
    """Returns the rows of the longest block of numeric lines, keyed by line number. Surrounding text is skipped."""
    lines = {k: line[:1000] for k, line in enumerate(text, 1) if line.strip(" \t;,|\x1a") and not COMMENT.match(line)}
    separator = WHOLE_LINE if one_column else _separator(list(lines.values()))
    if one_column:  # a missing reading leaves a gap in the line numbers, as a blank line does
        lines = {k: line for k, line in lines.items() if not DROPOUT.fullmatch(_cells(line, separator)[0])}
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
    if one_column:
        _drop_count(longest)
    while longest and not one_column and _is_header(list(islice(longest.values(), 3))):
        del longest[min(longest)]
    for k in (min(longest, default=0) - 1, max(longest, default=0) + 1):
        if longest and k in lines and not _row(lines[k], separator) and ALMOST_A_ROW.search(lines[k]):
            warnings.warn(f'{name}, line {k}: "{lines[k][:40]}" is taken for text, and left out.', stacklevel=2)
    if separator == " " and longest:  # a blank cell is undetectable, so a short row's columns are unknown
        width = statistics.mode(map(len, longest.values()))
        return {k: row if len(row) >= width else [np.nan] for k, row in longest.items()}
    return longest


def _read_lines(path: Path, sheet: str | None) -> list[str]:
    data = path.read_bytes()
    if data.startswith(XLS):
        raise ValueError(f"{path.name} is an old or an encrypted workbook. Save it as .xlsx, without a password.")
    if sheet is not None and not data.startswith(XLSX):
        raise ValueError(f"{path.name} is no workbook, so it has no sheet {sheet!r}. Leave out `sheet`.")
    text = sheet_as_text(path.name, data, sheet) if data.startswith(XLSX) else _decode(data)
    return unicodedata.normalize("NFKC", text).replace("\0", "").splitlines()


def _warn_of_missing(name: str, number: int, line: int) -> None:
    warnings.warn(f"{name}: missing readings are bridged, {number} in all, from line {line} on.", stacklevel=3)


def read_heights(
    path: str | os.PathLike[str], column: int | None = None, sheet: str | None = None
) -> tuple[NDArray[np.float64], list[int]]:
    """Returns rows of a reading's index and its height, and their line numbers. Missing readings count in the index.

    `column` is 0-based, and required if the file has several.
    """
    name, text = Path(path).name, _read_lines(Path(path), sheet)
    table = _table(name, text, column is None)
    heights = {k: row[column or 0] for k, row in table.items() if 0 <= (column or 0) < len(row)}
    lines = [k for k, height in heights.items() if not np.isnan(height)]
    if len(lines) < 2:
        raise ValueError(
            f"{name} has no {'single column' if column is None else f'column {column}'} of numbers. With `spacing`, "
            "save one height on each line, or choose among several columns, as in columns=1."
        )
    index = np.cumsum([not COMMENT.match(line) for line in text])[np.array(lines) - 1]
    index = (index - index[0]) // np.gcd.reduce(np.diff(index))  # some files have a blank line after every reading
    if len(gaps := np.flatnonzero(np.diff(index) > 1)):
        _warn_of_missing(name, int(index[-1]) + 1 - len(lines), lines[gaps[0]] + 1)
    return np.column_stack([index, [heights[k] for k in lines]]), lines


def read_columns(
    path: str | os.PathLike[str], columns: tuple[int, int] | None = None, sheet: str | None = None
) -> tuple[NDArray[np.float64], list[int]]:
    """Returns the rows and their line numbers. `columns` are 0-based, and required if the file has more than two."""
    name = Path(path).name
    table = _table(name, _read_lines(Path(path), sheet), False)
    values = np.full((len(table), max(map(len, table.values()), default=0)), np.nan)
    for k, row in enumerate(table.values()):
        values[k, : len(row)] = row
    filled = np.flatnonzero(~np.isnan(values).all(axis=0))
    if len(filled) < 2:
        raise ValueError(
            f"{name} has no two columns of numbers. Save a position and a height on each line, without units. "
            "For heights alone, give `spacing`."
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
        _warn_of_missing(name, int((~whole).sum()), lines[~whole][0])
    return values[whole], lines[whole].tolist()
