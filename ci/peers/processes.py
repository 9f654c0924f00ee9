"""Runs the programs under comparison, each on one thread, and installs the peers."""

import os
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path
from string import Template

HERE = Path(__file__).resolve().parent

ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}


@dataclass(frozen=True)
class Outcome:
    output: str
    cpu_seconds: float


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(*command: object, folder: Path | None = None, **environment: str) -> Outcome:
    """Runs a command to its end. Its CPU time includes its start-up and its output."""
    words = [str(word) for word in command]
    start = children_seconds()
    process = subprocess.run(
        words,
        cwd=folder,
        env={**os.environ, **ENVIRONMENT, **environment},
        capture_output=True,
        text=True,
        check=False,
    )
    if process.returncode != 0:
        tail = process.stdout[-1000:] + process.stderr[-2000:]
        raise RuntimeError(f"{' '.join(words)} exited with {process.returncode}:\n{tail}")
    return Outcome(process.stdout, children_seconds() - start)


def install_from_conda_forge(prefix: Path, package: str) -> None:
    if not prefix.exists():
        run("micromamba", "create", "--yes", "--prefix", prefix, "-c", "conda-forge", package)


def fill_in(template: str, **values: object) -> str:
    """The text of an input file in this folder, with its blanks filled."""
    return Template((HERE / template).read_text()).substitute(values)
