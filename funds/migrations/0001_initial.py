import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Fund",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("slug", models.SlugField(editable=False, max_length=220)),
                ("code", models.CharField(blank=True, max_length=20, verbose_name="SF3 code")),
                (
                    "aliases",
                    models.TextField(
                        blank=True, help_text="Other names that it is known by, one a line."
                    ),
                ),
                ("fictional", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Employer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=300)),
                ("code", models.CharField(blank=True, max_length=50)),
                (
                    "group",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "1: local authorities and connected bodies"),
                            (2, "2: centrally funded public sector bodies"),
                            (3, "3: other public sector bodies"),
                            (4, "4: private, voluntary and other bodies"),
                        ]
                    ),
                ),
                ("statutory_backing", models.BooleanField()),
                ("members", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "fund",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="employers",
                        to="funds.fund",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Scheme",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(unique=True)),
                ("name", models.CharField(max_length=200)),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="schemes",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(unique=True)),
                ("name", models.CharField(max_length=200)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Taking returns"),
                            ("review", "In review"),
                            ("released", "Draft released"),
                            ("published", "Published"),
                        ],
                        default="open",
                        max_length=20,
                    ),
                ),
                ("deadline", models.DateField(blank=True, null=True)),
                ("fictional", models.BooleanField(default=False)),
                ("from_report", models.BooleanField(default=False)),
                ("first_released_at", models.DateTimeField(blank=True, null=True)),
                ("first_published_at", models.DateTimeField(blank=True, null=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("assessed_revision", models.PositiveIntegerField(default=0)),
                (
                    "previous",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.round",
                    ),
                ),
                (
                    "scheme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rounds",
                        to="funds.scheme",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="fund",
            name="scheme",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="funds", to="funds.scheme"
            ),
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("open", models.BooleanField(default=True)),
                ("guarantee", models.BooleanField(default=False)),
                ("ranked", models.BooleanField(default=True)),
                (
                    "shock_base",
                    models.CharField(
                        choices=[("spending", "Spending power"), ("pay", "Pay")],
                        default="spending",
                        max_length=10,
                    ),
                ),
                ("spending_power", models.FloatField(blank=True, null=True)),
                ("tax_raising_share", models.FloatField(blank=True, null=True)),
                ("members_group_1", models.PositiveIntegerField(blank=True, null=True)),
                ("members_group_2", models.PositiveIntegerField(blank=True, null=True)),
                ("members_group_3", models.PositiveIntegerField(blank=True, null=True)),
                ("members_group_4", models.PositiveIntegerField(blank=True, null=True)),
                ("members_without_backing", models.PositiveIntegerField(blank=True, null=True)),
                ("benefits_paid", models.FloatField(blank=True, null=True)),
                ("expected_return", models.FloatField(blank=True, null=True)),
                ("best_estimate_liabilities", models.FloatField(blank=True, null=True)),
                ("best_estimate_employer_cost", models.FloatField(blank=True, null=True)),
                ("exempt", models.JSONField(blank=True, default=list)),
                ("sources", models.JSONField(blank=True, default=dict)),
                (
                    "firm",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "fund",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="funds.fund",
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="funds.round",
                    ),
                ),
            ],
            options={
                "ordering": ["fund__name"],
                "constraints": [
                    models.UniqueConstraint(fields=("round", "fund"), name="fund_once_a_round")
                ],
            },
        ),
        migrations.CreateModel(
            name="RuleBookVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("data", models.JSONField()),
                ("reason", models.TextField()),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                (
                    "made_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rule_books",
                        to="funds.round",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("round", "number"), name="rule_book_number_once"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="fund",
            constraint=models.UniqueConstraint(fields=("scheme", "name"), name="fund_name_once"),
        ),
        migrations.AddConstraint(
            model_name="fund",
            constraint=models.UniqueConstraint(fields=("scheme", "slug"), name="fund_slug_once"),
        ),
    ]
