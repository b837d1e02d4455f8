"""Files, checkpoints and sweeps that each release really wrote still open and resume."""

import hashlib
import json
import shutil
import tarfile

import h5py
import numpy as np
import pandas as pd
import pytest
from support.commands import ROOT, arrays

import replicate
from replicate.storage.files import read_run
from replicate.storage.params_file import read_params
from replicate.storage.resume import difference
from replicate.storage.sweep_list import read_sweep

pytestmark = pytest.mark.short_run

DATA = ROOT / "tests/data"
TINY = {"eta": 0.5, "particles": 4, "realisations": 2, "keep": 0, "large_levels": 0}
BEND = {"rg": 0.3, "spectrum": "bend-over", **TINY}
TABLE = {"energy": "30 PeV", "b_rms": "4 uG", "lc": "30 pc", "spectrum": [(1, 1), (3, 0.5), (300, 1e-4)], **TINY}


def unpacked(release, folder):
    """runs.csv, the folder of its sweep with some rows finished and some interrupted, and uninterrupted.csv."""
    with tarfile.open(DATA / f"sweep-{release}.tar.xz") as archive:
        for member in (member for member in archive if member.isfile()):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder / "runs-sweep", pd.read_csv(folder / "uninterrupted.csv")


@pytest.mark.parametrize("release", ["6387a1a", "e4fd060", "86b755d", "884dc07"])
def test_a_sweep_keeps_what_is_finished_and_resumes_the_rest(release, tmp_path, monkeypatch):
    monkeypatch.setattr("replicate.api.sweeps.write_results", lambda *_: [])
    folder, expected = unpacked(release, tmp_path)
    finished = {file: file.read_bytes() for file in folder.glob("*.h5")}
    table = replicate.sweep(tmp_path / "runs.csv", folder)
    assert list(table.file) == list(expected.file)
    assert sorted(file.name for file in folder.iterdir()) == sorted(table.file)  # so every checkpoint was taken up
    assert finished and all(file.read_bytes() == content for file, content in finished.items())
    same_bits = table.file.isin(file.name for file in finished) | (release in ("86b755d", "884dc07"))
    np.testing.assert_allclose(table.lambda_par[same_bits], expected.lambda_par[same_bits], rtol=1e-6)
    monkeypatch.setattr("replicate.execution.execute.checkpoints_for", None)
    pd.testing.assert_frame_equal(replicate.sweep(tmp_path / "runs.csv", folder), table)


def test_an_interrupted_escape_resumes(tmp_path):
    unpacked("884dc07", tmp_path)
    words = {"region": "across", "size": 3, "particles": 8, "realisations": 2, "large_levels": 0}
    done = []
    resumed = replicate.escape(0.3, 0.5, **words, out=tmp_path / "escape.h5", progress=lambda *both: done.append(both))
    assert done[0][0] > done[0][1] / 2 and np.array_equal(resumed.times, replicate.escape(0.3, 0.5, **words).times)


def test_a_sweep_may_have_used_a_later_name_for_a_column_of_its_own(tmp_path):
    folder, expected = unpacked("6387a1a", tmp_path)
    (tmp_path / "runs.csv").write_text("rg,eta,particles,spectrum,q\n0.4,0.6,2,-1,-1\n")
    assert read_sweep(tmp_path / "runs.csv", folder)[0].file == expected.file[0]


@pytest.mark.parametrize("version", [1, 2])
def test_a_file_of_edition_1_is_the_run_that_its_settings_ask_for(version, tmp_path):
    out = shutil.copy(DATA / f"format-{version}.h5", tmp_path)
    with h5py.File(out) as file:
        settings = dict(file["parameters"].attrs)
    assert replicate.simulate(**settings, out=out, progress=pytest.fail).parameters["edition"] == 1
    for other, change in (({"edition": 2}, "edition = 1, not 2"), ({"seed": 99}, "seed = .*, not 99")):
        with pytest.raises(replicate.ReplicateError, match=change):
            replicate.simulate(**settings | other, out=out)
    assert replicate.simulate(**settings, out=out, overwrite=True).parameters["edition"] == 2


