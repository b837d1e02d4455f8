"""The printed settings are put into each code's own formula, written here from its source."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable
from support.commands import printed

import replicate

pytestmark = pytest.mark.filterwarnings("ignore:.* extrapolated beyond", "ignore:these settings miss")

FIELD = ("--b-rms", "4 uG", "--lc", "30 pc", "--eta", 0.5)
RIGIDITY = np.geomspace(1, 1e5, 200)  # in GV


def ours(rigidity=RIGIDITY, gamma=5 / 3):
    """For protons, in cm²/s, with their v/c."""
    found = replicate.estimate(rigidity * u.GV, "4 uG", "30 pc", 0.5, gamma=gamma, particle="proton")
    return found.kappa_par.value, found.kappa_perp.value, rigidity / np.hypot(rigidity, 0.938272)


def assert_misfit_as_stated(text, symbol, theirs, kappa):
    stated = float(re.search(rf"{symbol}: the largest misfit is ([\d.]+)%", text)[1]) / 100
    assert np.expm1(np.abs(np.log(theirs / kappa)).max()) == pytest.approx(stated, abs=1e-3)
    assert stated < 0.5


@pytest.mark.parametrize("gamma", [1.5, 5 / 3])
def test_dragon2(gamma):
    text = printed("export", "DRAGON2", *FIELD, "--gamma", gamma)
    block, (along, across, beta) = ElementTree.fromstring(text), ours(gamma=gamma)

    def law(*names):
        height, slope, power = (float(block.find(name).get("value")) for name in names)
        return 1e28 * height * beta**power * (RIGIDITY / float(block.find("DiffRefRig").get("value"))) ** slope

    for symbol, end, kappa in (("κ∥", "Par", along), ("κ⊥", "Perp", across)):
        names = (f"AnisotropicDiffusion/{name}" for name in (f"D{end}_1e28", f"Delta{end}", f"etaT{end}"))
        assert_misfit_as_stated(text, symbol, law(*names), kappa)
    assert_misfit_as_stated(text, "κ⊥", law("D0_1e28", "Delta", "etaT"), across)


@pytest.mark.parametrize(("low", "high"), [(1, 1e8), (0.01, 3), (100, 1e6)])
def test_galprop(low, high):
    text = printed("export", "galprop", *FIELD, "--isotropic", "par", "--from", f"{low} GV", "--to", f"{high} GV")
    galdef = {name: float(value) for name, value in re.findall(r"^(\w+) += (\S+)$", text, re.MULTILINE)}
    rigidity = np.geomspace(low, high, 200)
    (along, _, beta), knee, reference = ours(rigidity), galdef["D_rigid_br"], galdef["D_rigid_ref"]
    at_knee = galdef["D0_xx"] * (knee / reference) ** galdef["D_g_1" if reference < knee else "D_g_2"]
    slope = np.where(1e3 * rigidity < knee, galdef["D_g_1"], galdef["D_g_2"])
    assert_misfit_as_stated(text, "κ∥", beta ** galdef["D_eta"] * at_knee * (1e3 * rigidity / knee) ** slope, along)
    assert "this is κ∥" in text


def test_crpropa():
    text = printed("export", "crpropa", *FIELD)
    scale, alpha, epsilon = (float(re.search(rf"set{name}\((.*)\)", text)[1]) for name in ("Scale", "Alpha", "Epsilon"))
    (along, across, beta), theirs = ours(), 1e4 * scale * 6.1e24 * (RIGIDITY / 4) ** alpha
    assert_misfit_as_stated(text, "κ∥", theirs, along / beta)
    assert_misfit_as_stated(text, "κ⊥", epsilon * theirs, across / beta)


def test_a_misfit_warns_only_if_it_exceeds_the_errors(recwarn):
    printed("export", "dragon2", *FIELD, "--to", "1 TV")
    assert not [warning for warning in recwarn if "settings miss" in str(warning.message)]
    with pytest.warns(replicate.ReplicateWarning, match="miss κ∥ by a factor of .* at 100 PV"):
        printed("export", "crpropa", *FIELD, "--to", "100 PV")


def test_tables(tmp_path):
    command = ("export", "table", *FIELD, "--particle", "electron", "--points", 3, "--from", "1 TV", "--to", "10 PV")
    found = replicate.estimate([1e3, 1e5, 1e7] * u.GV, "4 uG", "30 pc", 0.5, particle="electron")
    printed(*command, "--out", tmp_path / "k.ecsv", "--plot", tmp_path / "k.png")
    ecsv, csv = QTable.read(tmp_path / "k.ecsv"), QTable.read(printed(*command), format="ascii.csv")
    for name in ("kappa_par", "kappa_perp_err", "kappa_drift"):
        assert u.allclose(ecsv[name], getattr(found, name), rtol=1e-4)
        assert ecsv[name].value.tolist() == csv[f"{name}_cm2_s"].tolist()
    assert ecsv["extrapolated_perp"].tolist() == [True, False, False] and (tmp_path / "k.png").stat().st_size
    rows = [line for line in printed(*command, "--format", "latex").splitlines() if line.startswith("$")]
    assert len(rows) == 3 and "$*" in rows[0] and "*" not in rows[2] and "$(-" in rows[2]
    assert "$0$" in printed(
        "export", "table", *FIELD[:-1], 1, "--format", "latex", "--from", "1 PV", "--to", "9 PV"
    )  # no drift without B0
    with pytest.raises(replicate.ReplicateError, match="--overwrite"):
        printed(*command, "--out", tmp_path / "k.ecsv")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(("--from", "1 PV"), "--to well above"), (("--to", "3 GeV"), "is an energy"), (("--points", 5), "for a table")],
)
def test_bad_input(flags, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        printed("export", "galprop", *FIELD, *flags)
