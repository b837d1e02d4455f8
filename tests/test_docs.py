"""The examples in the README and docs run, and give the output and pictures that the pages show.

Blocks marked `python` or `bash` are run, a page at a time, in an empty folder. A page's Python blocks share their
variables, as in a notebook. What a block prints must stand in a `text` block right after it, where `...` stands for
anything. A picture in docs/pictures/ must be the file of that name which its page's examples draw.
`REFRESH_DOCS=1 pytest tests/test_docs.py` writes the outputs and pictures that have changed.

Blocks marked `sh` need hours, a GPU, a cluster or an installation: their `replicate` flags and `make` targets must at
least exist.
"""

import doctest
import io
import os
import re
import sys
from contextlib import redirect_stdout
from functools import cache

import numpy as np
import pytest
from matplotlib import pyplot
from PIL import Image
from support.commands import ROOT, copy_of_checkout, help_of, shell

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CONTRIBUTING = ROOT / "CONTRIBUTING.md"
EVERY_PAGE = pytest.mark.parametrize("page", [*MANUAL, CONTRIBUTING], ids=lambda page: page.name)
IN_A_CLONE = ("check-the-paper.md",)
REFRESH = bool(os.environ.get("REFRESH_DOCS"))

EXAMPLE = re.compile(
    r"(?P<block>^```(?P<language>python|bash)\n(?P<code>.*?)^```\n)(?:\n```text\n(?P<shown>.*?)^```\n)?",
    re.DOTALL | re.MULTILINE,
)
PICTURE = re.compile(r"pictures/([\w/-]+\.png)")
PICTURES, PICTURE_WIDTH = ROOT / "docs/pictures", 900


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    return re.sub(r"^```.*?^```", "", text_of(page), flags=re.DOTALL | re.MULTILINE)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    return copy_of_checkout(tmp_path_factory.mktemp("repository"))


def printed_by(example, variables):
    if example["language"] == "bash":
        done = shell("bash", "-e", "-o", "pipefail", "-c", example["code"], PYTHONIOENCODING="utf-8")
        assert "Warning:" not in done.stderr
        printed = done.stdout
    else:
        with redirect_stdout(io.StringIO()) as stream:
            exec(example["code"], variables)
        pyplot.close("all")
        printed = stream.getvalue()
    return re.sub(r" +$", "", printed, flags=re.MULTILINE)


def is_shown(printed, shown):
    return doctest.OutputChecker().check_output(shown or "", printed, doctest.ELLIPSIS)


def reduced(path):
    with Image.open(path) as drawn:
        picture = drawn.convert("RGB")
    picture.thumbnail((PICTURE_WIDTH, PICTURE_WIDTH), Image.Resampling.LANCZOS)
    return picture


def look_alike(first, second):
    """But for the stored picture's fewer colours, and a few pixels at the edges of lines."""
    return first.size == second.size and (np.abs(np.asarray(first, int) - np.asarray(second, int)) > 80).mean() < 1e-4


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in MANUAL if EXAMPLE.search(text_of(page))], ids=lambda page: page.name)
def test_examples_give_what_is_shown(page, repository, tmp_path, monkeypatch):
    folder, variables = repository if page.name in IN_A_CLONE else tmp_path, {}
    monkeypatch.chdir(folder)
    monkeypatch.setenv("REPO", repository.as_uri())
    pyplot.switch_backend("agg")

    def as_run(example):
        if is_shown(printed := printed_by(example, variables), example["shown"]):
            return example[0]
        return example["block"] + f"\n```text\n{printed}```\n" * bool(printed)

    fresh = EXAMPLE.sub(as_run, text_of(page))
    if REFRESH:
        page.write_text(fresh, encoding="utf-8")
    assert text_of(page) == fresh

    for name in PICTURE.findall(fresh):
        drawn, stored = reduced(folder / name), PICTURES / name
        if REFRESH and not (stored.exists() and look_alike(drawn, reduced(stored))):
            stored.parent.mkdir(exist_ok=True)
            drawn.quantize(128, Image.Quantize.FASTOCTREE).save(stored, optimize=True)
        assert look_alike(drawn, reduced(stored)), name


@pytest.mark.slow
def test_recipes_for_contributors_work(tmp_path):
    """Each in its own process, since it adds a class to the package."""
    recipes = [example["code"] for example in EXAMPLE.finditer(text_of(CONTRIBUTING))]
    assert recipes
    for recipe in recipes:
        shell(sys.executable, "-c", recipe, cwd=tmp_path)


def test_every_picture_is_drawn_by_an_example():
    shown = {name for page in MANUAL if EXAMPLE.search(text_of(page)) for name in PICTURE.findall(text_of(page))}
    assert shown == {file.relative_to(PICTURES).as_posix() for file in PICTURES.rglob("*.png")}


@cache
def flags_of(command):
    return set(re.findall(r"--[\w-]+", help_of(*command.split())))


@EVERY_PAGE
def test_commands_that_are_not_run_exist(page):
    text = "".join(re.findall(r"```sh\n(.*?)```", text_of(page), re.DOTALL))
    for command, rest in re.findall(r"^replicate ((?:data )?\w+)(.*)", text, re.MULTILINE):
        assert set(re.findall(r"--[\w-]+", rest)) <= flags_of(command)
    named = re.findall(r"^make ([a-z][\w-]*)", text, re.MULTILINE) + re.findall(r"`make ([a-z][\w-]*)", prose_of(page))
    if named:
        shell("make", "--dry-run", *set(named), cwd=ROOT)


def anchors_of(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.+)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@EVERY_PAGE
def test_links_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', prose_of(page)):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(f"{path}#{anchor}")
    assert not broken


def test_the_readme_is_short_and_leads_to_every_page():
    readme, *pages = MANUAL
    assert len(text_of(readme).splitlines()) < 100
    assert [page.name for page in pages if f"(docs/{page.name})" not in text_of(readme)] == []
