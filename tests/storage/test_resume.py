"""What a file or its checkpoints mean for a request."""

import logging
import os
import resource
import shutil
import subprocess

import pytest
from support.commands import SMALL, assert_same_arrays, environment, error_line

import replicate

pytestmark = pytest.mark.short_run

BRIEF = {"rg": 0.3, "eta": 0.5, "large_levels": 0, "levels": 3, "t_max": 20}
GROWS = {"rg": 0.3, "eta": 0.5, "spectrum": "bend-over", "large_levels": 0, "particles": 128}


def interrupted(after_steps, **run):
    def stop(done, total):
        if done > after_steps:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        replicate.simulate(**run, workers=1, progress=stop)


def test_an_error_improves_a_run_of_the_same_particles(tmp_path):
    run = BRIEF | {"particles": 128, "out": tmp_path / "run.h5"}
    replicate.simulate(**run)
    assert replicate.simulate(**run, error=0.3).parameters["particles"] == 512
    assert replicate.simulate(**run | {"particles": 640}, realisations=40, error=0.3).parameters["particles"] == 640
    with pytest.raises(replicate.ReplicateError, match="particles = 640, not 1024"):
        replicate.simulate(**run | {"particles": 1024}, error=0.3)


def test_a_higher_limit_gives_what_a_new_run_would(tmp_path):
    short = replicate.simulate(**GROWS, t_limit=100, out=tmp_path / "run.h5")
    assert not short.converged and short.parameters["t_max"] == 100 and "would go on" in short.warnings[0]
    for name in ("run.h5", "new.h5"):
        longer = replicate.simulate(**GROWS, t_limit=1e4, out=tmp_path / name)
        assert longer.converged and longer.parameters["t_limit"] == 1e4
    assert_same_arrays(tmp_path / "run.h5", tmp_path / "new.h5")
    assert replicate.simulate(**GROWS, t_limit=100, out=tmp_path / "run.h5", progress=pytest.fail).converged


@pytest.mark.parametrize("other", [{"rigidity": "100 PV", "lc": "60 pc"}, {"particle": "iron"}])
def test_other_physical_inputs_for_the_same_run_are_named(other, tmp_path, recwarn):
    run = BRIEF | {"rg": None, "particles": 4, "rigidity": "50 PV", "b_rms": "4 uG", "lc": "30 pc"}
    kappas = [replicate.simulate(**run, out=tmp_path / "run.h5").physical.kappa_par for _ in range(2)]
    assert not any("other physical inputs" in str(warning.message) for warning in recwarn)
    with pytest.warns(replicate.ReplicateWarning, match="other physical inputs.*keeps its own"):
        replicate.simulate(**run | other, out=tmp_path / "run.h5", progress=pytest.fail)
    assert replicate.open_run(tmp_path / "run.h5").physical.kappa_par == kappas[0]


def test_asking_for_a_finished_run_writes_nothing(small_run, tmp_path):
    """So it works in a read-only folder, which root could not try."""
    out = shutil.copy(small_run, tmp_path)
    rows = [BRIEF | {"rg": None, "solver": "field-line", "particles": 2, "t_max": 1}]
    replicate.sweep(rows, tmp_path)
    os.utime(tmp_path, (0, 0))
    replicate.simulate(0.3, 0.5, **SMALL, out=out), replicate.sweep(rows, tmp_path)
    assert tmp_path.stat().st_mtime == 0


@pytest.mark.parametrize("replacing", [{"error": 0.3}, {"overwrite": True}])
def test_a_read_only_file_stays_and_a_link_stays_a_link(replacing, tmp_path):
    run, target, link = BRIEF | {"particles": 8}, tmp_path / "run.h5", tmp_path / "link.h5"
    replicate.simulate(**run, out=target)
    link.symlink_to(target)
    target.chmod(0o440)
    with pytest.raises(replicate.ReplicateError, match="read-only"):
        replicate.simulate(**run, **replacing, out=link, progress=pytest.fail)
    target.chmod(0o640)
    result = replicate.simulate(**run, **replacing, out=link)
    assert link.is_symlink() and target.stat().st_mode & 0o777 == 0o640
    assert replicate.open_run(target).summary() == result.summary()


