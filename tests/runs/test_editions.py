"""What each edition's defaults are."""

import h5py
import pytest
from support.commands import SMALL, shell

import replicate
from replicate.runs.defaults import choose_parameters


@pytest.mark.short_run
def test_a_run_of_edition_1_has_the_first_format(tmp_path):
    replicate.simulate(0.3, 0.5, edition=1, tensor=False, t_max=10, out=tmp_path / "run.h5", **SMALL)
    with h5py.File(tmp_path / "run.h5") as file:
        assert file.attrs["format_version"] == 1 and "edition" not in file["parameters"].attrs


@pytest.mark.parametrize(
    "chosen", [{"solver": "dopri5"}, {"solver": "field-line"}, {"literal": True}, {"plane_power": 0.5}]
)
def test_only_the_default_boris_run_has_facets(chosen):
    assert choose_parameters(0.1, 0.5, **chosen).generator.smooth and not choose_parameters(0.1, 0.5).generator.smooth


def test_a_short_run_imports_nothing_slow(tmp_path):
    arguments = "simulate --rg 0.3 --eta 0.5 --out run.h5".split()
    imported = shell("replicate", *arguments, cwd=tmp_path, PYTHONPROFILEIMPORTTIME="1").stderr
    assert "h5py" in imported
    assert not [
        name for name in ("scipy", "pyfftw", "pandas", "astropy", "matplotlib", "yaml") if f" {name}\n" in imported
    ]
