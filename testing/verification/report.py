"""Redraws the figures of the manual, and rewrites the table of reference values."""

import re
from pathlib import Path

import matplotlib
import numpy as np

import cases
import closed_forms
import interfaces
import revolution
import sgbem
import solids
import to_tolerance
import travel
from examples import gears, pad, punch, receding, rough_surface, skewed_punch, wear_gross_slip, wear_partial_slip

matplotlib.use("Agg")
import matplotlib.pyplot as plt  # noqa: E402

DOCS = Path(__file__).parents[2] / "docs"
plt.rcParams.update(
    {
        "figure.constrained_layout.use": True,
        "font.size": 9,
        "axes.grid": True,
        "grid.alpha": 0.25,
        "axes.prop_cycle": plt.cycler(color=["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000"]),
    }
)


def save(figure, name):
    for axes in figure.axes:
        if axes.get_legend_handles_labels()[0]:
            axes.legend(fontsize=8)
    figure.savefig(DOCS / "images" / f"{name}.png", dpi=90)


def table():
    page = DOCS / "verification.md"
    groups = (to_tolerance.CASES, cases.CASES, travel.CASES, interfaces.CASES, revolution.CASES, solids.CASES)
    tables = iter([cases.table(cases.solve_all(every)) for every in groups])
    text = re.sub(cases.TABLE, lambda _: "\n".join(next(tables)) + "\n\n", page.read_text(), flags=re.S)
    page.write_text(text)


def tractions(axes, edge, label, friction, style="-"):
    (line,) = axes.plot(edge["x"], edge["ContactPressure"], style, label=label, markersize=3)
    axes.plot(edge["x"], np.abs(edge["ContactShear"]) / friction, "--", color=line.get_color())
    axes.set(xlabel="x (mm)", ylabel="p (solid) and |q| / μ (dashed), MPa")


def receding_figure():
    figure, (by_mesh, unlike) = plt.subplots(1, 2, figsize=(10, 3.4))
    for n in (10, 20, 40):
        tractions(by_mesh, cases.along_x(receding.model(n).solve()), f"N = {n}", 0.8, ".-")
    for label, model in (("N = 10", receding.model(10)), ("N = 10, layer halved", receding.model(10, unlike=True))):
        tractions(unlike, cases.along_x(model.solve()), label, 0.8, ".-")
    for axes in (by_mesh, unlike):
        axes.set_xlim(70, 100)
    save(figure, "receding_meshes")


def punch_figure():
    figure, (by_step, corner) = plt.subplots(1, 2, figsize=(10, 3.4))
    result = punch.model().solve()
    for step in (40, 75, 80, 100):
        tractions(by_step, cases.along_x(result, result.times[step]), f"step {step}", 0.2)
    by_step.set_ylim(0, 3)
    edge = cases.along_x(result)
    slope, level = cases.corner_exponent(edge)
    distance, pressure = edge["x"][1:42] - 50, edge["ContactPressure"][1:42]
    corner.loglog(distance, pressure, ".", label=f"step 140; fitted exponent {slope:.4f}")
    corner.loglog(distance, np.exp(level) * distance**-0.24582, label="exponent −0.24582")
    corner.set(xlabel="x − 50 (mm)", ylabel="p (MPa)")
    save(figure, "punch_corner")


