from decimal import Decimal

import pytest

from intake.files import File
from intake.safe_xml import Node, parse_xml
from tests.intake.files import refusal_of


def test_entities_are_refused():
    content = b'<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>'
    assert "DOCTYPE" in str(refusal_of(parse_xml, content))


def test_damage_is_located():
    assert refusal_of(parse_xml, b"<a>\n<b>\n</a>").problems[0].row == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_stale_declaration_and_a_namespace_do_not_matter(encoding):
    text = '\n<?xml version="1.0" encoding="UTF-8"?><a xmlns="urn:x"><b> Forlì </b><c>1.234</c></a>'
    root = Node.root_of(File(text.encode(encoding), "a.xml"))
    assert (root.text("b"), root.number("c")) == ("Forlì", Decimal("1.234"))
