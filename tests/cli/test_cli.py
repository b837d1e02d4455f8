import json
import sys

import pandas as pd
import pytest
from support.commands import error_line, shell

import replicate

TINY = ("--particles", "32", "--realisations", "2")


def test_json_is_alone_on_standard_output(tmp_path):
    done = shell("replicate", "simulate", "--rg", 0.3, "--eta", 0.5, *TINY, "--out", tmp_path / "run.h5", "--json")
    found = json.loads(done.stdout)
    assert found["lambda_par"] == replicate.simulate(0.3, 0.5, particles=32, realisations=2).lambda_par
    assert found["lambda_perp_err"] > 0 and found["levels"] == 5 and isinstance(found["converged"], bool)
    assert found["particle_steps"] > 1e5 and found["push_seconds"] > 0 and "left" in done.stderr


def test_physical_units(tmp_path):
    physical = ("--rigidity", "30PV", "--b-rms", "4 µG", "--lc", "30 pc")
    done = shell("replicate", "simulate", *physical, "--eta", 0.5, *TINY, "--out", tmp_path / "run.h5")
    assert "cm²/s" in done.stdout
    assert replicate.open_run(tmp_path / "run.h5").parameters["rg"] == pytest.approx(0.27025, rel=1e-4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rg": float("nan")}, "rg is nan"),
        ({"rg": -1}, "rg is -1"),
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
        ({"workers": 10**6}, "GB of memory"),
        ({"particles": 10**9, "keep": 10**9, "t_max": 1e6}, "GB of disk"),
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
        ("simulate --rigidity 1PV --eta 0.5 --out run.h5", "--b-rms"),
        ("plot absent.h5", "no file absent.h5"),
        ("check", "no params.yaml"),
    ],
)
def test_errors_are_one_line(arguments, cause, tmp_path):
    assert cause in error_line(*arguments.split(), cwd=tmp_path)


def test_help_imports_nothing_heavy():
    code = "import sys, replicate.cli; print({'numpy', 'scipy', 'h5py', 'dvc', 'astropy'} & set(sys.modules))"
    assert shell(sys.executable, "-c", code).stdout.strip() == "set()"


def test_plot(small_run, tmp_path):
    shell("replicate", "plot", small_run, "--out", tmp_path / "run.png")
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")


def test_sweep_skips_what_is_done(tmp_path):
    rows, folder = tmp_path / "runs.csv", tmp_path / "runs-sweep"
    rows.write_text("rg,eta,gamma,particles\n0.3,0.5,,16\n")
    shell("replicate", "sweep", rows)
    (first,) = folder.glob("*.h5")
    written = first.stat().st_mtime_ns
    rows.write_text("My runs\n\nRG;Eta;Gamma;Particles\n0,5;0,5;1,5;16\n0,3;0,5;;16\n", encoding="utf-16")
    shell("replicate", "sweep", rows)
    table = pd.read_csv(folder / "results.csv")
    assert first.stat().st_mtime_ns == written and (folder / "results.png").exists()
    assert list(table.rg_over_lc) == [0.5, 0.3] and table.gamma[0] == 1.5
    assert table.lambda_par[1] == pytest.approx(replicate.open_run(first).lambda_par)


def test_sweep_names_a_bad_row_before_any_work(tmp_path):
    (tmp_path / "runs.csv").write_text("rg,eta\n0.3,0.5\n\n0.3,1.5\n")
    assert "runs.csv, line 4: eta is 1.5" in error_line("sweep", "runs.csv", cwd=tmp_path)
    assert not (tmp_path / "runs-sweep").exists()
