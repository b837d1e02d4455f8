"""Cached runs are trusted for as long as the numerics version stands, so the numbers are pinned to it.

After raising NUMERICS_VERSION, run this file as a script to store the new version's reference.
"""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from support.commands import ROOT, arrays
from support.physics import TRACERS

import replicate
from replicate.runs.parameters import NUMERICS_VERSION
from replicate.transport import backends

REFERENCE = ROOT / f"tests/data/numerics-{NUMERICS_VERSION}.npz"
# Spelled out, so that a change of defaults is not taken for a change of numerics.
COMMON = {
    "particles": 4,
    "realisations": 2,
    "seed": 7,
    "keep": 2,
    "levels": 3,
    "dt": 0.05,
    "t_max": 1.6,
    "tolerance": 1e-6,
}
CASES = {
    "grid": {"large_levels": 1},
    "literal": {"literal": True, "levels": 2},
    "harmonic": {"field": "harmonic", "modes": 32, "gamma": 1.5},
    "dopri5": {"field": "harmonic", "modes": 32, "solver": "dopri5", "start": "point"},
    "lines": {"field": "harmonic", "modes": 32, "solver": "field-line", "dt": 0.02},
    "unit-lines": {"field": "harmonic", "modes": 32, "solver": "unit-field-line", "dt": 0.02},
}


def numbers(case):
    with tempfile.TemporaryDirectory() as folder:
        replicate.simulate(0.4, 0.5, out=Path(folder, "run.h5"), **(COMMON | CASES[case]))
        return {f"{case}/{name}": values for name, values in arrays(Path(folder, "run.h5")).items()}


@pytest.mark.parametrize("tracer", TRACERS.values(), ids=TRACERS)
@pytest.mark.parametrize("case", CASES)
def test_numbers_are_those_of_this_version(case, tracer, monkeypatch):
    monkeypatch.setitem(backends.TRACERS, "cpu", tracer)
    with np.load(REFERENCE) as reference:
        found = numbers(case)
        for name in (name for name in reference if name.startswith(f"{case}/")):
            np.testing.assert_allclose(
                found[name], reference[name], 1e-6, 1e-4, err_msg=f"{name}: raise NUMERICS_VERSION"
            )


if __name__ == "__main__":
    with REFERENCE.open("xb") as file:
        np.savez_compressed(file, **{name: values for case in CASES for name, values in numbers(case).items()})
