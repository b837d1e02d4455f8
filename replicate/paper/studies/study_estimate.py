"""How well `replicate estimate` predicts entries that it has not been given, and runs that lie between them."""

import numpy as np
import pandas as pd

from replicate.analysis.coefficients import coefficients
from replicate.analysis.smoothing import Points
from replicate.analysis.statistics import Measured
from replicate.analysis.tables import measured
from replicate.paper import entries, formats, wider
from replicate.paper.workspace import Workspace

TITLE = "How good the estimates are"
CAPTION = (
    "Entries are left out and then predicted, and so are fresh runs between them. Each cell gives the rms miss, the "
    "worst miss, and the share within two errors. The misses include the runs' own noise, so those with an error above "
    "3% count only for the share."
)
RUNS = (*entries.RUNS, *wider.BETWEEN)
OUTPUTS = {"estimate-errors.md": "Misses of the estimates"}

_NAMES = {"par": "λ∥", "perp": "λ⊥", "drift": "Drift"}
_PRECISE = 0.03


def _row(title: str, trials: list[tuple[pd.DataFrame, pd.DataFrame]]) -> list[str]:
    """Each trial holds the entries that are given, and those to predict."""
    unseen = pd.concat([rows for _, rows in trials])
    predictions = [
        coefficients(given.to_records(), Points(*rows[["rg_over_lc", "eta", "gamma"]].to_numpy().T))
        for given, rows in trials
    ]
    row = [title]
    for name in _NAMES:
        known = unseen[f"lambda_{name}"].notna().to_numpy()
        true = measured(unseen[known], f"lambda_{name}")
        ratio = Measured(*np.hstack([found[name].path for found in predictions])[:, known]).over(true)
        miss = np.abs(ratio.value - 1)
        if (precise := miss[true.relative_error < _PRECISE]).size:
            within = np.mean(miss < 2 * ratio.error)
            row.append(f"{np.sqrt(np.mean(precise**2)):.1%}, {precise.max():.1%}, {within:.0%}")
        else:
            row.append("–")
    return row


def tabulate(data: Workspace) -> list[str]:
    table, fresh = entries.all_entries(data), []
    for spec in wider.BETWEEN:
        fresh.append({"rg_over_lc": spec.rg, "eta": spec.eta, "gamma": entries.gamma_of(spec)})
        for name, (value, error) in entries.mean_free_paths(data.load(spec)).items():
            fresh[-1] |= {name: value, f"{name}_err": error}

    def without(*groups: pd.Series) -> list[tuple[pd.DataFrame, pd.DataFrame]]:
        return [(table[~group], table[group]) for group in groups]

    rg, eta = table.rg_over_lc, table.eta
    inner = sorted(set(rg[rg.between(2e-4, 4)]))
    rows = [
        _row(f"{len(fresh)} fresh runs", [(table, pd.DataFrame(fresh))]),
        _row("Each rg from 4.45e-4 to 2.67, left out", without(*(rg == each for each in inner))),
        _row("Each η from 0.1 to 0.95, left out", without(*(eta == each for each in sorted(set(eta))[1:-1]))),
        _row("All below rg = 8e-4, left out", [(table[rg > 8e-4], table[(rg < 8e-4) & table.lambda_perp.notna()])]),
    ]
    return [formats.markdown(["Predicted", *(f"{name}: rms, worst, within 2σ" for name in _NAMES.values())], rows)]
