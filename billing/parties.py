"""What a bill copies of its supplier, customer, supply point and mandate: the shape of `Bill.parties`."""

from collections.abc import Collection
from typing import Any

from django.db.models import TextField
from django.db.models.functions import Cast, JSONObject, Left, Right

from subscriptions.models import Contract

_ADDRESS = ("street", "postcode", "city", "province")
_SUPPLIER = ("name", "vat_number", "email", "pec", "phone", "iban", "creditor_id", "has_example_details")
_CUSTOMER = (
    *("kind", "first_name", "last_name", "business_name"),
    *("tax_code", "vat_number", "email", "pec", "sdi_code"),
)
_POINT = ("commodity", "code", "distributor_name", "fault_phone")


def _copy(relation: str, names: Collection[str], **more: Any) -> JSONObject:
    return JSONObject(**{name: f"{relation}__{name}" for name in (*names, *_ADDRESS)}, **more)


def parties_as_json(contract_ids: Collection[int]) -> dict[int, str]:
    """The database writes the text, which goes back to it unread."""
    parties = JSONObject(
        supplier=_copy("supplier", _SUPPLIER),
        customer=_copy("customer", _CUSTOMER),
        point=_copy("point", _POINT, c=Cast("point__c", TextField())),
        mandate=JSONObject(
            reference="mandate__reference",
            iban_country=Left("mandate__iban", 2),
            iban_ending=Right("mandate__iban", 4),
            status="mandate__status",
        ),
        e_bill="e_bill",
        yearly_consumption="yearly_consumption",
        start_date="start_date",
        end_date="end_date",
    )
    return dict(Contract.objects.filter(pk__among=contract_ids).values_list("pk", Cast(parties, TextField())))
