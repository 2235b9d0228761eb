import pytest
from django.utils import translation

from offers.describe_terms import describe_terms
from offers.line_names import group_name, line_name
from pricing.lines import Group
from pricing.rules import Component
from tariffs.models import Component as StoredComponent
from tests.factories import offer_version

pytestmark = pytest.mark.django_db


def described(slug, key):
    with translation.override("en"):
        section = next(each for each in describe_terms(offer_version(slug)) if each.key == key)
    return [
        " | ".join(filter(None, (term.label, term.value, term.scope))).replace("\N{NO-BREAK SPACE}", " ")
        for term in section.terms
    ]


def test_steps_over_time_are_spelled_out():
    assert described("sunlight-luce", "price") == [
        "Energy | PUN × (1 + losses)",
        "Supplier's fee | 0,0091 €/kWh | Months 1 to 12",
        "Supplier's fee | 0,0323 €/kWh | From month 13",
        "Guarantees of origin | GO index | From month 13",
        "Commercial service | 100,80 € a year",
    ]


def test_a_formula_shows_what_the_losses_apply_to():
    assert described("sonnen-energia", "price")[0] == "Energy | (PUN + 0,019 €/kWh) × (1 + losses)"
    assert "PUN × (1 + losses) + 0,015 €/kWh | Beyond 20.000 kWh a year" in described("nen-luce", "price")[1]


def test_a_conditional_discount_names_its_condition():
    assert described("piu-solidale-luce", "discounts") == [
        "Energy discount | 5% off “Energy”",
        "Digital bill discount | −12,00 € a year | With a digital bill",
    ]


def test_example_prices_are_marked():
    prices = describe_terms(offer_version("sunlight-gas"))[0].terms

    assert [term.is_example for term in prices] == [False, True, True, True]


def test_every_regulated_code_and_group_has_a_name():
    stored = set(StoredComponent.objects.values_list("name", flat=True))
    never_a_line = {"perdite_BT", "PE_F1", "PE_F23", "QVD"}

    with translation.override("en"):
        for code in (stored | set(Component)) - never_a_line:
            assert line_name(code).lower() != code.replace("_", " ").lower()
        assert len({group_name(group) for group in Group}) == len(Group)


def test_a_label_wins_and_an_unknown_code_is_still_readable():
    assert line_name("energy", "Luce verde", "F1") == "Luce verde F1"
    assert line_name("boiler_care") == "Boiler care"
