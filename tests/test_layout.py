"""The layers in pyproject.toml hold, and a type's name has one meaning."""

import re
from collections import Counter

from support.commands import ROOT, shell


def test_imports_point_one_way():
    assert "1 kept, 0 broken" in shell("lint-imports", "--no-cache", cwd=ROOT).stdout


def test_no_two_types_share_a_name():
    source = "\n".join(file.read_text(encoding="utf-8") for file in (ROOT / "replicate").rglob("*.py"))
    names = Counter(map("".join, re.findall(r"^class ([A-Z]\w*)|^([A-Z][a-z]\w*) = ", source, re.MULTILINE)))
    assert names["Run"] and not [name for name, count in names.items() if count > 1]
