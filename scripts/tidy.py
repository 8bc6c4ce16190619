#!/usr/bin/env python3
"""Runs clang-tidy on every source of a build, skipping those that passed as they now are."""

import argparse
import hashlib
import json
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = "clang-tidy-19"


def fingerprint(entry: dict[str, str]) -> str:
    """A hash of all that the verdict depends on: tool, checks, flags and included text."""
    words = shlex.split(entry["command"])
    flags = words[1 : words.index("-o")]
    digest = hashlib.sha256(" ".join(flags).encode())
    for command in (
        [TIDY, "--version"],
        [TIDY, "--dump-config", entry["file"], "--"],
        # Unlike plain preprocessing, this keeps macros and NOLINT comments.
        ["clang++-19", *flags, "-E", "-frewrite-includes", entry["file"]],
    ):
        result = subprocess.run(command, cwd=entry["directory"], capture_output=True, check=False)
        digest.update(result.stdout + result.stderr)
    return digest.hexdigest()


def passes(entry: dict[str, str], build: Path) -> bool:
    mark = build / "tidy-cache" / fingerprint(entry)
    if mark.exists():
        return True
    command = [TIDY, "--quiet", "-p", str(build), entry["file"]]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    mark.parent.mkdir(exist_ok=True)
    mark.touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder with compile_commands.json")
    parser.add_argument("paths", type=Path, nargs="*", default=[ROOT], help="only under these")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    build = arguments.build.resolve()

    def is_wanted(source: Path) -> bool:
        is_named = any(source.is_relative_to(path.resolve()) for path in arguments.paths)
        return is_named and not source.is_relative_to(build)

    database = json.loads((build / "compile_commands.json").read_text())
    entries = {e["file"]: e for e in database if is_wanted(Path(e["file"]).resolve())}
    with ThreadPoolExecutor(arguments.jobs) as pool:
        verdicts = list(pool.map(lambda entry: passes(entry, build), entries.values()))
    print(f"clang-tidy: {sum(verdicts)} of {len(verdicts)} files are clean")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
