"""The flags that the table of flat names gives.

That table needs NumPy, so a command gets these flags only once it is chosen, and `replicate --help` stays quick.
"""

import sys
from collections.abc import Callable, Collection
from inspect import Parameter, Signature, signature
from typing import Annotated, Any

from typer import Context, Option, Typer
from typer.core import TyperCommand

from replicate.cli import options

UNPARSED: dict[str, Any] = {
    "context_settings": {"allow_extra_args": True, "ignore_unknown_options": True},
    "add_help_option": False,
}
"""The settings of a command that calls `run_with_flat_names`."""


def run_with_flat_names(
    command: Callable[..., None], context: Context, own_heading: str, examples: str, without: Collection[str] = ()
) -> None:
    """`command` has flags of its own, and takes the flat names that were given, but for some, as further keywords."""
    from replicate.runs import flat

    class Grouped(TyperCommand):
        def format_options(self, ctx: Any, formatter: Any) -> None:
            for heading in (*flat.groups(), own_heading):
                members = (
                    p for p in self.get_params(ctx) if (getattr(p, "rich_help_panel", "") or own_heading) == heading
                )
                with formatter.section(heading):
                    formatter.write_dl([record for member in members if (record := member.get_help_record(ctx))])

    app = Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    named = [_flag(option, heading) for heading, group in flat.groups().items() for option in group if option.flag]
    named = [flag for flag in named if flag.name not in {*without, *signature(command).parameters}]
    app.command(cls=Grouped, help=context.command.help, epilog=examples)(with_flags(command, named))
    sys.exit(app(context.args, prog_name=context.command_path, standalone_mode=False))


def with_flags(command: Callable[..., None], further: list[Parameter]) -> Callable[..., None]:
    """`command`, with `further` in place of its `**keywords`."""

    def call(**given: Any) -> None:
        command(**given)

    own = [parameter for parameter in signature(command).parameters.values() if parameter.kind != Parameter.VAR_KEYWORD]
    vars(call)["__signature__"] = Signature(own + further)
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in own + further}
    return call


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _flag(option: Any, heading: str) -> Parameter:
    from replicate.runs import flat

    shared: dict[str, Any] = {"help": flat.help_of(option), "rich_help_panel": heading}
    shared |= {"metavar": option.metavar} if option.metavar else {"metavar": "NAME"} if option.kind is str else {}
    shared |= {"metavar": "LENGTH"} if option.is_length else {}
    kind: Any = str if option.is_length else option.kind  # a length may have a unit
    if option.metavar == "NAMES":
        kind = list[str]  # the flag may be repeated
    if kind in (bool, str, list[str]):
        declared = Option(flag_of(option.name), **shared)
    else:
        declared = options.number(whole=option.kind is int, **shared)
    return Parameter(option.name, Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, declared])
