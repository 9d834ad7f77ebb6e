"""Takes the measurements of docs/performance.md. benches/compare prepares what this needs."""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
from collections.abc import Callable
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import tomllib

import calls
import grids
import matrices
import parametric
import regions
import report
import service
import vision

WORK = Path("target/compare")
MEASURE = "target/release/measure"
PYTHON = [sys.executable, "benches/peers/solvers.py"]
PEERS = {
    "HPF fifo": [*PYTHON, "hpf-fifo"],
    "HPF lifo": [*PYTHON, "hpf-lifo"],
    "OR-Tools": [*PYTHON, "or-tools"],
    "PyMaxflow": [*PYTHON, "pymaxflow"],
    "SciPy": [*PYTHON, "scipy"],
    "LEMON": [str(WORK / "native"), "lemon"],
    "Boost": [str(WORK / "native"), "boost"],
    "petgraph": [MEASURE, "petgraph"],
}
PROBLEM_PEERS = {
    "match": {"SciPy": "scipy-matching"},
    "closure": {"HPF fifo": "hpf-fifo", "HPF lifo": "hpf-lifo"},
    "cut-tree": {"igraph": "igraph-tree"},
}


def measure(*arguments: str) -> Any:
    return json.loads(subprocess.check_output([MEASURE, *arguments]))


def time_peer(command: list[str], value: int, patience: float) -> float | None:
    """Infinite if the peer runs out of patience, and None if it fails or is wrong."""
    with subprocess.Popen([*command, WORK / "network"], stdout=subprocess.PIPE, bufsize=0) as peer:
        assert peer.stdout
        peer.stdout.readline()
        try:
            output, _ = peer.communicate(timeout=patience)
        except subprocess.TimeoutExpired:
            peer.kill()
            return math.inf
    answer = json.loads(output) if peer.returncode == 0 else {}
    return float(answer["seconds"]) if answer.get("value") == value else None


def race(name: str, patience: float) -> dict[str, Any]:
    """Every peer runs once, and the fastest twice more."""
    size, ours = measure("export", name, str(WORK / "network")), measure("solve", name, "auto,flows")
    peers = {peer: time_peer(command, ours["value"], patience) for peer, command in PEERS.items()}
    best = min(peers, key=lambda peer: peers[peer] or math.inf)
    runs = [peers[best], *(time_peer(PEERS[best], ours["value"], patience) for _ in range(2))]
    peers[best] = min(run or math.inf for run in runs)
    return {**size, **ours, "peers": peers}


def own(file: str, patience: float) -> dict[str, Any]:
    """One of the user's networks: the race, one thread against all, and the engines on it as it is and renumbered."""
    engines = {suffix: measure("solve", file + suffix, *report.RIVALS)["seconds"] for suffix in ("", ":shuffled")}
    threads = measure("solve", file, "threads=1", "auto")["seconds"]
    return {**race(file, patience), "threads": threads, "engines": engines[""], "shuffled": engines[":shuffled"]}


def files(folder: Path | None) -> list[str]:
    return [str(file) for file in sorted(folder.iterdir()) if file.is_file() and file.name[0] != "."] if folder else []


def problem(task: str) -> dict[str, Any]:
    """A task is a kind of problem and a network. The best of three counts, or of one run that is slow."""
    kind, name = task.split(" ", 1)
    measure("export", name, str(WORK / "network"))
    ours, times = measure("problem", kind, name), {}
    for peer, solver in PROBLEM_PEERS[kind].items():
        runs: list[float] = []
        while len(runs) < 3 and sum(runs) < 15:
            runs.append(time_peer([*PYTHON, solver], ours["value"], report.PROBLEM_PATIENCE) or math.inf)
        times[peer] = min(runs)
    best = min(times, key=times.__getitem__)
    return {**ours, "peer": best, "peer_seconds": times[best]}


def grid(name: str) -> dict[str, Any]:
    planes = grids.planes(name)
    planes.tofile(WORK / "planes")
    one, all_cores = (
        measure("grid", str(WORK / "planes"), options, *map(str, planes.shape[1:])) for options in ("threads=1", "auto")
    )
    peer = min((grids.pymaxflow(planes) for _ in range(3)), key=lambda run: run["seconds"])
    assert peer["value"] == all_cores["value"], "PyMaxflow disagrees"
    return {**all_cores, "one_thread": one["seconds"], "peer_seconds": peer["seconds"], "shape": planes.shape[1:]}


def strokes(_: str) -> Any:
    grids.write_strokes(WORK / "strokes")
    return measure("strokes", str(WORK / "strokes"), *map(str, grids.WIDE_SCREEN))


def python(name: str) -> dict[str, float]:
    measure("export", name, str(WORK / "network"))
    network, sink = calls.graph(WORK / "network", dense=name.startswith("dense"))
    return calls.large(network, sink, lambda: measure("solve", name, "auto"))


def floats(name: str) -> dict[str, Any]:
    """The peers that are best on dense networks get the matrix rounded, and are left out on the largest."""
    cells, peers = matrices.matrix(name), {}
    if len(cells) < 10_000:
        value = matrices.export(cells, WORK / "network")
        for peer in ("HPF fifo", "HPF lifo", "PyMaxflow"):
            peers[peer] = min(time_peer(PEERS[peer], value, 4) or math.inf for _ in range(3))
    return {**matrices.cost(cells, "float32"), "vertices": len(cells), "peers": peers}


def ways(name: str) -> dict[str, dict[str, float]]:
    cells = matrices.matrix(name)
    return {way: matrices.cost(cells, way) for way in matrices.ways(cells)}


