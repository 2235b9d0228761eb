"""The PDFs of a contract's timeline, in the active language."""

from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from accounts.models import Customer
from foundation.formatting import date_time, euro, long_date
from foundation.pdf import render_pdf
from offers.assumptions import assumptions, current_outlook, why_no_estimate
from offers.describe_terms import describe_terms
from offers.models import OfferVersion
from pricing.errors import PricingError
from pricing.outlook import Outlook
from pricing.supply import Use
from subscriptions import queries, summaries
from subscriptions.models import Application, Consent, Contract, Happening, TimelineEvent
from subscriptions.notice_periods import last_day_to_withdraw

Section = dict[str, Any]


def contract(application: Application, event: TimelineEvent) -> bytes:
    version, customer = application.version, application.customer
    sections = [
        {"title": _("Holder"), "facts": summaries.holder_facts(customer), "half": True},
        {"title": _("Supply"), "facts": summaries.supply_facts(application), "half": True},
        {"title": _("Start"), "facts": summaries.start_facts(application), "half": True},
        {"title": _("Bills and payment"), "facts": summaries.payment_facts(application), "half": True},
        *_terms(version, application.use),
        *_ripensamento(application, event, early_start=application.early_start),
        {
            "title": _("Privacy choices"),
            "facts": [
                (each.label, _("Yes") if each in application.consents else _("No")) for each in Consent
            ],
        },
        _signature(customer, version, event),
    ]
    return _render(_("Supply contract"), application, event, sections, version)


def offer_change(contract: Contract, event: TimelineEvent) -> bytes:
    version = queries.version_on(contract, event.event_date)
    sections = [
        *_parties(contract),
        *_terms(version, contract.use),
        *_ripensamento(contract, event),
        _signature(contract.customer, version, event),
    ]
    return _render(_("Change of offer"), contract, event, sections, version)


def terms_letter(contract: Contract, event: TimelineEvent) -> bytes:
    """A notice or reminder, with the terms that will hold from its date and what a year on them costs."""
    version = queries.version_on(contract, event.event_date)
    sections = [*_parties(contract), *_estimate(contract, event), *_terms(version, contract.use)]
    return _render(str(event), contract, event, sections, version)


def receipt(
    owner: Application | Contract, event: TimelineEvent, *, declared_by: str = "", receipt_email: str = ""
) -> bytes:
    facts = [
        (_("Date and time"), date_time(event.recorded_at)),
        (_("Declared by"), declared_by),
        (_("Receipt sent to"), receipt_email),
        (_("Receipt number"), str(event.public_id)),
    ]
    sections = [{"title": _("Receipt"), "facts": [fact for fact in facts if fact[1]]}, *_parties(owner)]
    return _render(str(event), owner, event, sections)


def _render(
    title: str,
    owner: Application | Contract,
    event: TimelineEvent,
    sections: list[Section],
    version: OfferVersion | None = None,
) -> bytes:
    supplier = owner.supplier
    is_example = supplier.has_example_details or (version and (version.is_demo or version.terms.has_examples))
    data = {
        "title": title,
        "date": long_date(event.recorded_at),
        "sender": [supplier.name, supplier.address, f"P. IVA {supplier.vat_number}", supplier.email],
        "example": _("This document rests on example values.") if is_example else None,
        "paragraphs": [text for text in (event.sentence, event.note) if text],
        "sections": sections,
        "footer": _("Contract %(id)s") % {"id": owner.public_id},
    }
    return render_pdf("contract", data, created_at=event.recorded_at)


def _parties(owner: Application | Contract) -> Iterator[Section]:
    yield {"title": _("Holder"), "facts": summaries.holder_facts(owner.customer), "half": True}
    yield {"title": _("Supply"), "facts": summaries.supply_facts(owner), "half": True}


def _terms(version: OfferVersion, use: str) -> Iterator[Section]:
    code = version.code_for(business=use == Use.BUSINESS)
    facts = [(_("Offer"), str(version)), *([(_("Offer code"), code)] if code else [])]
    yield {"title": _("Economic terms"), "facts": facts}
    for section in describe_terms(version):
        if section.key != "eligibility":
            rows = [
                (
                    term.label,
                    term.value + (f" ({_('Example value')})" if term.is_example else ""),
                    ". ".join(filter(None, [term.scope, term.note])),
                )
                for term in section.terms
            ]
            yield {"title": section.title, "terms": rows}


def _estimate(contract: Contract, event: TimelineEvent) -> Iterator[Section]:
    if not contract.yearly_consumption:
        return
    terms, outlook = queries.terms_on(contract, event.event_date), _outlook(event.recorded_at)
    keeps_discounts = terms.with_discounts and event.kind != Happening.EXPIRY_REMINDER
    try:
        estimate = outlook.estimate(
            terms.version.terms if keeps_discounts else terms.version.terms.without_discounts,
            contract.supply,
            contract.yearly_consumption,
            first_supply_month=terms.supply_month_on(event.event_date),
            conditions=contract.conditions,
        )
    except PricingError as error:
        yield {"title": _("Your estimated year"), "paragraphs": [why_no_estimate(error)]}
    else:
        facts = [(_("Before taxes"), euro(estimate.before_taxes)), (_("With taxes"), euro(estimate.total))]
        notes = [" ".join(assumptions(outlook, estimate.rate_keys))]
        yield {"title": _("Your estimated year"), "facts": facts, "paragraphs": notes}


@lru_cache(maxsize=1)
def _outlook(at: datetime) -> Outlook:
    """The letters of one run share their instant, and so one reading of the rates."""
    return current_outlook(at=at)


def _ripensamento(
    owner: Application | Contract, event: TimelineEvent, *, early_start: bool = False
) -> Iterator[Section]:
    if last_date := last_day_to_withdraw(owner.customer.kind, event.recorded_at):
        text = _("You can withdraw at no cost until %(date)s, with the button on this page: %(url)s")
        paragraphs = [
            text % {"date": long_date(last_date), "url": settings.SITE_URL + owner.get_absolute_url()}
        ]
        if early_start:
            paragraphs.append(
                _("You asked us not to wait for that day. If you withdraw, you pay for what you used.")
            )
        yield {"title": _("Ripensamento"), "paragraphs": paragraphs}


def _signature(customer: Customer, version: OfferVersion, event: TimelineEvent) -> Section:
    signed = _("Accepted for %(name)s on %(time)s, Italian time.")
    accepted = signed % {"name": customer.name, "time": date_time(event.recorded_at)}
    return {"title": _("Signature"), "paragraphs": [*version.declarations, accepted]}
