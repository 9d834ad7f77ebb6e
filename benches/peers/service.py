"""Times the service on SQLite, through HTTP on loopback."""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from time import perf_counter, sleep
from typing import Any

PREFLOW = "target/release/preflow"
CLIENTS, JOBS_EACH, ROUNDS = 4, 1000, 3
LARGE = {
    "random-levels": ["random-levels", "--width", "24576", "--levels", "64"],
    "mesh": ["mesh", "--width", "1024", "--levels", "512"],
    "hubs": ["hubs", "--vertices", "2000000"],
}


@contextmanager
def server(work: Path) -> Iterator[str]:
    """The address of one with an empty database."""
    with tempfile.TemporaryDirectory(dir=work) as folder:
        command = [PREFLOW, "serve", "--listen", "127.0.0.1:0", "--database", f"sqlite://{folder}/state.db"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            assert process.stderr
            try:
                yield process.stderr.readline().split("//")[1].strip()
            finally:
                process.terminate()


def ask(connection: HTTPConnection, path: str, body: bytes | None = None) -> Any:
    connection.request("GET" if body is None else "POST", path, body)
    return json.load(connection.getresponse())


def value(connection: HTTPConnection, job: str) -> int:
    while (answer := ask(connection, f"/v1/jobs/{job}"))["status"] in ("queued", "running"):
        sleep(0.01)
    return int(answer["value"])


def small(work: Path) -> float:
    """Jobs a second, from the first submission to the last value. No two are equal."""
    mesh = subprocess.check_output([PREFLOW, "generate", "mesh", "--width", "8", "--levels", "6"], text=True)
    base = json.loads(subprocess.check_output([PREFLOW, "solve", "-", "--json"], input=mesh, text=True))["value"]
    head = next(line for line in mesh.splitlines() if line.startswith("p "))
    vertices, arcs = map(int, head.split()[2:])
    mesh = mesh.replace(head, f"p max {vertices} {arcs + 1}")

    def client(address: str, first: int) -> None:
        connection, extras = HTTPConnection(address), range(first, first + JOBS_EACH)
        jobs = [ask(connection, "/v1/jobs", f"{mesh}a 1 {vertices} {extra}\n".encode())["id"] for extra in extras]
        assert [value(connection, job) for job in jobs] == [base + extra for extra in extras]

    def rate() -> float:
        with server(work) as address, ThreadPoolExecutor(CLIENTS) as pool:
            start = perf_counter()
            list(pool.map(lambda index: client(address, index * JOBS_EACH), range(CLIENTS)))
            return CLIENTS * JOBS_EACH / (perf_counter() - start)

    return max(rate() for _ in range(ROUNDS))


def large(name: str, work: Path) -> dict[str, float]:
    """The command and the service take turns, and both store the flows."""
    file, solves, jobs = work / "large.max", [], []
    subprocess.check_call([PREFLOW, "generate", *LARGE[name], "--output", file])
    body = file.read_bytes()
    for _ in range(ROUNDS):
        start = perf_counter()
        printed = subprocess.check_output([PREFLOW, "solve", file, "--output", work / "large.json"], text=True)
        solves.append(perf_counter() - start)
        with server(work) as address:
            connection, start = HTTPConnection(address), perf_counter()
            found = value(connection, ask(connection, "/v1/jobs", body)["id"])
            jobs.append(perf_counter() - start)
        assert printed.startswith(f"Maximum flow: {found}\n")
    return {"bytes": len(body), "solve": min(solves), "job": min(jobs)}
