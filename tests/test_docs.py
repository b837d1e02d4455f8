"""The examples in the README and docs run.

Blocks marked `python` or `bash` are run, a page at a time, in an empty folder. Blocks marked `sh` need
hours, a GPU, a cluster or an installation: their `replicate` flags and `make` targets must at least exist.
"""

import re
import sys

import pytest
from support.commands import ROOT, copy_of_checkout, shell

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EVERY_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, *languages):
    return [block for block in re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.DOTALL) if block[0] in languages]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    return copy_of_checkout(tmp_path_factory.mktemp("repository")).as_uri()


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python", "bash")], ids=lambda page: page.name)
def test_examples_run(page, repository, tmp_path):
    for language, code in blocks(page, "python", "bash"):
        shell(
            *([sys.executable] if language == "python" else ["bash", "-e"]), "-c", code, cwd=tmp_path, REPO=repository
        )


@EVERY_PAGE
def test_commands_that_are_not_run_exist(page):
    text = "".join(code for _, code in blocks(page, "sh"))
    for command, rest in re.findall(r"^replicate ((?:data )?\w+)(.*)", text, re.MULTILINE):
        usage = shell("replicate", *command.split(), "--help").stdout
        assert all(flag in usage for flag in re.findall(r"--[\w-]+", rest))
    for target in set(re.findall(r"(?:^|`)make ([a-z][\w-]*)", page.read_text(), re.MULTILINE)):
        shell("make", "--dry-run", target, cwd=ROOT)


@EVERY_PAGE
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
        assert (page.parent / link).exists(), link
