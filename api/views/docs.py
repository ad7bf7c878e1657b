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


def _name(shape: dict[str, Any]) -> str:
    shape = shape.get("allOf", [shape])[0]
    if "$ref" in shape:
        return str(shape["$ref"].rpartition("/")[2])
    if shape.get("type") == "array":
        return f"list of {_name(shape['items'])}"
    return (
        "file"
        if shape.get("format") == "binary"
        else " | ".join(shape.get("enum", [shape.get("type", "")]))
    )


def _body(holder: dict[str, Any]) -> str:
    return next((_name(content["schema"]) for content in holder.get("content", {}).values()), "")


@public
def docs(request: HttpRequest) -> HttpResponse:
    operations = [
        operation
        | {
            "title": f"{method.upper()} {path.removeprefix('/api/v1/')}",
            "query": [p["name"] for p in operation.get("parameters", []) if p["in"] == "query"],
            "takes": _body(operation.get("requestBody", {})),
            "gives": [(status, _body(answer)) for status, answer in operation["responses"].items()],
        }
        for path, methods in _schema()["paths"].items()
        for method, operation in methods.items()
    ]
    shapes = {
        name: [
            (field, _name(held), field in shape.get("required", []), held.get("description", ""))
            for field, held in shape["properties"].items()
        ]
        for name, shape in _schema()["components"]["schemas"].items()
    }
    return render(request, "api_docs.html", {"operations": operations, "shapes": shapes})
