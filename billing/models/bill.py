import uuid

from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.db.models.functions import Round
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer
from foundation.append_only import append_only
from offers.models import OfferVersion, PaymentMethod, Supplier
from pricing.periods import Period
from subscriptions.models import Contract


class Bill(models.Model):
    """An issued document. A correction is another document."""

    class Kind(models.TextChoices):
        PERIODIC = "periodic", _("Bill")
        CLOSING = "closing", _("Closing bill")
        RICALCOLO = "ricalcolo", _("Ricalcolo")
        CREDIT_NOTE = "credit_note", _("Credit note")

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    kind = models.CharField(_("kind"), max_length=11, choices=Kind)
    supplier = models.ForeignKey(
        Supplier, models.PROTECT, related_name="bills", db_index=False, verbose_name=_("supplier")
    )
    year = models.PositiveSmallIntegerField(_("year"))
    sequence = models.PositiveIntegerField(_("sequence"))
    number = models.CharField(_("number"), max_length=20, db_collation="C", unique=True)
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="bills", verbose_name=_("contract"))
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="bills", verbose_name=_("customer"))
    version = models.ForeignKey(
        OfferVersion, models.PROTECT, related_name="+", db_index=False, verbose_name=_("offer version")
    )
    cancels = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="credit_note", verbose_name=_("cancels")
    )

    issue_date = models.DateField(_("issue date"), db_index=True)
    due_date = models.DateField(_("due date"))
    start_date = models.DateField(_("first day"))
    end_date = models.DateField(_("first day after"))
    payment_method = models.CharField(_("payment method"), max_length=8, choices=PaymentMethod)

    # Of the months billed for the first time, in kWh or Smc.
    quantity = models.DecimalField(_("consumption"), max_digits=14, decimal_places=3)
    estimated_quantity = models.DecimalField(_("of which estimated"), max_digits=14, decimal_places=3)

    before_vat = models.DecimalField(_("before VAT"), max_digits=14, decimal_places=2)
    vat = models.DecimalField(_("VAT"), max_digits=14, decimal_places=2)
    total = models.DecimalField(_("total"), max_digits=14, decimal_places=2)
    canone = models.DecimalField("canone RAI", max_digits=14, decimal_places=2)
    credit_used = models.DecimalField(_("earlier credit used"), max_digits=14, decimal_places=2)
    # Below zero, the bill leaves the customer in credit.
    amount_due = models.DecimalField(_("amount due"), max_digits=14, decimal_places=2)
    # The part of the amount due that is for consumption over two years old: never taken by direct debit.
    time_barred = models.DecimalField(_("older than two years"), max_digits=14, decimal_places=2)
    rests_on_example = models.BooleanField(_("rests on example values"))

    # Rata Fissa: what this bill adds to the cuscinetto. Above zero, more was used than paid for.
    cuscinetto_change = models.DecimalField(max_digits=14, decimal_places=2)  # before VAT
    cuscinetto_quantity_change = models.DecimalField(max_digits=14, decimal_places=3)

    parties = models.JSONField()  # see billing.parties
    # "rata_fissa": a RataFissaStatement; "bonus_last_date"; "reason": why a credit note was issued
    notes = models.JSONField()

    class Meta:
        verbose_name = _("bill")
        verbose_name_plural = _("bills")
        indexes = [models.Index(fields=["kind", "id"], condition=~Q(kind="periodic"), name="unusual_bill")]
        triggers = append_only()
        permissions = [("cancel_bill", _("Can cancel a bill by credit note"))]
        constraints = [
            models.UniqueConstraint(fields=["supplier", "year", "sequence"], name="one_bill_a_number"),
            models.CheckConstraint(
                condition=Q(
                    total=F("before_vat") + F("vat"), amount_due=F("total") + F("canone") - F("credit_used")
                ),
                name="bill_adds_up",
            ),
            models.CheckConstraint(
                condition=Q(kind="credit_note") ^ Q(cancels__isnull=True), name="only_a_credit_note_cancels"
            ),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def period(self) -> Period:
        return Period(self.start_date, self.end_date)


def lacks_closing_bill() -> Q:
    """A filter on contracts: those that go on, and those with no closing bill that stands for their end."""
    closing = Bill.objects.filter(
        contract=OuterRef("pk"), kind=Bill.Kind.CLOSING, end_date=OuterRef("end_date"), credit_note=None
    )
    return Q(end_date=None) | ~Q(Exists(closing))


class LineFormula(models.Model):
    """A formula with its inputs, stored once under the hash of its content for all the lines that share it."""

    id = models.BigIntegerField(primary_key=True)
    text = models.TextField()
    inputs = models.JSONField()

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return self.text


class BillLine(models.Model):
    """A `pricing.lines.Line` on a bill. `billing.queries.lines_of` reads them back."""

    pk = models.CompositePrimaryKey("bill_id", "position")
    bill = models.ForeignKey(Bill, models.PROTECT, related_name="lines", db_index=False)
    position = models.PositiveSmallIntegerField()
    month = models.DateField(null=True)  # none for what belongs to the bill as a whole
    is_ricalcolo = models.BooleanField()
    code = models.CharField(max_length=40)
    label = models.TextField(blank=True)
    group = models.CharField(max_length=10)
    quota = models.CharField(max_length=11)
    band = models.CharField(max_length=3, blank=True)
    start_date = models.DateField()
    end_date = models.DateField()
    quantity = models.DecimalField(max_digits=16, decimal_places=6)  # below zero on a reversal
    unit = models.CharField(max_length=8)
    unit_price = models.DecimalField(max_digits=18, decimal_places=6)
    amount = models.DecimalField(max_digits=14, decimal_places=2)
    vat_rate = models.DecimalField(max_digits=5, decimal_places=4, null=True)  # none: outside VAT
    # A key check on each line would lock the few shared formulas millions of times; `audit` checks it instead.
    formula = models.ForeignKey(
        LineFormula, models.PROTECT, related_name="+", db_constraint=False, db_index=False
    )

    class Meta:
        triggers = append_only()
        constraints = [
            models.CheckConstraint(
                condition=Q(amount=Round(F("quantity") * F("unit_price"), 2)),
                name="line_is_quantity_times_price",
            )
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.amount}"


class NumberSeries(models.Model):
    """The last number issued. Taken under its row lock in the issuing transaction, so none is skipped."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()
    last_sequence = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["supplier", "year"], name="one_series_a_year")]

    def __str__(self) -> str:
        return f"{self.year}: {self.last_sequence}"
