"""Logs as lines of JSON, without personal data.

No pattern can recognise a name, so whatever may quote a person is left out whole: an exception's text, and a
request's path. The codes and secrets that do have a shape are then masked in all that remains.
"""

import json
import logging
import re
import traceback
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

import kombu.exceptions
import psycopg
import redis
from celery import current_task

# Their texts are about servers and files, and are what an operator needs.
_OUTAGES = (OSError, psycopg.OperationalError, kombu.exceptions.OperationalError, redis.ConnectionError)
_MASKS = [
    (re.compile(pattern, re.IGNORECASE), mask)
    for pattern, mask in (
        (r"\b([a-z][a-z0-9+]{1,15}://)(?:\S*@)?([^\s/?#]*)\S*", r"\1\2"),  # a URL keeps only its host
        (r"[^\s<>()\[\]'\",;:@]{1,64}(?:@|%40)[\w-]+(?:\.[\w-]+)+", "[e-mail]"),
        (r"(?<![a-z0-9])[a-z]{2}\d{2}(?: ?[a-z0-9]{4}){3,7}(?: ?[a-z0-9]{1,3})?(?![a-z0-9])", "[iban]"),
        (r"[a-z]{6}[\dl-v]{2}[a-ehlmprst][\dl-v]{2}[a-z][\dl-v]{3}[a-z](?<!\D{16})", "[tax code]"),
        (r"IT\d{3}E[a-z0-9]{8,9}", "[pod]"),
        (r"(?=[\w-]{0,200}\d)[\w-]{24,}", "[token]"),
        (r"\d{10,}", "[number]"),  # a PDR, partita IVA or telephone
        (r"(?<![\d.])(?!127\.|0\.)\d{1,3}(?:\.\d{1,3}){3}(?![\d.])", "[ip]"),
    )
]


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        error = record.exc_info[1] if record.exc_info else None
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": mask(_message(record)),
            "method": getattr(getattr(record, "request", None), "method", None),
            "status": getattr(record, "status_code", None),
            "task": current_task.name if current_task else None,
            "errors": [_describe(each) for each in _with_causes(error)],
        }
        return json.dumps({name: value for name, value in entry.items() if value})


def mask(text: str) -> str:
    for pattern, replacement in _MASKS:
        text = pattern.sub(replacement, text)
    return text


def _message(record: logging.LogRecord) -> str:
    if isinstance(record.msg, BaseException):
        return type(record.msg).__name__
    if isinstance(record.args, tuple):
        arguments: Any = tuple(_argument(each, record) for each in record.args)
    else:
        # Celery passes the text of a task's exception as "exc".
        arguments = record.args and {
            name: "[see errors]" if name == "exc" else _argument(value, record)
            for name, value in record.args.items()
        }
    try:
        return str(record.msg) % arguments if arguments else str(record.msg)
    except (TypeError, ValueError, KeyError):
        return str(record.msg)  # logging would print the raw arguments


def _argument(value: object, record: logging.LogRecord) -> object:
    if isinstance(value, BaseException) and not isinstance(value, _OUTAGES):
        return type(value).__name__
    if isinstance(value, str) and value.startswith("/"):
        match = getattr(getattr(record, "request", None), "resolver_match", None)
        return f"/{match.route}" if match else "[path]"
    return value


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def _describe(error: BaseException) -> dict[str, Any]:
    described: dict[str, Any] = {"type": f"{type(error).__module__}.{type(error).__qualname__}"}
    if isinstance(error, _OUTAGES):
        described["text"] = mask(str(error).partition("\n")[0])  # a database quotes rows on later lines
    if isinstance(error, psycopg.Error):
        described |= {"sqlstate": error.sqlstate, "constraint": error.diag.constraint_name}
    described["stack"] = [
        f"{frame.f_globals.get('__name__')}:{line} in {frame.f_code.co_name}"
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    return {name: value for name, value in described.items() if value}
