"""A backup: one zip with every table and file, which restores to either kind of database.

Rows are written and read through the models as they were at the backup's own migrations, so a
later release restores it and then migrates it.
"""

import json
import shutil
import zipfile
import zlib
from base64 import b64encode
from collections.abc import Iterator
from datetime import date
from itertools import islice
from typing import IO, Any

from django.core.files.base import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

FORMAT = 1
_MANIFEST = "manifest.json"
# Django makes these again, or they last only as long as a session.
_LEFT_OUT = ("contenttypes", "auth", "sessions", "admin")

Migration = tuple[str, str]


class BadBackup(Exception):
    pass


def _tables(executor: MigrationExecutor, applied: list[Migration]) -> list[Any]:
    """The models to back up, as they were at these migrations."""
    apps = executor.loader.project_state(applied).apps
    return [model for model in apps.get_models(include_auto_created=True) if _is_kept(model)]


def _is_kept(model: Any) -> bool:
    if model._meta.proxy:
        return False
    return all(each._meta.app_label not in _LEFT_OUT for each in (model, *_parents(model)))


def _parents(model: Any) -> Iterator[Any]:
    return (field.related_model for field in model._meta.concrete_fields if field.is_relation)


def _plain(value: Any) -> str:
    """A date or bytes as the text that its field's `to_python` reads."""
    if isinstance(value, date):
        return value.isoformat()
    return b64encode(value).decode()


def _dump(model: Any, archive: zipfile.ZipFile, files: dict[str, Any]) -> None:
    """Write a model's rows. Each stored file's name goes in `files`, with a query for its row."""
    fields = model._meta.concrete_fields
    stored = [field.attname for field in fields if isinstance(field, models.FileField)]
    with archive.open(f"tables/{model._meta.db_table}.jsonl", "w", force_zip64=True) as table:
        for row in model._base_manager.order_by("pk").values().iterator(200):
            table.write(f"{json.dumps(row, default=_plain)}\n".encode())
            for name in filter(row.get, stored):
                files[row[name]] = model._base_manager.filter(pk=row["id"], **{name: row[name]})


def back_up(target: IO[bytes]) -> list[str]:
    """Write the backup, and return the names of any files that are missing from storage.

    Stored files never change, so they can be copied after the rows' transaction has ended.
    """
    executor = MigrationExecutor(connection)
    files: dict[str, Any] = {}
    lost = []
    applied = sorted(executor.loader.applied_migrations)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            for model in _tables(executor, applied):
                _dump(model, archive, files)
        for name in sorted(files):
            if not default_storage.exists(name):
                # If its row has gone too, it was deleted on purpose a moment ago.
                if files[name].exists():
                    lost.append(name)
                continue
            with default_storage.open(name) as file, archive.open(f"files/{name}", "w") as copy:
                shutil.copyfileobj(file, copy)
        archive.writestr(_MANIFEST, json.dumps({"format": FORMAT, "migrations": applied}))
    return lost


def _load(model: Any, archive: zipfile.ZipFile) -> None:
    for field in model._meta.concrete_fields:
        # These models are copies, so the real ones still stamp their rows.
        field.auto_now = field.auto_now_add = False
    fields = {field.attname: field for field in model._meta.concrete_fields}
    with archive.open(f"tables/{model._meta.db_table}.jsonl") as table:
        while rows := [json.loads(line) for line in islice(table, 200)]:
            model._base_manager.bulk_create(
                model(**{name: fields[name].to_python(value) for name, value in row.items()})
                for row in rows
            )


def _is_empty(executor: MigrationExecutor, in_backup: list[Migration]) -> bool:
    """Whether the database has no rows, and no migration that the backup lacks."""
    in_database = sorted(executor.loader.applied_migrations)
    if not in_database:
        return True
    if set(in_database) - set(in_backup):
        return False
    return not any(model._base_manager.exists() for model in _tables(executor, in_database))


def _migrations_of(archive: zipfile.ZipFile, executor: MigrationExecutor) -> list[Migration]:
    if archive.testzip():
        raise BadBackup("the backup is damaged.")
    manifest = json.loads(archive.read(_MANIFEST))
    applied = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] != FORMAT or not set(applied) <= set(executor.loader.graph.nodes):
        raise BadBackup("the backup is from a later release: upgrade first.")
    if not _is_empty(executor, applied):
        raise BadBackup("the database is not empty: restore into a new one.")
    return applied


def restore(source: IO[bytes]) -> None:
    executor = MigrationExecutor(connection)
    try:
        archive = zipfile.ZipFile(source)
        applied = _migrations_of(archive, executor)
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError) as error:
        raise BadBackup("this is not a whole backup from `section13 backup`.") from error
    graph, done = executor.loader.graph, executor.loader.applied_migrations
    order = dict.fromkeys(step for node in applied for step in graph.forwards_plan(node))
    executor.migrate(applied, [(graph.nodes[step], False) for step in order if step not in done])
    for name in archive.namelist():
        if name.startswith("files/"):
            path = name.removeprefix("files/")
            default_storage.delete(path)
            default_storage.save(path, File(archive.open(name)))
    tables = _tables(executor, applied)
    with transaction.atomic():
        for model in tables:
            _load(model, archive)
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            connection.cursor().execute(statement)
    call_command("migrate", verbosity=0)
