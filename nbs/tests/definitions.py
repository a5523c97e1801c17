"""The paper's model, written out one person at a time. It shares no code with the package."""

from itertools import combinations
from math import inf
from typing import NamedTuple

import numpy as np

COST_TIE, GAIN_TIE = 1e-9, 1e-12


class Case(NamedTuple):
    """The arguments of `Problem`, as plain lists."""

    p_x: list[float]
    p_y: list[float]
    cost: list[list[float]]
    gamma: float

    @property
    def values(self):
        return range(len(self.p_x))

    def margin(self, i):
        return self.p_y[i] - self.gamma


def make_case(counts, p_y, cost, gamma):
    masses = np.divide(counts, np.sum(counts))
    return Case(masses.tolist(), np.asarray(p_y).tolist(), np.asarray(cost).tolist(), gamma)


# The model


def reach(cost, budget, cost_error=0):
    """The chance that s * cost is within the budget, for s uniform on [1, 1 + cost_error]."""
    if cost > budget + COST_TIE:
        return 0
    if cost * (1 + cost_error) <= budget + COST_TIE:
        return 1
    return (budget + COST_TIE - cost) / (cost * cost_error)


def best(case, scores, tie):
    """The value with the top score. Ties go to the higher outcome, then the lower index."""
    top = max(scores.values())
    return min((j for j in scores if scores[j] >= top - tie), key=lambda j: (-case.p_y[j], j))


def policy_for(case, policy, chosen=(), compliance=1, cost_error=0):
    """The chances of acceptance that "threshold", "joint" or a list stands for."""
    if not isinstance(policy, str):
        return list(policy)

    def can_do_better(i):
        chances = {j: compliance * reach(case.cost[i][j], 1, cost_error) for j in chosen}
        return i not in chosen and any(chances[j] * case.margin(j) > case.margin(i) for j in chosen)

    joint = policy == "joint"
    return [int(case.margin(i) >= 0 and not (joint and can_do_better(i))) for i in case.values]


def advice(case, chances, chosen, i, cost_error=0, cheapest=False):
    """The explanation that the people at i are given, or -1."""
    possible = {j: case.cost[i][j] for j in chosen if case.cost[i][j] < inf}
    if chances[i] == 1 or not possible:
        return -1
    worth = {
        j: near * (case.margin(j) - chances[i] * case.margin(i))
        for j, cost in possible.items()
        if (near := reach(cost, 1 - chances[i], cost_error))
    }
    if worth and not cheapest:
        return best(case, worth, GAIN_TIE)
    return best(case, {j: -cost for j, cost in possible.items()}, COST_TIE)


def distribution(case, chances, chosen, compliance=1, cost_error=0, leak=0, cheapest=False):
    """The mass at each value once people have moved."""
    after = list(case.p_x)
    for i in case.values:
        if (own := advice(case, chances, chosen, i, cost_error, cheapest)) < 0:
            continue
        costs, aims = case.cost[i], [(own, 1 - leak)]
        for heard in chosen if leak else ():
            aims.append(
                (heard if costs[heard] < costs[own] - COST_TIE else own, leak / len(chosen))
            )
        for j, share in aims:
            moving = case.p_x[i] * share * compliance * reach(costs[j], 1 - chances[i], cost_error)
            after[i] -= moving
            after[j] += moving
    return after


def utility(case, chosen, policy="threshold", compliance=1, cost_error=0, leak=0, cheapest=False):
    chances = policy_for(case, policy, chosen, compliance, cost_error)
    after = distribution(case, chances, chosen, compliance, cost_error, leak, cheapest)
    return sum(after[i] * chances[i] * case.margin(i) for i in case.values)


def percentile_shift(table, alpha, immutable=(), increase_only=(), decrease_only=()):
    """The whole cost matrix."""
    cost = np.zeros((len(table), len(table)))
    for name, column in table.items():
        start, end = column.to_numpy()[:, None], column.to_numpy()[None, :]
        if name in immutable:
            cost[start != end] = inf
            continue
        rank = (end < start).sum(axis=1) + ((end == start).sum(axis=1) + 1) / 2
        cost = np.maximum(cost, alpha * abs(rank - rank[:, None]) / len(table))
        if name in increase_only:
            cost[end < start] = inf
        if name in decrease_only:
            cost[end > start] = inf
    return cost


# Choosing explanations


def candidates(case, policy="threshold"):
    return [j for j, chance in enumerate(policy_for(case, policy)) if chance == 1]


def subsets(items, most=inf):
    sizes = range(min(most, len(items)) + 1)
    return [list(each) for size in sizes for each in combinations(items, size)]


