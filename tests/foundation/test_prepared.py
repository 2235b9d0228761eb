from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.db import DataError, connection, transaction
from django.db.models import F

from accounts.models import Customer
from foundation.prepared import attach, prepared
from subscriptions.models import Contract, ContractTerms
from tests.factories import make_contract, make_customer

pytestmark = pytest.mark.django_db


@prepared
def contracts_since(customer_id, day):
    own = Contract.objects.filter(customer=customer_id, start_date__gte=day).order_by("pk")
    return own.select_related("point", "replaces").annotate(town=F("customer__city"))


@prepared
def named(last_name):
    return Customer.objects.filter(last_name=last_name).exclude(city="100% $1").values_list("pk", flat=True)


@prepared
def rules_of(contract_ids):
    terms = ContractTerms.objects.filter(contract__among=contract_ids).order_by("contract")
    return terms.values_list("version__rules", "contract")


def test_each_call_gets_its_own_rows_with_their_relations(django_assert_num_queries):
    signed_at = datetime(2026, 3, 2, 9, 30, tzinfo=UTC)
    first, second = make_contract(power_kw=Decimal("4.5"), signed_at=signed_at), make_contract()

    with django_assert_num_queries(1):
        [found] = contracts_since(first.customer_id, date(2020, 1, 1))
        assert (found, found.point.code, found.replaces) == (first, first.point.code, None)
        assert (found.power_kw, found.signed_at, found.town) == (
            Decimal("4.5"),
            signed_at,
            first.customer.city,
        )
    assert contracts_since(second.customer_id, date(2020, 1, 1)) == [second]
    assert contracts_since(second.customer_id, date(2099, 1, 1)) == []


@pytest.mark.parametrize("name", ["D'Amico", "50% %s", "$1", "\\"])
def test_arguments_and_constants_stay_text(name):
    wanted = make_customer(last_name=name)
    make_customer(last_name=name, city="100% $1")
    make_customer()
    assert named(name) == [wanted.pk]


def test_a_list_is_an_argument_and_json_is_decoded():
    first, _, third = make_contract(), make_contract(), make_contract("sunlight-gas")
    expected = [(each.terms.get().version.rules, each.pk) for each in (first, third)]
    assert rules_of([third.pk, first.pk, 2**40]) == expected
    assert rules_of([]) == []


def test_the_server_keeps_one_plan():
    contract = make_contract()
    for _ in range(8):
        rules_of([contract.pk])
    with connection.cursor() as cursor:
        cursor.execute("SELECT sum(generic_plans) FROM pg_prepared_statements WHERE statement LIKE '%rules%'")
        assert cursor.fetchone()[0] >= 3  # PostgreSQL plans the first five one by one


def test_errors_are_djangos_and_a_rollback_does_not_spoil_the_statement():
    customer = make_customer(last_name="Verdi")
    assert named("Verdi") == [customer.pk]
    with pytest.raises(DataError), transaction.atomic():
        contracts_since(customer.pk, "yesterday at noon")
    assert named("Verdi") == [customer.pk]


@pytest.mark.parametrize(
    "build", [lambda: Contract.objects.prefetch_related("terms"), lambda: Contract.objects.values("pk")]
)
def test_what_it_cannot_give_is_refused(build):
    with pytest.raises(TypeError, match="A prepared query"):
        prepared(build)()


def test_attached_rows_need_no_query(django_assert_num_queries):
    ids = [make_contract().pk for _ in range(2)]
    contracts = list(Contract.objects.filter(pk__in=ids).order_by("pk"))
    terms = ContractTerms.objects.get(contract=ids[1])

    attach(contracts, "terms", [terms])

    with django_assert_num_queries(0):
        assert [list(each.terms.all()) for each in contracts] == [[], [terms]]
        assert terms.contract is contracts[1]
