"""Pages through Sphinx, in a clone of a few files."""

import html
import inspect
import re

import pytest
from support.commands import ROOT

import replicate
from replicate.analysis.statistics import Measured
from replicate.paper.verdicts import UNEXPLAINED, Comparison
from replicate.report import manual, site
from replicate.report.typeset import typeset

pytestmark = pytest.mark.filterwarnings("ignore:.myst_parser.*is deprecated")

MARKUP = "<script>alert(1)</script>\n\n# *not* a [heading](x.md) & `code`\n\n```{raw} html\n<i>\n```"


@pytest.fixture(scope="module")
def small_site(tmp_path_factory):
    root = tmp_path_factory.mktemp("manual")
    (root / "clone/docs").mkdir(parents=True)
    links = "[Data](points.csv), [far](../outside.txt), [table](table.md), [code](plan.py)"
    for name, text in {
        "outside.txt": "private",
        "clone/README.md": f"# Read me\n\nPass --rg. {links}",
        "clone/points.csv": "1,2",
        "clone/plan.py": '"""λ⊥\n```\n<b>"""',
        "clone/table.md": "| a |\n| --- |\n| 1 |",
        "clone/docs/speed.md": "\ufeff# Speed",
        "clone/docs/unlisted.md": "# Not listed",
    }.items():
        (root / name).write_text(text, encoding="utf-8")
    one = Measured(1, 0.1)
    row = Comparison(MARKUP, MARKUP, one, one, "slope", "differs", cause=UNEXPLAINED, evidence='"><script>')
    pages = {name: site.templates().get_template(f"{name}.md").render(rows=[row]) for name in ("numbers", "causes")}
    pages["index"] = "# Front\n<p>The end</p>"
    pages["titled"] = site.templates().from_string("# {{ title | markdown }}").render(title=MARKUP)
    manual.build(root / "clone", root / "site", pages, {"one": manual.PlainPage(MARKUP, "<p>One</p>", ["one"])})
    return root / "site"


def test_the_menu_has_the_pages_that_exist(small_site):
    front = (small_site / "index.html").read_text()
    assert all(f'href="{page}.html"' in front for page in ("README", "numbers", "docs/speed", "docs/unlisted"))
    assert "tutorial" not in front and "toctree}" not in front


def test_linked_files_come_from_the_clone_alone(small_site):
    assert [file.name for file in small_site.glob("_downloads/*/*")] == ["points.csv"]
    assert "<td><p>1</p></td>" in (small_site / "table.html").read_text()
    assert [file.name for file in small_site.glob("code/*")] == ["plan-py.html"]
    assert 'href="code/plan-py.html' in (small_site / "README.html").read_text()


def test_text_stays_text(small_site):
    for name in ("numbers", "causes", "titled", "runs/one"):
        page = (small_site / f"{name}.html").read_text()
        assert " ".join(html.escape(MARKUP).split()) in " ".join(page.split()), name
        assert "<script>alert" not in page and '"><script>' not in page
    assert "Pass --rg." in (small_site / "README.html").read_text()
    assert '"""λ⊥\n```\n<b>"""' in html.unescape(re.sub("<.*?>", "", (small_site / "code/plan-py.html").read_text()))


@pytest.mark.parametrize(
    ("plain", "expected"),
    [
        ("R₁ rg^(1/3).", "R₁ r<sub>g</sub><sup>1/3</sup>."),
        ("x^q/(1 + x²)^((γ+q)/2)", "x<sup>q</sup>/(1 + x²)<sup>(γ+q)/2</sup>"),
        ("t^0.2. 3κ_A/v", "t<sup>0.2</sup>. 3κ<sub>A</sub>/v"),
        ("κ_FL,s/Lc, κ_FL, so D_μμ", "κ<sub>FL,s</sub>/L<sub>c</sub>, κ<sub>FL</sub>, so D<sub>μμ</sub>"),
        ("λ₀,⊥ and d∥, k ⊥ B0", "λ<sub>0,⊥</sub> and d<sub>∥</sub>, k ⊥ B<sub>0</sub>"),
    ],
)
def test_formulae_are_typeset(plain, expected):
    assert typeset(plain) == expected


def test_code_and_names_are_not_typeset():
    text = '<code>rg^(1/3)</code> <a href="?rg=1">--rg</a> rg8p9e-2_eta0p8, rg_over_lc, t_max, arxiv.org, erg, D0_xx'
    assert typeset(text) == text


def test_the_docstring_of_simulate_explains_every_keyword():
    keywords = inspect.signature(replicate.simulate).parameters.keys() - {"others"}
    assert not [name for name in keywords if f"\n    {name}: " not in replicate.simulate.__doc__]


def test_the_page_for_github_lists_everything_public_with_its_guide():
    listed = re.findall(r"^- `(\w+)`.*\]\([\w-]+\.md", (ROOT / "docs/python.md").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(replicate.__all__)
