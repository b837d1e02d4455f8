"""The README and docs as pages of the site, at the same relative paths, so that their links hold."""

import re
import shutil
from collections.abc import Iterator
from os.path import normpath
from pathlib import Path

from markdown_it import MarkdownIt

_LINK = re.compile(r'(href|src)="(?![a-z]+:|#)([^"#]+)')


def rendered(markdown: str) -> str:
    html = MarkdownIt("commonmark").enable("table").render(markdown).replace(" ± ", "\u00a0±\u00a0")
    html = re.sub(r"<(h[1-6])>(.*?)</\1>", lambda h: f'<{h[1]} id="{_anchor(h[2])}">{h[2]}</{h[1]}>', html)
    html = html.replace("<table>", '<div class="scroll"><table class="prose">').replace("</table>", "</table></div>")
    return _LINK.sub(lambda link: re.sub(r"\.md$", ".html", link[0]), html)


def _anchor(heading: str) -> str:
    """As GitHub makes it."""
    return re.sub(r"<.*?>|&\w+;|[^\w -]", "", heading.lower()).replace(" ", "-")


def pages(clone: Path, site: Path) -> Iterator[tuple[str, str, str]]:
    """The path, title and body of each page that the README leads to. Other linked files are copied."""
    found = [Path("README.md")]
    for page in found:
        markdown = (clone / page).read_text(encoding="utf-8")
        for link in re.findall(r'(?:\]\(|src=")(?![a-z]+:|#)([^)"#]+)', markdown):
            target = Path(normpath(page.parent / link))
            (site / target).parent.mkdir(parents=True, exist_ok=True)
            if target.suffix == ".md" and target not in found:
                found.append(target)
            elif target.suffix != ".md" and target.parts[0] not in ("figures", "tables"):  # the site has its own
                shutil.copyfile(clone / target, site / target)
        title = re.match(r"# (.+)", markdown)
        yield page.with_suffix(".html").as_posix(), title[1] if title else page.stem, rendered(markdown)


def in_brief(clone: Path) -> str:
    """The opening of the findings, up to their figure."""
    opening = (clone / "docs/findings.md").read_text(encoding="utf-8").split("\n", 1)[1].split("<img")[0]
    return rendered(opening.replace("](#", "](findings.md#").replace("](", "](docs/"))
