"""ISO 20022 uses one name at many depths, so elements are found by their path."""

from datetime import date
from functools import cache

from intake.dates import parse_date
from intake.errors import gettext_noop
from intake.safe_xml import Node


def each_at(node: Node, path: str) -> list[Node]:
    return [Node(element, node.file_name) for element in node.element.iterfind(_in_any_namespace(path))]


def node_at(node: Node, *paths: str) -> Node | None:
    """At the first of the paths that is there."""
    for path in paths:
        if (element := node.element.find(_in_any_namespace(path))) is not None:
            return Node(element, node.file_name)
    return None


def required_at(node: Node, *paths: str) -> Node:
    if found := node_at(node, *paths):
        return found
    raise node.refusal(paths[0].split("/")[0], gettext_noop("the value is missing"))


def text_at(node: Node, *paths: str) -> str:
    found = node_at(node, *paths)
    return " ".join(found.text(".").split()) if found else ""


def day_at(node: Node, *paths: str) -> date:
    """The bank's own calendar day, whatever time and zone follow it."""
    return required_at(node, *paths).parse(".", lambda text: parse_date(text[:10]))


@cache
def _in_any_namespace(path: str) -> str:
    return "/".join(step if step == ".." else f"{{*}}{step}" for step in path.split("/"))
