"""The layers in pyproject.toml hold."""

from support.commands import ROOT, shell


def test_imports_point_one_way():
    assert "1 kept, 0 broken" in shell("lint-imports", "--no-cache", cwd=ROOT).stdout
