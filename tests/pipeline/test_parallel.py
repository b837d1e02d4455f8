"""Drawing on every core, with fork as on Linux and without it as on macOS."""

import os
import sys

import pytest
from support.commands import ROOT

from replicate.cli import paper
from replicate.pipeline import parallel


@pytest.fixture(autouse=True)
def _two_cores(monkeypatch):
    monkeypatch.setattr(parallel, "usable_cores", lambda: 2)


@pytest.mark.parametrize("fork", {False, sys.platform == "linux"})
def test_jobs_run_in_other_processes(fork, monkeypatch):
    monkeypatch.setattr(parallel, "_CAN_FORK", fork)
    worker, parent = parallel.in_parallel([os.getpid, os.getppid])
    assert worker != parent == os.getpid()


@pytest.mark.slow
def test_tables_are_built_without_fork(clone, monkeypatch):
    monkeypatch.setattr(parallel, "_CAN_FORK", False)
    monkeypatch.chdir(clone)
    for name in ("table1.csv", "table2.csv"):
        (clone / "tables" / name).unlink()
    paper.build(["table-1", "table-2"])
    for name in ("table1.csv", "table2.csv"):
        assert (clone / "tables" / name).read_text() == (ROOT / "tables" / name).read_text()
