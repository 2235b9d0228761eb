"""Finds what would break an app written against an earlier OpenAPI document."""

_UPPER_LIMITS, _LOWER_LIMITS = ("maximum", "maxLength", "maxItems"), ("minimum", "minLength", "minItems")


def breaking_changes(old, new):
    return sorted(_Comparison(old, new).operations())


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def operations(self):
        for path, methods in self.old["paths"].items():
            for method, before in methods.items():
                where, after = f"{method.upper()} {path}", self.new["paths"].get(path, {}).get(method)
                if after is None:
                    yield f"{where}: removed"
                    continue
                yield from self._access(where, before, after)
                yield from self._schema(f"{where} input", _input(before), _input(after), is_input=True)
                yield from self._answers(where, before["responses"], after["responses"])

    def _access(self, where, before, after):
        if before["operationId"] != after["operationId"]:
            yield f"{where}: renamed"
        if {} in before["security"] and {} not in after["security"]:
            yield f"{where}: now needs a login"
        for code, status in before["x-error-codes"].items() - after["x-error-codes"].items():
            yield f"{where}: error {status} {code} removed"

    def _answers(self, where, before, after):
        for status, response in before.items():
            if status not in after:
                yield f"{where} {status}: removed"
                continue
            for media_type, content in response.get("content", {}).items():
                if kept := after[status].get("content", {}).get(media_type):
                    yield from self._schema(
                        f"{where} {status}", content["schema"], kept["schema"], is_input=False
                    )
                else:
                    yield f"{where} {status}: {media_type} removed"

    def _schema(self, where, before, after, *, is_input):
        before, after = _resolved(before, self.old), _resolved(after, self.new)
        if any(before.get(key) != after.get(key) for key in ("type", "format")):
            yield f"{where}: type changed"
            return
        if "enum" in after:
            yield from (
                f"{where}: value {each} removed"
                for each in before.get("enum", ())
                if each not in after["enum"]
            )
        yield from (f"{where}{each}" for each in (_stricter if is_input else _looser)(before, after))
        for name, field in before.get("properties", {}).items():
            if name in after.get("properties", {}):
                yield from self._schema(
                    f"{where}.{name}", field, after["properties"][name], is_input=is_input
                )
            else:
                yield f"{where}.{name}: removed"
        for key in {"items", "additionalProperties"} & before.keys():
            yield from self._schema(f"{where}[]", before[key], after.get(key, {}), is_input=is_input)


def _stricter(before, after):
    for name in set(after.get("required", ())) - set(before.get("required", ())):
        yield f".{name}: now required"
    if (
        (before.get("nullable") and not after.get("nullable"))
        or ("enum" in after and "enum" not in before)
        or after.get("pattern") not in (None, before.get("pattern"))
        or any(after[key] < before.get(key, float("inf")) for key in _UPPER_LIMITS if key in after)
        or any(after[key] > before.get(key, float("-inf")) for key in _LOWER_LIMITS if key in after)
    ):
        yield ": accepts less"


def _looser(before, after):
    for name in set(before.get("required", ())) - set(after.get("required", ())):
        if name in after.get("properties", {}):
            yield f".{name}: may be absent"
    if after.get("nullable") and not before.get("nullable"):
        yield ": may be null"


def _input(operation):
    """The parameters and the body, as the fields of one object."""
    parts = {each["name"]: each for each in operation.get("parameters", ())}
    if body := operation.get("requestBody"):
        parts["body"] = body | body["content"]["application/json"]
    return {
        "properties": {name: part["schema"] for name, part in parts.items()},
        "required": [name for name, part in parts.items() if part.get("required")],
    }


def _resolved(schema, document):
    if "$ref" in schema:
        return document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    return _resolved(schema["allOf"][0], document) | schema if "allOf" in schema else schema
