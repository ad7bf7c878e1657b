"""Runs and memberships come here from `metrics`. The database does not change."""

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import submissions.storage


class Migration(migrations.Migration):
    dependencies = [
        ("metrics", "0002_hand_over_tables"),
        ("accounts", "0002_hand_over_tables"),
        ("funds", "0002_adopted_run"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="Membership",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("attempts", models.PositiveSmallIntegerField(default=0)),
                        ("claimed_until", models.DateTimeField(null=True)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting"),
                                    ("done", "Done"),
                                    ("failed", "Failed"),
                                ],
                                db_index=True,
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("asked_at", models.DateTimeField(auto_now_add=True)),
                        ("name", models.CharField(max_length=200)),
                        (
                            "file",
                            models.FileField(blank=True, upload_to=submissions.storage.stored_name),
                        ),
                        (
                            "checksum",
                            models.CharField(blank=True, max_length=64, verbose_name="SHA-256"),
                        ),
                        ("at", models.DateTimeField(auto_now_add=True)),
                        ("finding_data", models.JSONField(default=list)),
                        (
                            "figures",
                            models.FileField(blank=True, upload_to=submissions.storage.stored_name),
                        ),
                        ("summary", models.JSONField(default=dict)),
                        ("deleted_at", models.DateTimeField(null=True)),
                        (
                            "by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "entry",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="funds.entry",
                            ),
                        ),
                        (
                            "organisation",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="accounts.organisation",
                            ),
                        ),
                    ],
                    options={
                        "db_table": "metrics_membership",
                        "ordering": ["-id"],
                    },
                ),
                migrations.CreateModel(
                    name="Run",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("name", models.CharField(max_length=200)),
                        (
                            "file",
                            models.FileField(blank=True, upload_to=submissions.storage.stored_name),
                        ),
                        (
                            "checksum",
                            models.CharField(blank=True, max_length=64, verbose_name="SHA-256"),
                        ),
                        ("at", models.DateTimeField(auto_now_add=True)),
                        ("finding_data", models.JSONField(default=list)),
                        (
                            "kind",
                            models.CharField(
                                choices=[("projection", "Projection"), ("valuation", "Valuation")],
                                max_length=20,
                            ),
                        ),
                        ("inputs", models.JSONField()),
                        ("parts_in_all", models.PositiveIntegerField()),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("running", "Running"),
                                    ("done", "Done"),
                                    ("cancelled", "Cancelled"),
                                    ("failed", "Failed"),
                                ],
                                db_index=True,
                                default="running",
                                max_length=10,
                            ),
                        ),
                        ("results", models.JSONField(default=dict)),
                        ("in_report", models.BooleanField(default=False)),
                        (
                            "by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "entry",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="runs",
                                to="funds.entry",
                            ),
                        ),
                        (
                            "organisation",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="accounts.organisation",
                            ),
                        ),
                        (
                            "round",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="runs",
                                to="funds.round",
                            ),
                        ),
                    ],
                    options={
                        "db_table": "metrics_run",
                        "ordering": ["-id"],
                    },
                ),
                migrations.CreateModel(
                    name="RunPart",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("attempts", models.PositiveSmallIntegerField(default=0)),
                        ("claimed_until", models.DateTimeField(null=True)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting"),
                                    ("done", "Done"),
                                    ("failed", "Failed"),
                                ],
                                db_index=True,
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("asked_at", models.DateTimeField(auto_now_add=True)),
                        ("number", models.PositiveIntegerField()),
                        ("data", models.BinaryField(null=True)),
                        (
                            "run",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="parts",
                                to="modelling.run",
                            ),
                        ),
                    ],
                    options={
                        "db_table": "metrics_runpart",
                    },
                ),
            ]
        )
    ]
