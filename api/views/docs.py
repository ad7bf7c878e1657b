"""The API's schema, and a page made from it that needs no script."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from drf_spectacular.generators import SchemaGenerator

from accounts.access import public


@cache
def _schema() -> Any:
    return SchemaGenerator().get_schema(None, public=True)


@public
def schema(request: HttpRequest) -> HttpResponse:
    return JsonResponse(_schema())


def _type_name(shape: dict[str, Any]) -> str:
    shape = shape.get("allOf", [shape])[0]
    if "$ref" in shape:
        return str(shape["$ref"].rpartition("/")[2])
    if shape.get("type") == "array":
        return f"list of {_type_name(shape['items'])}"
    if shape.get("format") == "binary":
        return "file"
    if "enum" in shape:
        return " | ".join(shape["enum"])
    return str(shape.get("type", ""))


def _body_type(message: dict[str, Any]) -> str:
    """The type of a request's or a response's body, if it has one."""
    for content in message.get("content", {}).values():
        return _type_name(content["schema"])
    return ""


def _operation(path: str, method: str, operation: dict[str, Any]) -> dict[str, Any]:
    parameters = operation.get("parameters", [])
    responses = operation["responses"]
    return operation | {
        "title": f"{method.upper()} {path.removeprefix('/api/v1/')}",
        "query": [parameter["name"] for parameter in parameters if parameter["in"] == "query"],
        "takes": _body_type(operation.get("requestBody", {})),
        "gives": [(status, _body_type(response)) for status, response in responses.items()],
    }


def _fields(shape: dict[str, Any]) -> list[tuple[str, str, bool, str]]:
    """Each field's name and type, whether it is required, and its description."""
    required = shape.get("required", [])
    return [
        (name, _type_name(field), name in required, field.get("description", ""))
        for name, field in shape["properties"].items()
    ]


@public
def docs(request: HttpRequest) -> HttpResponse:
    operations = [
        _operation(path, method, operation)
        for path, methods in _schema()["paths"].items()
        for method, operation in methods.items()
    ]
    shapes = {name: _fields(shape) for name, shape in _schema()["components"]["schemas"].items()}
    return render(request, "api_docs.html", {"operations": operations, "shapes": shapes})
