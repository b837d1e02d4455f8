"""The Sphinx extension that gives docs/python.md its reference, from the docstrings.

That page lists each public name under a heading, with a link to its guide. The reference follows the list.
"""

import inspect
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import replicate
from replicate.report.manual import generates
from replicate.runs import flat

if TYPE_CHECKING:
    from sphinx.application import Sphinx

_LISTED = re.compile(r"- `(?P<name>\w+)`.*?\]\((?P<guide>[\w-]+)\.md")
_MADE_BY_US = "Results"  # the heading of classes that users do not construct, and that so need no signature
_SPECIAL = {
    "simulate": ".. autofunction:: simulate(rg=None, eta=None, *, field=None, out=None, ...)",
    "Tabulated": ".. autoclass:: Tabulated\n   :members: from_file, from_function",
}
_INTRODUCTIONS = {
    "Fields": """A field describes turbulence statistically. Pass it to `simulate` as `field`, or draw one realisation
of it. Every field has these:

```{eval-rst}
.. automethod:: Isotropic.realise
.. autoproperty:: Isotropic.correlation_length
.. autoclass:: replicate.fields.realisation.Realisation()
```

These are the kinds of field:
""",
    "Spectra": """A spectrum is the power E(k) of δB per unit of wavenumber k, which is 2π over the wavelength. The
field that is given the spectrum scales it so that ∫E dk = δB².
""",
}


def setup(sphinx: "Sphinx") -> None:
    guides: dict[str, str] = {}

    def link_to_guide(_: "Sphinx", kind: str, name: str, thing: Any, options: Any, lines: list[str]) -> None:
        if guide := guides.get(name.removeprefix("replicate.")):
            after_summary = lines.index("") if "" in lines else len(lines)
            lines[after_summary:after_summary] = ["", f"Guide: :doc:`{guide}`", ""]

    generates(sphinx, "docs/python", lambda listing: "\n".join(_reference(listing, guides)))
    sphinx.config.napoleon_custom_sections = [(heading, "params_style") for heading in ("Attributes", *flat.groups())]
    sphinx.connect("autodoc-process-docstring", link_to_guide)
    sphinx.connect("autodoc-process-docstring", _with_plain_bars)
    sphinx.connect("autodoc-process-signature", _with_fractions)
    sphinx.connect("html-page-context", _with_colons)


def _reference(listing: str, guides: dict[str, str]) -> Iterator[str]:
    """Write the reference, and note each name's page in `guides`."""
    yield "\n```{eval-rst}\n.. currentmodule:: replicate\n```\n"
    heading = ""
    for line in listing.splitlines():
        if line.startswith("## "):
            heading = line.removeprefix("## ")
            yield from (line, "", _INTRODUCTIONS.get(heading, ""))
        elif listed := _LISTED.match(line):
            guides[listed["name"]] = listed["guide"]
            yield from ("```{eval-rst}", _directive(listed["name"], heading), "```\n")


def _directive(name: str, heading: str) -> str:
    thing = getattr(replicate, name)
    if name in _SPECIAL:
        return _SPECIAL[name]
    if heading == _MADE_BY_US:
        return f".. autoclass:: {name}()\n   :members:\n   :member-order: bysource"
    if inspect.isclass(thing):
        return f".. auto{'exception' if issubclass(thing, Exception) else 'class'}:: {name}"
    return f".. autofunction:: {name}" if callable(thing) else f".. autodata:: {name}"


def _with_plain_bars(*event: Any) -> None:
    """In a docstring, |x| is a magnitude, which Sphinx would take for a substitution."""
    lines = event[-1]
    lines[:] = [re.sub(r"(`[^`]*`)|\|", lambda found: found[1] or r"\|", line) for line in lines]


def _with_colons(_: "Sphinx", page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Sphinx puts -- after an argument's name, for the smart quotes that are off."""
    if page == "docs/python":
        context["body"] = context["body"].replace("</strong> -- ", "</strong>: ")


def _with_fractions(*event: Any) -> tuple[str, str] | None:
    signature, returned = event[-2:]
    return (signature.replace(repr(5 / 3), "5/3"), returned) if signature else None
