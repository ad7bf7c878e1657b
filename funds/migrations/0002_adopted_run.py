"""Which valuation a fund has adopted gets a column. It was only in the words of a source."""

import re
from typing import Any

from django.db import migrations, models


def note_adopted_runs(apps: Any, schema_editor: Any) -> None:
    entries = apps.get_model("funds", "Entry").objects
    for pk, sources in entries.values_list("pk", "sources"):
        adopted = re.match(r"valuation (\d+) of ", sources.get("best_estimate_liabilities", ""))
        if adopted:
            entries.filter(pk=pk).update(adopted_run_id=int(adopted[1]))


class Migration(migrations.Migration):
    dependencies = [("funds", "0001_initial")]

    operations = [
        migrations.AddField(
            "entry", "adopted_run_id", models.BigIntegerField(blank=True, null=True)
        ),
        migrations.RunPython(note_adopted_runs),
    ]
