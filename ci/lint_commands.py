#!/usr/bin/env python3
"""Prints a build's compile_commands.json as clang-tidy needs it.

Usage: ci/lint_commands.py BUILD_DIRECTORY
"""

import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Clang does not know these options of GCC.
FOREIGN = re.compile(r" (--param=|-fsched|-mmove-max|-mstore-max|-fsanitize=)\S*")
# A kernel's source is compiled through a small file for each model. One model serves for all.
WRAPPER = re.compile(r"/\S*/generated/perfect_flow/(?=\S*\.cpp$)")


def main() -> None:
    entries = json.loads((Path(sys.argv[1]) / "compile_commands.json").read_text())
    kept = [entry for entry in entries if "bowshock_checked_kernels.dir" not in entry["command"]]
    for entry in kept:
        for key in ("file", "command"):
            entry[key] = WRAPPER.sub(f"{ROOT}/kernels/", FOREIGN.sub("", entry[key]))
    json.dump(kept, sys.stdout, indent=1)


if __name__ == "__main__":
    main()
