"""The explainer's promises, checked through its public names against the training table."""

import re

import numpy as np
import pandas as pd

import strategic_explanations as se

SHORTHAND = {"immutable": "stay", "increase_only": "rise", "decrease_only": "fall"}
GUESSED = {"not change": "stay", "increase": "rise", "decrease": "fall", "change": "change"}


def plain(cells):
    return [None if pd.isna(cell) else cell for cell in cells.tolist()]


def rule_of(explainer, name):
    return (explainer.features or {}).get(name, se.Feature())


def codes_of(explainer, name):
    return rule_of(explainer, name).special or explainer.features_.loc[name, "special"] or []


def order_of(explainer, name):
    """A function from a column's value to a number that sorts it, or None if it has no order."""
    column = explainer.features_.loc[name]
    if column["kind"] == "unordered":
        return None
    return list(column["categories"]).index if column["kind"] == "ordered" else float


def shifter(explainer, name, training):
    """A function that gives the percentile shift between two values, by counting training rows."""
    left_out, rank = [None, *codes_of(explainer, name)], order_of(explainer, name)
    seen = [cell for cell in plain(training) if cell not in left_out]
    if rank is None:
        return lambda old, new: (seen.count(old) + seen.count(new)) / 2 / len(seen)
    ranks = np.array([rank(cell) for cell in seen])

    def percentile(value):
        if not ranks.min() <= value <= ranks.max():
            return float(value > ranks.max())
        ends = np.unique([ranks[ranks <= value].max(), ranks[ranks >= value].min()])
        return np.interp(
            value, ends, [((ranks < x).mean() + (ranks <= x).mean()) / 2 for x in ends]
        )

    return lambda old, new: abs(percentile(rank(new)) - percentile(rank(old)))


def group_shifter(training):
    """The same for a one-hot group, whose values are tuples of flags."""
    shares = training.astype(float).mean().to_numpy()

    def share(flags):
        return shares @ flags if any(flags) else 1 - shares.sum()

    return lambda old, new: (share(old) + share(new)) / 2


def levers_of(explainer):
    """The columns of each thing that counts as one change."""
    levers = {}
    for name, group in explainer.features_["group"].items():
        if not rule_of(explainer, name).formula:
            levers.setdefault(name if group is None else group, []).append(name)
    return levers


def as_cells(table):
    return {name: plain(table[name]) for name in table}


def as_table(cells, like):
    """Cells in types that can hold any number."""
    numeric = {name for name in like if like[name].dtype.kind in "iuf"}
    return pd.DataFrame(
        {name: pd.Series(cells[name], dtype=float if name in numeric else object) for name in like}
    )


def worked_out(explainer, text, table):
    """A formula's value by pandas, and the rows in which it reads no gap or code."""
    read = [name for name in table if re.search(rf"\b{re.escape(str(name))}\b", text)]
    cells = pd.DataFrame({n: table[n].mask(table[n].isin(codes_of(explainer, n))) for n in read})
    return cells.eval(text, engine="python"), cells.notna().all(axis=1), read


def with_formulas(explainer, before, after):
    for name, rule in (explainer.features or {}).items():
        if rule.formula:
            value, known, read = worked_out(explainer, rule.formula, after)
            moved = known & (before[read] != after[read]).any(axis=1)
            after = after.assign(**{name: value.astype(float).where(moved, before[name])})
    return after


