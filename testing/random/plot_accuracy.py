"""Plots the estimated error against the true one: plot_accuracy.py TABLE.csv PICTURE.png"""

import sys

import matplotlib
import numpy as np

matplotlib.use("Agg")
import matplotlib.pyplot as plt  # noqa: E402

table = np.genfromtxt(sys.argv[1], delimiter=",", names=True, dtype=None, encoding="utf-8")
table = table[~np.isin(table["worst"], ["unfinished", "no truth"])]
on_given, table = table[table["tolerance"] == 0], table[table["tolerance"] > 0]
figure, (given, adapted) = plt.subplots(1, 2, figsize=(10, 4.2), constrained_layout=True)
line = np.array([1e-4, 1])
given.fill_between([0.005, 0.3], [0.005 / 3, 0.1], [0.05, 3], alpha=0.15, label="a third to ten times the error")
given.loglog(on_given["error"], on_given["estimate"], ".", color="#0072b2")
given.loglog(line, line, "k", linewidth=0.7)
given.set(title="Given meshes", xlabel="true error", ylabel="EstimatedError", xlim=line, ylim=line)
given.legend(loc="lower right")
adapted.loglog(table["error"] / table["tolerance"], table["estimate"] / table["tolerance"], ".", color="#d55e00")
adapted.axvline(1, color="k", linewidth=0.7)
adapted.axvline(2, color="k", linewidth=0.7, linestyle=":")
adapted.set(title="With ErrorTolerance", xlabel="true error / tolerance", ylabel="EstimatedError / tolerance")
adapted.set(xlim=(1e-2, 30), ylim=(1e-2, 30))
figure.savefig(sys.argv[2], dpi=90)
