"""Checks that includes run one way through the folders, as docs/architecture.md lays them out."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each folder may use the public headers, itself, and those before it. A file belongs to the
# deepest folder here that holds it.
ORDER = [
    "kernels",
    "kernels/counting",
    "kernels/consecutive/stream",
    "kernels/consecutive/product",
    "kernels/consecutive/layers",
    "kernels/consecutive/searches",
    "kernels/lists/model",
    "kernels/lists/tables",
    "kernels/lists/tree",
    "kernels/lists/mitm",
    "kernels/lists/lattice",
    "kernels/lists/groups",
    "kernels/lists/planner",
    "kernels/lists/best",
    "kernels/lists/released",
    "kernels/checking",
    "engine/runtime",
    "engine/execution",
    "engine/planning",
    "engine/reading/text",
    "engine/reading/cells",
    "engine/reading/workbook",
    "engine/reading/ledger",
    "engine/writing",
    "engine/checking",
    "engine/search",
    "engine/counting",
    "engine/matching",
    "engine/benchmark",
    "engine/api",
]
# These only hold folders.
PARENTS = ["kernels/consecutive", "kernels/lists"]
# These may use only the public headers and themselves.
OUTSIDE = ["engine/include", "engine/cli", "engine/c", "engine/python"]
# Kernels are sequential, do no input or output, and know nothing of the engine.
NOT_IN_KERNELS = re.compile(
    r"(sumforge|oneapi|tbb|sys|fmt)/.*"
    r"|thread|(shared_)?mutex|atomic|future|condition_variable|semaphore|latch|barrier|pthread\.h"
    r"|(f|i|o|io)stream|cstdio|stdio\.h|filesystem|unistd\.h"
)
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')


def folder_of(path: Path) -> str | None:
    holders = [name for name in ORDER + OUTSIDE + PARENTS if path.is_relative_to(name)]
    deepest = max(holders, key=len, default=None)
    return None if deepest in PARENTS else deepest


def may_include(root: Path, source: Path, header: str, quoted: bool) -> bool:
    own = folder_of(source)
    if source.is_relative_to("kernels") and NOT_IN_KERNELS.fullmatch(header):
        return False
    beside = (root / source).parent / header
    target = beside.resolve().relative_to(root) if quoted and beside.exists() else Path(header)
    other = folder_of(target)
    if other is None or other == own:
        return True
    return own in ORDER and other in ORDER[: ORDER.index(own)]


def faults(root: Path) -> Iterator[str]:
    tops = [top for top in ("kernels", "engine") if (root / top).is_dir()]
    if not tops:
        yield f"{root}: there are no sources here"
    for top in tops:
        for path in sorted((root / top).rglob("*")):
            if path.suffix not in (".h", ".hpp", ".cpp"):
                continue
            source = path.relative_to(root)
            if folder_of(source) is None:
                yield f"{source}: its folder has no place in the layout"
                continue
            for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
                found = INCLUDE.match(line)
                if found and not may_include(root, source, found[2], found[1] == '"'):
                    yield f"{source}:{number}: {folder_of(source)} may not include {found[2]}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]).resolve())) or None)
