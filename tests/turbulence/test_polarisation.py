"""Alfvénic and magnetosonic turbulence, as the kernel samples it."""

import json

import numpy as np
import pytest
from support.commands import shell
from support.physics import sample

import replicate
from replicate.runs.defaults import choose_parameters

SET_UPS = {
    "grid": {},
    "smooth grid": {"smooth": True},
    "large tile": {"large_levels": 1},
    "unshared": {"shared_tiles": False},
    "aligned": {"rotate": False},
    "harmonic": {"field": "harmonic", "modes": 256},
}
GENERATORS = pytest.mark.parametrize("set_up", ["grid", "harmonic"])
POINTS = np.random.default_rng(0).uniform(0, 1e3, (3, 4000))


def fields(count, set_up="grid", **chosen):
    parameters = choose_parameters(
        **{"rg": 0.1, "eta": 0.4, "large_levels": 0, "levels": 4, **SET_UPS[set_up], **chosen}
    )
    return [parameters.make_field(index) for index in range(count)]


def turbulence(field):
    return sample(field, POINTS) - [[0], [0], [field.mean_field]]


def gradient(field):
    """∂B_j/∂x_i, by (i, j, point)."""
    return np.array([field(POINTS + step[:, None]) - field(POINTS - step[:, None]) for step in 1e-9 * np.eye(3)]) / 2e-9


@pytest.mark.parametrize("set_up", SET_UPS)
def test_alfvenic_waves_have_no_field_along_b0(set_up):
    b = turbulence(*fields(1, set_up, polarisation="alfvenic"))
    assert b[2].std() < (1e-6 if set_up == "harmonic" else 0.012) * b[0].std()  # grids are rounded to 10 bits


@GENERATORS
@pytest.mark.parametrize("polarisation", ["alfvenic", "magnetosonic", 0.8])
def test_no_divergence(set_up, polarisation):
    d = gradient(*fields(1, set_up, polarisation=polarisation))
    assert np.std(np.trace(d)) < 0.02 * np.std(d)


@GENERATORS
def test_magnetosonic_waves_have_no_current_along_b0(set_up):
    d = gradient(*fields(1, set_up, polarisation="magnetosonic"))
    assert np.std(d[0, 1] - d[1, 0]) < 0.02 * np.std(d[1, 2] - d[2, 1])


@GENERATORS
@pytest.mark.parametrize(("share", "helicity"), [(0, 0), (0.25, 0), (0.9, 0), (1, 0), (0.8, -0.8), (0.3, 0.6)])
def test_the_power_and_the_helicity_are_those_asked_for(set_up, share, helicity):
    """A magnetosonic wave has sin²θ of its power along B0, which is 2/3 on average."""
    made = fields(8, set_up, polarisation=share, helicity=helicity, levels=1)
    power = np.mean([turbulence(field) ** 2 for field in made], axis=(0, 2))
    assert power.sum() == pytest.approx(0.4 * (1 - 2.5 ** (-2 / 3)), rel=0.02)
    along = 2 / 3 * (1 - share)
    assert power / power.sum() == pytest.approx([(1 - along) / 2, (1 - along) / 2, along], abs=0.025)
    for field in made[:2] if helicity else ():
        d = gradient(field)
        twist = 3 * np.mean(turbulence(field) * [d[1, 2] - d[2, 1], d[2, 0] - d[0, 2], d[0, 1] - d[1, 0]])
        assert twist / (0.4 * 2 * (2 * np.pi / 5) * (2.5 ** (1 / 3) - 1)) == pytest.approx(helicity, abs=0.06)


def test_levels_that_share_a_tile_are_still_turned_against_b0_and_each_other():
    first, second = fields(2, polarisation=1)
    assert len({level.first_word for level in first.levels}) == 1
    assert len({round(level.rotation[0, 0], 6) for level in first.levels}) == 4
    assert abs(first.levels[0].rotation[2, 2] - second.levels[0].rotation[2, 2]) > 1e-3


def test_packing_does_not_clip_the_strong_component():
    packed, exact = (fields(1, "aligned", polarisation=0, levels=1, smooth=True, packed_nodes=p)[0] for p in (1, 0))
    nodes = (np.indices((64, 64, 64)).reshape(3, -1) - packed.levels[0].shift[:, None]) * packed.levels[0].cell
    assert np.count_nonzero(np.abs(sample(packed, nodes) - sample(exact, nodes)) > 0.01) <= 1


@pytest.mark.parametrize(
    ("given", "share"),
    [("Alfvénic", 1), ("Alfve\u0301nic", 1), (" MAGNETOSONIC ", 0), ("0,25", 0.25), ("80%", 0.8), (np.float32(1), 1)],
)
def test_spellings(given, share):
    assert replicate.Isotropic(0.5, polarisation=given) == replicate.Isotropic(0.5, polarisation=share)


def test_one_half_is_the_run_that_it_always_was():
    half, plain = choose_parameters(0.1, 0.5, polarisation="1/2"), choose_parameters(0.1, 0.5)
    assert half == plain and half.field.is_the_papers and "polarisation" not in half.stated()
    assert choose_parameters(0.1, 0.5, polarisation=0).fingerprint() != plain.fingerprint()


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"eta": 1}, "none at eta = 1"),
        ({"polarisation": 1.5}, "from 0 to 1"),
        ({"polarisation": "slow"}, "choose alfvenic or magnetosonic"),
        ({"polarisation": [0, 1]}, "several values"),
        ({"helicity": 0.1}, "at most 0 "),
        ({"polarisation": 0.8, "helicity": -0.81}, "at most 0.8 "),
        ({"edition": 1}, "Edition 1"),
        ({"slab_fraction": 0.2}, "polarisation"),
    ],
)
def test_what_has_no_meaning_is_refused(wrong, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        choose_parameters(**{"rg": 0.1, "eta": 0.5, "polarisation": "alfvenic", **wrong})


@pytest.mark.slow
@pytest.mark.parametrize("polarisation", ["alfvenic", "magnetosonic"])
def test_the_two_generators_give_the_same_mean_free_paths(polarisation):
    field = replicate.Isotropic(0.5, polarisation=polarisation)
    grid, waves = (
        replicate.simulate(rg=0.3, field=field, particles=1024, **options)
        for options in ({"large_levels": 0}, {"generator": "harmonic", "modes": 256})
    )
    for name in ("lambda_par", "lambda_perp"):
        error = np.hypot(getattr(grid, f"{name}_err"), getattr(waves, f"{name}_err"))
        assert abs(getattr(grid, name) - getattr(waves, name)) < 3 * error < 0.2 * getattr(grid, name)


@pytest.mark.short_run
def test_the_flag_reaches_the_file(tmp_path):
    run = ("--rg", 1, "--eta", 0.5, "--particles", 32, "--t-max", 20, "--out", tmp_path / "run.h5", "--json")
    printed = json.loads(shell("replicate", "simulate", "--polarisation", "Alfvénic", *run).stdout)
    assert printed["polarisation"] == replicate.open_run(tmp_path / "run.h5").parameters["polarisation"] == 1
