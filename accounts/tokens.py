"""API tokens. They are random and long, so a plain hash protects them."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import audit
from accounts.models import Token, User


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def issue(by: User | None, user: User, name: str, days: int) -> str:
    secret = f"s13_{secrets.token_urlsafe(32)}"
    user.tokens.create(
        name=name, digest=_digest(secret), expires_at=timezone.now() + timedelta(days)
    )
    audit.record(
        by, "token", f"Made the token “{name}” for {user}, for {days} days.", gad_only=True
    )
    return secret


def holder(secret: str) -> User | None:
    token = (
        Token.objects.select_related("user__organisation").filter(digest=_digest(secret)).first()
    )
    if token and token.is_live and token.user.is_active:
        return token.user
    return None


@transaction.atomic
def revoke(by: User | None, tokens: QuerySet[Token]) -> int:
    live = [token for token in tokens if token.is_live]
    for token in live:
        token.revoked_at = timezone.now()
        token.save()
        audit.record(by, "token", f"Revoked the token “{token}” of {token.user}.", gad_only=True)
    return len(live)
