"""Settings that are addresses. They may hold a password, so no message ever quotes one."""

import os
import re
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

# Either character ends the server's name, so the start of the password would be read as a port.
_BROKEN_BY_ITS_PASSWORD = re.compile(r"[\w+]+://[^/@:]*:[^?]*[/#][^@?]*@")


def address(name: str) -> str:
    """The environment variable of that name, or a blank if it is not set."""
    given = os.environ.get(name, "")
    if _BROKEN_BY_ITS_PASSWORD.match(given):
        raise ImproperlyConfigured(f"{name} has / or # in its password. Write them as %2F and %23.")
    return given


def mail_settings(mail_address: str) -> dict[str, Any]:
    """django-environ takes `smtps` for STARTTLS, where mail providers mean TLS from the start."""
    corrected = re.sub("^smtps://", "smtp+ssl://", mail_address)
    return dict(environ.Env.email_url_config(corrected))
