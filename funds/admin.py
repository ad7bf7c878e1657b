from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from accounts.admin import AuditedAdmin
from funds.models import Employer, Fund
from funds.names import fold


class FundForm(forms.ModelForm[Fund]):
    def clean(self) -> None:
        """Refuse a name that matches another fund's once case and punctuation are ignored."""
        scheme = self.cleaned_data.get("scheme") or self.instance.scheme_id
        others = Fund.objects.filter(scheme=scheme).exclude(pk=self.instance.pk)
        name = fold(self.cleaned_data.get("name", ""))
        for other in others:
            if name and name in map(fold, (other.name, *other.other_names)):
                raise forms.ValidationError({"name": f"That could be taken for {other}."})


@admin.register(Fund)
class FundAdmin(AuditedAdmin):
    form = FundForm
    list_display = ["name", "scheme", "code", "fictional"]
    list_filter = ["scheme", "fictional"]
    search_fields = ["name", "code", "aliases"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["scheme", "fictional"] if obj else []


@admin.register(Employer)
class EmployerAdmin(AuditedAdmin):
    """Authorities are recorded here so that their spending power can be summed to funds."""

    list_display = ["name", "fund", "code", "group", "statutory_backing"]
    list_filter = ["fund__scheme", "group"]
    search_fields = ["name", "code", "fund__name"]
    autocomplete_fields = ["fund"]
    exclude = ["members"]
