"""Writes small files of every kind, as the seed corpus of the readers' fuzzer: seeds.py FOLDER"""

import struct
import subprocess
import sys
from pathlib import Path

folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)

SQUARE = "0 LWPOLYLINE,70 1,10 0,20 0,42 0.3,10 4,20 0,10 4,20 4,10 0,20 4"
TABLES = "0 SECTION,2 TABLES,0 LTYPE,2 D,73 2,0 LAYER,2 a,62 1,70 0,6 D,0 ENDSEC"
BLOCKS = f"0 SECTION,2 BLOCKS,0 BLOCK,2 b,10 1,{SQUARE},0 ENDBLK,0 BLOCK,2 c,0 INSERT,2 b,41 -1,0 ENDBLK,0 ENDSEC"
HEADER = "0 SECTION,2 HEADER,9 $DWGCODEPAGE,3 ANSI_932,9 $INSUNITS,70 4,0 ENDSEC"
DRAWINGS = [
    ("", f"{SQUARE},0 CIRCLE,10 1,20 1,40 1,0 LINE,10 0,20 2,11 4,21 2,0 ARC,10 4,20 2,40 2,50 270,51 90"),
    ("", "0 ELLIPSE,11 3,21 1,40 0.5,41 0,42 3.14159,230 -1,0 LINE,10 3,20 1,11 -3,21 -1,0 REGION"),
    (
        "",
        "0 SPLINE,71 2,40 0,40 0,40 0,40 1,40 2,40 2,40 2,41 1,41 2,41 1,41 1,10 0,20 0,10 3,20 0,10 1,20 3,10 0,20 0",
    ),
    ("", "0 SPLINE,70 1,11 0,21 0,11 3,21 0,11 2,21 3,12 1,0 SPLINE,10 0,20 0,10 1,20 5,10 2,20 5,10 3,20 0"),
    ("", "0 POLYLINE,70 1,0 VERTEX,10 0,20 0,42 1,0 VERTEX,10 3,20 0,0 VERTEX,10 3,20 3,0 SEQEND"),
    (f"{BLOCKS},", "0 INSERT,2 c,50 30,70 2,71 2,44 4,45 4"),
    (f"{HEADER},{TABLES},", r"0 CIRCLE,8 a,40 1,0 CIRCLE,8 \U+00E4\M+18EB2,6 BYBLOCK,40 2"),
]


def binary(code, value):
    number = 10 <= code < 60 or 210 <= code < 240
    packed = struct.pack("<d", float(value)) if number else value.encode() + b"\0"
    return struct.pack("<h", code) + (struct.pack("<h", int(value)) if 60 <= code < 80 else packed)


for k, (sections, entities) in enumerate(DRAWINGS):
    groups = [group.split(" ") for group in f"{sections}0 SECTION,2 ENTITIES,{entities},0 ENDSEC,0 EOF".split(",")]
    (folder / f"{k}.dxf").write_text("".join(f"{code}\n{value}\n" for code, value in groups))
    packed = b"".join(binary(int(code), value) for code, value in groups)
    (folder / f"{k}b.dxf").write_bytes(b"AutoCAD Binary DXF\r\n\x1a\0" + packed)

geometry = folder / "model.geo"
geometry.write_text(
    """Point(1) = {0, 0, 0, 9}; Point(2) = {1, 0, 0, 9}; Point(3) = {0, 1, 0, 9};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
    Physical Curve("a") = {1, -2}; Physical Curve(5) = {1}; Physical Surface("b") = {1};
    """
)
forms = [f"-format {version} {form}" for version in ("msh22", "msh41") for form in ("", "-bin", "-order 3")]
for k, options in enumerate([*forms, "-part 2", "-save_parametric"]):
    subprocess.run(["gmsh", "-2", "-v", "0", *options.split(), geometry, "-o", folder / f"{k}.msh"], check=True)
geometry.unlink()
