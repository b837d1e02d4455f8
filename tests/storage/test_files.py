"""The file of a run."""

from dataclasses import asdict

import h5py
import numpy as np
import pytest
from support.commands import ROOT, SMALL

import replicate
from replicate.runs.defaults import choose_parameters
from replicate.storage.files import FORMAT_VERSION, read_run


def test_moments_equal_a_direct_average_over_the_trajectories(small_run):
    moments, paths = read_run(small_run).moments, replicate.open_run(small_run).trajectories()
    position, direction = (paths[name][paths["realisation"] == 2] for name in ("position", "direction"))
    for apart in (1, 4, 32):
        (lag,) = np.flatnonzero(np.isclose(moments["lag"], paths["time"][apart]))
        squares = ((position[:, apart:] - position[:, :-apart]) ** 2).mean(axis=(0, 1))
        products = (direction[:, apart:] * direction[:, :-apart]).mean(axis=(0, 1))
        found = [moments[name][2, lag] for name in ("msd_par", "msd_perp", "vacf_par", "vacf_perp")]
        np.testing.assert_allclose(
            found, [squares[2], squares[:2].mean(), products[2], products[:2].mean()], 1e-5, 1e-6
        )


def test_the_file_describes_itself(small_run):
    with h5py.File(small_run) as file:
        assert file.attrs["format_version"] == FORMAT_VERSION and "Lc" in file.attrs["units"]
        assert dict(file["parameters"].attrs) == asdict(choose_parameters(0.3, 0.5, **SMALL))
        assert {"numerics_version", "numpy_version", "backend"} <= set(file["provenance"].attrs)
        assert all(dataset.attrs["unit"] for group in ("moments", "trajectories") for dataset in file[group].values())


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_released_format_opens(version):
    result = replicate.open_run(ROOT / f"tests/data/format-{version}.h5")
    assert result.parameters["rg"] == 0.3 and result.trajectories(1)["position"].shape == (33, 3)
    assert result.lambda_par > result.lambda_perp > 0 and result.correlation().value[0] == pytest.approx(1, abs=1e-3)
