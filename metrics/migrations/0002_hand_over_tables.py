"""Runs and memberships now belong to `modelling`. The database does not change."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("metrics", "0001_initial"),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RemoveField(
                    model_name="run",
                    name="by",
                ),
                migrations.RemoveField(
                    model_name="run",
                    name="entry",
                ),
                migrations.RemoveField(
                    model_name="run",
                    name="organisation",
                ),
                migrations.RemoveField(
                    model_name="run",
                    name="round",
                ),
                migrations.RemoveField(
                    model_name="runpart",
                    name="run",
                ),
                migrations.DeleteModel(
                    name="Membership",
                ),
                migrations.DeleteModel(
                    name="Run",
                ),
                migrations.DeleteModel(
                    name="RunPart",
                ),
            ]
        )
    ]
