"""Turns the measurements into the tables and the plot of docs/performance.md."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import parametric

Figures = dict[str, Any]

ENGINES = ["auto", "parallel,shared", "pseudoflow", "ibfs", "tiles", "highest-label", "async", "fifo", "dinic"]
RIVALS = ENGINES[:6]
SCALING = ["parallel,shared,threads=1", "parallel,threads=2", "parallel,shared,threads=2", "threads=1", "threads=2"]
HEURISTICS = [
    f"{engine}{off}"
    for engine in ("parallel,shared", "highest-label")
    for off in ("", ",no-gaps", ",no-global-relabels")
]
WIDE = ["dense-transport", "dense-layers", "dense-kernel", "volume", "hubs", "open-pit"]
SAMPLE = ["dense-kernel", "rmf-wide", "matching", "volume"]
EDITED = ["picture", "volume", "open-pit", "dense-kernel"]
CALLED = ["dense-random", "dense-layers", "dense-kernel", "rmf-wide", "matching", "volume", "hubs"]
MEGABYTE = 1e6
PROBLEM_PATIENCE = 120
PROJECTED_RANKS = 32


def table(head: list[str], rows: Iterable[list[str]]) -> str:
    lines = [head, ["---", *["---:"] * (len(head) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def seconds(time: float | None) -> str:
    return f"{time:#.3g}" if time and math.isfinite(time) else "–"


def ratio(over: float | None, under: float | None) -> str:
    return f"{over / under:.2f}×" if over and under else "–"


def ours(race: Figures) -> float:
    return float(race["seconds"]["auto,flows"])


def fastest_peer(race: Figures) -> float:
    return float(min(time or math.inf for time in race["peers"].values()))


def workloads(figures: Figures) -> Figures:
    return {name: race for name, race in figures["peers"].items() if "/" not in name}


def lead(race: Figures, patience: float) -> float:
    return min(fastest_peer(race), patience) / ours(race)


def bold_lead(race: Figures, patience: float) -> str:
    return f"**{'' if math.isfinite(fastest_peer(race)) else 'over '}{lead(race, patience):.1f}×**"


def over_best(times: Figures) -> str:
    best = min((time for engine, time in times.items() if time and "auto" not in engine), default=None)
    return ratio(times["auto"], best)


def real(figures: Figures) -> str:
    def row(file: str, race: Figures) -> list[str]:
        peer = min(race["peers"], key=lambda peer: race["peers"][peer] or math.inf)
        name = re.sub(r"([^\w -])", r"\\\1", Path(file).name.split(".")[0].replace("\n", " "))
        rival = [peer if math.isfinite(fastest_peer(race)) else "–", seconds(fastest_peer(race))]
        own = [f"{gain(race):.2f}×", over_best(race["engines"]), over_best(race["shuffled"])]
        return [name, f"{race['arcs'] / 1e6:.2f}", seconds(ours(race)), *rival, bold_lead(race, patience), *own]

    def gain(race: Figures) -> float:
        return float(race["threads"]["threads=1"] / race["threads"]["auto"])

    races, patience = figures["real"], figures["setting"]["patience"]
    means = geometric_mean(lead(race, patience) for race in races.values()), geometric_mean(map(gain, races.values()))
    head = ["Network", "Million arcs", "preflow", "Fastest peer", "Its time", "Lead", "All cores over one"]
    last = ["Geometric mean", "", "", "", "", f"**{means[0]:.1f}×**", f"{means[1]:.2f}×", "", ""]
    return table([*head, "auto over best", "The same, renumbered"], [*(row(*race) for race in races.items()), last])


def peers(figures: Figures) -> str:
    def row(name: str, race: Figures) -> list[str]:
        times = ["fails" if time is None else seconds(time) for time in race["peers"].values()]
        last = bold_lead(race, figures["setting"]["patience"])
        return [name, f"{race['arcs'] / 1e6:.2f}", seconds(ours(race)), *times, last]

    races = workloads(figures)
    head = ["Network", "Million arcs", "preflow", *next(iter(races.values()))["peers"], "Lead"]
    return table(head, (row(*race) for race in races.items()))


def engines(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        times, flows = run["seconds"], ratio(run["flows"]["auto,flows"], ours(run))
        return [name, *(seconds(times[engine]) for engine in ENGINES), over_best(times), flows]

    head = ["Network", *(engine.split(",")[0] for engine in ENGINES), "auto over best", "Flows over solve"]
    return table(head, (row(*entry) for entry in figures["engines"].items()))


def scaling(figures: Figures) -> str:
    def row(name: str, times: Figures) -> list[str]:
        one, alone, shared, auto_one, auto_two = (times[variant] for variant in SCALING)
        return [name, seconds(one), ratio(one, alone), ratio(one, shared), ratio(auto_one, auto_two)]

    head = ["Network", "parallel, 1 thread", "2 threads", "2 with `--shared-relabel`", "auto, 2 threads over 1"]
    return table(head, (row(*entry) for entry in figures["scaling"].items()))


def heuristics(figures: Figures) -> str:
    columns = [
        f"{engine}{off}"
        for engine in ("parallel", "highest-label")
        for off in ("", ", no gaps", ", no global relabels")
    ]
    rows = (
        [name, *(seconds(times[variant]) for variant in HEURISTICS)] for name, times in figures["heuristics"].items()
    )
    return table(["Network", *columns], rows)


def crowded(figures: Figures) -> str:
    rows = ([name, f"{cost['eight']:.2f}×", f"{cost['busy']:.2f}×"] for name, cost in figures["crowded"].items())
    return table(["Network", "8 threads", "2 threads beside a busy process"], rows)


def floats(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        peer = min(run["peers"], key=run["peers"].get, default=None)
        race = [peer or "–", seconds(run["peers"].get(peer)), ratio(run["peers"].get(peer), run["seconds"])]
        sizes = (f"{size / MEGABYTE:,.0f}" for size in (run["bytes"], run["bytes"] + run["extra_bytes"]))
        return [name, f"{run['vertices']:,}", seconds(run["seconds"]), *race, *sizes]

    head = ["Matrix", "Vertices", "preflow", "Fastest peer", "Its time", "Lead", "Input, MB", "Peak with it, MB"]
    return table(head, (row(*entry) for entry in figures["floats"].items()))


def ways(figures: Figures) -> str:
    (costs,) = figures["ways"].values()
    rows = (
        [way, seconds(cost["seconds"]), f"{cost['extra_bytes'] / cost['bytes']:.2f}"] for way, cost in costs.items()
    )
    return table(["Call", "Seconds", "Extra memory, in float32 matrices"], rows)


def growth(figures: Figures) -> str:
    def row(name: str) -> list[str]:
        large, small = figures["peers"][name], figures["peers"][f"{name}/10"]
        measures = (lambda race: race["arcs"], lambda race: race["peak_bytes"], ours, fastest_peer)
        return [name, *(f"{measure(large) / measure(small):.1f}×" for measure in measures)]

    names = (name.removesuffix("/10") for name in figures["peers"] if "/" in name)
    return table(["Network", "Arcs", "Peak memory", "Time", "The fastest peer's time"], map(row, names))


def giants(figures: Figures) -> str:
    rows = (
        [
            name,
            seconds(run["seconds"]["auto"]),
            *(f"{run[key] / MEGABYTE:.0f}" for key in ("input_bytes", "peak_bytes")),
        ]
        for name, run in figures["giants"].items()
    )
    return table(["Network", "Seconds", "Input, MB", "Peak of the process, MB"], rows)


def small(figures: Figures) -> str:
    rows = (
        [name, *(f"{times[solver] * 1e6:.1f}" for solver in ("preflow", "petgraph"))]
        for name, times in figures["small"]["all"].items()
    )
    return table(["50 vertices", "preflow, µs", "petgraph, µs"], rows)


def warm(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        speedups = (ratio(run["cold"], run[case]) for case in ("percent", "exact", "nonsense"))
        return [
            name,
            seconds(run["cold"]),
            f"{run['cold'] / run['ten']:,.0f}×",
            *speedups,
            ratio(run["cold_phase"], run["exact_phase"]),
        ]

    head = ["Network", "Cold", "Ten edits", "1% edited", "Exact hint", "Nonsense hint", "Exact hint, solve phase"]
    return table(head, (row(*entry) for entry in figures["warm"].items()))


def reuse(figures: Figures) -> str:
    rows = (
        [name, *(f"{run[key] * 1e6:,.0f}" if run[key] else "–" for key in ("ten_terminal", "reuse_trees"))]
        for name, run in figures["warm"].items()
    )
    return table(["Ten terminal edits", "preflow, µs", "PyMaxflow with `reuse_trees`, µs"], rows)


def frames(figures: Figures) -> str:
    def row(kind: str, run: Figures) -> list[str]:
        return [kind, *map(seconds, run["all"]), ratio(*run["all"]), ratio(*run["one"])]

    head = ["Terminal weights from", "Ten frames, cold", "Warm", "Gain", "Gain on 1 thread"]
    return table(head, (row(*entry) for entry in figures["frames"].items()))


def programs(figures: Figures) -> str:
    rows = ([name, *map(seconds, times), ratio(*times[::-1])] for name, times in figures["programs"].items())
    return table(["A program for PyMaxflow", "With the stand-in", "With PyMaxflow", "Lead"], rows)


def backend(figures: Figures) -> str:
    rows = ([name, *map(seconds, times), ratio(*times[::-1])] for name, times in figures["backend"].items())
    return table(["Graph", "With the backend", "networkx", "Lead"], rows)


def labels(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        more = f"{run['energies'][0] / run['energies'][1] - 1:+.3%}"
        return [name, *map(seconds, run["seconds"]), ratio(*run["seconds"][::-1]), more]

    head = ["Stereo pair", "preflow", "GCO", "Lead", "Energy against GCO's"]
    return table(head, (row(*entry) for entry in figures["labels"].items()))


def nested(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        peer = next((key for key in run if key not in ("all", "one", "cut")), "–")
        own = [seconds(run["all"]), ratio(run["all"], run.get("cut")), ratio(run["one"], run["all"])]
        return [name, *own, peer, seconds(run.get(peer)), ratio(run.get(peer), run["all"])]

    head = ["Problem", "preflow", "In ordinary cuts", "All cores over one", "Peer", "Its time", "Lead"]
    return table(head, (row(*entry) for entry in figures["nested"].items()))


def problems(figures: Figures) -> str:
    def row(task: str, run: Figures) -> list[str]:
        time, peer = run["seconds"], run["peer_seconds"]
        lead = ratio(peer, time) if math.isfinite(peer) else f"over {ratio(PROBLEM_PATIENCE, time)}"
        return [task, seconds(time), run["peer"], seconds(peer), lead]

    head = ["Problem and network", "preflow", "Peer", "Its time", "Lead"]
    return table(head, (row(*entry) for entry in figures["problems"].items()))


def grids(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        times = (seconds(run[key]) for key in ("seconds", "one_thread", "peer_seconds"))
        title, lead = f"{name}, {' × '.join(map(str, run['shape']))}", ratio(run["peer_seconds"], run["seconds"])
        return [title, *times, lead, f"{run['bytes_per_cell']:.0f}"]

    head = ["Grid", "preflow", "On 1 thread", "PyMaxflow", "Lead", "Bytes per cell"]
    return table(head, (row(*entry) for entry in figures["grids"].items()))


def strokes(figures: Figures) -> str:
    run = figures["strokes"]["all"]
    later = sorted(run["strokes"], key=lambda stroke: stroke["seconds"])
    ranks = {"Median": len(later) // 2, "Third slowest": -3, "Second slowest": -2, "Slowest": -1}
    rows = [["Cold", seconds(run["cold"]), "–", "–"], ["Cold, ready for edits", seconds(run["editable"]), "–", "–"]]
    for rank, stroke in ((rank, later[place]) for rank, place in ranks.items()):
        time = stroke["seconds"]
        rows.append([f"{rank} stroke", seconds(time), f"{run['cold'] / time:.1f}×", f"{stroke['changed']:,}"])
    return table(["3840 × 2160", "Seconds", "Faster than cold", "Pixels that change sides"], rows)


def python(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        delay = f"{run['interrupt'] * 1000:.0f}"
        return [name, seconds(run["rust"]), seconds(run["python"]), ratio(run["python"], run["rust"]), delay]

    head = ["Network", "Rust", "Python", "Python over Rust", "Delay of Ctrl-C, ms"]
    return table(head, (row(*entry) for entry in figures["python"].items()))


def overhead(figures: Figures) -> str:
    times = (f"{time * 1e6:.1f} µs with {form}" for form, time in figures["overhead"]["all"].items())
    return f"A whole call on three vertices takes {' and '.join(times)}."


def throughput(figures: Figures) -> str:
    return f"Four clients get {figures['throughput']['all']:,.0f} jobs of 50 vertices a second, from the same cores."


def jobs(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        size = f"{run['bytes'] / MEGABYTE:.0f}"
        return [name, size, seconds(run["solve"]), seconds(run["job"]), ratio(run["job"], run["solve"])]

    head = ["Network", "File, MB", "`solve --output`", "A job", "Job over solve"]
    return table(head, (row(*entry) for entry in figures["jobs"].items()))


def regions(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        solve, two, four = run["solve"], run["two"], run["four"]
        alone = [f"{run['arcs'] / 1e6:.1f}", seconds(solve["seconds"]), f"{solve['peak'] / MEGABYTE:.0f}"]
        traffic = [f"{way['rounds']}, {way['bytes'] / MEGABYTE:.2f}" for way in (two, four)]
        share = f"{four['peak'] / solve['peak']:.0%}"
        return [name, *alone, ratio(two["seconds"], solve["seconds"]), traffic[0], share, traffic[1]]

    head = ["Network", "Million arcs", "`solve`", "Its peak, MB", "2 processes: time", "Rounds, MB sent"]
    return table([*head, "4 processes: peak", "Rounds, MB sent"], (row(*entry) for entry in figures["regions"].items()))


def paging(figures: Figures) -> str:
    def row(name: str, run: Figures) -> list[str]:
        paged = run["paged"]
        sizes = (f"{size / MEGABYTE:.0f}" for size in (run["budget"], paged["peak"]))
        time = ratio(paged["seconds"], run["solve"]["seconds"])
        return [name, *sizes, str(paged["regions"]), str(paged["rounds"]), time]

    head = ["Network", "Budget, MB", "Peak, MB", "Regions", "Rounds", "Time"]
    return table(head, (row(*entry) for entry in figures["regions"].items()))


def projection(figures: Figures) -> str:
    """A boundary between two slabs has one dimension fewer than the network."""

    def row(name: str, run: Figures) -> list[str]:
        four, growth, dimensions = run["four"], 1e10 / run["arcs"], 3 if name == "volume" else 2
        more_ranks = (PROJECTED_RANKS - 1) / 3
        sent = four["bytes"] * growth ** (1 - 1 / dimensions) * more_ranks**2
        peak = four["peak"] * growth * 4 / PROJECTED_RANKS
        return [name, f"{peak / 1e9:.1f}", f"{four['rounds'] * more_ranks:.0f}", f"{sent / 1e9:.1f}"]

    head = [f"Projected: 10¹⁰ arcs on {PROJECTED_RANKS} ranks", "GB for each rank", "Rounds", "GB sent"]
    return table(head, (row(*entry) for entry in figures["regions"].items()))


def reading(figures: Figures) -> str:
    rates = (
        f"{run['bytes'] / MEGABYTE / run['seconds']:.0f} MB/s on {name}" for name, run in figures["reading"].items()
    )
    return f"DIMACS is read from the page cache at {' and '.join(rates)}, on one thread."


def setting(figures: Figures) -> str:
    found = figures["setting"]
    versions = ", ".join(f"{name} {version}" for name, version in found["versions"].items())
    return f"Measured on {found['date']}, on {found['machine']}. A peer gets {found['patience']:g} s.\nVersions: {versions}."


def new_figure(height: float) -> tuple[Any, Any]:
    import matplotlib

    matplotlib.use("svg")
    from matplotlib import pyplot

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "preflow"})
    figure, axes = pyplot.subplots(figsize=(8, height), layout="constrained")
    axes.grid(alpha=0.3)
    return figure, axes


def save(figure: Any, path: Path) -> None:
    from matplotlib import pyplot

    figure.legend(loc="outside right upper")
    figure.savefig(path, metadata={"Date": None, "Creator": None})
    pyplot.close(figure)


def plot_hints(figures: Figures, path: Path) -> None:
    figure, axes = new_figure(4)
    for name, points in figures["hints"].items():
        axes.plot(*zip(*(point for point in points if min(point) > 0), strict=True), "o-", label=name)
    axes.set(xscale="log", xlabel="Error of the hint: the share of the flow that it lacks")
    axes.set(yscale="log", ylabel="Pushes and relabels, over a cold solve's")
    save(figure, path)


def plot(figures: Figures, path: Path) -> None:
    races = workloads(figures)
    figure, axes = new_figure(6)
    axes.plot([ours(race) for race in races.values()], list(races), "D", color="black", label="preflow")
    for peer, marker in zip(next(iter(races.values()))["peers"], "^vosP*Xh", strict=True):
        axes.plot([race["peers"][peer] or math.inf for race in races.values()], list(races), marker, label=peer)
    axes.set(xscale="log", xlabel="Seconds from arrays to the answer (further left is faster)")
    axes.invert_yaxis()
    save(figure, path)


# What each part of the measurements fills.
TABLES = {
    "real": [real],
    "peers": [setting, peers, growth],
    "warm": [warm, reuse],
    "regions": [regions, paging, projection],
    **{part.__name__: [part] for part in (engines, scaling, heuristics, crowded, giants, small, reading, floats, ways)},
    **{part.__name__: [part] for part in (frames, problems, grids, strokes, python, overhead, throughput, jobs)},
    **{part.__name__: [part] for part in (programs, labels, nested, backend)},
}


def write(figures: Figures, docs: Path) -> None:
    """Leaves alone what `figures` has no part for."""
    page = docs / "performance.md"
    text = page.read_text()
    for part in (table for measured in figures for table in TABLES.get(measured, [])):
        before, _, after = re.split(rf"(?s)(<!-- {part.__name__} -->.*?<!-- end -->)", text)
        text = f"{before}<!-- {part.__name__} -->\n{part(figures)}\n<!-- end -->{after}"
    page.write_text(text)
    if "peers" in figures:
        plot(figures, docs / "performance.svg")
    if "hints" in figures:
        plot_hints(figures, docs / "hints.svg")
    if "nested" in figures:
        figure, axes = new_figure(3.5)
        parametric.plot(axes)
        save(figure, docs / "parametric.svg")
