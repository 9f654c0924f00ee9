"""Times PyFR's residual alone, and prints the least CPU seconds as JSON.

Usage, with the Python that has PyFR: pyfr_residual.py MESH.pyfrm CASE.ini
"""

import json
import sys
import time

import numpy as np
from pyfr.backends import get_backend
from pyfr.inifile import Inifile
from pyfr.readers.native import NativeReader
from pyfr.solvers import get_solver

REPEATS = 7  # as in `bowshock bench`


def main(mesh: str, case: str) -> None:
    settings = Inifile.load(case)
    backend = get_backend("openmp", settings)
    system = get_solver(backend, NativeReader(mesh).mesh, None, settings).system
    system.rhs(0.0, 0, 1)  # builds the kernel graphs
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        system.rhs(0.0, 0, 1)
        seconds.append(time.process_time() - start)
    (residual,) = system.ele_scal_upts(1)
    if not (np.isfinite(residual).all() and residual.any()):
        sys.exit("PyFR's residual is zero or not finite")
    points = residual.shape[0] * residual.shape[2]
    print(json.dumps({"seconds": min(seconds), "points": points}))


if __name__ == "__main__":
    main(*sys.argv[1:])
