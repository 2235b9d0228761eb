import json
from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction
from django.utils import translation

from billing.models import Bill, BilledMonth, BillLine, BillRun, Hold, LedgerEntry, LineFormula, RateSheet
from billing.queries import lines_of
from pricing.lines import Totals
from pricing.periods import add_months, parse_month
from subscriptions.models import Contract
from subscriptions.request_work import complete_work, request_work
from tariffs.models import IndexValue
from tests.billing.runs import at, bill_month, make_bill, run
from tests.factories import make_contract, make_point, set_consumption
from tests.outside import shared

pytestmark = pytest.mark.django_db

JULY, AUGUST, SEPTEMBER, OCTOBER = (date(2026, month, 1) for month in (7, 8, 9, 10))


def contract_for(case):
    month, supply, activation = (
        parse_month(case["month"]),
        case["supply"],
        date.fromisoformat(case["activation"]),
    )
    fields = {"e_bill": case.get("e_bill", True), "yearly_consumption": 12000}
    if "area" in supply:
        point = make_point("gas", territory=supply["territory"], mezzogiorno=supply.get("mezzogiorno", False))
        fields["opening_calendar_year_volume"] = Decimal(case["used_before"])
        quantities = [Decimal(case["consumption"]["m3"]) * Decimal(supply["c"])]
    else:
        point = make_point(meter=supply["meter"])
        fields |= {"use": supply["use"], "power_kw": Decimal(supply["power_kw"])}
        fields["opening_supply_year_volume"] = Decimal(case.get("used_before", 0))
        quantities = case["consumption"].values()
    if "last_day" in case:
        fields["end_date"] = date.fromordinal(date.fromisoformat(case["last_day"]).toordinal() + 1)
    elif case["offer"] == "piu-solidale-luce":
        fields["end_date"] = add_months(month, 1)  # it bills every two months, and the case has one
    for index, value in case.get("indices", {}).items():
        IndexValue.objects.create(index=index, month=month, value=value, source="worked case")
    taken_over = month if activation < month else None
    contract = make_contract(case["offer"], activation, point=point, first_billed_date=taken_over, **fields)
    return contract, month, quantities


def test_a_real_bill_matches_every_worked_case():
    cases = json.loads(shared("cases/monthly.json").read_text())
    assert len(cases) >= 13
    for case in cases:
        contract, month, quantities = contract_for(case)
        bill = bill_month(contract, month, *quantities)

        # A Rata Fissa bill shows the month's real lines, then brings them to the instalment.
        totals = Totals.of(each.line for each in lines_of(bill) if each.month)
        figures = {**totals.by_group, "vat": totals.vat, "total": totals.total}
        if case["offer"] != "nen-luce":
            assert (bill.vat, bill.total) == (totals.vat, totals.total)
        for figure, expected in case["expected"].items():
            allowed = Decimal("0.10" if figure == "total" else "0.05")
            assert abs(figures[figure] - Decimal(expected)) <= allowed, (case["name"], figure)


def test_a_bill_is_numbered_dated_and_posted():
    bill = make_bill()

    assert (bill.number, bill.kind) == ("SOR-2026-0000001", "periodic")
    assert (bill.issue_date, bill.due_date) == (date(2026, 8, 5), date(2026, 8, 25))
    assert (bill.start_date, bill.end_date, bill.quantity) == (JULY, AUGUST, 225)
    assert [(entry.kind, entry.amount) for entry in bill.entries.all()] == [("bill", bill.total)]
    assert not bill.rests_on_example


def test_numbers_run_without_gaps_for_each_supplier_and_year(settings):
    settings.BILL_RUN_CHUNK_SIZE = 2
    december = date(2025, 12, 1)
    for offer in ("sunlight-luce", "sonnen-energia", "sunlight-luce", "sunlight-luce"):
        make_contract(offer, date(2025, 11, 1), yearly_consumption=2000)
    make_contract("sunlight-luce", date(2025, 11, 1))  # held: it takes no number

    run(date(2025, 11, 1))
    run(december)

    assert sorted(Bill.objects.values_list("number", flat=True)) == [
        *("SON-2025-0000001", "SON-2026-0000001"),
        *(f"SOR-{year}-000000{n}" for year in (2025, 2026) for n in (1, 2, 3)),
    ]


