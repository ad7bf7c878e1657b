"""Administrators manage people and records here. No figure or flag can be reached."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.apps import apps
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from accounts import audit, people, tokens
from accounts.models import AuditEvent, Organisation, User
from core.models import Email
from core.words import counted

admin.site.site_header = admin.site.site_title = "Section 13 administration"
admin.site.enable_nav_sidebar = False
# These would show second factors' secrets, or tie another sign-in to someone's account.
_HIDDEN_APPS = ("auth", "account", "mfa", "socialaccount")
for model in apps.get_models():
    if model._meta.app_label in _HIDDEN_APPS and admin.site.is_registered(model):
        admin.site.unregister(model)


class AuditedAdmin(admin.ModelAdmin[Any]):
    """Every change goes in the audit trail, and nothing can be deleted."""

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        """Allow only the listed filters. Any other would let a hidden field be guessed."""
        return re.sub("(__id)?__(exact|isnull)$", "", lookup) in self.list_filter

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        values = "; ".join(f"{name}: {getattr(obj, name)}" for name in form.changed_data)
        audit.record(
            request.user,
            "administered",
            f"{'Changed' if change else 'Added'} the {obj._meta.verbose_name} {obj} ({values}).",
            gad_only=True,
        )


class PersonForm(forms.ModelForm[User]):
    email = forms.EmailField(help_text="Their invitation is sent here.")

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        others = User.objects.exclude(pk=self.instance.pk)
        if "@" in name or others.filter(username__iexact=name).exists():
            raise forms.ValidationError("Choose a username, with no @, that no one else has.")
        return name

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"].lower()
        if User.objects.filter(email__iexact=email).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError("Someone else has this address.")
        return email


@admin.register(User)
class UserAdmin(AuditedAdmin):
    """No one's password or second factor can be seen or set here."""

    form = PersonForm
    fields = ["username", "first_name", "last_name", "email", "role", "organisation", "is_active"]
    list_display = ["username", "first_name", "last_name", "role", "organisation", "is_active"]
    list_filter = ["role", "organisation", "is_active"]
    search_fields = ["username", "first_name", "last_name", "email"]
    actions = ["invite_again", "revoke_tokens"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["role", "organisation", "is_active"] if obj == request.user else []

    def save_model(self, request: Any, obj: User, form: Any, change: bool) -> None:
        if not change:
            obj.set_unusable_password()
        super().save_model(request, obj, form, change)
        people.after_change(request.user, obj, form.changed_data, form.initial.get("email", ""))
        if not change:
            self.invite_again(request, [obj])

    @admin.action(description="Send the invitation again")
    def invite_again(self, request: Any, chosen: Iterable[User]) -> None:
        for person in chosen:
            if person.is_active and person.email:
                people.invite(request.user, person)
                self.message_user(request, f"An invitation is on its way to {person.email}.")
            else:
                problem = f"{person} was not invited, as the account is stopped or has no address."
                self.message_user(request, problem, messages.ERROR)

    @admin.action(description="Revoke their API tokens")
    def revoke_tokens(self, request: Any, chosen: Iterable[User]) -> None:
        revoked = sum(tokens.revoke(request.user, person.tokens.all()) for person in chosen)
        self.message_user(request, f"You have revoked {counted(revoked, 'token')}.")


@admin.register(AuditEvent)
class AuditEventAdmin(admin.ModelAdmin[AuditEvent]):
    """Accounts and administration only. A round's events hold figures."""

    list_display = ["at", "actor_name", "action", "summary"]
    fields = ["at", "actor_name", "action", "summary"]
    search_fields = ["actor_name", "summary"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[AuditEvent]:
        return AuditEvent.objects.filter(round_id=None)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission


@admin.register(Organisation)
class OrganisationAdmin(AuditedAdmin):
    list_display = ["name", "kind"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["kind"] if obj else []


@admin.register(Email)
class UndeliveredEmailAdmin(admin.ModelAdmin[Email]):
    """A subject may name a fund and a measure, so none is shown."""

    fields = ["recipient", "attempts", "problem", "is_given_up", "due_at"]
    list_display = ["recipient", "attempts", "problem", "is_given_up", "due_at"]
    list_display_links = None
    actions = ["send_again"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Email]:
        return Email.undelivered().select_related("to")

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        return False

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission

    @admin.action(description="Try to send them again")
    def send_again(self, request: Any, chosen: QuerySet[Email]) -> None:
        count = chosen.update(attempts=0, is_given_up=False, due_at=timezone.now())
        self.message_user(request, f"{counted(count, 'email')} will be tried again.")
