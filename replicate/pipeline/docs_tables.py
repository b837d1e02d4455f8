"""Keeping the tables that the README and docs show equal to the files in tables/."""

import re
from pathlib import Path

_BLOCK = re.compile(r"(<!-- (tables/[\w-]+\.md) -->\n).*?(<!-- end -->)", re.DOTALL)


def outdated_pages(root: Path) -> dict[Path, str]:
    """The pages whose tables are out of date, with their refreshed text."""
    pages = {}
    for page in [*root.glob("README.md"), *sorted(root.glob("docs/*.md"))]:
        text = page.read_text(encoding="utf-8")
        fresh = _BLOCK.sub(
            lambda block: f"{block[1]}\n{(root / block[2]).read_text(encoding='utf-8')}\n{block[3]}", text
        )
        if fresh != text:
            pages[page] = fresh
    return pages
