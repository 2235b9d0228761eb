"""A client that speaks as an app does, and holds every answer against the OpenAPI document."""

import re
from functools import cache

from django.test import Client
from django.utils import timezone
from jsonschema import Draft4Validator

from accounts.devices import log_in_device
from portal.api.docs import openapi_document

ROOT = "/api/v1/"


class App:
    def __init__(self, user=None, token=""):
        self.token = log_in_device(user=user, name="Test", now=timezone.now())[1] if user else token

    def send(self, method, path, body=None, **headers):
        headers = {"Accept-Language": "en", "Authorization": f"Bearer {self.token}"} | {
            name.replace("_", "-"): value for name, value in headers.items()
        }
        options = {} if body is None else {"data": body, "content_type": "application/json"}
        url = path if path.startswith("http") else ROOT + path
        response = getattr(Client(), method)(url, headers=headers, **options)
        _assert_documented(method, response)
        return response

    def get(self, path):
        return self.do("get", path)

    def post(self, path, body=None):
        return self.do("post", path, body or {})

    def do(self, method, path, body=None):
        """The content of an answer that must be a success."""
        response = self.send(method, path, body)
        assert response.status_code < 300, response.content
        return response.json() if response.get("Content-Type") == "application/json" else response.content

    def all(self, path):
        page = self.get(path)
        return page["results"] + (self.all(page["next"]) if page["next"] else [])

    def refusal(self, method, path, body=None):
        """The error's code or, for invalid input, the fields at fault."""
        error = self.send(method, path, body).json()["error"]
        return [each["field"] for each in error["details"]] or error["code"]


def _assert_documented(method, response):
    path = "/" + re.sub(r"<\w+:(\w+)>", r"{\1}", response.resolver_match.route)
    operation = _document()["paths"][path][method]
    assert str(response.status_code) in operation["responses"], response.content
    if response.status_code >= 400:
        assert operation["x-error-codes"][response.json()["error"]["code"]] == response.status_code
    if response.content:
        schema = operation["responses"][str(response.status_code)]["content"][response["Content-Type"]][
            "schema"
        ]
        if response["Content-Type"] == "application/json":
            Draft4Validator({"allOf": [schema], "components": _document()["components"]}).validate(
                response.json()
            )


@cache
def _document():
    return _as_json_schema(openapi_document())


def _as_json_schema(node):
    if not isinstance(node, dict):
        return node
    plain = {key: _as_json_schema(value) for key, value in node.items()}
    return {"anyOf": [{"type": "null"}, plain]} if node.get("nullable") else plain