def check_change(explainer, name, old, new):
    rule, rank = rule_of(explainer, name), order_of(explainer, name)
    assert old is not None and new is not None, f"{name}: a gap was filled or made"
    assert explainer.features_.loc[name, "kind"] != "other", f"{name} was set aside"
    stated = [may for key, may in SHORTHAND.items() if name in getattr(explainer, key)]
    ways = {*stated, rule.may, GUESSED[explainer.features_.loc[name, "may"]]}
    assert "stay" not in ways, f"{name} is immutable"
    assert "rise" not in ways or rank(new) > rank(old), f"{name} fell"
    assert "fall" not in ways or rank(new) < rank(old), f"{name} rose"
    if rule.formula:
        return
    low, high = rule.bounds or (explainer.bounds or {}).get(name, (None, None))
    assert low is None or rank(new) >= rank(low), f"{name} is below its bound"
    assert high is None or rank(new) <= rank(high), f"{name} is above its bound"
    assert not {old, new} & set(codes_of(explainer, name)), f"{name} moved to or from a code"
    values = rule.values or explainer.features_.loc[name, "values"]
    assert not values or new in values, f"{name} is not one of its values"
    if rule.step:
        assert np.isclose(new / rule.step, round(new / rule.step)), f"{name} is off its step"
    elif explainer.features_.loc[name, "kind"] == "whole number" and not values:
        assert new % 1 == 0, f"{name} is not whole"


def read_step(explainer, phrase, levers, own):
    """The feature that a printed step names, and the cells that following it gives."""
    titles = {
        next(filter(None, (rule_of(explainer, each).label for each in names)), None)
        or (lever if isinstance(lever, str) else f"column {lever}"): lever
        for lever, names in levers.items()
    }
    pattern = "(raise|lower|change) (?:your )?({}) from (.*)".format(
        "|".join(map(re.escape, titles))
    )
    verb, title, rest = re.fullmatch(pattern, phrase).groups()
    lever, limit = titles[title], {"raise": "at least ", "lower": "at most "}.get(verb, "")
    if len(names := levers[lever]) > 1:
        was, new = rest.split(" to ")
        old, wanted = (
            {n: bool(re.search(rf"(?<![a-z]){re.escape(word)}\]?$", n)) for n in names}
            for word in (was, new)
        )
        assert old == {name: own[name] for name in names}, phrase
        return lever, wanted
    if levels := explainer.features_.loc[lever, "categories"]:
        new = rest.removeprefix(f"{own[lever]} to ").removeprefix(limit)
        new = {str(level): level for level in levels}[new]
    else:
        was, new = (float(each.removeprefix(limit)) for each in rest.split(" to "))
        assert np.isclose(was, own[lever], rtol=1e-3) and (was < new) == (verb == "raise"), phrase
    if verb != "change":
        rank = order_of(explainer, lever)
        assert (rank(new) > rank(own[lever])) == (verb == "raise"), phrase
    return lever, {lever: new}


def follow_text(explainer, X, advice):
    """The rows of people who do just what they read, and each step as (row, feature, words)."""
    cells, levers, steps = as_cells(X), levers_of(explainer), []
    for row in np.flatnonzero(advice["status"].isin(["advised", "out_of_reach"])):
        own = {name: cells[name][row] for name in X}
        for phrase in re.split("; (?=raise |lower |change )", advice["advice"].iloc[row]):
            lever, wanted = read_step(explainer, phrase, levers, own)
            steps.append((row, lever, phrase))
            for name, value in wanted.items():
                cells[name][row] = value
    return with_formulas(explainer, as_table(as_cells(X), X), as_table(cells, X)), steps


def chance(explainer, rows):
    return explainer.predict_proba(rows)[:, explainer.classes_.tolist().index(explainer.pos_label_)]


def check_changes(explainer, training, X, after, advice):
    """Check each changed cell. Return each row's largest shift, and the (row, feature) changed."""
    (old, new), largest, changes = map(as_cells, (X, after)), np.zeros(len(X)), []
    for name in X:
        for row in (row for row in range(len(X)) if old[name][row] != new[name][row]):
            check_change(explainer, name, old[name][row], new[name][row])
            if pd.notna(target := advice["explanation"].iloc[row]):
                boundary = explainer.explanations_[name][target]
                assert rule_of(explainer, name).formula or new[name][row] == boundary
    for lever, names in levers_of(explainer).items():
        effort, shift = max(rule_of(explainer, name).effort or 0 for name in names) or 1, None
        for row in range(len(X)):
            was, now = ([cells[name][row] for name in names] for cells in (old, new))
            if was == now:
                continue
            if len(names) > 1:
                seen = training[names].astype(float).sum(axis=1)
                assert seen.min() <= sum(now) <= 1, f"{lever} has no category, or two"
                shift = shift or group_shifter(training[names])
            else:
                shift = shift or shifter(explainer, lever, training[lever])
                (was,), (now,) = was, now
            largest[row] = max(largest[row], effort * shift(was, now))
            changes.append((row, lever))
    return largest, changes


