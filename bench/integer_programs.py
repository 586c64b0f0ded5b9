"""The best few subsets by HiGHS and by CP-SAT, each on one thread, with a cut for each solution."""

import multiprocessing
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib.util import find_spec

from bench.measure import Timing

#: A peer begins no further solution after so many seconds.
PEER_SECONDS = 30


@dataclass(frozen=True)
class Program:
    """The scores are maximised. A row is some weights, with their least and greatest total."""

    scores: Sequence[int]
    rows: Sequence[tuple[Sequence[int], int, int]]


def _by_highs(program: Program) -> Iterator[list[int]]:
    import highspy

    size = len(program.scores)
    solver, every = highspy.Highs(), list(range(size))
    for option, value in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
        solver.setOptionValue(option, value)
    solver.addVars(size, [0] * size, [1] * size)
    solver.changeColsIntegrality(size, every, [highspy.HighsVarType.kInteger] * size)
    solver.changeColsCost(size, every, [-score for score in program.scores])
    for weights, least, most in program.rows:
        used = [i for i in every if weights[i]]
        solver.addRow(least, most, len(used), used, [weights[i] for i in used])
    while True:
        solver.run()
        chosen = [round(value) for value in solver.getSolution().col_value]
        yield chosen
        solver.addRow(-size, sum(chosen) - 1, size, every, [2 * x - 1 for x in chosen])


def _by_cp_sat(program: Program) -> Iterator[list[int]]:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    taken = [model.new_bool_var("") for _ in program.scores]
    for weights, least, most in program.rows:
        model.add_linear_constraint(cp_model.LinearExpr.weighted_sum(taken, weights), least, most)
    model.maximize(cp_model.LinearExpr.weighted_sum(taken, program.scores))
    while True:
        solver.solve(model)
        chosen = [solver.value(each) for each in taken]
        yield chosen
        model.add_bool_or([~each if x else each for each, x in zip(taken, chosen, strict=True)])


PEERS = {"HiGHS": ("highspy", _by_highs), "CP-SAT": ("ortools", _by_cp_sat)}


def _solve(peer: str, program: Program, wanted: int) -> Timing:
    solutions = PEERS[peer][1]
    next(solutions(Program([1], [([1], 0, 1)])))  # so that the import is not timed
    scores: list[int] = []
    start = time.perf_counter()
    for chosen in solutions(program):
        scores.append(sum(score * x for score, x in zip(program.scores, chosen, strict=True)))
        if len(scores) == wanted or time.perf_counter() > start + PEER_SECONDS:
            break
    seconds = time.perf_counter() - start
    return Timing(seconds, " ".join(map(str, scores)), capped=len(scores) < wanted)


def by_each_peer(program: Program, wanted: int) -> dict[str, Timing]:
    """Each runs in a process of its own, since the two packages bundle the same library."""
    timings = {}
    for peer, (package, _) in PEERS.items():
        if find_spec(package):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                timings[peer] = pool.submit(_solve, peer, program, wanted).result()
    return timings
