"""The command line of `./dev bench`."""

import argparse
from pathlib import Path

from bench import suite
from bench.measure import ROOT


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description="Measures sumforge here.")
    parser.add_argument("what", nargs="*", help=f"any of {', '.join(suite.GROUPS)}; default: all")
    parser.add_argument("--rounds", type=int, default=5, help="runs of which the best counts")
    parser.add_argument("--out", type=Path, default=ROOT / "build/bench", metavar="DIR")
    arguments = parser.parse_args()
    if unknown := set(arguments.what) - set(suite.GROUPS):
        parser.error(f"there is no benchmark {', '.join(sorted(unknown))}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    arguments.out.mkdir(parents=True, exist_ok=True)
    suite.run(arguments.what or list(suite.GROUPS), arguments.rounds, arguments.out)


main()
