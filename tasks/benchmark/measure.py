"""Time a call, and find a process's peak memory."""

import re
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

Row: TypeAlias = dict[str, Any]
Result = TypeVar("Result")
ENOUGH_SECONDS = 2


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def warm_median(work: Callable[[], Result], repeats: int) -> tuple[float, Result]:
    """The median seconds of `repeats` calls after one that is not timed, and that one's result.

    Slow work gets fewer calls: we stop once they have taken `ENOUGH_SECONDS` in all.
    """
    result, seconds = work(), [timed(work)[0]]
    while len(seconds) < repeats and sum(seconds) < ENOUGH_SECONDS:
        seconds.append(timed(work)[0])
    return statistics.median(seconds), result


def peak_megabytes() -> float:
    """The peak resident memory of this process, plus that of its largest child, such as HiGHS."""
    child = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    if sys.platform == "darwin":
        return (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss + child) / 1e6
    # On Linux, a new process's ru_maxrss starts at its parent's.
    (own,) = re.findall(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return (int(own) + child) * 1024 / 1e6


def alone(case: Callable[..., Result], *arguments: Any) -> Result:
    """Run `case` in a new process, so that no other case's memory or threads count against it."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(case, *arguments).result()
