from django.db.models import CharField, Exists, OuterRef, Value
from django.db.models.functions import Cast, Concat

from accounts.models import Message
from accounts.send_message import send_message
from loyalty.models import Association
from subscriptions.models import Contract, TermsChange

_KEY = "choose-association:"


def invite_to_choose() -> None:
    """Mail, once, those who came to a donation by a change of offer, which does not ask as the sign-up does."""
    changes = TermsChange.objects.filter(
        kind=TermsChange.Kind.OFFER, status=TermsChange.Status.BINDING, version__donation_per_mille__gt=0
    )
    asked = Message.objects.filter(key=Concat(Value(_KEY), Cast(OuterRef("pk"), CharField())))
    undecided = Contract.objects.filter(
        ~Exists(asked),
        pk__in=changes.values("contract"),
        supplier__in=Association.objects.usable().filter(is_listed=True).values("supplier"),
        status__in=Contract.LIVE,
        pledges=None,
    )
    for contract in undecided.select_related("customer__user"):
        send_message(
            customer=contract.customer,
            key=f"{_KEY}{contract.pk}",
            template="choose_association",
            context={"contract": contract},
        )
