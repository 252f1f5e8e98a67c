"""The tutorial's DXF drawing: a semicircular shoe on a block with a hole, all on one layer."""

from pathlib import Path

Group = tuple[int, object]


def _line(x0: float, y0: float, x1: float, y1: float, *more: Group) -> list[Group]:
    return [(0, "LINE"), (8, 0), *more, (10, x0), (20, y0), (11, x1), (21, y1)]


def _arc(x: float, y: float, radius: float, start: float, end: float) -> list[Group]:
    return [(0, "ARC"), (8, 0), (10, x), (20, y), (40, radius), (50, start), (51, end)]


def save(path: Path) -> None:
    header = [(9, "$ACADVER"), (1, "AC1009"), (9, "$INSUNITS"), (70, 4)]
    entities = [
        *_line(-30, -30, 30, -30),
        *_line(30, -30, 30, 0),
        *_line(30, 0, -30, 0),
        *_line(-30, 0, -30, -30),
        *[(0, "CIRCLE"), (8, 0), (10, 0), (20, -14), (40, 6)],
        *_arc(0, 20, 20, 180, 360),
        *_line(20, 20, -20, 20),
        *_line(0, -34, 0, 24, (6, "CENTER")),
        *[(0, "TEXT"), (8, 0), (10, 22), (20, 8), (40, 3), (1, "R20")],
    ]
    groups: list[Group] = []
    for name, content in (("HEADER", header), ("ENTITIES", entities)):
        groups += [(0, "SECTION"), (2, name), *content, (0, "ENDSEC")]
    path.write_text("".join(f"{code:3}\n{value}\n" for code, value in [*groups, (0, "EOF")]))
