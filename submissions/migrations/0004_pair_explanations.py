"""Each explanation gets a row that holds its warning. They were paired by their order."""

from typing import Any

from django.db import migrations


def give_explanations_rows(apps: Any, schema_editor: Any) -> None:
    explanation = apps.get_model("submissions", "Explanation")
    signed = apps.get_model("submissions", "Submission").objects.exclude(signed_at=None)
    for pk, findings, texts in signed.values_list("pk", "finding_data", "explanation_texts"):
        warnings = [finding for finding in findings if finding["severity"] == "warning"]
        explanation.objects.bulk_create(
            explanation(submission_id=pk, warning_data=warning, text=text)
            for warning, text in zip(warnings, texts, strict=False)
            if text
        )


class Migration(migrations.Migration):
    dependencies = [("submissions", "0003_explanations")]

    operations = [migrations.RunPython(give_explanations_rows)]
