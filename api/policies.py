"""What every route shares: tokens, JSON and paging."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import (
    authentication,
    exceptions,
    negotiation,
    pagination,
)
from rest_framework.request import Request as ApiRequest

from accounts import tokens
from accounts.models import User


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate(self, request: Any) -> Any:
        user_and_token = super().authenticate(request)
        # For the request's log line.
        request._request.user_id = user_and_token[0].pk if user_and_token else None
        return user_and_token

    def authenticate_credentials(self, key: str) -> tuple[User, None]:
        user = tokens.holder(key)
        if user:
            return user, None
        raise exceptions.AuthenticationFailed(
            "The token is unknown, expired or revoked. Make a new one under Your account."
        )


class _TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        words = "Send the word Token, a space, and your token."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": words}


class AlwaysJson(negotiation.DefaultContentNegotiation):
    """A request for a file may accept only that file's type, and its refusal is still JSON."""

    def select_renderer(
        self, request: ApiRequest, renderers: Any, format_suffix: Any = None
    ) -> Any:
        return renderers[0], renderers[0].media_type


class Pages(pagination.PageNumberPagination):
    page_size = 200
    max_page_size = 1000
    page_size_query_param = "page_size"
