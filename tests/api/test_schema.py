import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import yaml
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from portal.api.docs import _generate, openapi_document
from tests.api.compatibility import breaking_changes

COPY = Path(__file__).parents[2] / "docs" / "openapi.yaml"
BILLS, READINGS = "/api/v1/bills/", "/api/v1/contracts/{contract_id}/readings/"


def current():
    return json.loads(json.dumps(openapi_document()))


def test_the_served_document_is_valid_and_made_without_warnings(client):
    validate_schema(client.get("/api/v1/schema/").json())

    assert not GENERATOR_STATS


def test_first_requests_at_once_share_one_document():
    _generate.cache_clear()

    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(lambda _: openapi_document(), range(4))

    assert all(other is first for other in others)


def test_the_api_keeps_the_promises_of_the_committed_copy():
    committed = yaml.load(COPY.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))

    assert breaking_changes(committed, current()) == [], "This would break apps. Add instead of changing."
    is_fresh = committed == current()
    assert is_fresh, "Nothing breaks. Refresh the copy: python manage.py spectacular --file docs/openapi.yaml"


def shape(document, name):
    return document["components"]["schemas"][name]


def field(document, name, key):
    return shape(document, name)["properties"][key]


@pytest.mark.parametrize(
    ("change", "found"),
    [
        (lambda new: new["paths"].pop(BILLS), f"GET {BILLS}: removed"),
        (lambda new: new["paths"][READINGS].pop("post"), f"POST {READINGS}: removed"),
        (lambda new: shape(new, "BillSummary")["properties"].pop("number"), "200.results[].number: removed"),
        (
            lambda new: field(new, "BillSummary", "kind")["enum"].remove("closing"),
            "kind: value closing removed",
        ),
        (
            lambda new: field(new, "Collection", "amount").update(type="number"),
            "collection.amount: type changed",
        ),
        (lambda new: field(new, "BillSummary", "number").update(nullable=True), "number: may be null"),
        (lambda new: shape(new, "BillSummary")["required"].remove("number"), "number: may be absent"),
        (
            lambda new: shape(new, "SelfReadingRequest")["required"].append("photo"),
            "body.photo: now required",
        ),
        (lambda new: field(new, "LoginRequest", "password").update(maxLength=8), "password: accepts less"),
        (
            lambda new: new["paths"][BILLS]["get"]["parameters"][-1].update(required=True),
            "year: now required",
        ),
        (lambda new: new["paths"][BILLS]["get"]["parameters"].pop(), "input.year: removed"),
        (
            lambda new: new["paths"][READINGS]["post"]["x-error-codes"].pop("reading_refused"),
            "refused removed",
        ),
        (lambda new: new["paths"][READINGS]["post"]["responses"].pop("201"), "201: removed"),
        (lambda new: new["paths"]["/api/v1/offers/"]["get"]["security"].remove({}), "now needs a login"),
    ],
)
def test_a_breaking_change_is_found(change, found):
    change(new := current())

    assert any(each.endswith(found) for each in breaking_changes(current(), new))


def test_additions_break_nothing():
    new = current()
    new["paths"]["/api/v1/news/"] = new["paths"][BILLS]
    shape(new, "BillSummary")["properties"]["colour"] = {"type": "string"}
    shape(new, "BillSummary")["required"].append("colour")
    shape(new, "SelfReadingRequest")["properties"]["photo"] = {"type": "string"}
    field(new, "BillSummary", "kind")["enum"].append("deposit")

    assert breaking_changes(current(), new) == []
