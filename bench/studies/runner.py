"""Runs the dgcc command and reads what it wrote."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Columns = dict[str, Array]
Settings = dict[str, float | str]

ROOT = Path(__file__).resolve().parents[2]
LAWS = ROOT / "dsl" / "laws"


class RunError(Exception):
    """A solver did not finish."""


@dataclass
class Run:
    summary: dict[str, Any]
    history: Columns
    samples: Columns
    monitors: Columns
    picture: bytes
    seconds: float  # Of the whole command.
    # Until the last row of the history is written. Only the first step's row is written at once,
    # so this is the end of a step only in a run of one step.
    seconds_to_history: float

    def drift(self, column: str) -> float:
        """The relative change of an integral."""
        integral = self.summary["integrals"][column]
        return float(abs(integral["final"] / integral["initial"] - 1))

    @property
    def rejected_percent(self) -> float:
        rejected = self.summary["rejected"]
        return float(100 * rejected / (rejected + self.summary["steps"]))


def read_columns(path: Path) -> Columns:
    if not path.exists():
        return {}
    head, _, rows = path.read_text().partition("\n")
    names = head.split(",")
    if not rows:
        return {name: np.empty(0) for name in names}
    return dict(zip(names, np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2).T, strict=True))


def execute(words: Sequence[str], **options: Any) -> str:
    done = subprocess.run(words, capture_output=True, text=True, check=False, **options)
    if done.returncode:
        message = done.stderr.strip()[-400:]
        raise RunError(f"status {done.returncode} from {subprocess.list2cmdline(words)}\n{message}")
    return str(done.stdout)


def write_points(path: Path, points: Array) -> None:
    rows = points.reshape(len(points), -1)
    np.savetxt(path, rows, delimiter=",", header=",".join("xyz"[: rows.shape[1]]), comments="")


@dataclass
class Dgcc:
    """A `case` is the name of an example, or the absolute path of a program."""

    command: Path
    flags: list[str] = field(default_factory=list)
    overrides: Settings = field(default_factory=dict)
    threads: int = 1
    cache: Path | None = None  # Of kernels. The user's own by default.

    def environment(self, cache: Path | None = None) -> dict[str, str]:
        folder = cache or self.cache
        return os.environ | ({"DGCC_CACHE": str(folder)} if folder else {})

    def words(self, case: str | Path, settings: Settings, flags: Sequence[str] = ()) -> list[str]:
        program = (ROOT / "examples" / case).with_suffix(".claw")
        sets = [f"--set={name}={value}" for name, value in (self.overrides | settings).items()]
        threads = [] if "--threads" in flags else ["--threads", str(self.threads)]
        return [str(self.command), str(program), *sets, *self.flags, *threads, *flags]

    def run(
        self,
        case: str | Path,
        settings: Settings,
        points: Array | None = None,
        flags: Sequence[str] = (),
        cache: Path | None = None,
        folder: Path | None = None,  # Keeps the results.
    ) -> Run:
        with tempfile.TemporaryDirectory() as name:
            out = folder or Path(name) / "out"
            words = self.words(case, settings, flags) + ["--quiet", "--out", str(out)]
            if points is not None:
                write_points(table := Path(name) / "points.csv", points)
                words += ["--sample", str(table)]
            start = time.time()
            execute(words, env=self.environment(cache))
            seconds = time.time() - start
            return Run(
                json.loads((out / "summary.json").read_text()),
                read_columns(out / "history.csv"),
                read_columns(out / "samples.csv"),
                read_columns(out / "monitors.csv"),
                (out / "final.png").read_bytes(),
                seconds,
                (out / "history.csv").stat().st_mtime - start,
            )

    def bench(
        self, case: str | Path, settings: Settings, flags: Sequence[str] = ()
    ) -> dict[str, Any]:
        with tempfile.TemporaryDirectory() as out:
            command, *words = self.words(case, settings, flags)
            execute([command, "bench", *words, "--out", out], env=self.environment())
            return dict(json.loads((Path(out) / "bench.json").read_text()))
