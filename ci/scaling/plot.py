"""Plots the JSON of `bowshock bench strong` or `weak`: plot.py REPORT.json PICTURE.png"""

import json
import sys
from pathlib import Path

from matplotlib.figure import Figure


def main(report: Path, picture: Path) -> None:
    tables: dict[str, dict[str, dict[str, float]]] = json.loads(report.read_text())
    figure = Figure(figsize=(9, 3.2 * len(tables)), layout="constrained")
    for index, (title, table) in enumerate(tables.items()):
        rows = list(table.values())
        ranks = [row["ranks"] for row in rows]
        speed = figure.add_subplot(len(tables), 2, 2 * index + 1)
        speed.loglog(ranks, ranks, "k:", label="ideal", base=2)
        speed.loglog(ranks, [row["speed-up"] for row in rows], "o-", label="measured", base=2)
        speed.set(title=title, xlabel="ranks", ylabel="speed-up")
        speed.legend()

        shares = figure.add_subplot(len(tables), 2, 2 * index + 2)
        below = [0.0] * len(rows)
        for part in ("compute", "halo", "reduction"):
            heights = [row[part] / row["seconds"] for row in rows]
            shares.bar([f"{count:g}" for count in ranks], heights, bottom=below, label=part)
            below = [base + height for base, height in zip(below, heights, strict=True)]
        shares.set(xlabel="ranks", ylabel="share of the time")
        shares.legend()
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