def caps(case, k, groups, quota):
    """The most explanations that each group may have."""
    mass = dict.fromkeys(sorted(groups), 0)
    for label, share in zip(groups, case.p_x, strict=True):
        mass[label] += share
    if quota is None:
        largest = sorted(mass, key=lambda label: -round(mass[label], 12))[: k % len(mass)]
        return {label: k // len(mass) + (label in largest) for label in mass}
    return {label: quota.get(label, k) if isinstance(quota, dict) else quota for label in mass}


def is_allowed(case, chosen, k, groups=None, quota=None):
    if len(set(chosen)) != len(chosen) or len(chosen) > k:
        return False
    most = {} if groups is None else caps(case, k, groups, quota)
    return all(sum(groups[j] == label for j in chosen) <= most[label] for label in most)


def optimum(case, k, policy="threshold", groups=None, quota=None, **behaviour):
    """The highest utility, by trying every set."""
    sets = subsets(candidates(case, policy), k)
    allowed = (each for each in sets if is_allowed(case, each, k, groups, quota))
    return max(utility(case, each, policy, **behaviour) for each in allowed)


def greedy(case, score, k, policy="threshold", groups=None, quota=None, fill=False):
    """Add the candidate that raises `score` the most, until none fits or (unless `fill`) helps."""
    chosen, pool = [], candidates(case, policy)
    while room := [j for j in pool if is_allowed(case, [*chosen, j], k, groups, quota)]:
        gains = {j: score([*chosen, j]) - score(chosen) for j in room}
        if max(gains.values()) <= GAIN_TIE and not fill:
            break
        chosen.append(best(case, gains, GAIN_TIE))
    return chosen


def coverage(case, chances, chosen):
    """The diverse baseline's score: the rejected mass that has an explanation within reach."""
    return sum(
        case.p_x[i]
        for i in case.values
        if chances[i] < 1 and any(reach(case.cost[i][j], 1 - chances[i]) for j in chosen)
    )


def cheapness(case, chances, chosen):
    """The minimum-cost baseline's score: minus the cost of the nearest explanation."""
    impossible = 2 * max(cost for row in case.cost for cost in row if cost < inf) or 1
    return -sum(
        case.p_x[i] * min([impossible, *(case.cost[i][j] for j in chosen)])
        for i in case.values
        if chances[i] < 1
    )


# Seeded cases


def awkward_case(random, most=9):
    """Unsorted values with empty masses and impossible moves. Half the cases are full of ties."""
    m = int(random.integers(2, most + 1))
    if random.random() < 0.5:
        counts, p_y = random.integers(0, 4, m), random.integers(0, 11, m) / 10
        cost = random.integers(0, 15, (m, m)) * 0.1 + random.choice([-1e-13, 0, 1e-13], (m, m))
    else:
        counts, p_y = random.random(m) * (random.random(m) < 0.8), random.random(m)
        cost = 1.6 * random.random((m, m))
    counts[random.integers(m)] += 1
    cost = np.where(random.random((m, m)) < 0.2, inf, cost.clip(0))
    np.fill_diagonal(cost, 0)
    return make_case(counts, p_y, cost, float(random.choice([0.2, 0.3, 0.5])))


def covering_case(random, people=24, targets=7):
    """Each rejected value can reach two targets of similar worth, which defeats easy bounds."""
    m = people + targets
    cost = np.where(random.random((m, m)) < 0.5, inf, 2)
    for i in range(m):
        near = 2 if i < people else 1
        cost[i, people + random.choice(targets, near, replace=False)] = random.uniform(
            0, 0.75, near
        )
    np.fill_diagonal(cost, 0)
    counts = np.append(random.uniform(2, 3, people), random.integers(0, 2, targets))
    p_y = np.append(random.uniform(0.3, 0.55, people) - 0.06, random.uniform(0.85, 0.9, targets))
    order = random.permutation(m)
    return make_case(counts[order], p_y[order], cost[np.ix_(order, order)], 0.5)


def ladder_case(random, m=14):
    """Better outcomes cost more to reach, so a leak tempts people to settle for less."""
    p_y = random.uniform(0.1, 1, m)
    cost = (p_y - p_y[:, None]).clip(0) * random.uniform(1.2, 2.8, (m, m))
    return make_case(random.random(m), p_y, cost, 0.5)


def some_policy(random, case):
    """The threshold or joint policy, one that skips some values, or a stochastic one."""
    kind, margin = random.integers(5), np.subtract(case.p_y, case.gamma)
    if kind < 3:
        return "joint" if kind else "threshold"
    if kind == 3:
        return ((margin >= 0) * (random.random(len(margin)) < 0.8)).astype(float).tolist()
    sure = max(np.quantile(margin[margin >= 0], 0.3) if (margin >= 0).any() else 0, 0.01)
    return np.where(margin >= 0, np.minimum(0.1 + 0.9 * margin / sure, 1), 0).round(2).tolist()


def some_quotas(random, case):
    """No quotas, an even split, one cap for all, or caps for some groups."""
    groups = random.choice(["a", "b", "c"], len(case.p_x)).tolist()
    named = {label: int(random.integers(3)) for label in sorted(set(groups))[:2]}
    forms = [None, int(random.integers(1, 3)), named]
    return {"groups": groups, "quota": forms[random.integers(3)]} if random.random() < 0.5 else {}


def some_behaviour(random):
    return {
        "compliance": float(random.choice([1, 1, 1, 0.9, 0.5, 0], p=[0.2] * 4 + [0.17, 0.03])),
        "cost_error": float(random.choice([0, 0, 0.4, 2])),
    }


# Limiting who pays, and publishing the policy


def capped_utility(case, chosen, cap, **behaviour):
    """The highest utility, by trying every set of creditworthy people to turn down."""
    creditworthy, utilities = candidates(case), []
    room = cap * sum(case.p_x[i] for i in creditworthy) + GAIN_TIE
    for refused in subsets([i for i in creditworthy if i not in chosen]):
        if sum(case.p_x[i] for i in refused) <= room:
            chances = [int(i in creditworthy and i not in refused) for i in case.values]
            utilities.append(utility(case, chosen, chances, **behaviour))
    return max(utilities)


def capped_optimum(case, k, cap, groups=None, quota=None, **behaviour):
    sets = subsets(candidates(case), k)
    allowed = (each for each in sets if is_allowed(case, each, k, groups, quota))
    return max(capped_utility(case, each, cap, **behaviour) for each in allowed)
