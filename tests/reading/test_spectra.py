"""Tables of k and E(k), as people save them."""

import numpy as np
import pandas as pd
import pytest
from astropy import units

from replicate import BendOver, Isotropic, ReplicateError, ReplicateWarning, SlabAnd2D, Tabulated
from replicate.reading.spectra import read_table, spectrum_from_rows
from replicate.runs.request import read_request

ROWS = ((0.5, 2.0), (1.5, 0.25), (10.0, 0.0))
SAVED = {
    "clean": b"k,E\n0.5,2\n1.5,0.25\n10,0\n",
    "savetxt": b"5.0e-01 2.0e+00\n1.5e+00 2.5e-01\n1.0e+01 0.0e+00\n",
    "savetxt with a header": b"# k E(k)\n0.5 2\n1.5 0.25\n10 0\n",
    "a title and no header": b"# from run number 7\n0.5,2\n1.5,0.25\n10,0\n",
    "German": "Spektrum;\nK;E(k)\n0,5;2\n1,5;0,25\n10;0\n".encode("utf-16"),
    "decimal commas and no header": b"0,5;2\n1,5;0,25\n10;0\n",
    "units, exchanged and falling": b"E [uG2 pc],k [1/pc],n\n0,10,1\n0.25,1.5,2\n2,0.5,3\n",
    "a row of units": b"k,E\n1/pc,uG^2 pc\n0.5,2\n1.5,0.25\n10,0\n",
    "units in comments": b"# run 7, step 1200\n# k [1/pc]  E [uG^2 pc]\n# -----\n0.5 2\n1.5 0.25\n10 0\n",
    "Athena's numbering": b"# [1]=k [2]=E_kin [3]=E_mag\n0.5 1 2\n1.5 1 0.25 # noisy\n10 1 0\n",
    "a sentence": b"# k and the spectrum of run 7\n0.5 2\n1.5 0.25\n10 0\n",
    "pandas": b",run,k,E\n0,a,0.5,2\n1,a,1.5,0.25\n2,a,10,0\n",
    "empty bins": b"k,E\n0.2,nan\n0.5,2\n1,\n1.5,0.25\n10,0\n",
    "the mean field's shell": b"k P(k)\n0 9\n0.5 2\n1.5 0.25\n10 0\n",
}


def read_spectrum(given):
    return read_table(given).rows


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_saved_tables(content, tmp_path):
    (tmp_path / "spectrum").write_bytes(content)
    assert read_spectrum(tmp_path / "spectrum") == ROWS


def test_rows_or_columns_in_python():
    assert read_spectrum(np.array(ROWS)) == read_spectrum(np.array(ROWS).T) == ROWS


def test_two_by_two_is_columns_or_is_refused():
    k, energy, rows = [1, 100], [2, 1e-3], ((1, 2), (100, 1e-3))
    assert read_spectrum((k, energy)) == read_spectrum([np.array(k), np.array(energy)]) == rows
    assert spectrum_from_rows(rows) == spectrum_from_rows(np.array(rows)) == rows
    for doubtful in (rows, list(rows), [k, energy], np.array(rows)):
        with pytest.raises(ReplicateError, match="two rows or two columns"):
            read_spectrum(doubtful)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("k,E\n1,1\n2,-1\n", "line 3.*logarithms"),
        ("k,E\n1,1\n2,two\n3,1\n", "line 3: E is 'two'"),
        ("k,E\n#DIV/0!,2\n2,1\n3,1\n", "line 2: .* is no row of numbers"),
        ("k E\n1 1\n2\n3 1\n", "line 3 has 1 cells"),
        ("f [Hz],PSD\n1,1\n2,3\n", "--flow-speed"),
        ("log k,E\n1,1\n2,3\n", "log10 or ln"),
        ("k,E\n", "no rows"),
        ("k,E\n1,1\n1,2\n", "both have k = 1"),
        ("k,E\n1,0\n2,0\n", "no power"),
        ("k,E\n1,1\n", "two rows"),
        ("# wavelength power\n1 1\n2 3\n", "--spectrum-columns"),
        ("1 1 1\n2 3 1\n", "3 columns, which have no headings"),
    ],
)
def test_bad_tables(content, cause, tmp_path):
    (tmp_path / "spectrum").write_text(content)
    with pytest.raises(ReplicateError, match=cause):
        read_spectrum(tmp_path / "spectrum")


