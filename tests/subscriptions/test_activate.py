import pytest

from subscriptions import signals
from subscriptions.activate import UnableToStart, activate, postpone
from subscriptions.end_supply import cancel, switch_out
from tests.subscriptions.stories import ANNA, accept, at, daily, day, point_order, sign, stretches, timeline

pytestmark = pytest.mark.django_db


def test_a_postponement_moves_terms_and_fee_and_is_mailed_at_once():
    contract = accept(sign())
    postpone(contract=contract, start_date=day("2026-01-20"), reason="Switch respinto", now=at("2025-12-20"))

    assert "Switch respinto" in contract.events.last().message.body
    assert contract.terms.get().counted_from_date == contract.fee_events.get().event_date == day("2026-01-20")
    daily("2026-01-19")
    assert timeline(contract)[-1] == ("postponed", "2026-01-20")
    daily("2026-01-20")
    assert timeline(contract)[-1] == ("activated", "2026-01-20")
    with pytest.raises(UnableToStart):
        postpone(contract=contract, start_date=day("2026-03-01"), reason="", now=at("2026-01-21"))


def test_a_new_connection_starts_on_the_day_that_the_distributor_reports():
    contract = accept(sign(point_order("sunlight-luce", start_event="new_connection")))
    daily("2025-12-15")
    for impossible in ("2025-12-16", "2025-11-04"):
        with pytest.raises(UnableToStart):
            activate(contract=contract, start_date=day(impossible), now=at("2025-12-15"))

    activate(contract=contract, start_date=day("2025-12-12"), now=at("2025-12-15"))
    assert (contract.status, stretches(contract)) == ("active", [(1, "2025-12-12")])


def test_higher_apps_hear_of_each_stage_once():
    heard = []
    names = {
        getattr(signals, f"contract_{name}"): name for name in ("signed", "activated", "cancelled", "ended")
    }

    def listen(signal, contract, today, **kwargs):
        heard.append((names[signal], contract.status, str(today)))

    for signal in names:
        signal.connect(listen)
    cancel(contract=accept(sign(holder=ANNA)), reason="", now=at("2025-11-06"))
    contract = accept(sign())
    daily("2026-01-02")
    switch_out(contract=contract, end_date=day("2026-03-01"), now=at("2026-02-10"))
    daily("2026-03-01")
    daily("2026-03-02")

    assert heard == [
        ("signed", "pending", "2025-11-05"),
        ("cancelled", "cancelled", "2025-11-06"),
        ("signed", "pending", "2025-11-05"),
        ("activated", "active", "2026-01-02"),
        ("ended", "ended", "2026-03-01"),
    ]
