"""Runs the workloads and reports them."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bench.peers_plot import plot_peers
from bench.report import HEADING, hardware
from bench.workloads import (
    best_first,
    contention,
    counting,
    delivery,
    embedding,
    everyday,
    first_matches,
    hard_lists,
    layers,
    ledgers,
    lists,
    long_runs,
    machine,
    nearest,
    peers,
    planner,
    repeats,
    scaling,
    searches,
    shapes,
    stream,
)

GROUPS = {
    "stream": stream.rows,
    "simd": stream.simd_rows,
    "delivery": delivery.rows,
    "shapes": shapes.rows,
    "counting": counting.rows,
    "layers": layers.rows,
    "searches": searches.rows,
    "lists": lists.rows,
    "hard-lists": hard_lists.rows,
    "first-matches": first_matches.rows,
    "best-first": best_first.rows,
    "planner": planner.rows,
    "everyday": everyday.rows,
    "nearest": nearest.rows,
    "repeats": repeats.rows,
    "ledgers": ledgers.rows,
    "long-runs": long_runs.rows,
    "servers": long_runs.server_rows,
    "embedding": embedding.rows,
    "scaling": scaling.rows,
    "many-cores": scaling.long_rows,
    "machine": machine.rows,
    "contention": contention.rows,
    "peers": peers.rows,
}


def run(groups: Sequence[str], rounds: int, folder: Path) -> None:
    found = hardware()
    print(*(f"{name}: {value}" for name, value in found.items()), "", HEADING, sep="\n")
    path = folder / "suite.json"
    results: list[dict[str, Any]] = []
    for group in groups:
        print(f"\n[{group}]")
        rows = []
        for row in GROUPS[group](rounds):
            print(row.as_text(), flush=True)
            rows.append(row)
        results += [{"group": group, **row.as_json()} for row in rows]
        path.write_text(
            json.dumps({"hardware": found, "most_rounds": rounds, "rows": results}, indent=1)
        )
        if group == "peers":
            plot_peers(rows, folder / "peers.svg")
    missed = sum(not row["met"] for row in results)
    print(f"\n{len(results)} rows, {missed} short of their target; also in {path}")
    if impossible := dict.fromkeys(row["group"] for row in results if row["impossible"]):
        print(f"Some ratios cannot be true. Measure again: ./dev bench {' '.join(impossible)}")
