"""Runs clang-tidy on all cores over the translation units of a finished Ninja build."""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def translation_units(build: Path) -> dict[Path, set[Path]]:
    """Maps each unit that has code of this project to all the project's files that it includes."""
    commands = json.loads((build / "compile_commands.json").read_text())
    compiled = {Path(command["file"]) for command in commands}
    units: dict[Path, set[Path]] = {}
    # Ninja has a paragraph for each object file, with an indented line for each file that it read.
    for paragraph in output_of("ninja", "-C", build, "-t", "deps").split("\n\n"):
        read = {Path(os.path.normpath(build / name)) for name in re.findall(r"\n +(.+)", paragraph)}
        own = {p for p in read if p.is_relative_to(ROOT) and not p.is_relative_to(build.parent)}
        if own:
            units |= dict.fromkeys(read & compiled, own)
    return units


def changed_files(commit: str) -> set[Path]:
    changed = output_of("git", "diff", "--name-only", "-z", commit, "--")
    new = output_of("git", "ls-files", "--others", "--exclude-standard", "-z")
    return {ROOT / name for name in (changed + new).split("\0") if name}


def covering(units: Mapping[Path, set[Path]], files: Iterable[Path]) -> list[Path]:
    """Chooses a few units that between them include each of the files that any unit includes."""
    left = set(files) & set().union(*units.values())
    chosen = []
    while left:
        chosen.append(max(units, key=lambda unit: (len(units[unit] & left), -len(units[unit]))))
        left -= units[chosen[-1]]
    return chosen


def is_clean(unit: Path, build: Path) -> bool:
    """Runs clang-tidy on one unit, and prints what it finds."""
    command: list[str | Path] = ["clang-tidy", "--quiet", "-p", build, unit]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    print(re.sub(r"(?m)^\d+ warnings? generated\.\n", "", done.stdout), end="", flush=True)
    return done.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=lambda name: Path(name).resolve())
    parser.add_argument("--changed", metavar="COMMIT", help="only files that differ from COMMIT")
    arguments = parser.parse_args()

    units = translation_units(arguments.build)
    if not units:
        sys.exit(f"nothing has been compiled in {arguments.build}")
    chosen = list(units)
    if arguments.changed and ROOT / ".clang-tidy" not in (
        files := changed_files(arguments.changed)
    ):
        chosen = covering(units, files)
    # The largest units start first, so that the cores end at about the same time.
    chosen.sort(key=lambda unit: -sum(path.stat().st_size for path in units[unit]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda unit: is_clean(unit, arguments.build), chosen))
    print(f"clang-tidy: {sum(results)} of {len(results)} translation units are clean")
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
