"""Each offer from its signature through 40 months, billed by the real run.

Expected amounts are worked by hand from the offers' terms, with the indices below held flat.
"""

from collections import defaultdict
from decimal import Decimal

import pytest

from billing.models import Bill, BillLine, Hold
from billing.run_bills import run_bills
from portal.demo.example_rates import add_example_rates
from pricing.periods import Period, add_months
from subscriptions.activate import postpone
from subscriptions.end_supply import give_recesso, switch_out
from subscriptions.give_notice import plan_notice
from tariffs.models import IndexValue
from tests.factories import set_consumption
from tests.subscriptions.stories import (
    accept,
    at,
    daily,
    day,
    deliver_mail,
    new_version,
    point_order,
    sign,
    timeline,
)

pytestmark = pytest.mark.django_db
INDICES = {"PUN": "0.10", "PSV": "0.40", "GO": "0.002"}


class Life:
    def __init__(self, application, *monthly):
        self.contract, self.monthly = accept(application), monthly
        self.unbilled = self.contract.start_date.replace(day=1)
        add_example_rates(since=self.unbilled, today=add_months(self.unbilled, 44))
        for index, value in INDICES.items():
            IndexValue.objects.filter(index=index).update(value=value)

    def live_until(self, text):
        """The daily task runs on the 5th of each month; the stretch is then billed in one run."""
        stretch = list(Period(self.unbilled, day(text)).by_month())
        for month in stretch:
            daily(month.start.replace(day=5))
        daily(stretch[-1].end.replace(day=5))
        self.contract.refresh_from_db()
        for month in stretch:
            if self.contract.period.overlap(month):
                set_consumption(self.contract, month.start, *self.monthly)
        run_bills(month=stretch[-1].start, now=at(stretch[-1].end.replace(day=5)))
        assert [hold.reason for hold in Hold.objects.all()] == []
        self.unbilled = stretch[-1].end

    def notify(self, kind, on, version):
        plan_notice(contract=self.contract, version=version, kind=kind, now=at(on))
        deliver_mail(on)

    def check(self, **expected):
        """For each line code, what all bills together charged in some months."""
        charged = defaultdict(Decimal)
        for code, month, amount in BillLine.objects.exclude(month=None).values_list(
            "code", "month", "amount"
        ):
            charged[code, f"{month:%Y-%m}"] += amount
        found = {
            code: {month: f"{charged[code, month]:.2f}" for month in months}
            for code, months in expected.items()
        }
        assert found == expected
        assert len({month for _code, month in charged}) >= 40
        assert not BillLine.objects.filter(is_ricalcolo=True).exists()

    @property
    def story(self):
        return timeline(self.contract)[2:]


def test_sunlight_luce_steps_up_on_the_activation_day_and_rewards_loyalty():
    life = Life(sign(point_order("sunlight-luce", start_event="switch")), 100, 100, 100)
    postpone(contract=life.contract, start_date=day("2026-01-16"), reason="", now=at("2025-12-20"))
    for year in (2027, 2028, 2029):
        life.live_until(f"{year}-01-01")
    life.live_until("2029-06-01")

    life.check(
        # 300 kWh at 0.0091, then 0.0323. January 2027 has 15 days of one and 16 of the other: 1.32 + 5.00.
        fee={"2026-12": "2.73", "2027-01": "6.32", "2027-02": "9.69", "2029-05": "9.69"},
        guarantees_of_origin={"2026-12": "0.00", "2027-02": "0.60"},
        commercial_service={"2026-01": "4.42", "2026-02": "8.40"},  # 100.80 × 16/365, then a twelfth
        loyalty_discount={"2026-12": "-0.42", "2027-02": "-0.84", "2028-02": "-1.26", "2029-02": "-1.68"},
    )
    assert life.story == [
        ("postponed", "2026-01-16"),
        ("activated", "2026-01-16"),
        ("step_reminder", "2027-01-16"),
        ("renewed", "2027-01-16"),
        ("renewal_reminder", "2028-01-16"),
        ("renewed", "2028-01-16"),
        ("renewal_reminder", "2029-01-16"),
        ("renewed", "2029-01-16"),
    ]


