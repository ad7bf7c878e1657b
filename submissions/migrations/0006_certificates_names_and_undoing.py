from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("submissions", "0005_remove_explanation_texts"),
    ]

    operations = [
        migrations.AddField(
            model_name="import",
            name="effects",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="import",
            name="undone_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="upload",
            name="name_in_file",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AlterField(
            model_name="import",
            name="kind",
            field=models.CharField(
                choices=[
                    ("reference", "Reference file"),
                    ("sf3", "SF3 statistics"),
                    ("spending", "Core Spending Power"),
                    ("welsh", "Welsh financing"),
                    ("councils", "Authorities and their funds"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="schedulerow",
            name="group",
            field=models.PositiveSmallIntegerField(
                choices=[
                    (1, "1: local authorities and connected bodies"),
                    (2, "2: centrally funded public sector bodies"),
                    (3, "3: other public sector bodies"),
                    (4, "4: private, voluntary and other bodies"),
                ],
                null=True,
            ),
        ),
        migrations.AlterField(
            model_name="schedulerow",
            name="members",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AlterField(
            model_name="schedulerow",
            name="statutory_backing",
            field=models.BooleanField(null=True),
        ),
    ]