K = np.geomspace(1, 100, 9)
E = K ** (-5 / 3)
HEADED = {
    "k,E_k,E_b": (K, K**-2, E),
    "k,E_mag(k),E_kin(k),E_tot(k)": (K, E, K, K),
    "k,KE,ME": (K, K, E),
    "k,PSD [(km/s)^2 km],PSD [nT^2 km]": (K, K, E),
    "k,E_k": (K, E),
    "k/2pi,E": (K / 2 / np.pi, E),
    "k/(2π),E(k)": (K / 2 / np.pi, E),
    "kL/2pi,P(k)": (K / 2 / np.pi, E),
    "k [2pi/L],E": (K / 2 / np.pi, E),
    "k (cycles/km),E": (K / 2 / np.pi, E),
    "1/lambda,E": (K / 2 / np.pi, E),
    "k=2pi/lambda,E": (K, E),
    "k,P3D(k)": (K, E / K**2),
    "$k$,$P_{3D}(k)$": (K, E / K**2),
    "k,power per d³k": (K, E / K**2),
    "k [1/pc],P(k) [uG^2 pc^3]": (K, E / K**2),
    "k,P_2D": (K, E / K),
    "k,k^(5/3) E(k)": (K, E * K ** (5 / 3)),
    "k,E_b*k^{5/3}": (K, E * K ** (5 / 3)),
    "k,kE(k)": (K, E * K),
    "k,k^2 P3D": (K, E),
    "log10(k),log10 E(k)": (np.log10(K), np.log10(E)),
    "k,ln E": (K, np.log(E)),
}


def saved(folder, header, *columns, delimiter=","):
    np.savetxt(folder / "spectrum", np.transpose(columns), delimiter=delimiter, header=header, encoding="utf-8")
    return folder / "spectrum"


@pytest.mark.parametrize("delimiter", [",", " "])
@pytest.mark.parametrize("header", HEADED)
def test_headings_are_obeyed_and_repeated(header, delimiter, tmp_path, caplog):
    table = read_table(saved(tmp_path, header, *HEADED[header], delimiter=delimiter))
    np.testing.assert_allclose(table.rows, np.transpose([K, E]), rtol=1e-12)
    assert f"column 1 ({header.split(',')[0]})" in caplog.text


@pytest.mark.parametrize(
    "header",
    [
        "k,E_kin",
        "k,E_k,E_tot",
        "k,E,P",
        "k,E_b,E_mag",
        "k/pi,E",
        "n,E",
        "k,E3D",
        "k,k^2 P(k)",
        "k,E/k^-1.5",
        "k,E (per log k)",
    ],
)
def test_doubtful_headings_are_a_question(header, tmp_path):
    path = saved(tmp_path, header, K, *[E] * header.count(","))
    with pytest.raises(ReplicateError, match="--spectrum-columns.*k²"):
        read_spectrum(path)
    for columns in ("1,2", (1, 2), header.split(",")[:2], header.split(",")[1]):
        np.testing.assert_allclose(Tabulated.from_file(path, columns).spectrum_table, np.transpose([K, E]))


@pytest.mark.parametrize(
    ("header", "per_k", "power"),
    [
        ("f [Hz],PSD [nT^2/Hz]", 1, 1),
        ("Frequency (mHz),P_B", 1e3, 1),
        ("omega,PSD", 2 * np.pi, 1),
        ("f_Hz,S [nT/√Hz]", 1, 0.5),
    ],
)
def test_frequencies_become_wavenumbers(header, per_k, power, tmp_path):
    table = read_table(saved(tmp_path, header, K * 400 / 2 / np.pi * per_k, E**power), flow_speed="4e5 m/s")
    np.testing.assert_allclose(table.rows, np.transpose([K, E]))
    assert table.centimetres == 1e5 and table.reduced


WAVES, SEEN = BendOver(q=2), np.geomspace(0.03, 1e4, 150)


