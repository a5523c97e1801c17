"""Advice for refused applicants, from us and from DiCE, with one model and one set of rules."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.compose import make_column_transformer
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.model_selection import train_test_split
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder

import strategic_explanations as se

from .measure import Row, alone, timed

PEOPLE, REFITS, ALPHA, GAMMA = 100, 10, 2, 0.5
TABLES = {  # the file, its outcome, the good one, and the columns that cannot change
    "German credit": (
        *("germancredit.csv", "creditability", "good"),
        ["personal_status_and_sex", "age_in_years", "foreign_worker", "credit_history", "purpose"],
    ),
    "HMEQ": ("hmeq.csv", "BAD", 0, ["REASON", "JOB"]),
    "HELOC": ("heloc.csv", "RiskPerformance", "Good", ["MSinceOldestTradeOpen", "MaxDelqEver"]),
}


def prepared(name: str) -> tuple[pd.DataFrame, pd.Series]:
    """DiCE takes neither gaps nor codes, so gaps get a typical value and codes become 0."""
    file, outcome, good, _ = TABLES[name]
    table = pd.read_csv(Path(os.environ["STRATEGIC_EXPLANATIONS_DATA"], file))
    y, numbers = (table.pop(outcome) == good).astype(int), table.select_dtypes("number")
    table[numbers.columns] = numbers.fillna(numbers.median().round()).clip(lower=0)
    text = table.columns.difference(numbers.columns)
    return table.fillna(table.mode().iloc[0]).astype(dict.fromkeys(text, object)), y


def fitted(X: pd.DataFrame, y: pd.Series) -> Any:
    encoder = OneHotEncoder(handle_unknown="ignore", sparse_output=False)
    columns = make_column_transformer(
        (encoder, list(X.select_dtypes(object))), remainder="passthrough"
    )
    return make_pipeline(columns, HistGradientBoostingClassifier(random_state=0)).fit(X, y)


def from_dice(
    model: Any, X: pd.DataFrame, y: pd.Series, refused: pd.DataFrame, fixed: list[str]
) -> pd.DataFrame:
    import dice_ml
    from raiutils.exceptions import UserConfigValidationException

    numbers = list(X.select_dtypes("number"))
    data = dice_ml.Data(dataframe=X.assign(y=y), continuous_features=numbers, outcome_name="y")
    dice = dice_ml.Dice(data, dice_ml.Model(model=model, backend="sklearn"), method="random")
    free, rows = [name for name in X if name not in fixed], []
    for place in range(len(refused)):
        row = refused[place : place + 1]
        with (
            suppress(UserConfigValidationException),
            redirect_stderr(io.StringIO()),
            redirect_stdout(io.StringIO()),
        ):
            found = dice.generate_counterfactuals(
                row, 1, desired_class=1, features_to_vary=free, random_seed=0
            )
            row = found.cf_examples_list[0].final_cfs_df_sparse[list(X)]
        rows.append(row)
    return pd.concat(rows).astype(dict.fromkeys(numbers, float)).set_axis(refused.index)


def costs(X: pd.DataFrame, before: pd.DataFrame, after: pd.DataFrame) -> pd.Series:
    """The percentile shift, worked out from its definition."""
    shifts = {}
    for name, cells in X.items():
        shares = cells.value_counts(normalize=True).sort_index()
        if cells.dtype == object:
            both = before[name].map(shares).fillna(0) + after[name].map(shares).fillna(0)
            shifts[name] = both / 2 * (before[name] != after[name])
        else:
            ranks = shares.cumsum() - shares / 2
            old, new = (np.interp(t[name], ranks.index, ranks, 0, 1) for t in (before, after))
            shifts[name] = abs(new - old)
    return ALPHA * pd.DataFrame(shifts, before.index).max(axis=1)


def compare_on(name: str) -> list[Row]:
    warnings.simplefilter("ignore")
    X, new, y, _ = train_test_split(*prepared(name), test_size=0.4, random_state=0)
    model, fixed = fitted(X, y), TABLES[name][3]
    refused = new[model.predict_proba(new)[:, 1] < GAMMA][:PEOPLE]
    resamples = np.random.default_rng(0).integers(len(X), size=(REFITS, len(X)))
    refitted = [fitted(X.iloc[rows], y.iloc[rows]) for rows in resamples]
    ours = se.StrategicExplainer(
        10, model, True, immutable=fixed, alpha=ALPHA, gamma=GAMMA, cross_fit=False
    )
    fitting, _ = timed(lambda: ours.fit(X, y))
    tools = {
        "DiCE": lambda: from_dice(model, X, y, refused, fixed),
        "ours, 10 targets": lambda: ours.counterfactuals(refused),
        "ours, personal": lambda: ours.counterfactuals(refused, personal=True),
    }
    rows = []
    for tool, work in tools.items():
        seconds, after = timed(work)
        works = model.predict_proba(after)[:, 1] >= GAMMA
        lasting = [each.predict_proba(after[works])[:, 1] >= GAMMA for each in refitted]
        rows.append(
            {
                "table": name,
                "tool": tool,
                "people": len(refused),
                "changes": float((after != refused).sum(axis=1)[works].mean()),
                "in_reach": float((works & (costs(X, refused, after) <= 1 + 1e-9)).mean()),
                "lasting": float(np.mean(lasting)),
                "seconds": seconds / len(refused),
                "fitting": 0.0 if tool == "DiCE" else fitting,
            }
        )
    return rows


def run() -> Iterator[Row]:
    for name in TABLES:
        yield from alone(compare_on, name)
