from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts import tokens
from accounts.access import Request, allow, done
from accounts.models import Role


class TokenForm(forms.Form):
    name = forms.CharField(
        label="What it is for",
        max_length=100,
        error_messages={"required": "Say what the token is for."},
    )
    days = forms.TypedChoiceField(
        label="Expires after",
        coerce=int,
        initial=90,
        choices={days: f"{days} days" for days in (7, 30, 90, 365)},
    )


@allow(*Role)
def account(request: Request) -> HttpResponse:
    form = TokenForm(request.POST or None)
    secret = ""
    if form.is_valid():
        secret = tokens.issue(request.user, request.user, **form.cleaned_data)
        form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.all()}
    return render(request, "account/yours.html", context)


@allow(*Role)
@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    tokens.revoke(request.user, request.user.tokens.filter(pk=pk))
    done(request, f"The token “{token}” is revoked.")
    return redirect("account")
