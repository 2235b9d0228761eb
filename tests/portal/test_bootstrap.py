import csv
from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone
from stdnum import iban
from stdnum.eu import at_02
from stdnum.it import iva

from offers.models import Offer, OfferVersion, Supplier
from portal.bootstrap import load_starting_data
from tariffs.models import Component, IndexValue
from tests.outside import shared

pytestmark = pytest.mark.django_db


def test_repeating_it_adds_nothing_and_keeps_what_staff_changed():
    IndexValue.objects.filter(index="PSV", month=date(2026, 3, 1)).update(value=1)
    counts = [model.objects.count() for model in (IndexValue, Component, Offer, OfferVersion)]

    load_starting_data(now=timezone.now())

    assert [model.objects.count() for model in (IndexValue, Component, Offer, OfferVersion)] == counts
    assert IndexValue.objects.get(index="PSV", month=date(2026, 3, 1)).value == 1


@pytest.mark.parametrize(
    ("name", "model"), [("electricity", Component), ("gas", Component), ("indices", IndexValue)]
)
def test_every_published_figure_is_loaded(name, model):
    with shared(f"data/{name}.csv").open(encoding="utf-8") as file:
        published = sorted(Decimal(row["value"]) for row in csv.DictReader(file))
    stored = model.objects.filter(commodity=name) if model is Component else model.objects

    assert sorted(stored.values_list("value", flat=True)) == published


def test_a_published_version_is_frozen():
    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        OfferVersion.objects.update(payment_days=1)
    with pytest.raises(DatabaseError, match="keeps its name"), transaction.atomic():
        Offer.objects.update(name="Renamed")


def test_the_fictitious_suppliers_have_well_formed_codes():
    assert Supplier.objects.filter(has_example_details=True).count() == 4
    for supplier in Supplier.objects.all():
        assert iva.is_valid(supplier.vat_number)
        assert iban.is_valid(supplier.iban)
        assert at_02.is_valid(supplier.creditor_id)
