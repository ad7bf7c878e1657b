"""Invitations and password resets join the queue, so each email names its text."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_attempts_to_send"),
    ]

    operations = [
        migrations.AddField(
            model_name="email",
            name="template",
            field=models.CharField(default="notice", max_length=30),
        ),
    ]