def skewed_figure():
    studies = [
        ("RelaxationTime", "χ", (0, 1e-4, 1e-2), {"FrictionCoefficient": 0.2}, "μ = 0.2, ε = 0.001", 0.07),
        ("RelaxationTime", "χ", (0, 1e-4, 1e-2), {}, "μ = 1.1, ε = 0.001", 0.3),
        ("EnergyTolerance", "ε", (0.064, 0.008, 0.001), {}, "μ = 1.1, χ = 1e-4", 0.3),
        ("FrictionCoefficient", "μ", (0.2, 0.6, 1.1), {}, "χ = 1e-4, ε = 0.001", 0.3),
    ]
    figure, grid = plt.subplots(3, 4, figsize=(12, 7), sharex="col")
    for column, (name, symbol, values, fixed, title, end) in zip(grid.T, studies):
        for value in values:
            history = skewed_punch.model().solve(**{"RelaxationTime": 1e-4, **fixed, name: value}).history
            late = (history["Time"] > 0.021) & (history["Time"] <= end)
            for axes, key in zip(column, ("ForceX_5", "ForceY_4", "EnergyResidual")):
                axes.plot(history["Time"][late], history[key][late], label=f"{symbol} = {value:g}", linewidth=1)
        column[0].set_title(title)
        column[2].set(xlabel="t (s)", yscale="log", ylim=(1e-7, 1))
    for axes, label in zip(
        grid[:, 0], ("force on the left side (N/mm)", "force on the bottom (N/mm)", "residual (mJ/mm)")
    ):
        axes.set_ylabel(label)
    save(figure, "skewed_history")


def cusp_figure():
    figure, (profile, peak) = plt.subplots(1, 2, figsize=(10, 3.4))
    sizes, errors = np.array([0.032, 0.016, 0.008, 0.004, 0.002]), []
    exact = closed_forms.swt(pad.HALF_WIDTH, 0.5)
    for size in sizes:
        _, edge = cases.half_spaces(size)
        errors.append(1 - edge["SWT"].max() / exact)
        if size in sizes[::2]:
            profile.plot(edge["x"] / pad.HALF_WIDTH, edge["SWT"], ".", label=f"h = a / {pad.HALF_WIDTH / size:.0f}")
    fractions = np.linspace(0.7, 1.2, 251)
    curve = [closed_forms.swt(s * pad.HALF_WIDTH, 0.5) for s in fractions]
    profile.plot(fractions, curve, "k", linewidth=0.8, label="closed form")
    profile.set(xlabel="x / a", ylabel="SWT (MPa)", xlim=(0.7, 1.2))
    h = sizes / pad.HALF_WIDTH
    peak.loglog(h, errors, "o", label="computed")
    peak.loglog(h, np.exp(np.mean(np.log(errors / np.sqrt(h)))) * np.sqrt(h), label="proportional to √h")
    peak.set(xlabel="h / a", ylabel="shortfall of the peak of SWT")
    save(figure, "swt_cusp")


def wear_figure():
    figure, grid = plt.subplots(2, 3, figsize=(11, 5.4))
    for (pressure, depth, loop), example, title in zip(
        grid, (wear_partial_slip, wear_gross_slip), ("partial slip", "gross slip")
    ):
        result = example.model().solve()
        for cycle in (0, 2, 6, 15):
            edge = cases.along_x(result, 1 + cycle, side=1)
            pressure.plot(edge["x"], edge["ContactPressure"], label=f"after {cycle} cycles")
            depth.plot(edge["x"], -1e3 * edge["WearDepth"])
        loop.plot(1e3 * result.history["DisplacementX_base"], result.history["ForceX_base"], linewidth=0.6)
        pressure.set(xlabel="x (mm)", ylabel=f"{title}: pressure (MPa)")
        depth.set(xlabel="x (mm)", ylabel="worn flat (µm)")
        loop.set(xlabel="displacement (µm)", ylabel="force (N/mm)")
    save(figure, "wear")


def rough_figure():
    figure, (area, pressure) = plt.subplots(1, 2, figsize=(10, 3.2), width_ratios=(1, 2))
    for points in (1024, 4096):
        result = rough_surface.model(points).solve()
        load, closed = (
            result.history[f"{name}_flat_rough"][:11] / rough_surface.LENGTH
            for name in ("NormalForce", "ContactLength")
        )
        area.plot(load, closed, "o-", markersize=3, label=f"{points:,} points")
        edge = cases.along_x(result, 0.5, side=1)
        pressure.plot(edge["x"], edge["ContactPressure"], linewidth=0.7, zorder=-points)
    area.set(xlabel="nominal pressure (MPa)", ylabel="real over nominal area")
    pressure.set(xlabel="x (mm)", ylabel="pressure (MPa)")
    save(figure, "rough_area")


