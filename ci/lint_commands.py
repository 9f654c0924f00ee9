#!/usr/bin/env python3
"""Writes BUILD_DIRECTORY/lint/compile_commands.json for clang-tidy, and prints the files to lint.

Usage: ci/lint_commands.py BUILD_DIRECTORY SOURCE...

A source that the build joins with others is linted through that file, which saves reading the
headers again. It still gets a command of its own, so that it can be linted alone.
"""

import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Clang does not know these options of GCC.
FOREIGN = re.compile(r" (--param=|-fsched|-mmove-max|-mstore-max|-fsanitize=)\S*")
# The kernels are compiled for each model. One model serves for all.
JOINED = re.compile(r"/generated/(perfect_flow|joined)/.*\.cpp$")
INCLUDE = re.compile(r'#include "(.*)"')


def main() -> None:
    build = Path(sys.argv[1])
    alone = {str(ROOT / name) for name in sys.argv[2:]}
    joined = set()
    commands = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if "bowshock_checked_kernels.dir" in entry["command"]:
            continue
        file, command = entry["file"], FOREIGN.sub("", entry["command"])
        commands.append(entry | {"command": command})
        if JOINED.search(file):
            joined.add(file)
            for name in INCLUDE.findall(Path(file).read_text()):
                source = str(ROOT / name)
                alone.discard(source)
                commands.append(entry | {"file": source, "command": command.replace(file, source)})
    (build / "lint").mkdir(exist_ok=True)
    (build / "lint/compile_commands.json").write_text(json.dumps(commands, indent=1))
    print(*sorted(joined), *sorted(alone), sep="\n")


if __name__ == "__main__":
    main()
