"""What a solve's kernels ask of a GPU, from the emitted source and the toolkit's `ptxas`."""

import math
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .runner import Dgcc, RunError, Settings, execute

KIB = 1024
# In KiB for one block, from the CUDA Programming Guide's table of compute capabilities.
SHARED_LIMITS = {75: 64, 80: 163, 86: 99, 89: 99, 90: 227, 100: 227, 120: 99}


class Kernel(NamedTuple):
    name: str
    lanes: int
    rows: int
    registers: int
    spilled: int
    shared: int

    @property
    def warps(self) -> int:
        return math.ceil(self.lanes * self.rows / 32)

    @property
    def blocks_by_registers(self) -> int:
        """Each quarter of a multiprocessor has 16,384 registers, given out 256 at a time."""
        return 4 * (16384 // (256 * math.ceil(self.registers / 8))) // self.warps

    def fits(self, architecture: int) -> bool:
        return self.blocks_by_registers > 0 and self.shared <= SHARED_LIMITS[architecture] * KIB

    def blocks(self, architecture: int) -> int:
        """For sm_80 and sm_90, which hold 64 warps in 32 blocks, and keep 1 KiB for each block."""
        by_shared = (SHARED_LIMITS[architecture] + 1) * KIB // (self.shared + KIB)
        return min(32, 64 // self.warps, self.blocks_by_registers, by_shared)

    def occupancy(self, architecture: int) -> float:
        return self.blocks(architecture) * self.warps / 64


def number(pattern: str, text: str) -> int:
    found = re.search(pattern, text)
    return int(found[1]) if found else 0


def assemble(ptx: Path, architecture: int, entry: str = "") -> str:
    toolkit = Path(os.environ.get("CUDA_HOME", "/usr/local/cuda"))
    ptxas = shutil.which("ptxas") or shutil.which(toolkit / "bin" / "ptxas")
    if ptxas is None:
        raise RunError("ptxas was not found; install the CUDA toolkit, or set CUDA_HOME")
    words = [str(ptxas), "-v", f"-arch=sm_{architecture}", str(ptx), "-o", f"{ptx}.cubin"]
    words += ["--entry", entry] if entry else []
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    # Launch bounds that cannot be met give only a warning.
    if done.returncode or "warning" in done.stderr:
        raise RunError(done.stderr)
    return done.stderr


def kernels(dgcc: Dgcc, example: str, settings: Settings, architecture: int) -> list[Kernel]:
    with tempfile.TemporaryDirectory() as folder:
        command, *words = dgcc.words(example, settings)
        words = [words[0], *(word for word in words if word.startswith("--set"))]
        for target in ("cuda", "ptx"):
            options = ["--target", target, f"--arch=sm_{architecture}", "-o", f"{folder}/{target}"]
            execute([command, "emit", *words, *options])
        source = (Path(folder) / "cuda").read_text()
        report = assemble(Path(folder) / "ptx", architecture)
    lanes, rows = number(r"int lanes = (\d+)", source), number(r"int rows = (\d+)", source)
    return read_report(
        report, lanes, rows, lambda name: number(name + r" is launched with (\d+) bytes", source)
    )


def read_report(
    report: str, lanes: int, rows: int, dynamic_bytes: Callable[[str], int]
) -> list[Kernel]:
    return [
        Kernel(
            name=part.partition("'")[0],
            lanes=lanes,
            rows=rows,
            registers=number(r"Used (\d+) registers", part),
            spilled=sum(map(int, re.findall(r"(\d+) bytes spill stores", part))),
            shared=number(r"(\d+) bytes smem", part) + dynamic_bytes(part.partition("'")[0]),
        )
        for part in report.split("Compiling entry function '")[1:]
    ]
