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
# A folder's kernels are compiled through a small file for each model. One model serves for all.
WRAPPER = re.compile(r"/generated/perfect_flow/\w+\.cpp$")
INCLUDE = re.compile(r'#include "(.*)"')


def sources_of(file: str) -> list[str]:
    if not WRAPPER.search(file):
        return [file]
    return [str(ROOT / name) for name in INCLUDE.findall(Path(file).read_text())]


def main() -> None:
    entries = json.loads((Path(sys.argv[1]) / "compile_commands.json").read_text())
    kept = []
    for entry in entries:
        if "bowshock_checked_kernels.dir" in entry["command"]:
            continue
        for source in sources_of(entry["file"]):
            command = FOREIGN.sub("", entry["command"]).replace(entry["file"], source)
            kept.append(entry | {"file": source, "command": command})
    json.dump(kept, sys.stdout, indent=1)


if __name__ == "__main__":
    main()
