"""Converts Bowshock's generated meshes for SU2, and reads the tables of both."""

import csv
from pathlib import Path


def section(text: str, name: str) -> list[list[str]]:
    """The words of each line of a Gmsh section, after its line of counts."""
    body = text.split(f"${name}\n")[1].split(f"$End{name}")[0]
    return [line.split() for line in body.splitlines()[1:]]


def to_su2(gmsh: str) -> str:
    """Takes straight quadrilaterals from `mesh generate`, which tags entities as their groups."""
    names = {tag: name.strip('"') for _, tag, name in section(gmsh, "PhysicalNames")}
    nodes = [(float(row[0]), float(row[1])) for row in section(gmsh, "Nodes") if len(row) == 3]
    groups: dict[str, list[list[int]]] = {}
    rows = iter(section(gmsh, "Elements"))
    for _, tag, _, count in rows:
        groups[names[tag]] = [[int(n) - 1 for n in next(rows)[1:]] for _ in range(int(count))]

    quadrilaterals = groups.pop("fluid")
    lines = ["NDIME= 2", f"NELEM= {len(quadrilaterals)}"]
    lines += [f"9 {a} {b} {c} {d}" for a, b, c, d in quadrilaterals]
    lines += [f"NPOIN= {len(nodes)}", *(f"{x!r} {y!r}" for x, y in nodes)]
    lines += [f"NMARK= {len(groups)}"]
    for name, edges in groups.items():
        lines += [f"MARKER_TAG= {name}", f"MARKER_ELEMS= {len(edges)}"]
        lines += [f"3 {a} {b}" for a, b in edges]
    return "\n".join(lines) + "\n"


def read_table(path: Path) -> list[dict[str, float]]:
    with path.open() as file:
        return [
            {key.strip(' "'): float(value) for key, value in row.items() if value}
            for row in csv.DictReader(file)
        ]
