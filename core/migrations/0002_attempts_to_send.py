"""Each email keeps count of the attempts to send it."""

import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0001_take_over_tables"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="email",
            options={"verbose_name": "undelivered email"},
        ),
        migrations.AddField(
            model_name="email",
            name="attempts",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="email",
            name="due_at",
            field=models.DateTimeField(
                default=django.utils.timezone.now, verbose_name="next attempt"
            ),
        ),
        migrations.AddField(
            model_name="email",
            name="is_given_up",
            field=models.BooleanField(default=False, verbose_name="given up"),
        ),
        migrations.AddField(
            model_name="email",
            name="problem",
            field=models.CharField(blank=True, max_length=200),
        ),
    ]
