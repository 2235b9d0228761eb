"""The admin's lists by the job that they serve, rather than by the app that holds them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from django.contrib.admin import AdminSite, ModelAdmin
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

SECTIONS = [
    (
        _("Customers"),
        "accounts.customer portal.enquiry subscriptions.application subscriptions.contract "
        "subscriptions.supplypoint subscriptions.technicalrequest subscriptions.termschange "
        "subscriptions.timelineevent accounts.message",
    ),
    (
        _("Rates and offers"),
        "tariffs.indexvalue tariffs.component tariffs.tax offers.offer offers.offerversion offers.supplier "
        "offers.forwardprice offers.quote subscriptions.startrule payments.referencerate",
    ),
    (
        _("Meter data and imports"),
        "imports.import metering.reading metering.monthlyconsumption metering.dailycurve "
        "metering.statedconsumption",
    ),
    (
        _("Billing"),
        "billing.billrun billing.hold billing.bill billing.ricalcolomark billing.adjustment "
        "billing.instalment billing.bonusentitlement billing.canonecharge",
    ),
    (
        _("Delivery and tax"),
        "documents.delivery documents.einvoicebatch documents.einvoice documents.taxmonth",
    ),
    (
        _("Collection"),
        "payments.debitfile payments.debit accounts.mandate payments.bankfile payments.bankmovement "
        "payments.cardpayment accounts.savedcard",
    ),
    (
        _("Balances and arrears"),
        "payments.receivable payments.formalnotice payments.instalmentplan payments.contractincredit "
        "billing.ledgerentry",
    ),
    (
        "Greeners",
        "loyalty.redemption loyalty.member loyalty.completion loyalty.coinentry loyalty.mission "
        "loyalty.reward loyalty.level",
    ),
    (
        _("Referrals and donations"),
        "loyalty.referral loyalty.campaign loyalty.association loyalty.statement loyalty.contribution",
    ),
    (_("Logins and roles"), "accounts.user auth.group account.emailaddress mfa.authenticator"),
]
OTHER = _("Other lists")


class Link(NamedTuple):
    name: str
    admin_url: str
    model_admin: ModelAdmin


class Section(NamedTuple):
    name: str
    models: tuple[Link, ...]


_by_rights: dict[tuple[object, ...], list[Section]] = {}


def sections_for(request: HttpRequest, site: AdminSite) -> list[Section]:
    """Sixty lists are asked whom they admit, so once for each set of rights."""
    user = request.user
    key = site, get_language(), user.is_superuser or frozenset(user.get_all_permissions())
    if key not in _by_rights:
        _by_rights[key] = list(_allowed(request, _all_sections(site)))
    return _by_rights[key]


def _allowed(request: HttpRequest, sections: list[Section]) -> Iterator[Section]:
    for name, links in sections:
        if allowed := [each for each in links if each.model_admin.has_view_or_change_permission(request)]:
            yield Section(name, tuple(allowed))


def sidebar(sections: Sequence[Section], path: str) -> str:
    """Every page shows it, so each is drawn once: for a role, a language and the list that is open."""
    urls = (link.admin_url for section in sections for link in section.models)
    return _drawn(tuple(sections), next(filter(path.startswith, urls), ""), get_language())


@lru_cache(maxsize=512)
def _drawn(sections: tuple[Section, ...], here: str, language: str) -> str:
    return render_to_string("admin/staff/sidebar.html", {"sections": sections, "here": here})


def _all_sections(site: AdminSite) -> list[Section]:
    left = {model._meta.label_lower: _link_to(each) for model, each in site._registry.items()}
    placed = [Section(str(name), tuple(map(left.pop, labels.split()))) for name, labels in SECTIONS]
    return [*placed, Section(str(OTHER), tuple(left.values()))]


def _link_to(model_admin: ModelAdmin) -> Link:
    opts = model_admin.opts
    url = reverse(f"admin:{opts.app_label}_{opts.model_name}_changelist")
    return Link(capfirst(str(opts.verbose_name_plural)), url, model_admin)
