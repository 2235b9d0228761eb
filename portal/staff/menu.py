"""The admin's lists by the job that they serve, rather than by the app that holds them."""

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
