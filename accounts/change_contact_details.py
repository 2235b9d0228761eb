"""How to reach a customer. Names and tax codes are not among these: changing them is a change of holder."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer

check_phone = RegexValidator(
    r"^\+?[0-9][0-9 ./-]{5,}\Z", _("Give the number in digits, such as 333 1234567.")
)
check_sdi_code = RegexValidator(r"^[0-9A-Z]{7}\Z", _("An SdI code has seven letters or digits."))
_CHECKS = {"phone": check_phone, "sdi_code": check_sdi_code}
_IN_CAPITALS = ("province", "sdi_code")


class UnableToChangeDetails(ValidationError):
    """Its `message_dict` names each field at fault."""


def contact_fields(customer: Customer) -> list[str]:
    business = ["pec", "sdi_code"] if customer.kind == Customer.Kind.BUSINESS else []
    return ["email", "phone", "street", "postcode", "city", "province", *business]


def change_contact_details(*, customer: Customer, details: Mapping[str, str]) -> None:
    """Any of `contact_fields`. Bills already issued keep the details that they were made out to."""
    values, problems = {}, {}
    for name, given in details.items():
        value = " ".join(given.split())
        try:
            values[name] = _checked(customer, name, value.upper() if name in _IN_CAPITALS else value)
        except ValidationError as error:
            problems[name] = error.messages
    if problems:
        raise UnableToChangeDetails(problems)
    for name, value in values.items():
        setattr(customer, name, value)
    customer.save(update_fields=list(values))


def _checked(customer: Customer, name: str, value: str) -> str:
    if name not in contact_fields(customer):
        raise ValidationError(_("This cannot be changed here. Write to us instead."))
    if value and name in _CHECKS:
        _CHECKS[name](value)
    field = next(each for each in Customer._meta.fields if each.name == name)
    return field.clean(value, customer)
