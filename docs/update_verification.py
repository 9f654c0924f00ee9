#!/usr/bin/env python3
"""Copies the tables of `bowshock verify -o RESULTS` into verification/ and redraws the plots.

Usage: docs/update_verification.py RESULTS
A table or plot whose study is missing from RESULTS stays as it is.
"""

import re
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

DOCS = Path(__file__).parent


def read(results: Path, name: str) -> dict[str, np.ndarray]:
    """A CSV file's columns by heading; text becomes NaN."""
    header, *rows = (results / f"{name}.csv").read_text().splitlines()
    headings = re.findall(r'"[^"]*"|[^,]+', header)
    columns = np.genfromtxt(rows, delimiter=",", ndmin=2).T
    return {heading.strip('"'): column for heading, column in zip(headings, columns)}


def plot_bump(results: Path, axes: Axes) -> None:
    table = read(results, "bump-paper")
    for order in np.unique(table["P"]):
        rows = table["P"] == order
        cells = 4 * (table["Grid"][rows] + 1)
        (line,) = axes.semilogy(cells, table["L2 error"][rows], "o-", label=f"P{order:.0f}")
        axes.semilogy(cells, table["L2 error reference"][rows], ":", color=line.get_color())
    axes.set(title="Bump; the paper dotted", xlabel="elements along x", ylabel="L2 entropy error")


def plot_spectral(results: Path, axes: Axes) -> None:
    table = read(results, "spectral")
    axes.semilogy(table["P"], table["L2 error"], "o-", label="12 elements")
    axes.set(title="Manufactured solution", xlabel="P", ylabel="L2 error")


def plot_tubes(results: Path, axes: Axes) -> None:
    for name in ("Sod", "Einfeldt"):
        tube = read(results, f"tube-{name}")
        axes.plot(tube["x"], tube["density"], label=name)
        axes.plot(tube["x"], tube["reference"], "k", linewidth=0.5)
    axes.set(title="100 elements; exact in black", xlabel="x", ylabel="density")


def plot_shu_osher(results: Path, axes: Axes) -> None:
    for cells in (200, 400):
        tube = read(results, f"shu-osher-{cells}")
        axes.plot(tube["x"], tube["density"], linewidth=0.8, label=f"{cells} elements")
    axes.set(title="Shu-Osher", xlabel="x", ylabel="density")


def plot_double_mach(results: Path, axes: Axes) -> None:
    field = read(results, "double-mach-density")
    axes.tricontour(field["x"], field["y"], field["density"], 30, colors="k", linewidths=0.4)
    axes.set(title="Double Mach reflection: density", aspect="equal")


def plot_cylinder(results: Path, axes: Axes) -> None:
    for order in (2, 3):
        wall = read(results, f"hypersonic-wall-p{order}")
        angle = np.degrees(np.arctan2(wall["y"], -wall["x"]))
        axes.plot(angle, 1e-3 * wall["heat_flux"], label=f"P{order}")
    axes.set(title="Mach 17.6 cylinder", xlabel="degrees", ylabel="heat flux, kW/m²")


def plot_sphere(results: Path, axes: Axes) -> None:
    for name, label, style in (
        ("sphere-wall-p2", "P2", "-"),
        ("sphere-wall-p3", "P3", "-"),
        ("hemisphere-wall", "3D, P2", "."),
    ):
        wall = read(results, name)
        angle = np.degrees(np.arctan2(np.hypot(wall["y"], wall["z"]), -wall["x"]))
        axes.plot(angle, 1e-3 * wall["heat_flux"], style, markersize=2, label=label)
    axes.set(title="Mach 8 sphere", xlabel="degrees", ylabel="heat flux, kW/m²")


def plot_flare(results: Path, axes: Axes) -> None:
    wall = read(results, "flare-wall")
    gauges = read(results, "flare-gauges")
    axes.plot(1e3 * wall["x"], 1e-3 * wall["heat_flux"], label="P2")
    axes.plot(1e3 * gauges["x"], 1e-3 * gauges["heat_flux"], "ko", label="measured")
    axes.set(title="Run 14 flare", xlabel="x, mm", ylabel="heat flux, kW/m²", ylim=(0, 320))


FIGURES = {
    "convergence": (plot_bump, plot_spectral),
    "shocks": (plot_tubes, plot_shu_osher, plot_double_mach),
    "heat-flux": (plot_cylinder, plot_sphere),
    "flare": (plot_flare,),
}


def draw_figures(results: Path) -> None:
    for name, plots in FIGURES.items():
        figure, panels = plt.subplots(
            1, len(plots), figsize=(4 * len(plots), 3), layout="constrained", squeeze=False
        )
        try:
            for plot, axes in zip(plots, panels.flat):
                plot(results, axes)
                if axes.get_legend_handles_labels()[0]:
                    axes.legend(frameon=False, fontsize="small")
        except FileNotFoundError as error:
            print(f"kept the figure {name}: there is no {error.filename}")
            continue
        figure.savefig(DOCS / "images" / f"verification-{name}.png", dpi=80)


def copy_tables(results: Path) -> None:
    def replace(match: re.Match[str]) -> str:
        table = results / f"{match[1]}.md"
        if not table.exists():
            return match[0]
        text = re.sub(" +", " ", re.sub("-{4,}", "---", table.read_text().strip()))
        if match[1] in FIGURES:
            text += f"\n\n![{match[1]}](../images/verification-{match[1]}.png)"
        return f"<!-- table {match[1]} -->\n{text}\n\n<!-- end -->"

    marked = re.compile(r"<!-- table (\S+) -->.*?<!-- end -->", re.DOTALL)
    for page in (DOCS / "verification").glob("*.md"):
        page.write_text(marked.sub(replace, page.read_text()))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    copy_tables(Path(sys.argv[1]))
    draw_figures(Path(sys.argv[1]))
