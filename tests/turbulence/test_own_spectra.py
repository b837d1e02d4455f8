"""Other spectra, helicity, and slab and 2D modes, as the kernel samples them."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.signal import welch
from scipy.special import beta
from support.physics import sample

from replicate.runs.defaults import choose_parameters
from replicate.turbulence.grid import GridLayout, tile_owners
from replicate.turbulence.harmonic import HarmonicField
from replicate.turbulence.spectrum import BendOver, PowerLaw, Tabulated

GENERATORS = pytest.mark.parametrize("generator", ["grid", "harmonic"])
KNOTS = np.geomspace(0.3, 300, 40)
BUMP = tuple(zip(KNOTS, KNOTS**-1.5 * (1 + 4 * np.exp(-(np.log(KNOTS / 8) ** 2) * 3)), strict=True))
OWN = {"bend-over": {"spectrum": "bend-over"}, "table": {"spectrum": "table", "spectrum_table": BUMP}}


def fields(count=8, **chosen):
    parameters = choose_parameters(**{"rg": 0.1, "eta": 0.4, "large_levels": 0, **chosen})
    return parameters, [parameters.make_field(index) for index in range(count)]


def turbulence(field, points):
    return (sample(field, points.reshape(3, -1)) - [[0], [0], [field.mean_field]]).reshape(points.shape)


def gradient(field):
    """δB, and ∂B_j/∂x_i by (i, j, point), from the plain statement of the field."""
    # On a grid, one of three steps may cross from facet to facet. Plane waves are smooth, and slow to sum.
    count, steps = (1500, 1) if isinstance(field, HarmonicField) else (4000, 3)
    points, nudge = np.random.default_rng(0).uniform(0, 1e4, (3, count)), 1e-6 * np.eye(3)[..., None]
    nudged = [[field(points + n * h) for h in nudge] for n in range(1, steps + 1)]
    rises = np.diff([[field(points)] * 3, *nudged], axis=0)
    return turbulence(field, points), np.median(rises, axis=0) / 1e-6


@pytest.mark.parametrize(("q", "gamma"), [(4, 5 / 3), (2, 1.5), (3, 1.1)])
def test_bend_over_integrals(q, gamma):
    spectrum, whole = BendOver(gamma, q).with_variance(0.4), beta((q + 1) / 2, (gamma - 1) / 2) / 2
    assert spectrum.correlation_length == pytest.approx(np.pi * beta(q / 2, gamma / 2) / 2 / whole, rel=2e-3)
    assert 0.4 - spectrum.variance_below(2 * np.pi / 3) == pytest.approx(
        0.4 * quad(spectrum.density, 0, 3)[0] / whole, rel=1e-3
    )


def test_a_table_of_the_papers_spectrum_is_that_spectrum():
    table, exact = (
        Tabulated(k := np.array([2 * np.pi / 5, 1e9]), k ** (-5 / 3)).with_variance(0.4),
        PowerLaw().with_variance(0.4),
    )
    for name in ("correlation_length", "longest_wavelength", "scale"):
        assert getattr(table, name) == pytest.approx(getattr(exact, name), rel=2e-3)
    assert table.level_variance(3) == pytest.approx(exact.level_variance(3), rel=2e-3)
    assert table.outer_scale() == pytest.approx(1, rel=0.01)


@GENERATORS
@pytest.mark.parametrize("name", OWN)
@pytest.mark.parametrize("slab", [None, 1, 0], ids=["isotropic", "slab", "2D"])
def test_the_power_along_lines_is_that_of_the_spectrum(generator, name, slab):
    parameters, made = fields(field=generator, slab_fraction=slab, **OWN[name])
    spectrum, random = parameters.field.spectrum, np.random.default_rng(0)
    shortest = spectrum.level_edge(parameters.generator.levels)
    along = random.standard_normal((3, 10, 1)) * np.reshape(
        {None: (1, 1, 1), 1: (0, 0, 1), 0: (1, 1, 0)}[slab], (3, 1, 1)
    )
    points = (
        random.uniform(0, 1e4, (3, 10, 1)) + along / np.linalg.norm(along, axis=0) * np.arange(2**14) * shortest / 3
    )
    frequency, power = welch(
        np.hstack([turbulence(field, points) for field in made]), 3 / shortest, nperseg=2**14, detrend=False
    )
    k = np.geomspace(2 * np.pi / spectrum.longest_wavelength, 2 * np.pi / shortest, 4000)
    variances = -np.diff(spectrum.variance_below(2 * np.pi / k))
    for low, high in ((0, 2), (2, 6), (6, 12), (12, 40)):
        # The cosine between a line and k is even in three dimensions, and its angle is in two.
        limits = np.minimum(np.array([[low], [high]]) / k[1:], 1)
        below = {None: limits, 0: 2 / np.pi * np.arcsin(limits), 1: limits == 1}[slab]
        inside = (low <= 2 * np.pi * frequency) & (2 * np.pi * frequency < high)
        found = power.sum(axis=0).mean(axis=0)[inside].sum() * frequency[1]
        assert found == pytest.approx(variances @ (1.0 * below[1] - below[0]), rel=0.07)


def test_levels_share_a_tile_only_where_the_spectrum_has_one_shape():
    assert tile_owners(GridLayout(9), PowerLaw().with_variance(1)) == [0, 0, *[2] * 7]
    owners = tile_owners(GridLayout(12), BendOver().with_variance(1))
    assert owners[:5] == [0, 1, 2, 3, 4] and len(set(owners[7:])) == 1


@GENERATORS
@pytest.mark.parametrize("slab", [None, 1])
@pytest.mark.parametrize("helicity", [-1, 0, 0.5])
def test_helicity(generator, slab, helicity):
    """⟨B·∇×B⟩ over its greatest value, which is ⟨k δB²⟩."""
    parameters, made = fields(4, field=generator, helicity=helicity, slab_fraction=slab, levels=1, modes=256)
    found = []
    for b, d in map(gradient, made):
        found.append(np.mean((b * [d[1, 2] - d[2, 1], d[2, 0] - d[0, 2], d[0, 1] - d[1, 0]]).sum(axis=0)))
    greatest = 0.4 * 2 * (2 * np.pi / 5) * (2.5 ** (1 / 3) - 1)
    assert np.mean(found) / greatest == pytest.approx(helicity, abs=0.05)


@GENERATORS
@pytest.mark.parametrize(
    "chosen", [{"helicity": 1}, {"slab_fraction": 0.2, "helicity": 0.5}, OWN["bend-over"], OWN["table"]]
)
def test_no_divergence(generator, chosen):
    _, d = gradient(fields(1, field=generator, levels=4, modes=128, **chosen)[1][0])
    assert np.std(np.trace(d)) < 0.02 * np.std(d)  # facets are rounded to 10 bits


@GENERATORS
def test_the_slab_has_its_share_and_nothing_is_along_b0(generator):
    parameters, made = fields(16, field=generator, slab_fraction=0.2)
    points = np.random.default_rng(0).uniform(0, 1e4, (3, 4000))
    b, moved = (np.hstack([turbulence(field, at) for field in made]) for at in (points, points + [[0], [0], [123.4]]))
    resolved = 0.4 - parameters.field.spectrum.variance_below(5 / 2.5**parameters.generator.levels)
    assert 3 * np.mean(b**2) == pytest.approx(resolved, rel=0.02) and np.abs(b[2]).max() < 1e-6
    assert 3 * np.mean((b - moved) ** 2) / 2 == pytest.approx(0.2 * resolved, rel=0.1)


@pytest.mark.parametrize("t_max", [100, 1e6, pytest.param(1e8, marks=pytest.mark.slow)])
def test_the_slab_is_longer_than_any_path(t_max):
    parameters, (field,) = fields(1, spectrum="bend-over", q=0, slab_fraction=1, t_max=t_max, levels=2)
    assert (
        field.levels[0].shape[2] * field.levels[0].cell
        == parameters.field._composite(parameters.usage).slab_period(parameters.field.spectrum)
        > t_max
    )