def warm(name: str) -> dict[str, float | None]:
    """PyMaxflow takes minutes on a dense network."""
    peer = None
    if not name.startswith("dense"):
        measure("export", name, str(WORK / "network"))
        peer = float(subprocess.check_output([*PYTHON, "reuse-trees", WORK / "network"]))
    return {**measure("warm", name), "reuse_trees": peer}


def crowded(name: str) -> dict[str, float]:
    seconds = measure("solve", name, "threads=1", "threads=8")["seconds"]
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as busy:
        try:
            beside = measure("solve", name, "threads=1", "threads=2")["seconds"]
        finally:
            busy.kill()
    return {"eight": seconds["threads=8"] / seconds["threads=1"], "busy": beside["threads=2"] / beside["threads=1"]}


def setting(patience: float) -> dict[str, Any]:
    def output(*command: str) -> str:
        return subprocess.check_output(command, text=True).strip()

    crates = {crate["name"]: crate["version"] for crate in tomllib.loads(Path("Cargo.lock").read_text())["package"]}
    cpu = {key: text.strip() for key, _, text in (line.partition(":") for line in output("lscpu").splitlines())}
    versions = {name: version(name) for name in ("thinhpf", "ortools", "PyMaxflow", "scipy", "igraph")}
    versions |= {name: version(name) for name in ("bkgco", "pymineflow", "prox-tv")}
    versions |= {name: output("dpkg-query", "-Wf${Version}", name) for name in ("liblemon-dev", "libboost-graph-dev")}
    versions |= {"petgraph": crates["petgraph"], "Rust": output("rustc", "-V").split()[1]}
    machine = f"{cpu['CPU(s)']} cores of {cpu['Model name']} ({platform.machine()})"
    return {"date": str(datetime.now(UTC).date()), "machine": machine, "versions": versions, "patience": patience}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/compare", description=__doc__)
    parser.add_argument("parts", nargs="*", help="the tables to measure, such as peers; the others keep their figures")
    parser.add_argument("--patience", type=float, default=4, help="seconds until a peer is given up")
    parser.add_argument(
        "--networks",
        type=Path,
        metavar="FOLDER",
        help="race on the DIMACS files there, for the table `real`; without other parts, on those alone",
    )
    parser.add_argument("--mine", type=Path, metavar="FILE", help="MineFlow's bauxitemed.dat, for the table `nested`")
    parser.add_argument("--graph", type=Path, metavar="FILE", help="an edge list, for the table `nested`")
    args = parser.parse_args()
    here = Path(os.environ.get("CALLED_FROM", "."))
    folder, mine, graph = (path and here / path for path in (args.networks, args.mine, args.graph))
    if "nested" in args.parts and not (mine and graph):
        parser.error("the part nested needs --mine and --graph")
    if folder and not (folder.is_dir() and files(folder)):
        parser.error(f"{folder} is no folder with files in it")
    if "real" in args.parts and not folder:
        parser.error("the part real needs --networks")

    names, nested = measure("list"), parametric.tasks(mine, graph)
    parts: dict[str, tuple[list[str], Callable[[str], Any]]] = {
        "real": (files(folder), lambda file: own(file, args.patience)),
        "peers": (names["workloads"] + names["tenths"], lambda name: race(name, args.patience)),
        "engines": (names["workloads"], lambda name: measure("solve", name, *report.ENGINES, "auto,flows")),
        "scaling": (report.WIDE, lambda name: measure("solve", name, *report.SCALING)["seconds"]),
        "heuristics": (report.SAMPLE, lambda name: measure("solve", name, *report.HEURISTICS)["seconds"]),
        "crowded": (report.SAMPLE, crowded),
        "giants": (names["giants"], lambda name: measure("solve", name, "auto")),
        "reading": (["picture", "hubs"], lambda name: measure("read", name)),
        "warm": (report.EDITED, warm),
        "hints": (report.EDITED, lambda name: measure("hints", name)),
        "frames": (["strokes", "evidence"], lambda kind: measure("frames", kind)),
        "problems": (["match matching", "closure open-pit", *(f"cut-tree {name}" for name in names["trees"])], problem),
        "grids": (["photo", "volume"], grid),
        "strokes": (["all"], strokes),
        "programs": (vision.PROGRAMS, vision.program),
        "labels": (["motorcycle"], lambda _: vision.expansion(vision.motorcycle())),
        "nested": (list(nested), lambda name: nested[name]()),
        "python": (report.CALLED, python),
        "floats": (["digits", *matrices.SHRUNK], floats),
        "ways": (["photo-5000"], ways),
        "backend": (["hubs", "grid"], calls.networkx),
        "overhead": (["all"], lambda _: calls.tiny()),
        "throughput": (["all"], lambda _: service.small(WORK)),
        "jobs": (list(service.LARGE), lambda name: service.large(name, WORK)),
        "regions": (["photo", "volume", "mesh"], lambda name: regions.measure(name, WORK)),
        "small": (["all"], lambda _: measure("small")),
    }
    if unknown := set(args.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}. There are {', '.join(parts)}")
    wanted = (
        {*args.parts, "real"}
        if folder
        else set(args.parts or parts.keys() - {"real"} - (set() if mine and graph else {"nested"}))
    )

    figures: dict[str, Any] = {"setting": setting(args.patience)}
    for part, (networks, take) in parts.items():
        if part in wanted:
            figures[part] = {}
            for name in networks:
                figures[part][name] = take(name)
                print(part, name, figures[part][name], flush=True)
            report.write(figures, Path("docs"))
    if folder:
        print(report.real(figures))


if __name__ == "__main__":
    main()
