"""How a solve gets on with the rest of the process: threads, signals, forks and the terminal."""

import multiprocessing
import signal
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import random_matrix, slow_network

import preflow

LARGE = random_matrix(3, 2000, 0.5)


def test_other_threads_run_during_a_solve_and_can_interrupt_it():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background jobs start deaf to it.
    # Were the GIL held, or the signal not looked at, this would end in TimeLimitError instead.
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    network = slow_network()
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        preflow.max_flow(network, 0, 149_999, engine="dinic", time_limit=30)
    timer.join()
    assert preflow.max_flow(network, 0, 149_999).value == 150_000


def test_threads_solve_at_once():
    with ThreadPoolExecutor(4) as pool:
        values = list(pool.map(lambda sink: preflow.max_flow(LARGE, 0, sink).value, range(1, 13)))
    assert values == [preflow.max_flow(LARGE, 0, sink).value for sink in range(1, 13)]


def in_child(sink):
    return INHERITED.flows.sum(), preflow.max_flow(LARGE, 0, sink), preflow.max_flow_each([(LARGE, 0, sink)])[0].value


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_solves_and_reads_its_parents_solutions():
    global INHERITED
    INHERITED = preflow.max_flow(LARGE, 0, 1)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        answers = pool.map_async(in_child, [1, 1]).get(60)
    for total, solution, value in answers:
        assert (total, value) == (INHERITED.flows.sum(), INHERITED.value)
        assert np.array_equal(solution.flows, INHERITED.flows)


def test_progress(capsys):
    preflow.max_flow(LARGE, 0, 1)
    assert capsys.readouterr().err == ""
    preflow.max_flow(LARGE, 0, 1, progress=True)
    assert "[####################] 100%" in capsys.readouterr().err
    with pytest.raises(preflow.TimeLimitError):
        preflow.max_flow(slow_network(), 0, 149_999, engine="dinic", time_limit=1, progress=True)
    shown = capsys.readouterr().err
    assert "active" in shown and "stopped" in shown and shown.endswith("\n")


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python always has the GIL")
def test_a_free_threaded_python_is_told_that_the_gil_is_needed():
    script = "import sys, numpy; print(sys._is_gil_enabled()); import preflow; print(sys._is_gil_enabled())"
    assert subprocess.check_output([sys.executable, "-E", "-c", script], text=True) == "False\nTrue\n"


def test_only_numpy_is_needed():
    script = """
import sys
sys.modules.update(scipy=None, networkx=None, typing_extensions=None)
import preflow
print(preflow.max_flow([[0, 2], [0, 0]], 0, 1).flows.sum(), preflow.problems.matching([(0, 0)]).value)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2 1\n"


def test_the_package_brings_the_command():
    command = [Path(sys.executable).with_name("preflow"), "solve", "-"]
    done = subprocess.run([*command, "-s", "a", "-t", "b"], input=b"a b 3", capture_output=True, check=True)
    assert done.stdout.startswith(b"Maximum flow: 3")
    assert subprocess.run(command, input=b"", capture_output=True, check=False).returncode == 2
