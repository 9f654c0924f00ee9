#!/usr/bin/env python3
"""Checks what ptxas made of the kernels of the 3D residual and J·v at P2 and P3.

Usage: ci/kernel_resources.py [--architecture 80|90] [LOG]...

The logs, or else standard input, hold the output of nvcc with -Xptxas -v. Each kernel must be there
for each architecture, use no local memory, and allow 25% occupancy. A team's threads and shared
memory are read from its kernel's name, where launch_sized_teams puts them.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

LEAST_OCCUPANCY = 0.25
ORDERS = (2, 3)

# The limits of a multiprocessor, from the CUDA programming guide and cuda_occupancy.h.
SHARED_BYTES = {80: 164 << 10, 90: 228 << 10}
SHARED_BYTES_RESERVED_BY_BLOCK = 1 << 10
SHARED_BYTES_GRAIN = 128
PARTITIONS = 4
REGISTERS_OF_PARTITION = 16 << 10
REGISTER_GRAIN = 256
MOST_BLOCKS = 32
MOST_WARPS = 64
WARP = 32


@dataclass(frozen=True)
class Kernel:
    name: str
    architecture: int
    registers: int
    spilled_bytes: int
    stack_bytes: int
    static_shared_bytes: int


def required_kernels() -> dict[str, str]:
    """Each kernel's title, and a pattern for its name without namespaces and spaces."""
    sized = r"TeamFunctor<TileTeams<SizedKernel<(?P<threads>\d+),(?P<shared>\d+),"
    modes = {"residual": "ValueMode", "J·v": "SlopeMode"}
    gas = "Flow<3,PerfectGas,NoExtras>"
    patterns = {}
    for order in ORDERS:
        mapping = rf"LeanMapping<3,5,{order + 1},\d+>"
        patterns[f"P{order} traces"] = f"{sized}TraceKernel<{mapping}"
        patterns[f"P{order} sensor means"] = f"{sized}MeanKernel<{mapping}"
        for title, mode in modes.items():
            flow = f"{gas},{mode}<{mapping}>"
            patterns[f"P{order} {title} faces"] = f"{sized}LeanFaceKernel<{flow},false>"
            patterns[f"P{order} {title} boundaries"] = f"{sized}LeanFaceKernel<{flow},true>"
            patterns[f"P{order} {title} divergence"] = f"{sized}LeanVolumeKernel<{flow}>"
    for title, mode in modes.items():
        patterns[f"{title} jump sensor"] = f"ParallelFor<JumpSensor<{gas},{mode}<"
    patterns["vertex sums"] = r"ParallelFor<sum\("
    patterns["vertex averages"] = "ParallelFor<Spread,"
    patterns["halo packing"] = "ParallelFor<Packing<true>"
    patterns["halo unpacking"] = "ParallelFor<Packing<false>"
    return patterns


def demangle(symbols: list[str]) -> list[str]:
    command = ["c++filt", "--no-recurse-limit"]
    names = subprocess.run(
        command, input="\n".join(symbols), capture_output=True, text=True, check=True
    ).stdout.splitlines()
    return [re.sub(r"(\w+|\(anonymous namespace\))::| ", "", name) for name in names]


def read_kernels(log: str) -> list[Kernel]:
    """Counts what a kernel's subroutines spill as its own. Leaves out an incomplete report."""
    _, *parts = re.split(r"Compiling entry function '(\w+)' for 'sm_(\d+)\w*'", log)
    kernels = []
    for symbol, name, architecture, report in zip(
        parts[::3], demangle(parts[::3]), parts[1::3], parts[2::3], strict=True
    ):
        usage = re.search(r"Used (\d+) registers(?:.* (\d+) bytes smem)?", report)
        frames = re.findall(
            r"(\d+) bytes stack frame, (\d+) bytes spill stores, (\d+) bytes spill loads", report
        )
        if usage is None or not frames or f"Function properties for {symbol}" not in report:
            continue
        kernels.append(
            Kernel(
                name,
                int(architecture),
                registers=int(usage[1]),
                spilled_bytes=sum(int(stores) + int(loads) for _, stores, loads in frames),
                stack_bytes=sum(int(stack) for stack, _, _ in frames),
                static_shared_bytes=int(usage[2] or 0),
            )
        )
    return kernels


def round_up(count: int, grain: int) -> int:
    return -(-count // grain) * grain


def occupancy(kernel: Kernel, threads: int, shared_bytes: int) -> float:
    warps = round_up(threads, WARP) // WARP
    registers_of_warp = round_up(kernel.registers * WARP, REGISTER_GRAIN)
    bytes_of_block = round_up(shared_bytes + SHARED_BYTES_RESERVED_BY_BLOCK, SHARED_BYTES_GRAIN)
    blocks = min(
        REGISTERS_OF_PARTITION // registers_of_warp * PARTITIONS // warps,
        SHARED_BYTES[kernel.architecture] // bytes_of_block,
        MOST_WARPS // warps,
        MOST_BLOCKS,
    )
    return blocks * warps / MOST_WARPS


def print_row(title: str, *cells: object, faults: str = "") -> None:
    print(f"{title:<24}" + "".join(f"{cell:>10}" for cell in cells) + f"  {faults}".rstrip())


def check(title: str, kernel: Kernel, sizes: dict[str, str]) -> bool:
    shared_bytes = kernel.static_shared_bytes + int(sizes.get("shared", 0))
    # Where there are no teams, Kokkos takes the size of block with the best occupancy.
    choices = [int(sizes["threads"])] if sizes else [128, 256, 512]
    threads = max(choices, key=lambda count: occupancy(kernel, count, shared_bytes))
    share = occupancy(kernel, threads, shared_bytes)
    faults = {
        "SPILLS": kernel.spilled_bytes > 0,
        "USES A STACK": kernel.stack_bytes > 0,
        "LOW OCCUPANCY": share < LEAST_OCCUPANCY,
    }
    print_row(
        title,
        f"sm_{kernel.architecture}",
        kernel.registers,
        kernel.spilled_bytes,
        kernel.stack_bytes,
        threads if sizes else "any",
        shared_bytes,
        f"{share:.1%}",
        faults=", ".join(fault for fault, found in faults.items() if found),
    )
    return not any(faults.values())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", nargs="*", type=Path)
    parser.add_argument(
        "--architecture", type=int, choices=list(SHARED_BYTES), help="check only this one"
    )
    arguments = parser.parse_args()
    logs = [path.read_text(errors="replace") for path in arguments.logs] or [sys.stdin.read()]
    kernels = [kernel for log in logs for kernel in read_kernels(log)]

    print_row("kernel", "target", "registers", "spilled", "stack", "threads", "shared", "occupancy")
    verdicts = []
    for title, pattern in required_kernels().items():
        for architecture in [arguments.architecture] if arguments.architecture else SHARED_BYTES:
            found = [
                check(title, kernel, match.groupdict())
                for kernel in kernels
                if kernel.architecture == architecture
                and (match := re.search(pattern, kernel.name))
            ]
            if not found:
                print_row(title, f"sm_{architecture}", faults="MISSING")
            verdicts.append(bool(found) and all(found))
    print(f"{sum(verdicts)} of {len(verdicts)} pass")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
