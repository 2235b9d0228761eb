from django.utils.translation import gettext_lazy as _

from billing.models import Bill


class TaxMonth(Bill):
    """Gives the accountant's summary a place in the admin, and a permission of its own."""

    class Meta:
        proxy = True
        default_permissions = ["view"]
        verbose_name = verbose_name_plural = _("VAT and excise summary")
