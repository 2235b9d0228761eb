from dataclasses import dataclass

from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


@dataclass(frozen=True, kw_only=True)
class Address:
    street: str
    postcode: str
    city: str
    province: str


class PostalAddress(models.Model):
    street = models.CharField(_("street and number"), max_length=60)
    postcode = models.CharField(
        _("postcode"),
        max_length=5,
        validators=[RegexValidator(r"^[0-9]{5}$", _("A postcode has five digits."))],
    )
    city = models.CharField(_("town"), max_length=60)
    province = models.CharField(
        _("province"),
        max_length=2,
        validators=[
            RegexValidator(r"^[A-Z]{2}$", _("Give the province as two capital letters, such as MI."))
        ],
    )

    class Meta:
        abstract = True

    @property
    def address(self) -> str:
        return f"{self.street}, {self.postcode} {self.city} ({self.province})"
