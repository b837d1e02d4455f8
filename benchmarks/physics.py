"""Our results beside CRPropa's. These sections time nothing, so they need no idle machine."""

from importlib.util import find_spec
from typing import Any

import numpy as np

import replicate
from benchmarks import with_crpropa
from replicate.analysis.statistics import Measured, mean_over_blocks
from replicate.paper.formats import markdown, with_error
from replicate.runs.defaults import KOLMOGOROV
from replicate.runs.settling import settling_times

DT, FIELDS = 0.3, 16


def _has_crpropa() -> bool:
    if not (found := bool(find_spec("crpropa"))):
        print("CRPropa is not installed, so its results are not compared.\n")
    return found


def _ours(run: replicate.Result) -> list[str]:
    pairs = (run.lambda_par, run.lambda_par_err), (run.lambda_perp, run.lambda_perp_err)
    return [with_error(Measured(*pair)) for pair in pairs]


def _literal(rg: float, eta: float, levels: int, plane_power: float) -> list[str]:
    options: dict[str, Any] = {"literal": True, "levels": levels, "particles": 2048, "realisations": FIELDS}
    return _ours(replicate.simulate(rg, eta, plane_power=plane_power, **options))


def _theirs(rg: float, eta: float, levels: int, particles: int, axis: int = 2) -> list[str]:
    fields = (with_crpropa.field(eta, levels, seed=seed, axis=axis) for seed in range(FIELDS))
    start = settling_times(rg, eta, KOLMOGOROV)[1]
    return list(map(with_error, with_crpropa.mean_free_paths(fields, rg, DT, start, particles, axis)))


def agreement() -> None:
    """Both codes on the literal grids, each making its own fields."""
    if _has_crpropa():
        case = 0.089, 0.5, 6
        rows = [["Ours, `plane_power` = 0.5", *_literal(*case, 0.5)], ["CRPropa 3", *_theirs(*case, 128)]]
        print(markdown(["rg = 0.089, η = 0.5, literal", "λ∥/Lc", "λ⊥/Lc"], rows))


def plane() -> None:
    """Whether CRPropa's grids have a plane of modes at half power, and what it does to λ⊥."""
    if not _has_crpropa():
        return
    shares = mean_over_blocks(np.array([with_crpropa.plane_shares(seed) for seed in range(FIELDS)]))
    row = ["Share of the power", *map(with_error, map(Measured, *shares))]
    print(markdown(["CRPropa's 128³ grid", "kx = 0", "ky = 0", "kz = 0"], [row]), flush=True)
    case = 0.0267, 0.2, 8
    rows = [
        ["CRPropa 3, B0 along z", *_theirs(*case, 96, axis=2)],
        ["Ours, `plane_power` = 0.5", *_literal(*case, 0.5)],
        ["CRPropa 3, B0 along x", *_theirs(*case, 96, axis=0)],
        ["Ours, `plane_power` = 1", *_literal(*case, 1)],
    ]
    print(markdown(["rg = 0.0267, η = 0.2, literal", "λ∥/Lc", "λ⊥/Lc"], rows))