def test_a_second_run_issues_nothing():
    make_bill()

    result = run(JULY)

    assert (result.issued, result.held, Bill.objects.count()) == (0, 0, 1)


def test_a_bill_keeps_its_parties_when_they_change():
    bill = make_bill()
    bill.customer.last_name = "Verdi"
    bill.customer.save()

    bill.refresh_from_db()

    assert bill.parties["customer"]["last_name"] == "Rossi"
    assert bill.parties["mandate"]["iban_ending"] == "3456"
    assert "IT60X054" not in json.dumps(bill.parties)


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (Bill, {"due_date": OCTOBER}),
        (BillLine, {"label": "x"}),
        (BilledMonth, {"quantity": 1}),
        (LedgerEntry, {"amount": 1}),
        (LineFormula, {"text": "x"}),
        (RateSheet, {"answers": []}),
    ],
)
def test_the_database_refuses_to_change_what_is_issued(model, change):
    make_bill()

    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        model.objects.update(**change)
    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        model.objects.all()._raw_delete("default")


def test_faulty_contracts_are_held_with_their_reason_and_the_rest_are_billed():
    good = make_contract("sonnen-energia", AUGUST, yearly_consumption=2700)
    no_psv = make_contract("sunlight-gas", AUGUST, yearly_consumption=900)
    no_data = make_contract("sonnen-energia", AUGUST)
    no_power = make_contract("sonnen-energia", AUGUST, power_kw=None)
    no_terms = make_contract("sonnen-energia", AUGUST, yearly_consumption=2700)
    no_terms.terms.all().delete()
    gap = make_contract("sonnen-energia", AUGUST, yearly_consumption=2700)
    gap.terms.update(end_date=date(2026, 8, 20))

    result = run(AUGUST)

    assert [bill.contract for bill in Bill.objects.all()] == [good]
    assert (result.issued, result.held) == (1, 5)
    with translation.override("en"):
        assert {hold.contract: hold.reason for hold in Hold.objects.all()} == {
            no_psv: "No value for PSV in 2026-08.",
            no_data: "No meter data for 2026-08, and no history or declared consumption to estimate from.",
            no_power: "The contract cannot be priced: the contract has no committed power.",
            no_terms: "The contract cannot be priced: the contract has no terms.",
            gap: "The contract cannot be priced: no terms apply on 2026-08-20.",
        }


def test_a_held_bill_goes_out_once_its_value_arrives():
    contract = make_contract("sunlight-gas", AUGUST, yearly_consumption=900)
    run(AUGUST)
    run(JULY)
    assert Hold.objects.get().contract == contract

    IndexValue.objects.create(index="PSV", month=AUGUST, value="0.5", source="test")

    assert run(AUGUST).issued == 1
    assert not Hold.objects.exists()


def test_a_dry_run_tells_what_the_run_will_do_and_writes_nothing(django_assert_max_num_queries):
    make_contract("sonnen-energia", AUGUST, yearly_consumption=2700)
    make_contract("sunlight-gas", AUGUST, yearly_consumption=900)

    with django_assert_max_num_queries(40) as queries:
        dry = run(AUGUST, dry_run=True)

    assert all("SELECT" in query["sql"] and "INSERT" not in query["sql"] for query in queries)
    assert not any(model.objects.exists() for model in (Bill, Hold, BillRun, RateSheet))
    real = run(AUGUST)
    assert (dry.issued, dry.held, dry.total) == (1, 1, real.total)


