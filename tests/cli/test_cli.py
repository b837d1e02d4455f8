import json
import sys
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from support.commands import error_line, shell

import replicate
from replicate.cli.runs import plot
from replicate.cli.sweep import sweep
from replicate.paper.overlay import read_overlay

TINY = ("--particles", "32", "--realisations", "2")


def test_json_is_alone_on_standard_output(tmp_path):
    done = shell("replicate", "simulate", "--rg", 0.3, "--eta", 0.5, *TINY, "--out", tmp_path / "run.h5", "--json")
    found = json.loads(done.stdout)
    assert found["lambda_par"] == replicate.simulate(0.3, 0.5, particles=32, realisations=2).lambda_par
    assert found["lambda_perp_err"] > 0 and found["levels"] == 5 and isinstance(found["converged"], bool)
    assert found["particle_steps"] > 1e5 and found["push_seconds"] > 0 and "left" in done.stderr


@pytest.mark.short_run
def test_plot_rounds_the_inputs_and_repeats_every_warning_of_the_run(tmp_path, capsys):
    file = tmp_path / "run.h5"
    replicate.simulate(0.3, 0.5, particles=32, realisations=2, t_max=30, measure="pitch-angle", out=file)
    with pytest.warns(replicate.ReplicateWarning) as warned:
        plot(file)
    assert any("D_μμ is only a rough guide" in str(warning.message) for warning in warned)
    assert "rg/Lc = 0.3, η = 0.5, γ = 1.66667, solver = boris, dt = 0.167, t_max = 30," in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rg": float("nan")}, "rg is nan"),
        ({"rg": -1}, "rg is -1"),
        ({"rg": None, "rigidity": "1PV"}, "--b-rms"),
        ({"eta": 0}, "eta is 0"),
        ({"eta": 1.5}, "eta is 1.5"),
        ({"gamma": 2}, "between 1 and 2"),
        ({"dt": float("inf")}, "dt is inf"),
        ({"t_max": 1e-3}, "change t_max"),
        ({"particles": 1}, "particles is 1"),
        ({"particles": 10.5}, "whole number"),
        ({"particles": 4, "realisations": 8}, "cannot fill"),
        ({"seed": -1}, "seed is -1"),
        ({"solver": "euler"}, "choose one of boris"),
        ({"backend": "tpu"}, "choose one of cpu"),
        ({"partcles": 5}, "no parameter 'partcles'"),
        ({"workers": 0}, "workers is 0"),
        ({"workers": 10**6}, "B of memory"),
        ({"particles": 10**9, "keep": 10**9, "t_max": 1e6}, "TB of disk"),
        ({"out": "missing/run.h5"}, "no folder"),
        ({"out": "."}, "is a folder"),
        ({"out": "x" * 300}, "too long"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(options, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(replicate.ReplicateError, match=cause):
        replicate.simulate(**{"rg": 0.3, "eta": 0.5, "out": "run.h5", **options})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("simulate --rg nan --eta 0.5 --out run.h5", "rg is nan"),
        ("simulate --rg 1 --eta half --out run.h5", "--eta"),
        ("simulate --rg 1 --eta 0.5", "--out"),
        pytest.param("plot absent.h5", "no file absent.h5", marks=pytest.mark.slow),
        pytest.param("check", "no params.yaml", marks=pytest.mark.slow),
    ],
)
def test_errors_are_one_line(arguments, cause, tmp_path):
    assert cause in error_line(*arguments.split(), cwd=tmp_path)


def test_help_imports_nothing_heavy():
    code = "import sys, replicate.cli; print({'numpy', 'scipy', 'h5py', 'dvc', 'astropy'} & set(sys.modules))"
    assert shell(sys.executable, "-c", code).stdout.strip() == "set()"


def test_plot(small_run, tmp_path):
    plot(small_run, tmp_path / "run.png")
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.short_run
def test_sweep_skips_what_is_done(tmp_path):
    rows, folder = tmp_path / "runs.csv", tmp_path / "runs-sweep"
    rows.write_text("rg,eta,gamma,particles\n0.3,0.5,,16\n")
    sweep(rows)
    (first,) = folder.glob("*.h5")
    written = first.stat().st_mtime_ns
    rows.write_text("My runs\n\nRG;Eta;Gamma;Particles\n0,5;0,5;1,5;16\n0,3;0,5;;16\n", encoding="utf-16")
    sweep(rows)
    table = pd.read_csv(folder / "results.csv")
    assert first.stat().st_mtime_ns == written and (folder / "results.png").exists()
    assert list(table.rg_over_lc) == [0.5, 0.3] and table.gamma[0] == 1.5
    assert table.lambda_par[1] == pytest.approx(replicate.open_run(first).lambda_par)


