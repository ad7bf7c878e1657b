from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from accounts.admin import AuditedAdmin
from funds.models import Employer, Fund
from funds.upkeep import check_name


class FundForm(forms.ModelForm[Fund]):
    def clean(self) -> None:
        scheme = self.cleaned_data.get("scheme")
        scheme_id = scheme.pk if scheme else self.instance.scheme_id
        if self.cleaned_data.get("name"):
            check_name(self.cleaned_data["name"], scheme_id, self.instance.pk)


@admin.register(Fund)
class FundAdmin(AuditedAdmin):
    form = FundForm
    # Reviewers set these in the register, which checks a merger and moves the employers.
    exclude = ["is_retired", "merged_into"]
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