def test_production_refuses_to_bill_on_example_values(settings):
    settings.ALLOW_EXAMPLE_VALUES = False
    make_contract("sunlight-gas", JULY, yearly_consumption=900)
    make_contract("sonnen-energia", JULY, yearly_consumption=2700)
    IndexValue.objects.filter(index="PUN", month=JULY).update(status="example")

    result = run(JULY)

    assert result.issued == 0
    assert [(hold.kind, hold.detail) for hold in result.holds] == [
        ("example", "commercial_service, fee, loyalty_discount"),
        ("example", "PUN (F0)"),
    ]


def test_elsewhere_a_bill_on_example_values_says_so():
    assert make_bill("sunlight-gas").rests_on_example


def test_a_month_is_not_billed_before_it_is_over():
    make_contract("sonnen-energia", JULY, yearly_consumption=2700)

    assert run(JULY, on=date(2026, 7, 31)).issued == 0
    assert run(OCTOBER, on=AUGUST).issued == 1
    assert Bill.objects.get().end_date == AUGUST


def test_a_new_power_is_billed_from_the_month_after_it_is_set():
    contract = make_contract("sonnen-energia", JULY, yearly_consumption=2700)
    request = request_work(contract=contract, kind="power", power_kw=Decimal(6), now=at(date(2026, 7, 20)))
    complete_work(request=request, now=at(date(2026, 8, 3)))

    lines = lines_of(bill_month(contract, SEPTEMBER))

    assert [line.quantity for _, _, line in lines if line.code == "sigma2"] == [3, 3, 6]


def test_missed_months_go_on_one_bill():
    contract = make_contract("sonnen-energia", date(2026, 7, 10), yearly_consumption=2700)

    bill = bill_month(contract, SEPTEMBER)

    assert (bill.start_date, bill.end_date, bill.months.count()) == (date(2026, 7, 10), OCTOBER, 3)


def test_the_tif_bills_a_household_every_two_months():
    make_contract("piu-solidale-luce", JULY, yearly_consumption=2700)

    assert [run(month).issued for month in (JULY, AUGUST, SEPTEMBER)] == [0, 1, 0]


def test_a_closing_bill_follows_the_end_of_supply_and_is_the_last():
    contract = make_contract(
        "piu-solidale-luce", JULY, end_date=date(2026, 7, 21), status=Contract.Status.ENDED
    )

    bill = bill_month(contract, JULY, "50", "50", "50", on=date(2026, 7, 24))

    assert (bill.kind, bill.end_date) == ("closing", date(2026, 7, 21))
    assert run(SEPTEMBER).issued == 0


@pytest.mark.parametrize("status", ["pending", "cancelled"])
def test_a_contract_that_is_not_supplied_is_not_billed(status):
    make_contract("sonnen-energia", JULY, yearly_consumption=2700, status=status)

    result = run(JULY)

    assert (result.issued, result.held) == (0, 0)


def test_queries_do_not_grow_with_the_number_of_contracts(django_assert_max_num_queries):
    def queries_for(count):
        contracts = [
            make_contract(offer, JULY, yearly_consumption=2700)
            for offer in ("sunlight-luce", "sunlight-gas", "sonnen-energia", "nen-luce") * count
        ]
        set_consumption(contracts[0], JULY, "1", "2", "3")
        with django_assert_max_num_queries(60) as queries:
            assert run(JULY, contract_ids=[each.pk for each in contracts]).issued == 4 * count
        return len(queries)

    assert queries_for(1) >= queries_for(6)


def test_an_anomalous_bill_waits_for_its_release(admin_user):
    contract = make_bill("sonnen-energia").contract
    set_consumption(contract, AUGUST, "7400", "7000", "8100")

    [hold] = run(AUGUST).holds
    assert (hold.kind, hold.total > 5000) == ("anomalous", True)

    Hold.objects.update(released_by=admin_user)
    set_consumption(contract, AUGUST, "7400", "7000", "9999")
    assert run(AUGUST).held == 1, "the release was for another total"

    Hold.objects.update(released_by=admin_user)
    assert run(AUGUST).issued == 1
