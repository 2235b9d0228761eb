"""XML from outside: no entities, no DTD, no network. Elements are found by name, in any namespace."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import cast

from lxml import etree

from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop
from intake.files import File
from intake.numbers import parse_number
from intake.records import Record

_DECLARATION = re.compile(r"<\?xml\s[^>]*\?>")


def parse_xml(content: bytes, name: str) -> etree._Element:
    """The root element. The encoding is detected, since editors re-save without mending the declaration."""
    text = _DECLARATION.sub("", File(content, name).text(), count=1)
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as fault:
        cause = BadValue(gettext_noop("the XML is damaged: %(fault)s"), fault=fault.msg)
        raise UnreadableFile([Problem(name, cause, fault.lineno)]) from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise UnreadableFile.because(name, gettext_noop("XML with a DOCTYPE or entities is not accepted"))
    return root


class Node(Record):
    """An element whose values are the text of its descendants, or its attributes (`@name`)."""

    __slots__ = ("element", "file_name")

    def __init__(self, element: etree._Element, file_name: str) -> None:
        self.element = element
        self.file_name = file_name

    @classmethod
    def root_of(cls, file: File) -> "Node":
        return cls(parse_xml(file.content, file.name), file.name)

    @property
    def tag(self) -> str:
        return etree.QName(self.element).localname

    def all(self, *tags: str) -> Iterator["Node"]:
        for element in self.element.iterdescendants(*(f"{{*}}{tag}" for tag in tags)):
            yield Node(element, self.file_name)

    def first(self, *tags: str) -> "Node | None":
        return next(self.all(*tags), None)

    def text(self, name: str) -> str:
        """`.` is the element's own text."""
        if name.startswith("@"):
            return self.element.get(name[1:], "").strip()
        node = self if name == "." else self.first(name)
        return (node.element.text or "").strip() if node else ""

    def number(self, name: str) -> Decimal:
        """Programs write XML, and they do not group whole numbers: a lone mark is the decimal one."""
        return self.parse(name, lambda text: parse_number(text, decimal_mark="," if "," in text else "."))

    def problem(self, name: str, cause: BadValue) -> Problem:
        node = self.first(name) if name[:1].isalpha() else None
        line = cast(int | None, (node or self).element.sourceline)
        return Problem(self.file_name, cause, line, name.strip("@.") or self.tag)