def test_sweep_names_a_bad_row_before_any_work(tmp_path):
    (tmp_path / "runs.csv").write_text("rg,eta\n0.3,0.5\n\n0.3,1.5\n")
    with pytest.raises(replicate.ReplicateError, match="runs.csv, line 4: eta is 1.5"):
        sweep(tmp_path / "runs.csv")
    assert not (tmp_path / "runs-sweep").exists()


def test_version():
    assert shell("replicate", "--version").stdout.startswith(f"replicate {version('replicate-kmp')} (numerics")


def test_inputs_are_printed_as_understood_even_in_ascii(tmp_path):
    physical = ("--energy", "10⁷ eV", "--particle", "helium", "--b-rms", "4 µG", "--lc", "0.1 AU")
    numbers = ("--eta", "50%", "--gamma", "3/2", "--particles", "6.4e1", "--dt", "1")
    ascii_ = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = shell("replicate", "simulate", *physical, *numbers, "--out", tmp_path / "run.h5", **ascii_)
    for text in ("helium of kinetic energy 10 MeV, v = 0.0731 c", "4 uG", "eta = 0.5, gamma = 1.5", "particles = 64"):
        assert text in done.stdout
    assert (
        "cm^2/s" in done.stdout
        and "lambda_perp = " in done.stdout
        and "NOT converged" in done.stdout
        and "\\" not in done.stdout + done.stderr
    )
    assert done.stderr.count("Warning: dt = 1") == 1


@pytest.mark.short_run
def test_a_rigidity_gives_its_gyroradius():
    result = replicate.simulate(rigidity="30PV", b_rms="4 µG", lc="30 pc", eta=0.5, particles=2, t_max=5)
    assert result.parameters["rg"] == pytest.approx(0.27025, rel=1e-4)


def test_physical_results_use_the_true_speed():
    found = replicate.simulate(
        rigidity="10 MV", particle="proton", b_rms="4 uG", lc="3e10 cm", eta=0.5, particles=32, large_levels=0
    ).summary()
    assert found["kappa_par_cm2_s"] == pytest.approx(found["lambda_par"] * 3e10 * 2.99792e10 / 93.8325 / 3, rel=1e-4)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_a_full_disk(small_run, kind, tmp_path):
    (tmp_path / f"run.{kind}").symlink_to("/dev/full")
    with pytest.raises(replicate.ReplicateError, match="No space left"):
        plot(small_run, tmp_path / f"run.{kind}")


def test_a_refusal_for_space_gives_sizes_that_can_be_read(monkeypatch, tmp_path):
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=2_000_000))
    with pytest.raises(replicate.ReplicateError, match=r"needs 1\d\.\d MB of disk and 2.0 MB is free"):
        replicate.simulate(0.3, 0.5, out=tmp_path / "run.h5")


def test_a_sweep_of_every_kind_of_row_gives_an_overlay(tmp_path):
    (tmp_path / "runs.csv").write_text(
        "rg,rigidity,b_rms,lc,eta,particles,solver,dt,levels,large_levels,seed\n"
        "0.3,,,,0.5,64,dopri5,,,0,2\n,30 PV,4 uG,30 pc,0.5,64,,,2,0,\n,,,,0.5,32,field-line,0.1,3,0,\n"
    )
    with pytest.warns(replicate.ReplicateWarning) as caught:
        sweep(tmp_path / "runs.csv")
    table = pd.read_csv(tmp_path / "runs-sweep/results.csv")
    assert list(table.solver) == ["dopri5", "boris", "field-line"] and table.seed[0] == 2 and table.kappa_fl_s[2] > 0
    assert table.lambda_par_pc[1] == pytest.approx(30 * table.lambda_par[1])
    assert sum("line 3: levels = 2" in str(warning.message) for warning in caught) == 1
    overlay = read_overlay(tmp_path / "runs-sweep/results.csv")
    assert {label: len(points) for label, points in overlay.items()} == {"results": 2, "results (not converged)": 2}
