"""The README, the docs and the pages of results as one site, which Sphinx builds.

The pages keep the paths that they have in the clone, so that the same links hold on GitHub and in the site.
"""

import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from html import escape
from os.path import normpath
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from replicate.report import search
from replicate.report.typeset import typeset

if TYPE_CHECKING:
    from sphinx.application import Sphinx

CONTENTS = {
    "Start here": "README docs/tutorial",
    "Results": "figures tables numbers causes studies runs",
    "Guides": """docs/check-the-paper docs/simulate docs/scan docs/estimate docs/export docs/own-fields docs/snapshots
        docs/trace docs/escape docs/gpu-and-cluster docs/pipeline docs/data""",
    "Reference": "docs/python docs/commands docs/file-format docs/conventions",
    "Explanation": "docs/findings docs/method docs/convergence docs/speed",
    "More": "CONTRIBUTING",  # and any page of docs/ that is not listed
}

_SETTINGS = {
    "project": "Kuhlen, Mertsch & Phan, replicated",
    # The last two add the references to docs/python.md and docs/commands.md.
    "extensions": [
        "myst_parser",
        "sphinx.ext.autodoc",
        "sphinx.ext.napoleon",
        "replicate.report.search",
        "replicate.api.reference",
        "replicate.cli.reference",
    ],
    "myst_enable_extensions": ["html_image"],
    "myst_heading_anchors": 6,
    "smartquotes": False,  # they would turn the -- of a flag into a dash
    "highlight_language": "text",
    "suppress_warnings": ["toc.not_included", "misc.highlighting_failure"],
    "default_role": "literal",
    "autodoc_typehints": "none",
    "add_module_names": False,
    "toc_object_entries_show_parents": "hide",
    "html_theme": "furo",
    "html_title": "Kuhlen, Mertsch & Phan, replicated",
    "html_static_path": [str(Path(__file__).with_name("static"))],
    "html_css_files": ["style.css"],
    "html_js_files": ["scrolling.js"],
    "html_copy_source": False,
    "html_use_index": False,
    "html_show_copyright": False,
    "html_show_search_summary": False,  # a browser lets no page that it opened as a file read another
    "html_scaled_image_link": False,
}
_LINK = re.compile(r'(?P<opening>\]\(|src=")(?![a-z]+:|#|/)(?P<path>[^)"#\s]+)')
_NOT_CODE = (".md", ".png", ".pdf", ".csv", ".h5")
_FRAME, _TITLE, _BODY = "runs/frame", "THE-TITLE", "THE-BODY"


class PlainPage(NamedTuple):
    """A page in runs/, which stays out of the menu. A search finds it only by one of its `names`."""

    title: str
    body: str  # HTML
    names: Iterable[str]


def generates(sphinx: "Sphinx", page: str, reference: Callable[[str], str]) -> None:
    """What `page` says after its marker is for GitHub. On the site, `reference` of that takes its place."""

    def replace(_: "Sphinx", name: str, text: list[str]) -> None:
        if name == page:
            opening, rest = text[0].split("<!-- reference -->")
            text[0] = opening + reference(rest)

    sphinx.connect("source-read", replace)


def label_of(file: Path) -> str:
    """A link to #label leads, from any page, to where the site shows that file of the clone."""
    return re.sub(r"[^a-z0-9]+", "-", file.as_posix().lower()).strip("-")


def code_page(file: Path, text: str) -> tuple[str, str]:
    """The name and Markdown of a page that shows a source file. A server would send the file itself garbled."""
    language = {".py": "python", ".yaml": "yaml", ".cff": "yaml", ".h": "cpp", ".cpp": "cpp", ".tex": "latex"}
    fence = "`" * (3 + max(map(len, re.findall("`+", text)), default=0))
    front = f"---\nnosearch: true\nhide-toc: true\n---\n({label_of(file)})=\n# `{file.name}`\n\n"
    front += f"This is `{file.as_posix()}`.\n\n"
    return f"code/{label_of(file)}", f"{front}{fence}{language.get(file.suffix, 'text')}\n{text}\n{fence}\n"