def test_sunlight_gas_keeps_its_loyalty_count_through_a_renewal_on_new_terms():
    life = Life(sign("sunlight-gas"), 100)
    life.live_until("2027-03-01")
    life.notify("renewal", "2027-03-10", new_version("sunlight-gas", yearly_fee="120"))
    life.live_until("2028-03-01")
    life.live_until("2029-05-01")

    life.check(
        gas={"2026-01": "40.00", "2029-04": "40.00"},
        fee={"2026-12": "10.00", "2027-01": "15.00", "2028-01": "15.00"},
        commercial_service={"2027-12": "9.50", "2028-01": "10.00"},
        loyalty_discount={"2027-12": "-0.95", "2028-01": "-1.50", "2029-01": "-2.00"},
    )
    assert life.story[3:5] == [("renewal_notice", "2028-01-01"), ("terms_started", "2028-01-01")]


def test_piu_solidale_runs_to_month_end_and_a_late_notice_waits_a_year():
    life = Life(sign("piu-solidale-luce", "2025-12-10"), 100, 100, 100)
    postpone(contract=life.contract, start_date=day("2026-02-10"), reason="", now=at("2026-01-20"))
    life.live_until("2026-12-01")
    life.notify("renewal", "2026-12-10", new_version("piu-solidale-luce", yearly_fee="180"))
    life.live_until("2028-01-01")
    life.live_until("2029-08-01")

    life.check(
        energy={"2026-03": "40.16"},  # (0.10 + 0.0217) × 1.1, on 100 kWh in F1 and 200 in F23
        energy_discount={"2026-03": "-1.80"},  # 5% would be 0.006085, so the cap of 0.006 holds
        e_bill_discount={"2026-03": "-1.00"},
        commercial_service={"2027-03": "12.00", "2028-02": "12.00", "2028-03": "15.00"},
    )
    assert [step for step in life.story if step[0] in ("renewed", "terms_started")] == [
        ("renewed", "2027-03-01"),
        ("terms_started", "2028-03-01"),
        ("renewed", "2029-03-01"),
    ]


def test_sonnen_takes_the_newer_of_two_changes_and_ends_by_switch_out():
    life = Life(sign("sonnen-energia", "2023-04-20"), 100, 100, 100)
    life.live_until("2024-02-01")
    life.notify("renewal", "2024-02-25", new_version("sonnen-energia", yearly_fee="240"))
    life.notify("renewal", "2024-03-01", new_version("sonnen-energia", yearly_fee="132"))
    life.live_until("2025-01-01")
    life.notify("unilateral", "2025-01-10", new_version("sonnen-energia", yearly_fee="156"))
    life.live_until("2026-09-01")
    switch_out(contract=life.contract, end_date=day("2026-10-11"), now=at("2026-09-20"))
    life.live_until("2026-11-01")

    life.check(
        energy={"2023-06": "39.27", "2026-09": "39.27"},  # (0.10 + 0.019) × 1.1 × 300
        commercial_service={
            "2024-05": "9.90",
            "2024-06": "11.00",
            "2025-04": "11.00",
            "2025-05": "13.00",
            "2026-10": "4.27",  # 156 × 10/365
        },
    )
    assert ("renewed", "2025-06-01") in life.story
    assert (life.story[-1], Bill.objects.latest("pk").kind) == (("ended", "2026-10-11"), "closing")


def test_nen_goes_on_past_its_expiry_until_notice_and_its_closing_bill_settles_the_cuscinetto():
    life = Life(sign(point_order("nen-luce", yearly_consumption=12_000), "2026-06-01"), 400, 300, 300)
    life.live_until("2027-07-01")
    life.live_until("2028-09-01")
    life.notify("renewal", "2028-09-10", new_version("nen-luce", yearly_fee="240"))
    life.live_until("2029-09-01")
    give_recesso(contract=life.contract, end_date=day("2029-11-01"), now=at("2029-09-15"))
    life.live_until("2029-11-01")

    life.check(
        energy={"2026-07": "129.00", "2028-08": "129.00"},
        commercial_service={"2028-07": "15.00", "2028-12": "15.00", "2029-01": "20.00"},
    )
    assert life.story == [
        ("activated", "2026-07-01"),
        ("expiry_reminder", "2028-07-01"),
        ("extended", "2028-07-01"),
        ("renewal_notice", "2029-01-01"),
        ("terms_started", "2029-01-01"),
        ("recesso", "2029-11-01"),
        ("ended", "2029-11-01"),
    ]
    real_cost = sum(BillLine.objects.exclude(month=None).values_list("amount", flat=True))
    assert sum(Bill.objects.values_list("before_vat", flat=True)) == real_cost
