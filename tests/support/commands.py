"""Running the product as a user would."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from typer.testing import CliRunner

from replicate.cli import app

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(sys.executable).parent
SMALL = {"particles": 64, "realisations": 4, "large_levels": 0, "keep": 64}


def environment(**extra):
    return {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", **extra}


def shell(*command, cwd=None, ok=True, **extra):
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment(**extra), capture_output=True, text=True)
    assert (done.returncode == 0) == ok, done.stdout + done.stderr
    return done


def start(*command, **extra):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(list(map(str, command)), env=environment(**extra), text=True, **pipes)


def printed(*arguments):
    """What `replicate` writes to standard output. It runs in this process, which is much quicker than `shell`."""
    done = CliRunner().invoke(app, list(map(str, arguments)), prog_name="replicate", catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def help_of(*command):
    return printed(*command, "--help")


def error_line(*arguments, cwd=None, **extra):
    """The one line with which `replicate` refuses."""
    done = shell("replicate", *arguments, cwd=cwd, ok=False, **extra)
    (line,) = done.stderr.splitlines()
    assert line.startswith("Error: ") and not done.stdout
    return line


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def skip_unless(available, reason):
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def copy_of_checkout(target):
    """What a fresh clone would hold, with any uncommitted edits."""
    for name in shell("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).stdout.splitlines():
        if (ROOT / name).exists():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, target / name)
    commit_all(target)
    return target


def commit_all(folder):
    shell("git", "init", "-q", "-b", "main", cwd=folder)
    shell("git", "-c", "core.compression=0", "add", "-A", cwd=folder)
    shell("git", "commit", "-qm", "Test", cwd=folder)


def arrays(path):
    found = {}
    with h5py.File(path) as file:
        for group in ("moments", "trajectories"):
            found |= {f"{group}/{name}": dataset[()] for name, dataset in file.get(group, {}).items()}
    return found


def assert_same_arrays(first, second):
    first, second = arrays(first), arrays(second)
    assert first.keys() == second.keys() and "trajectories/position" in first
    for name in first:
        np.testing.assert_array_equal(first[name], second[name], err_msg=name)
