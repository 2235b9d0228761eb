from django.utils.translation import gettext as _

from accounts.models import Mandate
from billing.payments.letters import letter
from foundation.formatting import date_time
from offers.models import Supplier


def mandate_pdf(mandate: Mandate) -> bytes:
    """The customer's copy, and the creditor's proof if a debit is contested: so the IBAN is whole."""
    supplier = Supplier.objects.get(creditor_id=mandate.creditor_id)
    facts = [
        (_("Mandate reference"), mandate.reference),
        (_("Creditor"), supplier.name),
        (_("Creditor identifier"), mandate.creditor_id),
        (_("Account holder"), mandate.holder_name),
        ("IBAN", " ".join(mandate.iban[start : start + 4] for start in range(0, len(mandate.iban), 4))),
        ("BIC", mandate.bic),
        (_("Type of payment"), _("Recurrent, SEPA Core scheme")),
        (_("Signed online"), date_time(mandate.signed_at)),
        (_("Status"), mandate.get_status_display()),
    ]
    return letter(
        supplier,
        mandate.customer,
        title=_("SEPA Direct Debit mandate"),
        paragraphs=mandate_terms(supplier),
        facts=[fact for fact in facts if fact[1]],
        created_at=mandate.signed_at,
    )


def mandate_terms(supplier: Supplier) -> list[str]:
    """What the customer agrees to, on the page and in the PDF."""
    return [
        _(
            "You authorise %(supplier)s to ask your bank to debit your account, and your bank to pay what "
            "%(supplier)s asks. Each bill gives notice of its amount and date."
        )
        % {"supplier": supplier.name},
        _(
            "You can ask your bank for a refund within 8 weeks of a debit, on the terms that you have with "
            "it; the bill is then still to pay. You can revoke the mandate at any time."
        ),
    ]
