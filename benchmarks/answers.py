"""What an answer costs with the default settings, beside the baseline's."""

from statistics import fmean, geometric_mean, median

import numpy as np

from benchmarks.timing import BASELINE, Timing, in_turn
from replicate.analysis.statistics import Measured, mean_over_blocks
from replicate.paper.formats import markdown, with_error

# Cell: seeds, and further flags. The cost does not depend on the particles, and the last cell is slow.
LONG = {
    (4.45, 0.5): (8, ""),
    (0.0267, 0.2): (8, ""),
    (0.0089, 0.5): (4, ""),
    (8.9e-4, 0.5): (3, "--particles 128"),
}
SHORT = (0.267, 0.8), (0.089, 0.5)


def _cost(timings: list[Timing]) -> Measured:
    """Core-seconds for λ⊥ to 1%. A variance from n realisations is uncertain by √(2/(n − 1))."""
    variance = fmean(timing.measured("lambda_perp").relative_error ** 2 for timing in timings)
    cost = fmean(timing.core_seconds for timing in timings) * variance / 0.01**2
    return Measured(cost, cost * np.sqrt(2 / sum(timing.printed["realisations"] - 1 for timing in timings)))


def _scatter(timings: list[Timing]) -> float:
    """Between the seeds' λ⊥, over their error bars."""
    values, errors = np.transpose([timing.measured("lambda_perp") for timing in timings])
    return float(values.std(ddof=1) / np.sqrt(np.mean(errors**2)))


def cost() -> None:
    rows, gains = [], []
    for (rg, eta), (seeds, flags) in LONG.items():
        both = in_turn(f"--rg {rg} --eta {eta} {flags}", seeds)
        gains += [_cost(both[1]).over(_cost(both[0]))] if BASELINE else []
        for title, timings in zip(("Ours", "Baseline"), both, strict=False):
            across = [timing.measured("lambda_perp") for timing in timings]
            rows.append(
                [
                    f"{rg:g}, {eta}",
                    title,
                    with_error(mean_over_blocks(np.array([one.value for one in across]))),
                    f"{fmean(timing.core_seconds for timing in timings):.1f}",
                    f"{np.sqrt(fmean(one.relative_error**2 for one in across)):.2%}",
                    f"{_scatter(timings):.2f} ± {(2 * seeds - 2) ** -0.5:.2f}",
                    f"{_cost(timings).value:.3g}",
                    with_error(gains[-1]) if BASELINE and title == "Ours" else "",
                ]
            )
    header = ["rg, η", "Release", "Mean λ⊥", "Core-seconds", "Error", "Scatter over error", "Cost", "Gain"]
    print(markdown(header, rows))
    if gains:
        mean = geometric_mean(gain.value for gain in gains)
        error = mean * np.linalg.norm([gain.relative_error for gain in gains]) / len(gains)
        print(f"Geometric mean of the gains: {with_error(Measured(mean, error))}\n")


def command() -> None:
    rows = []
    for rg, eta in SHORT:
        ours, *before = (median(one.wall_seconds for one in runs) for runs in in_turn(f"--rg {rg} --eta {eta}", 7))
        rows.append([f"{rg}, {eta}", f"{ours:.2f}", f"{before[0]:.2f} ({before[0] / ours:.1f}×)" if before else "–"])
    print(markdown(["rg, η", "Whole command on one core (s)", "Baseline"], rows))
