"""The audit trail, which is only ever added to."""

from typing import Any

from django.db import connections

from accounts.models import AuditEvent, User

TABLE = AuditEvent._meta.db_table
_REFUSAL = "The audit trail is only ever added to"
_GUARDS = {
    "sqlite": [
        f"CREATE TRIGGER IF NOT EXISTS audit_no_{change} BEFORE {change} ON {TABLE} "
        f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
        for change in ("update", "delete")
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE EXCEPTION '{_REFUSAL}'; END $$",
        f"CREATE OR REPLACE TRIGGER audit_no_change BEFORE UPDATE OR DELETE ON {TABLE} "
        "FOR EACH ROW EXECUTE FUNCTION audit_refuse()",
    ],
}


def record(
    actor: User | None,
    action: str,
    summary: str,
    round_id: int | None = None,
    entry_id: int | None = None,
    gad_only: bool = False,
) -> None:
    name = "The system"
    if actor is not None:
        name = f"{actor} ({actor.organisation or 'administrator'})"
    AuditEvent.objects.create(
        actor=actor,
        actor_name=name,
        action=action,
        summary=summary,
        round_id=round_id,
        entry_id=entry_id,
        gad_only=gad_only,
    )


def guard_trail(using: str, **_: Any) -> None:
    """Runs after every migration, because SQLite drops a table's triggers when it alters it."""
    connection = connections[using]
    if TABLE in connection.introspection.table_names():
        with connection.cursor() as cursor:
            for statement in _GUARDS[connection.vendor]:
                cursor.execute(statement)
