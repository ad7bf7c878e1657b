"""Only those of django-allauth's routes that are wanted. No one signs up or changes an address."""

from allauth.account import urls as passwords
from allauth.mfa.base import urls as second_factor
from allauth.mfa.recovery_codes import urls as recovery_codes
from allauth.mfa.totp import urls as apps
from allauth.socialaccount import urls as social
from allauth.socialaccount.providers.openid_connect import views as oidc
from django.conf import settings
from django.urls import URLPattern, include, path

from accounts import views
from accounts.access import allow, public
from accounts.models import Role

_PUBLIC = (
    "account_login",
    "account_logout",
    "account_inactive",
    "mfa_authenticate",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
    "socialaccount_login_cancelled",
    "socialaccount_login_error",
)
_SIGNED_IN = ("account_reauthenticate", "account_change_password", "account_set_password", "mfa_")


def _wanted(routes: list[URLPattern]) -> list[URLPattern]:
    """The routes named above, each with its access rule."""
    wanted = []
    for route in routes:
        if route.name in _PUBLIC:
            view = public(route.callback)
        elif route.name and route.name.startswith(_SIGNED_IN):
            view = allow(*Role)(route.callback)
        else:
            continue
        wanted.append(URLPattern(route.pattern, view, name=route.name))
    return wanted


urlpatterns = [
    path("", views.account, name="account"),
    path("tokens/<int:pk>/revoke/", views.revoke, name="revoke-token"),
    path("", include(_wanted(passwords.urlpatterns))),
    path("2fa/", include(_wanted(second_factor.urlpatterns))),
    path("2fa/app/", include(_wanted(apps.urlpatterns))),
    path("2fa/recovery-codes/", include(_wanted(recovery_codes.urlpatterns))),
]
if settings.OIDC_SERVER_URL:
    _PROVIDER = "oidc/<slug:provider_id>/login/"
    urlpatterns += [
        path("oidc/", include(_wanted(social.urlpatterns))),
        path(_PROVIDER, public(oidc.login), name="openid_connect_login"),
        path(f"{_PROVIDER}callback/", public(oidc.callback), name="openid_connect_callback"),
    ]
