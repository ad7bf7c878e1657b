"""Commands that work on a site's stored records."""

import argparse
import os
import shutil
from pathlib import Path
from typing import Any

from config.commands.output import CommandRefused, Commands
from config.data_folder import DEFAULT, data_folder, use_data_folder
from reports.format_names import FORMATS


def add_data_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data", metavar="DIR", help=f"where the data is kept (default: {DEFAULT})"
    )


def add_commands(commands: Commands) -> None:
    parser = commands.add_parser("report", help="write a round's report to a file")
    parser.add_argument(
        "round", metavar="ROUND", help="the round's name in its web address, such as ew-2022"
    )
    parser.add_argument("--format", required=True, choices=FORMATS, help="the kind of file")
    parser.add_argument(
        "--output", required=True, metavar="FILE", type=Path, help="the file to write"
    )
    parser.add_argument(
        "--edition", metavar="N", help="such as 2 or draft-1 (default: the round as it stands)"
    )
    add_data_option(parser)
    parser.set_defaults(run=report)
    tokens = commands.add_parser("token", help="print a new token, which lets a script use the API")
    tokens.add_argument(
        "--days",
        metavar="N",
        type=int,
        choices=range(1, 366),
        default=90,
        help="how long it lasts (default: 90)",
    )
    resetting = commands.add_parser(
        "reset-second-factor", help="let someone who has lost their authenticator app sign in again"
    )
    for parser, run in ((tokens, token), (resetting, reset_second_factor)):
        parser.add_argument("username", metavar="USERNAME", help="the name that they sign in with")
        add_data_option(parser)
        parser.set_defaults(run=run)


def open_site(folder: str | None, current: bool = True) -> None:
    """Start Django on a site that exists, so that a mistyped folder is not made into a new one."""
    path = Path(folder) if folder else data_folder()
    if not os.environ.get("DATABASE_URL") and not (path / "db.sqlite3").exists():
        raise CommandRefused(f"there is no site in {path}: give --data the folder that it uses.")
    use_data_folder(folder)

    import django
    from django.db import OperationalError, connection
    from django.db.migrations.executor import MigrationExecutor

    import config.celery  # noqa: F401

    django.setup()
    try:
        migrations = MigrationExecutor(connection)
    except OperationalError as error:
        raise CommandRefused(f"the database cannot be opened: {error}") from error
    if current and migrations.migration_plan(migrations.loader.graph.leaf_nodes()):
        raise CommandRefused("the database is not up to date: run `section13 migrate` first.")


def report(options: argparse.Namespace) -> int:
    open_site(options.data)
    from funds.models import Round
    from reports import building

    round = Round.objects.filter(slug=options.round).first()
    if round is None:
        slugs = ", ".join(Round.objects.values_list("slug", flat=True)) or "none"
        raise CommandRefused(f"there is no round called {options.round}. The rounds are: {slugs}.")
    edition = round.editions.first() if round.is_published else None
    if options.edition is not None:
        editions = {edition.key: edition for edition in round.editions.all()}
        edition = editions.get(options.edition)
        if edition is None:
            known = ", ".join(editions) or "none"
            raise CommandRefused(f"the round has no such edition. Its editions are: {known}.")
    file = building.file_for(round, edition, options.format)
    building.build(file)
    try:
        with file.file.open("rb") as source, options.output.open("wb") as target:
            shutil.copyfileobj(source, target)
    except OSError as error:
        raise CommandRefused(f"{options.output} cannot be written: {error.strerror}.") from error
    print(f"The report is in {options.output}. It shows {edition or 'the working figures'}.")
    return 0


def _person(options: argparse.Namespace) -> Any:
    open_site(options.data)
    from accounts.models import User

    person = User.objects.filter(username=options.username, is_active=True).first()
    if person:
        return person
    raise CommandRefused(f"there is no active user called {options.username}.")


def token(options: argparse.Namespace) -> int:
    person = _person(options)
    from accounts import tokens

    print(tokens.issue(None, person, "Made on the server", options.days))
    return 0


def reset_second_factor(options: argparse.Namespace) -> int:
    person = _person(options)
    from accounts import people

    people.reset_second_factor(person)
    print(f"Send {person} this link, to choose a new password and then a new second factor:")
    print(people.password_link(person))
    return 0
