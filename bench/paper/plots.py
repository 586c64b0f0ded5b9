"""Time against n for each experiment, and the growth of SD, as SVG."""

from collections.abc import Callable, Sequence
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bench.measure import count
from bench.paper.experiments import ALGORITHMS, Cell, published_times

TITLES = {
    "CA-SSR": "CA-SSR: sums up to 2n",
    "CA-LSR": "CA-LSR: sums near the middle",
    "CA-FSV": "CA-FSV: the larger of its two sums for each n",
    "CA-SLN": "CA-SLN: all 2ⁿ subsets",
}
CURVES: list[tuple[str, Callable[[int], int], range]] = [
    ("S = 2n", lambda n: 2 * n, range(5, 251, 5)),
    ("S = n(n+1)/4 − n", lambda n: n * (n + 1) // 4 - n, range(5, 51)),
]


def save(figure: Figure, path: Path) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": ""}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def draw_times(axes: Axes, times: dict[tuple[str, int], float]) -> None:
    for index, algorithm in enumerate(ALGORITHMS):
        series = sorted((n, seconds) for (name, n), seconds in times.items() if name == algorithm)
        axes.plot(
            [n for n, _ in series], [s for _, s in series], ".-", color=f"C{index}", label=algorithm
        )
    axes.set(yscale="log", xlabel="n")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)


def plot_experiment(experiment: str, cells: Sequence[Cell], folder: Path) -> None:
    """Where an n has several sums, the largest stands for it."""
    largest = {c.point[0]: c.point for c in sorted(cells, key=lambda cell: cell.point)}
    ours = {
        (c.algorithm, c.point[0]): c.seconds
        for c in cells
        if c.seconds and c.point == largest[c.point[0]]
    }
    theirs = {
        (algorithm, point[0]): seconds
        for (name, algorithm, point), seconds in sorted(published_times().items())
        if name == experiment and (experiment != "CA-FSV" or point == largest.get(point[0]))
    }
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    left = figure.add_subplot(
        1, 2, 1, title="sumforge, one thread (ends where capped)", ylabel="seconds"
    )
    right = figure.add_subplot(
        1, 2, 2, title="the paper, on other hardware", sharex=left, sharey=left
    )
    draw_times(left, ours)
    draw_times(right, theirs)
    right.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.suptitle(TITLES[experiment])
    save(figure, folder / f"{experiment.lower()}.svg")


def plot_growth(folder: Path) -> None:
    figure = Figure(figsize=(9, 6), layout="constrained")
    for row, (title, total, sizes) in enumerate(CURVES):
        counts = [float(count(f"-n {n} --sum {total(n)}")) for n in sizes]
        for column, scale in enumerate(("linear", "log")):
            axes = figure.add_subplot(2, 2, 2 * row + column + 1)
            axes.plot(sizes, counts)
            axes.set(title=f"SD[n][S] at {title}", xlabel="n", ylabel="subsets", yscale=scale)
            axes.grid(alpha=0.3)
    save(figure, folder / "sd-growth.svg")


def plot_all(cells: Sequence[Cell], folder: Path) -> None:
    for experiment in TITLES:
        plot_experiment(experiment, [c for c in cells if c.experiment == experiment], folder)
    plot_growth(folder)
