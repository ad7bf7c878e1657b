from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("reviews", "0002_edition_ordinal")]

    operations = [migrations.RemoveField("edition", "title")]
