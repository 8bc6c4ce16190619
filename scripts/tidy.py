#!/usr/bin/env python3
"""Runs clang-tidy on every source of a build, skipping those that passed as they now are.

Most of its time goes to the standard headers, so it takes sources in the build's own batches. They
are pasted into one file, as some checks look at no included one.
"""

import argparse
import hashlib
import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = ["clang-tidy-19", "--quiet"]
# Any change of macros lets the next source include the same headers again.
SEPARATOR = "#define DGCC_NEXT_SOURCE\n#undef DGCC_NEXT_SOURCE\n"


@dataclass
class Batch:
    sources: list[Path]
    flags: list[str]

    @staticmethod
    def of(entry: dict[str, str]) -> "Batch":
        file = Path(entry["file"])
        included = re.findall(r'^#include "(.*)"', file.read_text(), re.MULTILINE)
        # The precompiled header may not be built yet.
        words = shlex.split(re.sub(r'-Xclang ("[^"]*"|\S+)', "", entry["command"]))
        names = included if file.parent.name == "Unity" else [file]
        return Batch([Path(name).resolve() for name in names], words[1 : words.index("-o")])

    def fingerprint(self, tidy: list[str], pasted: Path) -> str:
        """A hash of all that the verdict depends on: tool, checks, flags and included text."""
        digest = hashlib.sha256(" ".join(self.flags).encode())
        for command in (
            [*tidy, "--version"],
            [*tidy, "--dump-config", str(pasted), "--"],
            # Unlike plain preprocessing, this keeps macros and NOLINT comments.
            ["clang++-19", *self.flags, "-E", "-frewrite-includes", str(pasted)],
        ):
            result = subprocess.run(command, capture_output=True, check=False)
            digest.update(result.stdout + result.stderr)
        return digest.hexdigest()

    def passes(self, cache: Path) -> bool:
        texts = [source.read_text() + SEPARATOR for source in self.sources]
        pasted, tidy = self.sources[0], TIDY
        if len(texts) > 1:
            pasted = cache / (hashlib.sha256(str(self).encode()).hexdigest() + ".cpp")
            pasted.write_text("".join(texts))
            tidy = [*TIDY, f"--config-file={ROOT / '.clang-tidy'}"]
        mark = cache / self.fingerprint(tidy, pasted)
        if mark.exists():
            return True
        command = [*tidy, str(pasted), "--", *self.flags]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode == 0:
            mark.touch()
            return True
        places = [
            f"{source}:{line + 1}"
            for source, text in zip(self.sources, texts, strict=True)
            for line in range(text.count("\n"))
        ]
        place = re.compile(re.escape(str(pasted)) + r":(\d+)")
        report = place.sub(lambda found: places[int(found[1]) - 1], result.stdout or result.stderr)
        print(report, flush=True)
        return False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder with compile_commands.json")
    parser.add_argument("paths", type=Path, nargs="*", default=[ROOT], help="only under these")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    cache = build / "tidy-cache"
    cache.mkdir(exist_ok=True)

    def is_wanted(source: Path) -> bool:
        is_named = any(source.is_relative_to(path.resolve()) for path in arguments.paths)
        return is_named and not source.is_relative_to(build)

    batches = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if Path(entry["file"]).exists():
            batch = Batch.of(entry)
            batch.sources = list(filter(is_wanted, batch.sources))
            batches += [batch] if batch.sources else []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        verdicts = list(pool.map(lambda batch: batch.passes(cache), batches))
    files = sum(len(batch.sources) for batch in batches)
    print(f"clang-tidy: {sum(verdicts)} of {len(verdicts)} batches are clean, of {files} files")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
