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
    apps = executor.loader.project_state(applied).apps
    return [
        model
        for model in apps.get_models(include_auto_created=True)
        if not model._meta.proxy
        and not {m._meta.app_label for m in (model, *_parents(model))} & set(_LEFT_OUT)
    ]


def _parents(model: Any) -> Iterator[Any]:
    return (field.related_model for field in model._meta.concrete_fields if field.is_relation)


def _plain(value: Any) -> str:
    """As the field's `to_python` takes it back."""
    return value.isoformat() if isinstance(value, date) else b64encode(value).decode()


def _dump(model: Any, archive: zipfile.ZipFile, files: dict[str, Any]) -> None:
    stored = [f.attname for f in model._meta.concrete_fields if isinstance(f, models.FileField)]
    with archive.open(f"tables/{model._meta.db_table}.jsonl", "w", force_zip64=True) as table:
        for row in model._base_manager.order_by("pk").values().iterator(200):
            table.write(f"{json.dumps(row, default=_plain)}\n".encode())
            for name in filter(row.get, stored):
                files[row[name]] = model._base_manager.filter(pk=row["id"], **{name: row[name]})


def back_up(target: IO[bytes]) -> list[str]:
    """Returns the files that should be in storage and are not. None is ever rewritten there."""
    executor, files, lost = MigrationExecutor(connection), dict[str, Any](), []
    applied = sorted(executor.loader.applied_migrations)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            for model in _tables(executor, applied):
                _dump(model, archive, files)
        for name in sorted(files):
            if not default_storage.exists(name):
                # Unless it was deleted on purpose, a moment ago.
                lost += [name] * files[name].exists()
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


def _migrations_of(archive: zipfile.ZipFile, executor: MigrationExecutor) -> list[Migration]:
    if archive.testzip():
        raise BadBackup("the backup is damaged.")
    manifest = json.loads(archive.read(_MANIFEST))
    applied = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] != FORMAT or not set(applied) <= set(executor.loader.graph.nodes):
        raise BadBackup("the backup is from a later release: upgrade first.")
    held = sorted(executor.loader.applied_migrations)
    if held and (
        set(held) - set(applied) or any(m._base_manager.exists() for m in _tables(executor, held))
    ):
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
            default_storage.delete(path := name.removeprefix("files/"))
            default_storage.save(path, File(archive.open(name)))
    tables = _tables(executor, applied)
    with transaction.atomic():
        for model in tables:
            _load(model, archive)
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            connection.cursor().execute(statement)
    call_command("migrate", verbosity=0)
