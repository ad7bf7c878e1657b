"""Administrators manage people and records here. No figure or flag can be reached."""

from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group
from django.http import HttpRequest

from accounts import audit
from accounts.models import Organisation, User

admin.site.site_header = admin.site.site_title = "Section 13 administration"
admin.site.unregister(Group)


class AuditedAdmin(admin.ModelAdmin[Any]):
    """Every change goes in the audit trail, and nothing can be deleted."""

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        what = f"Changed {', '.join(form.changed_data) or 'nothing'} of" if change else "Added"
        audit.record(
            request.user,
            "administered",
            f"{what} the {obj._meta.verbose_name} {obj}.",
            gad_only=True,
        )


@admin.register(User)
class UserAdmin(AuditedAdmin, auth_admin.UserAdmin[User]):
    list_display = ["username", "first_name", "last_name", "role", "organisation", "is_active"]
    list_filter = ["role", "organisation", "is_active"]
    filter_horizontal = ()
    _PERSON = ("first_name", "last_name", "email", "role", "organisation")
    fieldsets = [(None, {"fields": ("username", "password", *_PERSON, "is_active")})]
    add_fieldsets = [(None, {"fields": ("username", *_PERSON, "password1", "password2")})]


@admin.register(Organisation)
class OrganisationAdmin(AuditedAdmin):
    list_display = ["name", "kind"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["kind"] if obj else []
