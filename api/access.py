"""Declaring routes, with their roles and refusals."""

from collections.abc import Callable, Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponseBase
from django.utils.cache import add_never_cache_headers
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, generics, serializers, views
from rest_framework.response import Response

from accounts.access import PARTICIPANTS, NotNow, require
from accounts.models import Role
from api.policies import Pages
from calculators.fields import Impossible
from core.words import listed


def page_of(request: Any, rows: Any, show: Callable[[Any], Any] = lambda row: row) -> Response:
    pages = Pages()
    page = pages.paginate_queryset(rows, request) or []
    return pages.get_paginated_response([show(row) for row in page])


def refusal(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, NotNow):
        return Response({"detail": str(error)}, 409)
    if isinstance(error, Impossible):
        error = ValidationError(error.problems)
    if isinstance(error, ValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    if isinstance(error, Http404):
        error = exceptions.NotFound("There is nothing here, or it is not yours to see.")
    return views.exception_handler(error, context)


def valid(kind: type[serializers.Serializer[Any]], request: Any) -> dict[str, Any]:
    """Check the user's role, and return the request's validated data.

    Call it after finding the object, so that what is hidden is a 404 to every role.
    """
    require(request.user, *request.roles)
    given = kind(data=request.data)
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)


View = Callable[..., Any]


def operation(
    method: str,
    roles: Iterable[Role],
    gives: Any,
    takes: Any = None,
    status: int = 200,
    query: Iterable[str] = (),
) -> Callable[[View], View]:
    """Declares a view for `route`. The view's name and docstring go in the schema."""

    def declare(view: View) -> View:
        vars(view).update(
            method=method, roles=tuple(roles), gives=gives, takes=takes, status=status, query=query
        )
        return view

    return declare


def _request_schema(shape: Any) -> dict[str, Any] | None:
    if not shape:
        return None
    if "file" in shape._declared_fields:
        return {"multipart/form-data": shape}
    return {"application/json": shape}


def _response_schema(view: Any) -> dict[Any, Any]:
    if view.gives is bytes:
        return {(view.status, "application/octet-stream"): bytes}
    return {view.status: view.gives}


def _query_parameters(view: Any) -> list[OpenApiParameter]:
    parameters = [OpenApiParameter(name, str) for name in view.query]
    if getattr(view.gives, "many", False):
        parameters += [OpenApiParameter("page", int), OpenApiParameter("page_size", int)]
    return parameters


def _handler(view: Any) -> View:
    """The method that serves a view declared by `operation`, with its entry in the schema."""

    def handle(_: Any, request: Any, **arguments: Any) -> Any:
        if view.method == "GET" and request.user.role not in view.roles:
            raise Http404
        require(request.user, *PARTICIPANTS)
        request.roles = view.roles
        response = view(request, **arguments)
        if not isinstance(response, HttpResponseBase):
            response = Response(response, view.status)
        add_never_cache_headers(response)
        return response

    roles = listed((str(role.label) for role in view.roles), "or")
    return extend_schema(
        operation_id=view.__name__,
        description=f"{view.__doc__} It is open to anyone whose role is {roles}.",
        request=_request_schema(view.takes),
        responses=_response_schema(view),
        parameters=_query_parameters(view),
    )(handle)


def route(*operations: Any) -> View:
    """One address, with a view for each of its methods."""
    handlers = {view.method.lower(): _handler(view) for view in operations}
    kind: Any = type("Route", (generics.GenericAPIView,), handlers | {"metadata_class": None})
    served: View = kind.as_view()
    vars(served)["roles"] = tuple({role for view in operations for role in view.roles})
    return served
