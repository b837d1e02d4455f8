"""The Sphinx extension that gives docs/commands.md its reference, from the help. Typer writes the commands' part."""

import re
from collections.abc import Iterator
from textwrap import dedent
from typing import TYPE_CHECKING, Any

import typer
from typer.cli import get_docs_for_click
from typer.main import get_command

from replicate.cli import app, escape, flags, runs
from replicate.report.manual import generates
from replicate.report.search import Shortcut, offer
from replicate.runs import flat

if TYPE_CHECKING:
    from sphinx.application import Sphinx

_PAGE = "docs/commands"
_PARAMETERS = """
## Parameters

These describe a run. Each is a keyword of `replicate.simulate` and a column of a sweep, and most are flags of
`replicate simulate` too.
"""


def setup(sphinx: "Sphinx") -> None:
    found: list[Shortcut] = []
    generates(
        sphinx, _PAGE, lambda _: "\n".join([*_with_anchors(_commands(), found), _PARAMETERS, *_parameters(found)])
    )
    offer(sphinx, found)


def _anchor(name: str, spellings: set[str], title: str, found: list[Shortcut]) -> str:
    """A place on the page, to which a search for any of `spellings` leads."""
    found += [Shortcut(spelling, title, _PAGE, name) for spelling in sorted(spellings)]
    return f'<span class="flag" id="{name}"></span>'


def _with_anchors(commands: str, found: list[Shortcut]) -> Iterator[str]:
    command = ""
    for line in commands.splitlines():
        if heading := re.match(r"#+ `(.+)`", line):
            command = heading[1]
        elif (flag := re.match(r"\* `[^`]*?(--[\w-]+)", line)) and flag[1] != "--help":
            name = command.replace(" ", "-") + flag[1]
            line = "* " + _anchor(name, {flag[1]}, f"{flag[1]}, a flag of {command}", found) + line.removeprefix("* ")
        yield line


def _commands() -> str:
    root: Any = get_command(app)
    root.commands = {name: command for name, command in root.commands.items() if not command.hidden}
    for name, own_flags, examples in (
        ("simulate", runs.simulate_with, runs.EXAMPLES),
        ("escape", escape.escape_with, escape.EXAMPLES),
    ):
        own, lazy, shown = typer.Typer(add_completion=False), root.commands[name], dedent(examples.split(":\n", 1)[1])
        epilog = f"It also takes flags from [Parameters](#parameters). For example:\n\n```text\n{shown}```"
        own.command(name, help=lazy.help, short_help=lazy.short_help, epilog=epilog)(flags.with_flags(own_flags, []))
        root.commands[name] = get_command(own)
    text = get_docs_for_click(obj=root, ctx=typer.Context(root), indent=1, name="replicate")
    return text.replace("```console\n$ ", "```text\n")


def _parameters(found: list[Shortcut]) -> Iterator[str]:
    for heading, options in flat.described().items():
        yield from (f"### {heading}\n", "| Keyword and flag | Meaning |", "| --- | --- |")
        for option in options:
            name = flags.flag_of(option.name) if option.flag else option.name
            anchor = _anchor(f"parameter-{option.name}", {name, option.name}, f"{name}, a parameter of a run", found)
            meaning = re.sub(r"([|*<])", r"\\\1", flat.help_of(option))
            yield f"| {anchor}`{option.name}`<br>{f'`{name}`' if option.flag else 'no flag'} | {meaning} |"
        yield ""
