from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("submissions", "0004_pair_explanations")]

    operations = [migrations.RemoveField("submission", "explanation_texts")]
