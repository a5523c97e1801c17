"""The saved results, as the benchmark page and the home page read them."""

import json
from typing import Any

import numpy as np
import pandas as pd

from . import RESULTS


def saved() -> dict[str, Any]:
    """The machine, or each part's if they differ, and a table for each part."""
    results = json.loads(RESULTS.read_bytes())
    parts_on: dict[str, list[str]] = {}
    for part, machine in results.pop("machines").items():
        parts_on.setdefault(machine, []).append(part)
    mixed = (f"{machine} ({', '.join(parts)})" for machine, parts in parts_on.items())
    machines = ", and on ".join(mixed if len(parts_on) > 1 else parts_on)
    return {"machine": machines, **{part: pd.DataFrame(rows) for part, rows in results.items()}}


def at_equal_utility(peers: pd.DataFrame) -> pd.DataFrame:
    """The runs that reach our utility, each with the `ratio` of its time to ours."""
    ours = peers.query("library == 'ours'").set_index("case").loc[peers["case"]]
    equal = np.isclose(peers["gain"], ours["gain"], rtol=1e-9, atol=0)
    return peers.assign(ratio=peers["seconds"] / ours["seconds"].to_numpy())[equal]
