"""Time per solution point of the Navier-Stokes residual, in Bowshock and in PyFR."""

import itertools
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from processes import HERE, fill_in, install_from_conda_forge, run

ORDERS = (2, 3, 4)
N_SOA = (1, 2)
SIZE = 0.5  # millions of solution points
CORNERS: dict[int, list[tuple[int, ...]]] = {
    1: [(0,), (1,)],
    2: [(0, 0), (1, 0), (1, 1), (0, 1)],
    3: [(i, j, k) for k in (0, 1) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))],
}
GMSH_TYPE = {1: 1, 2: 3, 3: 5}


def periodic_box(dim: int, cells: int) -> str:
    """The unit square or cube in Gmsh 2.2, with the group names that PyFR takes as periodic."""
    indices = [index[::-1] for index in itertools.product(range(cells + 1), repeat=dim)]
    number = {index: n for n, index in enumerate(indices, 1)}

    def blocks(rank: int) -> list[list[tuple[int, ...]]]:
        return [
            [tuple(a + b for a, b in zip(origin[::-1], corner)) for corner in CORNERS[rank]]
            for origin in itertools.product(range(cells), repeat=rank)
        ]

    groups = [(dim, "fluid", blocks(dim))]
    for axis, (side, at) in itertools.product(range(dim), (("l", 0), ("r", cells))):
        faces = [[(*v[:axis], at, *v[axis:]) for v in face] for face in blocks(dim - 1)]
        groups.append((dim - 1, f"periodic_{axis}_{side}", faces))

    sections = {
        "PhysicalNames": [f'{rank} {n} "{name}"' for n, (rank, name, _) in enumerate(groups, 1)],
        "Nodes": [
            f"{n} " + " ".join(str(i / cells) for i in (*index, 0)[:3])
            for index, n in number.items()
        ],
    }
    elements = [
        f"{GMSH_TYPE[rank]} 2 {n} {n} " + " ".join(str(number[vertex]) for vertex in member)
        for n, (rank, _, members) in enumerate(groups, 1)
        for member in members
    ]
    sections["Elements"] = [f"{n} {element}" for n, element in enumerate(elements, 1)]
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
    for name, rows in sections.items():
        lines += [f"${name}", str(len(rows)), *rows, f"$End{name}"]
    return "\n".join(lines) + "\n"


def install(folder: Path) -> None:
    install_from_conda_forge(folder / "xsmm", "libxsmm=2.0")
    install_from_conda_forge(folder / "glibc", "sysroot_linux-64=2.39")
    if not (folder / "pyfr/bin/pyfr").exists():
        run(sys.executable, "-m", "venv", folder / "pyfr")
        run(folder / "pyfr/bin/pip", "install", "pyfr==3.1")


def time_pyfr(folder: Path, dim: int, order: int, n_soa: int) -> float:
    """Nanoseconds per point, with blocks of `n_soa` vectors of elements."""
    cells = round((1e6 * SIZE) ** (1 / dim) / (order + 1))
    mesh = folder / f"box-{dim}d-{cells}.pyfrm"
    if not mesh.exists():
        mesh.with_suffix(".msh").write_text(periodic_box(dim, cells))
        run(folder / "pyfr/bin/pyfr", "import", mesh.with_suffix(".msh"), mesh)
    case = folder / "box.ini"
    case.write_text(fill_in("pyfr-box.ini", order=order, n_soa=n_soa))
    # This libxsmm needs glibc 2.38, which is newer than Debian 12's.
    glibc = folder / "glibc/x86_64-conda-linux-gnu/sysroot/lib64"
    outcome = run(
        *(glibc / "ld-linux-x86-64.so.2", "--library-path", f"{glibc}:/usr/lib/x86_64-linux-gnu"),
        *(folder / "pyfr/bin/python", HERE / "pyfr_residual.py", mesh, case),
        PYFR_XSMM_LIBRARY_PATH=str(folder / "xsmm/lib/libxsmm.so"),
        XDG_CACHE_HOME=str(folder / "cache"),
    )
    times = json.loads(outcome.output)
    return 1e9 * times["seconds"] / times["points"]


def time_bowshock(bowshock: Path, folder: Path, orders: Sequence[int]) -> dict[str, float]:
    """Nanoseconds per point, by the title of each of the benchmark's tables."""
    clock = folder / "cpu_clock.so"
    run("cc", "-shared", "-fPIC", "-o", clock, HERE / "cpu_clock.c")
    outcome = run(
        *(bowshock, "bench", "kernels", "--order", *orders, "--size", SIZE, "--json"),
        LD_PRELOAD=str(clock),
    )
    return {
        title: rows["residual"]["ns/point"]
        for title, rows in json.loads(outcome.output).items()
        if "residual" in rows
    }


def compare(bowshock: Path, folder: Path) -> None:
    install(folder)
    ours = time_bowshock(bowshock, folder, ORDERS)
    print("Residual, CPU ns per point")
    for dim, order in itertools.product((2, 3), ORDERS):
        title = f"Navier-Stokes, {dim}D, P{order}"
        theirs = [time_pyfr(folder, dim, order, n_soa) for n_soa in N_SOA]
        tried = ", ".join(f"{time:.1f} at n-soa {n}" for n, time in zip(N_SOA, theirs))
        ratio = min(theirs) / ours[title]
        print(f"{title}: Bowshock {ours[title]:.1f}; PyFR {tried}; ratio {ratio:.2f}")
