"""What the site calls each figure, table and study, and where it shows them."""

from pathlib import Path
from typing import NamedTuple

from replicate.pipeline.targets import Target
from replicate.report.manual import label_of


class Link(NamedTuple):
    text: str
    address: str  # from the site's top folder


def is_numbered(target: Target) -> bool:
    """Whether it is one of the paper's own figures and tables."""
    return target.name.rpartition("-")[2].isdigit()


def in_order(targets: list[Target]) -> list[Target]:
    """The paper's tables and figures, and then ours by title."""
    numbered = sorted(filter(is_numbered, targets), key=lambda target: target.is_figure)
    return numbered + sorted((target for target in targets if not is_numbered(target)), key=lambda t: link(t).text)


def title(target: Target) -> str:
    name = target.name.replace("-", " ").capitalize()
    return name if is_numbered(target) else getattr(target.module, "TITLE", name)


def caption(target: Target) -> str:
    return getattr(target.module, "CAPTION", target.module.__doc__ or "")


def heading(target: Target, output: Path) -> str:
    headings = target.module.OUTPUTS
    return headings[output.name] if isinstance(headings, dict) else output.name


def has_own_page(target: Target) -> bool:
    return not (target.is_figure or is_numbered(target))


def address(target: Target) -> str:
    if has_own_page(target):
        return f"studies/{target.name}.html"
    return f"{'figures' if target.is_figure else 'tables'}.html#{target.name}"


def source(target: Target) -> Path:
    return Path("replicate", target.source)


def link(target: Target, output: Path | None = None) -> Link:
    if output:
        return Link(f"{title(target)}: {heading(target, output)}", f"{address(target)}#{label_of(output)}")
    extra = target.is_figure and not is_numbered(target)
    return Link(f"{title(target)} (figure)" if extra else title(target), address(target))


def uses_of(run: str, target: Target) -> list[Link]:
    """The tables of `target` that say they use that run, or else `target` itself."""
    named = getattr(target.module, "RUNS_OF", {})
    tables = [output for output in target.outputs if any(spec.name == run for spec in named.get(output.name, ()))]
    return [link(target, output) for output in tables] or [link(target)]
