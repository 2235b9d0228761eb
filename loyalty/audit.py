"""Checks of the coin ledger, the stock and the donation statements against the records behind them."""

from collections.abc import Iterator

from django.db.models import Case, Count, F, Q, Sum, When

from loyalty.models import Completion, Member, Redemption, Reward, Statement
from pricing.money import NO_EUROS

Status = Redemption.Status


def problems() -> Iterator[str]:
    yield from _coin_problems()
    yield from _reward_problems()
    yield from _statement_problems()


def _coin_problems() -> Iterator[str]:
    posted = Sum("entries__coins", default=0)
    earned = Case(When(is_reversed=False, then=F("coins")), default=F("coins") * 0)
    completions = Completion.objects.annotate(posted=posted, due=earned).exclude(posted=F("due"))
    for pk, found, due in completions.values_list("pk", "posted", "due"):
        yield f"Completed mission {pk} has {found} coins in the ledger instead of {due}."

    spent = Case(When(status=Status.CANCELLED, then=F("coins") * 0), default=F("coins") * -1)
    redemptions = Redemption.objects.annotate(posted=posted, due=spent).exclude(posted=F("due"))
    for pk, found, due in redemptions.values_list("pk", "posted", "due"):
        yield f"Redeemed reward {pk} has {found} coins in the ledger instead of {due}."

    # Only coins that were taken back can leave a balance below zero.
    taken_back = Q(entries__completion__isnull=False, entries__coins__lt=0)
    members = Member.objects.annotate(
        balance=posted, floor=Sum("entries__coins", filter=taken_back, default=0)
    )
    for pk, balance in members.filter(balance__lt=F("floor")).values_list("pk", "balance"):
        yield f"Member {pk} spent more coins than they had: the balance is {balance}."


def _reward_problems() -> Iterator[str]:
    standing = Count("redemptions", filter=~Q(redemptions__status=Status.CANCELLED))
    for reward in Reward.objects.annotate(standing=standing).exclude(taken=F("standing")):
        yield f"Reward {reward.pk} counts {reward.taken} taken, but has {reward.standing} redemptions."
    for pk in Redemption.objects.filter(status=Status.CREDITED, adjustment=None).values_list("pk", flat=True):
        yield f"Redeemed reward {pk} lost its bill credit; cancel it to refund the coins."


def _statement_problems() -> Iterator[str]:
    statements = Statement.objects.annotate(contributed=Sum("contributions__amount", default=NO_EUROS))
    for each in statements.exclude(accrued=F("contributed")):
        yield f"Donation statement {each.pk} accrues {each.accrued}, but its contracts gave {each.contributed}."
