"""Other packages on the same work, which has no equal values. Each is stopped at a cap."""

import multiprocessing
from collections.abc import Callable, Iterator
from importlib.util import find_spec

from bench.measure import Timing, agree, in_process, side_by_side, sumforge
from bench.report import Row, compared
from bench.workloads.lists import values

CAP = 20
Solver = Callable[[list[int], int], list[list[int]]]


def by_subsetsum(numbers: list[int], total: int) -> list[list[int]]:
    import subsetsum

    return [[numbers[i] for i in found] for found in subsetsum.solutions(numbers, total)]


def by_dpss(numbers: list[int], total: int) -> list[list[int]]:
    import dpss

    return list(dpss.find_subset(numbers, total, len(numbers)))


def by_cp_sat(numbers: list[int], total: int) -> list[list[int]]:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    taken = {number: model.new_bool_var("") for number in numbers}
    model.add(sum(number * flag for number, flag in taken.items()) == total)
    found = []

    class Keeper(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            found.append([number for number, flag in taken.items() if self.value(flag)])

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.solve(model, Keeper())
    return found


PEERS: dict[str, tuple[str, Solver]] = {
    "subsetsum": ("subsetsum", by_subsetsum),
    "dpss": ("dpss", by_dpss),
    "OR-Tools CP-SAT": ("ortools", by_cp_sat),
}


def digest_by(solve: Solver, numbers: list[int], total: int) -> Timing:
    """Neither importing the package nor making the digest is charged to it."""
    solve([1, 2], 3)
    found: list[list[int]] = []
    seconds = in_process(lambda: found.extend(solve(numbers, total)))().seconds
    bits = {number: 1 << index for index, number in enumerate(numbers)}
    checksum = sum(bits[number] for subset in found for number in subset) % 2**64
    return Timing(seconds, f"{len(found)} {checksum:016x}")


def capped(solve: Solver, numbers: list[int], total: int) -> Timing:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(digest_by, (solve, numbers, total)).get(CAP + 5)
        except multiprocessing.TimeoutError:
            return Timing(CAP, capped=True)


def rows(rounds: int) -> Iterator[Row]:
    amounts = values(30, 500_001)
    for work, numbers, total in (
        ("1..22, sum 126", list(range(1, 23)), 126),
        ("30 amounts to 5,000.00", amounts, sum(amounts[:10])),
    ):
        listing = f"list --values {','.join(map(str, numbers))} --sum {total} --format digest"
        (ours,) = side_by_side(rounds, sumforge(listing))
        for name, (module, solve) in PEERS.items():
            if not find_spec(module):
                yield Row(work, ours.seconds, name, note="not installed")
                continue
            theirs = capped(solve, numbers, total)
            if not theirs.capped:
                agree(f"{work} by {name}", ours.output, theirs.output)
            yield compared(work, ours, name, theirs, note="capped" if theirs.capped else "")
