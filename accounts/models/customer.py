import uuid

from django.conf import settings
from django.contrib.postgres.indexes import GinIndex, OpClass
from django.db import models
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _

from foundation.addresses import PostalAddress
from foundation.words import Words

NAME_WORDS = Words("first_name", "last_name", "business_name")


class Customer(PostalAddress):
    """The person or business that bills are made out to, with their billing address.

    Tax codes are not unique: typing someone else's at sign-up must neither fail nor reach their record.
    """

    class Kind(models.TextChoices):
        PERSON = "person", _("Person")
        BUSINESS = "business", _("Business")

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="customers",
        verbose_name=_("login"),
    )
    kind = models.CharField(_("kind"), max_length=8, choices=Kind, default=Kind.PERSON)
    first_name = models.CharField(_("first name"), max_length=60, blank=True)
    last_name = models.CharField(_("last name"), max_length=60, blank=True)
    business_name = models.CharField(_("business name"), max_length=80, blank=True)
    tax_code = models.CharField("codice fiscale", max_length=16, blank=True, db_index=True)
    vat_number = models.CharField("partita IVA", max_length=11, blank=True, db_index=True)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("phone"), max_length=20, blank=True)
    pec = models.EmailField("PEC", blank=True)
    sdi_code = models.CharField(_("SdI recipient code"), max_length=7, blank=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)

    class Meta:
        verbose_name = _("customer")
        verbose_name_plural = _("customers")
        indexes = [
            # Without `fastupdate`, no search has to read a backlog of new rows after an import.
            GinIndex(NAME_WORDS, name="customer_name_words", fastupdate=False),
            models.Index(OpClass(Upper("email"), "text_pattern_ops"), name="customer_email_in_any_case"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=~models.Q(tax_code="", vat_number=""),
                name="customer_has_a_tax_id",
                violation_error_message=_("Give a codice fiscale or a partita IVA."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        return self.business_name or f"{self.first_name} {self.last_name}".strip()
