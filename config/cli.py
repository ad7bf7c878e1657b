"""The `section13` command. What it does not know itself goes to Django's own commands."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from config.commands import (
    backups,
    calculators,
    examples,
    projections,
    records,
    returns,
    site,
    valuations,
)
from config.commands.output import CommandRefused
from config.data_folder import DEFAULT, use_data_folder

# Django's commands that come from its contributed apps or its launcher, and not from its core.
_OTHER_DJANGO_COMMANDS = (
    "createsuperuser",
    "changepassword",
    "clearsessions",
    "collectstatic",
    "help",
)


def _parser() -> tuple[argparse.ArgumentParser, set[str]]:
    parser = argparse.ArgumentParser(
        prog="section13",
        description="The review of local government pension funds under section 13 of the Public "
        "Service Pensions Act 2013. To try it, start with demo or examples.",
        epilog="Django's commands, such as migrate and createsuperuser, work too, and take --data.",
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    site.add_commands(commands)
    records.add_commands(commands)
    backups.add_commands(commands)
    examples.add_commands(commands)
    returns.add_commands(commands)
    projections.add_commands(commands)
    calculators.add_commands(commands)
    valuations.add_commands(commands)
    return parser, set(commands.choices)


def _run_django_command(arguments: Sequence[str]) -> bool:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--data", help=f"where the data is kept (default: {DEFAULT})")
    options, rest = parser.parse_known_args(arguments)

    from django.core import management

    core_commands = management.find_commands(management.__path__[0])
    if rest[0] not in (*core_commands, *_OTHER_DJANGO_COMMANDS):
        return False
    use_data_folder(options.data)
    import config.celery  # noqa: F401

    management.execute_from_command_line(["section13", *rest])
    return True


def run(arguments: Sequence[str]) -> int:
    try:
        return _run(arguments)
    except Exception as error:
        # Named and not imported, so that the commands that need no Django load none.
        if not isinstance(error, CommandRefused) and type(error).__name__ != "ImproperlyConfigured":
            raise
        print(f"section13: {error}", file=sys.stderr)
        return 1


def _run(arguments: Sequence[str]) -> int:
    parser, own_commands = _parser()
    is_other_command = (
        arguments and arguments[0] not in own_commands and not arguments[0].startswith("-")
    )
    if is_other_command and _run_django_command(arguments):
        return 0
    options = parser.parse_args(arguments)
    status: int = options.run(options)
    return status


def main() -> None:
    # Messages have pound signs and curly quotes, which some terminals cannot show.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        sys.exit(run(sys.argv[1:]))
    except BrokenPipeError:
        # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
