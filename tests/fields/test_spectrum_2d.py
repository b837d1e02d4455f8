"""2D modes with a spectrum and a scale of their own."""

import json

import numpy as np
import pytest
from scipy.special import beta, j0
from support.commands import assert_same_arrays, shell

import replicate
from replicate import BendOver, SlabAnd2D, Tabulated

WIND = SlabAnd2D(0.5, 0.2, BendOver(q=0), spectrum_2d=BendOver(q=2), scale_2d=0.1)
TINY = {"particles": 4, "realisations": 2, "t_max": 5}


def structure_function(apart, q, scale, correlation):
    """⟨|δB(r + apart) − δB(r)|²⟩/2δB² for a bend-over spectrum, down to the wavelength of the test's fields."""
    x = np.geomspace(1e-4, 2 * np.pi * scale / 1e-3, 200_000)
    energy = x**q / (1 + x * x) ** (5 / 6 + q / 2) / (beta((q + 1) / 2, 1 / 3) / 2)
    return np.trapezoid(energy * (1 - correlation(x * apart / scale)), x)


@pytest.mark.parametrize("modes", [None, 2048], ids=["grids", "plane waves"])
def test_the_correlation_is_the_slabs_along_b0_and_the_2d_modes_across(modes):
    fields = [WIND.realise(shortest=1e-3, realisation=index, modes=modes) for index in range(3)]
    points = np.random.default_rng(0).uniform(0, 3000, (4000, 3))

    def measured(step):
        return np.mean([np.sum((b(points + step) - b(points)) ** 2, axis=-1) for b in fields]) / 2 / 0.5

    for apart in (0.03, 0.1, 0.3, 1, 3):
        assert measured([0, 0, apart]) == pytest.approx(0.2 * structure_function(apart, 0, 1, np.cos), rel=0.04)
        assert measured([apart, 0, 0]) == pytest.approx(0.8 * structure_function(apart, 2, 0.1, j0), rel=0.04)


@pytest.mark.slow
@pytest.mark.short_run
def test_grids_and_plane_waves_give_the_same_mean_free_paths():
    run = {"rg": 0.1, "field": WIND, "particles": 512, "t_max": 400, "settling_par": 40, "settling_perp": 40}
    grids, waves = replicate.simulate(**run), replicate.simulate(**run, generator="harmonic", modes=528)
    for name in ("lambda_par", "lambda_perp"):
        error = np.hypot(*(getattr(each, f"{name}_err") for each in (grids, waves)))
        assert abs(getattr(grids, name) - getattr(waves, name)) < 3 * error < 0.2 * getattr(grids, name)


@pytest.mark.short_run
def test_flags_give_the_same_run_as_objects_and_it_reopens(tmp_path):
    flags = (
        "--rg 0.1 --eta 0.5 --slab-fraction 0.2 --spectrum bend-over --q 0 --spectrum-2d Bend_Over --q-2d 2 --scale-2d"
    )
    flags += " 1/10 --particles 4 --realisations 2 --t-max 5 --json --out flags.h5"
    printed = json.loads(shell("replicate", "simulate", *flags.split(), cwd=tmp_path).stdout)
    made = replicate.simulate(0.1, field=WIND, out=tmp_path / "objects.h5", **TINY)
    assert_same_arrays(tmp_path / "flags.h5", tmp_path / "objects.h5")
    assert made.parameters == replicate.open_run(tmp_path / "flags.h5").parameters and printed["q_2d"] == 2
    for other in (SlabAnd2D(0.5, 0.2, BendOver(q=0), scale_2d=0.1), SlabAnd2D(0.5, 0.2, BendOver(q=0))):
        with pytest.raises(replicate.ReplicateError, match="holds another run"):
            replicate.simulate(0.1, field=other, out=tmp_path / "objects.h5", **TINY)


@pytest.mark.short_run
def test_a_table_beside_a_sweep_is_stored_and_naming_the_default_keeps_the_bits(tmp_path):
    (tmp_path / "e.txt").write_text("k E\n1 1\n1000 1e-5\n")
    rows = [
        "rg,eta,slab_fraction,spectrum_2d,seed,particles,t_max",
        *(f"0.3,0.5,0.2,{name},0,2,9" for name in ("e.txt", "power-law", "")),
    ]
    (tmp_path / "runs.csv").write_text("\n".join(rows))
    table = replicate.sweep(tmp_path / "runs.csv", tmp_path / "out")
    assert list(table.spectrum_2d[:2]) == ["e.txt", "power-law"]
    stored = replicate.open_run(tmp_path / "out" / table.file[0]).parameters
    assert stored["spectrum_table_2d"] == Tabulated([1, 1000], [1, 1e-5]).spectrum_table
    replicate.simulate(**stored, out=tmp_path / "out" / table.file[0], progress=pytest.fail)
    assert_same_arrays(*(tmp_path / "out" / file for file in table.file[1:]))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"scale_2d": 0.1}, "give --slab-fraction too"),
        ({"slab_fraction": 1, "scale_2d": 0.1}, "pure slab has no 2D modes"),
        ({"slab_fraction": 0.2, "scale_2d": 0}, "scale_2d is 0"),
        ({"slab_fraction": 0.2, "q_2d": 2}, "give --spectrum-2d too"),
        ({"slab_fraction": 0.2, "spectrum_2d": "power-law", "q_2d": 2}, "has no q"),
        ({"slab_fraction": 0.2, "spectrum_2d": BendOver(), "q_2d": 2}, "set it there"),
        ({"slab_fraction": 0.2, "spectrum_2d": "bent"}, "spectrum_2d is 'bent'"),
    ],
)
def test_bad_input(given, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        replicate.simulate(0.3, 0.5, **given)
