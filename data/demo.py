"""Solves a model file, prints a summary, and writes its results and pictures: demo.py FILE FOLDER"""

import shutil
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from paraview import simple
from PIL import Image

import sgbem

MAX_FRAMES = 48  # the maximum number of frames in an animation


def summarise(name: str, result: sgbem.Result, seconds: float) -> None:
    history, contact = result.history, result.contact()
    print(
        f"{name}: {result._element_count()} elements, {len(history['Time']) - 1} steps, "
        f"loaded and solved in {seconds:.2f} s. At t = {history['Time'][-1]:g}:"
    )
    for column, values in history.items():
        if column.startswith(("NormalForce", "ShearForce", "Worn", "BrokenLength", "Friction", "Damage")):
            print(f"  {column:<36} {values[-1]:.5g}")
    if len(status := contact["ContactStatus"]):
        print(f"  {'peak pressure':<36} {contact['ContactPressure'].max():.5g}")
        print(f"  {'nodes open, stuck, slipping':<36}", *(np.count_nonzero(status == s) for s in (1, 2, 3)))


def save_pictures(result: sgbem.Result, stem: Path) -> None:
    """Saves an animation, and a still image of the time with the most even mix of contact states."""
    views = sgbem.show(result, size=(1000, 560))
    times = result.times[:: -int(np.ceil(len(result.times) / MAX_FRAMES))][::-1]
    frames, variety = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for moment in times:
            simple.GetAnimationScene().AnimationTime = moment
            simple.SaveScreenshot(f"{scratch}/frame.png", views.layout)
            frames.append(Image.open(f"{scratch}/frame.png").convert("RGB"))
            contact = result.contact(moment)
            stuck, slipping = (np.count_nonzero(contact["ContactStatus"] == s) for s in (2, 3))
            broken, bonded = np.count_nonzero(contact["Damage"] == 1), np.count_nonzero(contact["ContactStatus"] == 4)
            variety.append(np.inf if contact["WearDepth"].any() else broken * bonded or stuck * slipping)
    if result.slides_far and not any(variety):
        variety[len(variety) * 2 // 5] = 1
    still = frames[len(variety) - 1 - int(np.argmax(variety[::-1]))]
    still.save(f"{stem}.png", optimize=True)
    palette = still.quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(f"{stem}.gif", save_all=True, append_images=rest, duration=[120] * len(rest) + [1200], loop=0)


def main(model: Path, folder: Path) -> None:
    start = time.perf_counter()
    try:
        result = sgbem.solve(model)
    except sgbem.SolveError:
        sys.exit(1)  # ParaView has printed the message
    summarise(model.stem, result, time.perf_counter() - start)
    folder.mkdir(parents=True, exist_ok=True)
    stem = folder / model.stem
    sgbem.save_csv(result.history, f"{stem}.csv")
    shutil.rmtree(stem, ignore_errors=True)  # remove the files of an earlier time series
    simple.SaveData(f"{stem}.pvd", result.filter, WriteTimeSteps=1, DataMode="Binary")  # Debian cannot read "Appended"
    save_pictures(result, stem)
    print(f"Wrote {stem}.gif, .png, .pvd and .csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
