"""The default method, from a thousand to a million feature values."""

from collections.abc import Iterator

import strategic_explanations as se

from .measure import Row, alone, peak_megabytes, timed


def solve(m: int, policy: str) -> Row:
    problem = se.datasets.gaussian(m)
    seconds, solution = timed(lambda: se.solve(problem, 50, policy))
    return {"seconds": seconds, "gap": solution.gap, "megabytes": peak_megabytes()}


def run() -> Iterator[Row]:
    alone(solve, 4000, "threshold")  # Fills numba's cache on disk, as a user's first call does.
    for policy in "threshold", "joint":
        for m in 1000, 10_000, 100_000, 1_000_000:
            yield {"policy": policy, "m": m, **alone(solve, m, policy)}