def build(clone: Path, site: Path, results: Mapping[str, str], runs: Mapping[str, PlainPage]) -> None:
    """`results` are pages in Markdown."""
    from sphinx.application import Sphinx
    from sphinx.util.docutils import docutils_namespace, patch_docutils

    with tempfile.TemporaryDirectory() as folder, patch_docutils(), docutils_namespace():
        source = Path(folder, "source")
        for name, text in results.items():
            _write(source / f"{name}.md", text)
        _gather(clone, source, set(re.findall(r"^\(([\w-]+)\)=$", "\n".join(results.values()), re.MULTILINE)))
        with (source / "index.md").open("a", encoding="utf-8") as index:
            index.write(_menu(source))
        sphinx = Sphinx(source, None, site, Path(folder, "trees"), "html", dict(_SETTINGS), None, sys.stderr)
        sphinx.connect("html-collect-pages", lambda _: [(_FRAME, {"title": _TITLE, "body": _BODY}, "page.html")])
        sphinx.connect("html-page-context", _finish, priority=900)
        found = [search.Shortcut(name, page.title, f"runs/{key}") for key, page in runs.items() for name in page.names]
        search.offer(sphinx, found)
        sphinx.build(force_all=True)
    _write_plain_pages(site, runs)


def _write(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")


def _finish(_: "Sphinx", page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if "body" in context:
        # Without a div.body, Sphinx marks a search's words in the theme's icons too, where its script fails.
        context["body"] = f'<div class="body">{typeset(context["body"])}</div>'
        context["toc"] = typeset(context.get("toc", ""))


def _write_plain_pages(site: Path, runs: Mapping[str, PlainPage]) -> None:
    """They share one frame, since drawing the theme's menu for each would be most of the site's work."""
    file = site / f"{_FRAME}.html"
    frame = file.read_text(encoding="utf-8")
    file.unlink()
    for name, page in runs.items():
        _write(file.with_stem(name), frame.replace(_TITLE, escape(page.title)).replace(_BODY, typeset(page.body)))


def _gather(clone: Path, source: Path, labels: set[str]) -> None:
    """The pages, and the files of the clone that they link to. Sphinx reports a link that leads nowhere."""
    patterns = ("README.md", "CONTRIBUTING.md", "docs/*.md")
    files = [page.relative_to(clone) for pattern in patterns for page in sorted(clone.glob(pattern))]

    def followed(link: re.Match[str]) -> str:
        target = Path(normpath(file.parent / link["path"]))
        if ".." in target.parts or not (clone / target).is_file():
            return link[0]
        if label_of(target) not in labels and target.suffix not in _NOT_CODE:
            name, page = code_page(target, (clone / target).read_text(encoding="utf-8-sig", errors="replace"))
            _write(source / f"{name}.md", page)
            labels.add(label_of(target))
        if label_of(target) in labels:
            return f"{link['opening']}#{label_of(target)}"
        if target not in files:
            files.append(target)
        return link[0]

    for file in files:
        if file.suffix == ".md":
            text = (clone / file).read_text(encoding="utf-8-sig")
            title = "" if re.search("^# ", text, re.MULTILINE) else f"# {file.stem}\n\n"
            _write(source / file, title + _LINK.sub(followed, text))
        else:
            (source / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(clone / file, source / file)


def _menu(source: Path) -> str:
    sections = {caption: names.split() for caption, names in CONTENTS.items()}
    listed = {name for names in sections.values() for name in names}
    sections["More"] += sorted({f"docs/{page.stem}" for page in source.glob("docs/*.md")} - listed)
    menu = "\n"
    for caption, names in sections.items():
        present = ["Overview <README>" if n == "README" else n for n in names if (source / f"{n}.md").exists()]
        if present:
            menu += "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", "", *present, "```\n"])
    return menu


def in_brief(clone: Path) -> str:
    """The opening of the findings, up to their first figure or section, with links that hold on the front page."""
    findings = (clone / "docs/findings.md").read_text(encoding="utf-8-sig")
    opening = re.split(r"<img|!\[|^## ", re.sub(r"\A(#.*\n\s*)+", "", findings), maxsplit=1, flags=re.MULTILINE)[0]

    def moved(link: re.Match[str]) -> str:
        target = Path(normpath(Path("docs", link["path"])))
        return link["opening"] + (target.as_posix() if target.parts[0] == "docs" else f"#{label_of(target)}")

    return _LINK.sub(moved, opening.replace("](#", "](findings.md#"))
