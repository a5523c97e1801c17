"""The time to fit an explainer on 10,000 simulated rows, as the features grow."""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

import strategic_explanations as se

from .measure import Row, alone, peak_megabytes, timed

ROWS = 10_000
KINDS = {
    "whole rows": {"max_changes": None, "outcome_model": "same", "cross_fit": False},
    "short targets": {"cross_fit": False},
    "short targets and the gain": {},
}


def fit(kind: str, features: int) -> Row:
    warnings.simplefilter("ignore")
    random = np.random.default_rng(0)
    X = pd.DataFrame(random.normal(size=(ROWS, features))).add_prefix("x")
    y = random.logistic(size=ROWS) < X @ (1 / np.arange(1, features + 1))
    explainer = se.StrategicExplainer(time_limit=None, **KINDS[kind])
    seconds, _ = timed(lambda: explainer.fit(X, y))
    return {"kind": kind, "features": features, "seconds": seconds, "megabytes": peak_megabytes()}


def run() -> Iterator[Row]:
    for case in *((kind, 25) for kind in KINDS), ("short targets", 100), ("short targets", 250):
        yield alone(fit, *case)
