"""An edition's ordinal gets a column. It was only in the title."""

from typing import Any

from django.db import migrations, models

import measures.register


def number_editions(apps: Any, schema_editor: Any) -> None:
    editions = apps.get_model("reviews", "Edition").objects
    for pk, title in editions.values_list("pk", "title"):
        editions.filter(pk=pk).update(ordinal=int(title.split()[-1]))


class Migration(migrations.Migration):
    dependencies = [("reviews", "0001_initial")]

    operations = [
        migrations.AlterField(
            "note",
            "measure",
            models.CharField(blank=True, choices=measures.register.measure_names, max_length=30),
        ),
        migrations.AlterField(
            "query",
            "measure",
            models.CharField(blank=True, choices=measures.register.measure_names, max_length=30),
        ),
        migrations.AddField(
            "edition", "ordinal", models.PositiveIntegerField(default=0), preserve_default=False
        ),
        migrations.RunPython(number_editions),
    ]