def check_every_step_helps(explainer, before, after, changes):
    rows, levers = [row for row, _ in changes], levers_of(explainer)
    before, undone = (each.iloc[rows].reset_index(drop=True) for each in (before, after))
    full = chance(explainer, undone)
    for place, (_, lever) in enumerate(changes):
        for name in levers[lever]:
            undone.loc[place, name] = before.loc[place, name]
    assert (chance(explainer, with_formulas(explainer, before, undone)) < full).all(), (
        "a step is idle"
    )


def check_rules(explainer, training, X, personal=False):
    """Assert every promise for the rows of X, and return their advice."""
    advice, after = explainer.explain(X, personal), explainer.counterfactuals(X, personal)
    status, good = advice["status"].to_numpy(), explainer.pos_label_
    told = np.isin(status, ["advised", "out_of_reach"])
    assert advice.index.equals(X.index) and after.index.equals(X.index)
    assert after.columns.equals(X.columns)

    # 1. Following the advice gets you accepted.
    assert ((explainer.predict(X) == good) == (status == "accepted")).all()
    assert (explainer.predict(after)[told] == good).all()
    for rows, column in (X, "p_before"), (after, "p_after"):
        assert np.allclose(chance(explainer, rows), advice[column], rtol=0, atol=1e-6)

    # 2 and 3. The rules, the cost and the status come from the person's own values.
    largest, changes = check_changes(explainer, training, X, after, advice)
    assert {row for row, _ in changes} == set(np.flatnonzero(told))
    cost = explainer.alpha * largest[told]
    assert np.allclose(
        advice["cost"][told], cost, rtol=0, atol=1e-3 if len(training) > 1e4 else 1e-9
    )
    assert ((status[told] == "advised") == (advice["cost"][told] <= 1 + 1e-9)).all()
    old, new = (as_table(as_cells(each), X) for each in (X, after))
    for text in np.atleast_1d(explainer.constraints):
        holds, known, _ = worked_out(explainer, text, new)
        assert holds[told & known].all(), f"{text} is broken"

    # 4. At most k targets, and a reason for everyone without one.
    assert len(explainer.explanations_) <= explainer.k
    assert (
        advice["explanation"].notna() == told & ~np.asarray(advice.get("personal", False))
    ).all()
    assert advice["advice"][status == "no_recourse"].str.startswith("No advice: ").all()

    # 5. The order of columns, the index and the other rows make no difference.
    some = np.random.default_rng(0).permutation(len(X))[: max(len(X) // 3, 1)]
    for rows in some, some[:1]:
        mixed = X.iloc[rows, ::-1].set_axis(["same"] * len(rows))
        pd.testing.assert_frame_equal(
            explainer.explain(mixed, personal),
            advice.iloc[rows].set_axis(mixed.index),
            check_exact=True,
        )

    # The words and the table of steps say what the counterfactuals do.
    followed, steps = follow_text(explainer, X, advice)
    pd.testing.assert_frame_equal(followed, new, rtol=1e-6, atol=0)
    assert (explainer.predict(followed)[told] == good).all()
    table = explainer.steps(X.reset_index(drop=True), personal)
    assert list(table[["feature", "text"]].itertuples(name=None)) == steps
    assert {step[:2] for step in steps} == set(changes) and len(steps) == len(changes)
    for step in table[table["feature"].isin(X.columns)].itertuples():
        assert step.target == new[step.feature][step.Index] and step.status == status[step.Index]
        assert step.current == old[step.feature][step.Index]

    if changes and (most := explainer.summary()["max_changes"]):
        assert np.bincount([row for row, _ in changes]).max() <= most, "too many changes"
        check_every_step_helps(explainer, old, new, changes)
    return advice
