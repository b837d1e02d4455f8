"""What the site's search finds beyond the words on its pages."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from sphinx.application import Sphinx


class Shortcut(NamedTuple):
    """A search for `phrase`, or for half of it or more, lists this place first."""

    phrase: str
    title: str
    page: str
    anchor: str = ""


_SPELLED_OUT = {
    "∥": "parallel",
    "⊥": "perpendicular",
    "κ": "kappa diffusion coefficient",
    "λ": "lambda mean free path",
    "η": "eta turbulence level",
    "γ": "gamma spectral index",
    "rg": "gyroradius Larmor radius",
}
_ASKED_FOR = [
    f"{direction}{quantity}"
    for direction in ("", "parallel ", "perpendicular ")
    for quantity in ("diffusion coefficients", "mean free paths")
]


def setup(sphinx: "Sphinx") -> None:
    sphinx.connect("doctree-read", _spell_out_symbols)
    title = "Estimate mean free paths and diffusion coefficients"
    offer(sphinx, [Shortcut(phrase, title, "docs/estimate") for phrase in _ASKED_FOR])


def offer(sphinx: "Sphinx", shortcuts: Iterable[Shortcut]) -> None:
    """`shortcuts` is read when the build ends. They are added to the finished index, as runs are not Sphinx's pages."""
    from sphinx.search import js_index

    def extend_index(_: "Sphinx", failure: Exception | None) -> None:
        if failure:
            return
        file = Path(sphinx.outdir, "searchindex.js")
        index = js_index.loads(file.read_text(encoding="utf-8"))
        for phrase, title, page, anchor in shortcuts:
            index["indexentries"].setdefault(phrase.lower(), []).append([len(index["docnames"]), anchor, True])
            for key, value in (("docnames", page), ("filenames", page), ("titles", title)):
                index[key].append(value)
        file.write_text(js_index.dumps(index), encoding="utf-8")

    sphinx.connect("build-finished", extend_index)


def _spell_out_symbols(_: "Sphinx", page: Any) -> None:
    """A page that says κ⊥ is found by "perpendicular diffusion coefficient"."""
    from docutils import nodes

    text = page.astext()
    if words := [word for symbol, words in _SPELLED_OUT.items() if symbol in text for word in words.split()]:
        page += nodes.meta(name="keywords", content=", ".join(words))
