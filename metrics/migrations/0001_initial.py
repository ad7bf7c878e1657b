import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("funds", "0001_initial"),
        ("submissions", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Assessment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("reference", models.JSONField()),
                ("sources", models.JSONField()),
                ("engine_version", models.PositiveIntegerField()),
                ("outcome_data", models.JSONField()),
                ("liabilities", models.FloatField(null=True)),
                ("employer_cost", models.FloatField(null=True)),
                ("maturity", models.FloatField(null=True)),
                ("at", models.DateTimeField(auto_now_add=True)),
                (
                    "rule_book",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.rulebookversion",
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assessments",
                        to="submissions.submission",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("measure", models.CharField(max_length=30)),
                ("current", models.BooleanField(default=True)),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("flag", models.CharField(max_length=20)),
                ("value", models.FloatField(null=True)),
                ("status", models.CharField(blank=True, max_length=10)),
                ("rank", models.PositiveIntegerField(null=True)),
                ("close", models.BooleanField()),
                ("missing", models.JSONField()),
                ("reason", models.TextField(blank=True)),
                (
                    "assessment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="metrics.assessment",
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="funds.entry",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("current", True)),
                        fields=("entry", "measure"),
                        name="one_current_result",
                    )
                ],
            },
        ),
    ]