def gear_figure():
    figure, (sharing, error, root) = plt.subplots(1, 3, figsize=(11, 3.2))
    for relief, style in ((0.045, "-"), (0.02, "--")):
        result = gears.model(tip_relief=relief).solve()
        history = result.history
        meshes = history["Rotation_pinion_bore"] / gears.PITCH
        for k, (first, second) in enumerate(gears.PAIRS):
            share = history[f"NormalForce_{first}_{second}"] / gears.FORCE
            sharing.plot(meshes, share, style, color=f"C{k}", label=f"pair {k + 1}" if style == "-" else None)
        error.plot(meshes, 1e3 * gears.transmission_error(history), "k" + style, label=f"relief {1e3 * relief:g} µm")
        for k, tag in enumerate(("pinion_root", "wheel_root")):
            stresses = [gears.root_stress(result, tag, time) for time in result.times]
            root.plot(meshes, stresses, style, color=f"C{k}", label=tag.split("_")[0] if style == "-" else None)
    for axes, label in zip(figure.axes, ("share of the load", "transmission error (µm)", "root tension (MPa)")):
        axes.set(xlabel="meshes from the pitch point", ylabel=label)
    save(figure, "gear_mesh")


def plot_figure():
    """The picture in docs/python.md."""
    sgbem.solve(DOCS.parent / "data" / "hertz_roller.vtp").plot().savefig(DOCS / "images" / "plot.png", dpi=80)


def pair_figure():
    """The sketch in docs/method.md."""
    figure, axes = plt.subplots(figsize=(8, 3.6))
    blue, red = "#0072b2", "#d55e00"
    upper, lower = np.arange(0.0, 7), np.array([-0.6, 1.3, 3.4, 5.1, 6.6])

    def height(x):
        return 0.75 + 0.025 * (x - 2) ** 2

    def arrow(start, end, style="->"):
        axes.annotate("", end, start, arrowprops={"arrowstyle": style, "shrinkA": 0, "shrinkB": 0})

    axes.fill_between(upper, height(upper), 2.6, color=blue, alpha=0.1, linewidth=0)
    axes.fill_between(lower, 0, -0.7, color=red, alpha=0.1, linewidth=0)
    axes.plot(upper, height(upper), "o-", color=blue)
    axes.plot(lower, 0 * lower, "s-", color=red)
    axes.plot([2, 2, 3, 4, 4], [1.7, 1.45, 2.2, 1.45, 1.7], "k", linewidth=1)
    axes.plot([1.6, 4.4], [1.7, 1.7], "k", linewidth=0.5)
    for x in (2, 4):
        axes.plot([x, x], [0, 1.45], "k:", linewidth=0.8)
    axes.plot([2, 4], [0, 0], color=red, linewidth=6, alpha=0.4)
    arrow((2.5, 1.0), (3.5, 1.0), "<->")
    arrow((3, height(3)), (3, 0), "<->")
    arrow((1, height(1)), (1, 0.3))
    arrow((1, height(1)), (1.5, height(1) - 0.01))
    for x, y, text in (
        (0.1, 2.35, "non-mortar side: its nodes carry P and Q"),
        (-0.5, -0.55, "mortar side"),
        (2.0, -0.3, "what node i sees, weighted by $Ψ_i$"),
        (3.3, 2.05, "dual function $Ψ_i$"),
        (2.3, 1.12, "tributary length $l_i$"),
        (3.07, 0.3, "gap $g_i$"),
        (3.07, 0.57, "i"),
        (0.8, 0.35, "n"),
        (1.45, 0.55, "t"),
    ):
        axes.text(x, y, text, fontsize=11)
    axes.set(aspect="equal")
    axes.axis("off")
    save(figure, "pair")


if __name__ == "__main__":
    table()
    for part in (
        pair_figure,
        plot_figure,
        receding_figure,
        punch_figure,
        skewed_figure,
        cusp_figure,
        wear_figure,
        rough_figure,
        gear_figure,
    ):
        part()
    print("Rewrote the table in docs/verification.md and the figures in docs/images.")
