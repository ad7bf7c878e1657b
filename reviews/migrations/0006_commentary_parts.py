from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reviews", "0005_list_earlier_adjustments")]

    operations = [
        migrations.AddField(
            model_name="commentary", name="parts", field=models.JSONField(default=dict)
        ),
    ]