def test_a_final_write_that_fails_names_the_cause_and_keeps_the_checkpoints(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    flags = "simulate --rg 0.3 --eta 0.5 --particles 256 --t-max 20 --levels 2 --out run.h5".split()
    unwritten = environment(PYTHONDONTWRITEBYTECODE="1")  # or Python keeps bytecode that the limit has cut short
    done = subprocess.run(
        ["replicate", *flags], cwd=tmp_path, env=unwritten, preexec_fn=limit, capture_output=True, text=True
    )
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert "run.h5 (File too large): mend that" in done.stderr.splitlines()[-1]
    assert [path.name for path in tmp_path.iterdir()] == ["run.h5.partial"]
    assert "It is 100% of the way" in error_line("plot", "run.h5", cwd=tmp_path)


def test_a_stopped_run_says_how_far_it_is_and_what_it_had_found(tmp_path, caplog):
    run = GROWS | {"t_max": 20, "t_limit": 1e4, "out": tmp_path / "run.h5"}
    with caplog.at_level(logging.WARNING):
        interrupted(128 * 600, **run)
    report = caplog.messages[-1]
    assert report.startswith("Provisional: λ∥ = ") and "λ⊥ = " in report
    with pytest.raises(replicate.ReplicateError, match=r"not finished. It is \d+% .*repeat.*t_limit = 10000") as caught:
        replicate.open_run(tmp_path / "run.h5")
    assert report in str(caught.value)


def test_a_changed_default_costs_no_run(tmp_path, monkeypatch):
    row = {"rg": 0.3, "eta": 0.5, "particles": 16, "large_levels": 0, "t_max": 20}
    monkeypatch.setattr("replicate.api.sweeps.write_results", lambda *_: [])
    finished, table = replicate.simulate(**row, out=tmp_path / "run.h5"), replicate.sweep([row], tmp_path)
    interrupted(16 * 150, **row, out=tmp_path / "cut.h5")
    monkeypatch.setattr("replicate.fields.model.OMEGA_DT", 0.1)
    assert replicate.simulate(**row).parameters["dt"] == 0.1
    assert replicate.simulate(**row, out=tmp_path / "run.h5", progress=pytest.fail).parameters == finished.parameters
    assert replicate.sweep([row], tmp_path).equals(table)
    replicate.simulate(**row, out=tmp_path / "cut.h5")
    assert_same_arrays(tmp_path / "run.h5", tmp_path / "cut.h5")


def test_a_file_without_the_tensor_is_refused_only_if_that_is_asked_for(tmp_path):
    run = BRIEF | {"particles": 4, "out": tmp_path / "run.h5"}
    replicate.simulate(**run, tensor=False)
    assert replicate.simulate(**run, progress=pytest.fail).lambda_drift is None
    with pytest.raises(replicate.ReplicateError, match="tensor = False, not True"):
        replicate.simulate(**run, tensor=True)


def test_a_further_measurement_is_added_to_those_in_the_file(tmp_path):
    run = BRIEF | {"particles": 16, "out": tmp_path / "run.h5"}
    first = replicate.simulate(**run, measure="pitch-angle")
    both = replicate.simulate(**run, measure="displacements")
    assert both.parameters["measure"] == "displacements,pitch-angle" and both.lambda_par == first.lambda_par
    assert replicate.simulate(**run, progress=pytest.fail).parameters == both.parameters


def test_an_escape_from_another_region_is_another_run(tmp_path):
    run = {"rg": 0.3, "eta": 0.5, "region": "sphere", "particles": 16, "large_levels": 0, "out": tmp_path / "run.h5"}
    assert replicate.escape(**run, size=1).mean_time == replicate.escape(**run, size=1, progress=pytest.fail).mean_time
    with pytest.raises(replicate.ReplicateError, match="region_size = 1.0, not 2.0"):
        replicate.escape(**run, size=2)
