"""`backup` and `restore`."""

import argparse
import os
import tempfile
from pathlib import Path

from config.commands.output import CommandRefused, Commands
from config.commands.records import add_data_option, open_site
from config.data_folder import use_data_folder


def add_commands(commands: Commands) -> None:
    for run, words in (
        (backup, "write the database and stored files to one file"),
        (restore, "load a backup into a new site"),
    ):
        parser = commands.add_parser(run.__name__, help=words)
        parser.add_argument("file", metavar="FILE", type=Path, help="the backup, which is a zip")
        add_data_option(parser)
        parser.set_defaults(run=run)


def backup(options: argparse.Namespace) -> int:
    open_site(options.data, current=False)
    from config.backup import back_up

    try:
        # Put in place only when it is whole, so that a failure leaves the last backup as it was.
        with tempfile.TemporaryDirectory(dir=options.file.parent) as folder:
            partial = Path(folder, "backup")
            partial.touch(0o600)
            with partial.open("wb") as file:
                lost = back_up(file)
                os.fsync(file.fileno())
            partial.replace(options.file)
    except OSError as error:
        raise CommandRefused(f"no backup was made: {error}") from error
    print(f"The backup is in {options.file}.")
    if lost:
        raise CommandRefused(
            f"the backup lacks files that are missing from storage: {', '.join(lost)}."
        )
    return 0


def restore(options: argparse.Namespace) -> int:
    import django
    from django.db import OperationalError

    from config.backup import BadBackup
    from config.backup import restore as load

    try:
        with options.file.open("rb") as file:
            use_data_folder(options.data)
            django.setup()
            load(file)
    except (OSError, OperationalError, BadBackup) as error:
        raise CommandRefused(f"nothing was restored: {error}") from error
    print(f"The site is restored from {options.file}.")
    return 0
