"""The package as built for others: an sdist, a wheel made from it, and that wheel used away from the checkout."""

import json
import site
import sys

import pytest
from support.commands import ROOT, copy_of_checkout, shell

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    return copy_of_checkout(tmp_path_factory.mktemp("clone"))


def test_the_wheel_works_outside_the_checkout(clone, tmp_path):
    shell(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, clone)
    shell(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    python, command = tmp_path / "env/bin/python", tmp_path / "env/bin/replicate"
    shell(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl")
    )
    # The dependencies are borrowed. This does not activate the editable install that lies among them.
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(site.getsitepackages()[0])

    def run(*arguments):
        return json.loads(shell(command, *arguments, "--json", cwd=tmp_path).stdout)

    assert str(packages) in shell(python, "-c", "import replicate; print(replicate.__file__)", cwd=tmp_path).stdout
    in_the_clone = "import replicate; replicate.trace; print(replicate.__file__)"
    assert str(packages) in shell(python, "-c", in_the_clone, cwd=clone).stdout
    assert run("simulate", "--rg", 1, "--eta", 0.5, "--particles", 16, "--out", "run.h5")["lambda_par"] > 0
    galaxy = ("estimate", "--rigidity", "1 PV", "--b-rms", "4 uG", "--lc", "30 pc", "--eta", 0.5)
    assert run(*galaxy)["lambda_par"] != run(*galaxy, "--published")["lambda_par"]
    assert "DPerp_1e28" in shell(command, "export", "dragon2", *galaxy[3:], "--gamma", "3/2", cwd=tmp_path).stdout
    assert len(run("data", "list", "--repo", clone.as_uri(), "--eta", 0.091)) == len(
        list(clone.glob("data/moments/*_eta0p091*"))
    )
    assert all(archive.stat().st_size < 2e6 for archive in tmp_path.glob("replicate_kmp-*"))  # so without the store
    shell(command, "data", "get", "rg8p9e-2_eta0p5", "--repo", clone.as_uri(), "--trajectories", cwd=tmp_path)
    assert "moments and trajectories" in shell(command, "verify", "rg8p9e-2_eta0p5.h5", cwd=tmp_path).stdout
    sources = shell("git", "ls-files", "replicate", cwd=clone).stdout.splitlines()
    assert sources and [file for file in sources if not (packages / file).exists()] == []
    shell(command, "build", "figure-15", cwd=clone)


def test_a_missing_compiler_is_explained(tmp_path):
    done = shell("cmake", "-S", ROOT, "-B", tmp_path, ok=False, CXX=str(tmp_path / "absent"))
    assert "No C++ compiler found" in done.stderr
