"""Whether each method keeps its time limit, and how soon Ctrl-C stops it."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import strategic_explanations as se

from .measure import Row, alone, timed

M, K, INTERRUPT_AFTER = 300_000, 50, 2
CASES: dict[str, tuple[float, dict[str, Any]]] = {
    "auto, compiling first": (10, {}),
    "auto": (10, {}),
    "auto, joint": (3, {"policy": "joint"}),
    "auto, under a cap": (3, {"policy": "joint", "max_turned_down": 0.25}),
    "auto, with leaks": (3, {"leak": 0.5}),
    "exact": (3, {"method": "exact"}),
    "greedy": (3, {"method": "greedy"}),
    "randomized": (3, {"method": "randomized", "policy": "joint"}),
    "continuous_greedy": (3, {"method": "continuous_greedy", "groups": np.arange(M) % 4}),
    "min_cost": (3, {"method": "min_cost"}),
    "diverse": (3, {"method": "diverse"}),
}


def seconds_to_stop(problem: se.Problem, options: dict[str, Any]) -> float:
    """From Ctrl-C to `KeyboardInterrupt`, in a solve with the default limit."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    pressed = time.perf_counter() + INTERRUPT_AFTER
    timer = threading.Timer(INTERRUPT_AFTER, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    try:
        se.solve(problem, K, **options)
    except KeyboardInterrupt:
        return time.perf_counter() - pressed
    timer.cancel()
    raise RuntimeError("The solve ended before it could be interrupted")


def solve(case: str, numba_cache: str) -> Row:
    os.environ["NUMBA_CACHE_DIR"] = numba_cache
    warnings.filterwarnings("ignore", ".*ran on a sample")
    problem, (limit, options) = se.datasets.gaussian(M), CASES[case]
    seconds, solution = timed(lambda: se.solve(problem, K, time_limit=limit, **options))
    gap = solution.gap if solution.method in ("auto", "exact") else None
    stop = seconds_to_stop(problem, options)
    return {"case": case, "limit": limit, "seconds": seconds, "gap": gap, "stop": stop}


def run() -> Iterator[Row]:
    with TemporaryDirectory() as numba_cache:  # It is empty for the first case.
        for case in CASES:
            yield alone(solve, case, numba_cache)
