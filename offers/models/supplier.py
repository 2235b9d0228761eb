from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from foundation.addresses import PostalAddress


class Supplier(PostalAddress):
    """The company that issues an offer's bills and collects them."""

    slug = models.SlugField(unique=True)
    name = models.CharField(_("name"), max_length=70)
    vat_number = models.CharField("partita IVA", max_length=11, unique=True)
    bill_prefix = models.CharField(
        _("bill number prefix"),
        max_length=4,
        unique=True,
        validators=[RegexValidator(r"^[A-Z]{2,4}$", _("Use two to four capital letters."))],
    )
    email = models.EmailField(_("e-mail"))
    pec = models.EmailField("PEC", blank=True)
    phone = models.CharField(_("phone"), max_length=20)
    iban = models.CharField("IBAN", max_length=34)
    bic = models.CharField("BIC", max_length=11, blank=True)
    creditor_id = models.CharField(_("SEPA creditor identifier"), max_length=35, unique=True)
    cuc = models.CharField(_("CBI code (CUC)"), max_length=8, blank=True)
    has_example_details = models.BooleanField(
        _("example details"),
        default=False,
        help_text=_("The VAT number, account and address are fictitious."),
    )

    class Meta:
        verbose_name = _("supplier")
        verbose_name_plural = _("suppliers")

    def __str__(self) -> str:
        return self.name
