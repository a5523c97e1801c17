"""`explain` for one applicant beside the model's own prediction, and on ever wider tables."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.linear_model import LogisticRegression

import strategic_explanations as se

from .measure import Row, alone, warm_median

WIDTHS, REPEATS = (500, 2000), 25


def one_applicant(case: str, model: Any, X: pd.DataFrame, y: pd.Series, **options: Any) -> Row:
    """The times for a refused applicant who is given advice."""
    explainer = se.StrategicExplainer(
        model=model, prefit=True, outcome_model="same", cross_fit=False, **options
    )
    with warnings.catch_warnings(action="ignore"):  # about the models, which do not matter here
        advice = explainer.fit(X, y).explain(X)
    row = X[advice["status"] == "advised"].iloc[[0]]
    seconds, _ = warm_median(lambda: explainer.explain(row), REPEATS)
    own, _ = warm_median(lambda: model.predict_proba(row), REPEATS)
    return {"case": case, "columns": X.shape[1], "seconds": seconds, "model": own}


def boosted() -> Row:
    book = se.datasets.loan_book(3000)
    X, y = book.drop(columns="outcome").select_dtypes("number"), book["outcome"] == "repaid"
    model = HistGradientBoostingClassifier(random_state=0).fit(X, y)
    return one_applicant("Boosted trees", model, X, y)


def wide(columns: int) -> Row:
    random = np.random.default_rng(0)
    X = pd.DataFrame(random.normal(size=(60, columns))).add_prefix("x")
    y = X.iloc[:, :3].sum(axis=1) + random.normal(size=len(X)) > 0
    model = LogisticRegression().fit(X, y)
    return one_applicant("Logistic", model, X, y, max_candidates=10)


def run() -> Iterator[Row]:
    yield alone(boosted)
    for columns in WIDTHS:
        yield alone(wide, columns)
