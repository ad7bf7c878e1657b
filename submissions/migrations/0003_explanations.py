"""A table for explanations. The next migration fills it."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("submissions", "0002_wording_and_batches")]

    operations = [
        migrations.RenameField("submission", "explanations", "explanation_texts"),
        migrations.CreateModel(
            name="Explanation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("warning_data", models.JSONField()),
                ("text", models.TextField()),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="explanations",
                        to="submissions.submission",
                    ),
                ),
            ],
            options={"ordering": ["pk"]},
        ),
    ]