@pytest.mark.parametrize("solver", ["boris", "field-line"])
def test_the_first_checkpoints_resume_within_a_unit(solver, tmp_path):
    """Each folder has one unit finished and one half done."""
    options = TINY | {"rg": 0.5, "solver": solver, "levels": 2, "dt": 0.1, "t_max": 12, "keep": None}
    shutil.copytree(DATA / f"checkpoints-1/{solver}", tmp_path / "resumed.h5.partial")
    reports = []
    replicate.simulate(out=tmp_path / "resumed.h5", progress=lambda *both: reports.append(both), **options)
    replicate.simulate(out=tmp_path / "unbroken.h5", edition=1, **options)
    assert reports[0][0] > reports[0][1] / 2
    unbroken = arrays(tmp_path / "unbroken.h5")
    for name, values in arrays(tmp_path / "resumed.h5").items():
        np.testing.assert_allclose(values, unbroken[name], rtol=1e-2, atol=1e-2)


def test_a_run_with_lengths_from_a_pilot_is_read_by_the_same_words(tmp_path):
    out = shutil.copy(DATA / "pilot-1/bend.h5", tmp_path)
    result = replicate.simulate(**BEND, out=out, progress=pytest.fail)
    assert result.lambda_par == pytest.approx(1.838160589706498) and not result.converged
    for other in ({"seed": 1}, {"t_max": 100}, {"q": 2}):
        with pytest.raises(replicate.ReplicateError, match="holds another run"):
            replicate.simulate(**BEND | other, out=out)
    (wanted,) = read_params(f"numerics_version: 1\nruns: {{mine: {BEND}}}".encode(), "params.yaml").values()
    assert difference(read_run(DATA / "pilot-1/bend.h5"), wanted) is None


@pytest.mark.parametrize(
    ("name", "words", "t_max"), [("bend", BEND, 960), pytest.param("table", TABLE, 448, marks=pytest.mark.slow)]
)
def test_and_resumes_if_it_is_half_finished(name, words, t_max, tmp_path):
    """With the table, that release's rg differs in its last places too."""
    shutil.copytree(DATA / f"pilot-1/{name}-checkpoints", tmp_path / "run.h5.partial")
    shares = []
    result = replicate.simulate(
        **words, out=tmp_path / "run.h5", progress=lambda done, total: shares.append(done / total)
    )
    assert shares[0] == 0.5 and result.parameters["t_max"] == t_max and result.lambda_tensor is None


def test_params_yaml_is_edition_1_unless_it_says_otherwise():
    runs = "a: {rg: 1, eta: 1}, b: {rg: 1, eta: 1, edition: 2}, c: {rg: 0.3, eta: 1, helicity: 1}"
    found = read_params(f"numerics_version: 1\nruns: {{{runs}}}".encode(), "params.yaml").values()
    assert [(run.generator.edition, run.generator.smooth) for run in found] == [(1, True), (2, False), (2, False)]


def test_every_run_in_params_yaml_has_the_fingerprint_of_its_shipped_file():
    """A file's attributes are exactly what is hashed, so this takes its fingerprint without the package."""
    for name, wanted in read_params((ROOT / "params.yaml").read_bytes(), "params.yaml").items():
        with h5py.File(ROOT / f"data/moments/{name}.h5") as file:
            stated = {key: np.asarray(value).item() for key, value in file["parameters"].attrs.items()}
        stated.pop("tensor", None)
        if "t_limit" in stated:
            stated |= {"t_limit": True}
            wanted = wanted.doubled(stated.get("doublings", 0))
        text = json.dumps([1, stated], sort_keys=True)
        assert wanted.fingerprint() == hashlib.sha256(text.encode()).hexdigest()[:16], name
