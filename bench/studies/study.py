"""The command line that all studies share, and their report in Markdown."""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .runner import ROOT, Dgcc, Run, RunError


@dataclass
class Study:
    dgcc: Dgcc
    folder: Path
    only_orders: list[int] | None
    most_cells: int
    repeats: int
    release: Dgcc | None = None
    peer_steps: int | None = None
    checks: int = 0
    misses: int = 0

    def orders(self, wanted: Iterable[int]) -> list[int]:
        return [n for n in wanted if self.only_orders is None or n in self.only_orders]

    def check(self, holds: bool, text: str) -> str:
        self.checks += 1
        self.misses += not holds
        return text if holds else f"**{text} MISSED**"

    def at_most(self, value: float, limit: float, style: str = ".3g") -> str:
        return self.check(value <= limit, f"{value:{style}} (≤ {limit:{style}})")

    def at_least(self, value: float, limit: float, style: str = ".3g") -> str:
        return self.check(value >= limit, f"{value:{style}} (≥ {limit:{style}})")

    def near(self, value: float, expected: float, margin: float) -> str:
        text = f"{value:.3f} ({expected:.3f} ± {margin:.3f})"
        return self.check(abs(value - expected) <= margin, text)

    def failure(self, error: RunError) -> str:
        print(error, file=sys.stderr)
        return self.check(False, "failed")

    def picture(self, name: str) -> Path:
        self.folder.mkdir(parents=True, exist_ok=True)
        return self.folder / f"{name}.png"

    def keep_picture(self, name: str, run: Run) -> None:
        self.picture(name).write_bytes(run.picture)


Section = Callable[[Study], None]


def table(head: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as soon as it is known."""

    def line(cells: Sequence[object]) -> None:
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)

    line(head)
    line(["---"] * len(head))
    for row in rows:
        line(row)
    print()


def parse(description: str, names: list[str], most_cells: int) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(names)}; all by default")
    add("--dgcc", type=Path, default=ROOT / "build" / "dgcc", help="the command to study")
    add("--release", type=Path, metavar="PATH", help="an earlier dgcc command, to time beside it")
    add("--peer-steps", type=int, metavar="N", help="PyFR's in the reflection; saves the search")
    add("--out", type=Path, default=Path("bench.out"), help="the folder for pictures")
    add("--backend", default="cpu", choices=("cpu", "cuda"))
    add("--threads", type=int, default=1, help="where a section does not say how many")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="passed to every run")
    add("--orders", type=lambda text: [int(n) for n in text.split(",")], help="such as 1,4,9")
    add("--most-cells", type=int, default=most_cells, help="where Sod's table stops")
    add("--repeats", type=int, default=3, help="how often each timing is taken")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in names]:
        parser.error(f"no section {unknown[0]}; choose from {', '.join(names)}")
    if malformed := [setting for setting in arguments.set if "=" not in setting]:
        parser.error(f"--set {malformed[0]} has no value; write NAME=VALUE")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not arguments.dgcc.is_file():
        parser.error(f"{arguments.dgcc} does not exist; build it, or name another with --dgcc")
    if arguments.release and not arguments.release.is_file():
        parser.error(f"--release {arguments.release} is not a file; name an earlier dgcc command")
    if arguments.peer_steps is not None and arguments.peer_steps < 1:
        parser.error("--peer-steps must be at least 1")
    return arguments


def report(study: Study, name: str, section: Section) -> None:
    print(f"## {name}: {' '.join(str(section.__doc__).split())}\n", flush=True)
    try:
        section(study)
    except RunError as error:
        print(study.failure(error), end="\n\n")


def main(description: str, sections: Sequence[Section], most_cells: int = 640) -> None:
    """Runs the sections that the command line names. The status is 1 if a figure is missed."""
    named = {section.__name__: section for section in sections}
    given = parse(description, list(named), most_cells)
    overrides = dict(setting.split("=", 1) for setting in given.set)
    dgcc = Dgcc(given.dgcc.resolve(), ["--backend", given.backend], overrides, given.threads)
    study = Study(dgcc, given.out, given.orders, given.most_cells, given.repeats)
    study.peer_steps = given.peer_steps
    start = time.monotonic()
    # With a cache of its own, the release can neither load nor evict this dgcc's kernels.
    with tempfile.TemporaryDirectory() as cache:
        if given.release:
            study.release = replace(dgcc, command=given.release.resolve(), cache=Path(cache))
        for name in given.sections or named:
            report(study, name, named[name])
    seconds = time.monotonic() - start
    print(f"{study.checks - study.misses} of {study.checks} figures met, in {seconds:.0f} s.")
    sys.exit(study.misses > 0)
