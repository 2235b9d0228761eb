from collections.abc import Iterator
from datetime import datetime

from django.utils.translation import gettext as _

from billing.payments.debts import Debt
from billing.payments.letters import letter
from billing.payments.models import FormalNotice
from foundation.formatting import euro, long_date, short_date
from subscriptions.models import Contract


def notice_letter(notice: FormalNotice, debt: Debt, now: datetime) -> bytes:
    bill = notice.bill
    is_supplied = bill.contract.status in Contract.LIVE
    amounts = {
        _("Still owed"): debt.owed,
        _("Of which canone RAI"): debt.canone_owed,
        _("Of which older than two years"): debt.time_barred,
    }
    dates = {
        _("Last day to pay"): notice.pay_by_date,
        _("Power reduction may be requested from"): notice.reduction_date if is_supplied else None,
        _("Suspension may be requested from"): notice.suspension_date if is_supplied else None,
    }
    return letter(
        bill.supplier,
        bill.customer,
        title=_("Formal notice of arrears"),
        date=f"{long_date(now)} · {notice.get_channel_display()}",
        paragraphs=list(_paragraphs(notice, debt, is_supplied)),
        facts=[
            (_("Supply point"), bill.contract.point.code),
            *((label, euro(amount)) for label, amount in amounts.items() if amount),
            *((label, short_date(day)) for label, day in dates.items() if day),
        ],
        created_at=now,
    )


def _paragraphs(notice: FormalNotice, debt: Debt, is_supplied: bool) -> Iterator[str]:
    bill, supplier = notice.bill, notice.bill.supplier
    assert notice.pay_by_date is not None
    owed = {"amount": euro(debt.owed), "number": bill.number, "due": short_date(bill.due_date)}
    if debt.credit_note_id:
        yield (
            _(
                "%(amount)s is still to pay on your supply. Bill %(number)s stays cancelled: this is a payment or a "
                "credit from it, which had already been used or refunded and has since been taken back."
            )
            % owed
        )
    else:
        yield _("Bill %(number)s was due on %(due)s, and %(amount)s is still unpaid.") % owed
    yield _(
        "Please pay by %(last_day)s, in your account or by bank transfer to %(iban)s, quoting the bill's number. "
        "Late interest may be added."
    ) % {"last_day": short_date(notice.pay_by_date), "iban": supplier.iban}
    yield _(
        "Once you have paid, or if you already have, send the receipt to %(email)s or call %(phone)s."
    ) % {"email": supplier.email, "phone": supplier.phone.replace(" ", "\N{NO-BREAK SPACE}")}
    if is_supplied and notice.reduction_date:
        yield _(
            "Otherwise we may ask the distributor to act. Where the meter allows, power is first cut to 15 per cent "
            "for 15 days, and then suspended; we may ask for that no sooner than 25 days after you receive this "
            "letter. With any other meter we may ask for suspension, no sooner than 40 days after."
        )
    elif is_supplied:
        yield _(
            "Otherwise we may ask the distributor to suspend the supply, no sooner than 40 days after you "
            "receive this letter."
        )
    if is_supplied:
        yield _(
            "You are owed 30 euros if the supply is reduced or suspended without this notice, and 20 euros if "
            "that happens too early. In both cases you pay no fee for it."
        )
    if debt.time_barred:
        yield _(
            "Part of the amount is for consumption more than two years old. You may decline to pay that part "
            "by claiming the time bar, with the form that came with the bill."
        )
    yield _(
        "If you change supplier and leave the debt unpaid, your new supplier may bill you for it as the CMOR charge."
    )