def seen_by_a_probe(folder, slab_fraction=None, noise=0):
    """Averaged over the directions of the waves, which a probe at 1 km/s passes at 45° to B0."""
    share, k = (np.arange(20_000) + 0.5) / 20_000, SEEN[:, None]
    if slab_fraction is None:  # the cosine to the line is uniform
        cosine = np.exp(-14 * share)
        power = 14 * np.mean((k / cosine) ** 2 / (1 + (k / cosine) ** 2) ** (11 / 6), axis=1)
    else:
        across = np.cos(share[10::20] * np.pi / 2) / 2**0.5
        slab, planar = WAVES.density(SEEN * 2**0.5) * 2**0.5, np.mean(WAVES.density(k / across) / across, axis=1)
        power = slab_fraction * slab + (1 - slab_fraction) * planar
    power *= np.exp(noise * np.random.default_rng(0).normal(size=len(power)))
    return saved(folder, "f [Hz],PSD", SEEN / 2 / np.pi, power)


@pytest.mark.parametrize(("slab_fraction", "noise"), [(None, 0), (None, 0.1), (0.2, 0), (1, 0)])
def test_a_spacecrafts_spectrum_gives_that_of_the_waves(slab_fraction, noise, tmp_path, caplog):
    path = seen_by_a_probe(tmp_path, slab_fraction, noise)
    table = Tabulated.from_file(path, flow_speed="1 km/s")
    field = Isotropic(0.5, table) if slab_fraction is None else SlabAnd2D(0.5, slab_fraction, table)
    assert field.correlation_length == pytest.approx(WAVES.correlation_length, rel=0.01 + noise)
    lengths = [0.3, 3, 30]
    np.testing.assert_allclose(2 * field.spectrum.variance_below(lengths), WAVES.variance_below(lengths), 0.02 + noise)
    assert ("isotropic waves" if slab_fraction is None else "45° to B0") in caplog.text
    by_flags = read_request(rg="300 m", eta=0.5, slab_fraction=slab_fraction, spectrum=path, flow_speed="1 km/s")
    assert by_flags.parameters.field == field and by_flags.parameters.rg == pytest.approx(0.3)


def test_a_spectrum_that_no_probe_can_see_warns(tmp_path):
    path = saved(tmp_path, "f [Hz],PSD", SEEN, WAVES.density(SEEN))
    with pytest.warns(ReplicateWarning, match="never rises"):
        Isotropic(0.5, Tabulated.from_file(path, flow_speed="1 km/s"))


def test_a_table_keeps_the_unit_of_k():
    fields = [Isotropic(0.5, Tabulated(K * unit, E)) for unit in (1, units.km**-1, units.rad / units.m)]
    assert [field.centimetres for field in fields] == [None, 1e5, 100]
    with pytest.raises(ReplicateError, match="flow-speed"):
        Tabulated(K * units.Hz, E)


def test_thousands_among_decimal_commas(tmp_path):
    (tmp_path / "spectrum").write_text("k;E\n0,5;2.400\n1.200;0,25\n")
    assert read_spectrum(tmp_path / "spectrum") == ((0.5, 2400), (1200, 0.25))


def test_a_convention_in_a_title_is_not_passed_over(tmp_path, caplog):
    read_spectrum(saved(tmp_path, "Power per d^3k\nk,P", K, E))
    assert "line 1 says '# Power per d^3k'" in caplog.text


def test_named_columns_in_python():
    frame = pd.DataFrame({"E_kin": K, "k/2pi": K / 2 / np.pi, "E_mag": E})
    np.testing.assert_allclose(read_spectrum(frame), np.transpose([K, E]))
    assert len(Tabulated(K, np.ma.masked_less(E, 0.01)).spectrum_table) == 5


@pytest.mark.parametrize(
    ("energy", "rg", "warns"),
    [
        (lambda k: k**-2, 1e-4, False),
        (lambda k: k ** (-5 / 3) * np.exp(-k / 30) + 1e-30, 0.03, False),
        (lambda k: k ** (-5 / 3) * np.exp(-k / 30) + 1e-30, 3e-3, True),
        (lambda k: k ** (-5 / 3) if k < 100 else 1e-16, 1e-3, True),
    ],
)
def test_a_table_without_power_at_the_resonance_warns(energy, rg, warns):
    assert any("next to no power" in fault for fault in Tabulated.from_function(energy, 1, 1e6).faults(rg)) == warns
