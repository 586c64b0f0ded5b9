"""The workloads of `sumforge bench`, which the program itself times and checks."""

import json
from collections.abc import Iterator

from bench.measure import SUMFORGE, Timing, process
from bench.report import Row, compared


def rows(_rounds: int) -> Iterator[Row]:
    whole = process(SUMFORGE, "bench", "--json")()
    on_one = Timing(0)
    for each in json.loads(whole.output)["measurements"]:
        timing, threads = Timing(each["seconds"]), each["threads"]
        if threads == 1:
            on_one = timing
            yield Row(each["workload"], timing.seconds, note=each["description"])
        else:
            work = f"{each['workload']}, {threads} threads"
            yield compared(work, timing, "1 thread", on_one).at_most(threads)
    yield compared("the whole of sumforge bench", whole, "40 s", Timing(40), 1)
