"""The box dell'offerta: the supplier's own prices, each with its formula and the value of every term."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.documents.content.charges import QUOTA_NAMES, Charge, merged_charges, total_of
from billing.documents.content.source import Source
from pricing.lines import Group, Quota
from pricing.periods import DAY
from pricing.rules import IndexedPrice
from subscriptions.durations import end_of_terms
from subscriptions.queries import terms_in_brief


@dataclass(frozen=True)
class QuotaSpend:
    code: str
    label: str
    charges: tuple[Charge, ...]
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class OfferBox:
    name: str
    code: str
    indices: tuple[str, ...]  # each updated monthly; none on a fixed price
    is_fixed_price: bool  # an index may still price what goes beyond a yearly volume
    is_by_band: bool
    is_pcs_adjusted: bool
    first_date: date
    last_date: date | None  # none once the terms go on until notice
    contract_last_date: date | None
    quotas: tuple[QuotaSpend, ...]
    total: Decimal


def offer_box_of(source: Source) -> OfferBox:
    bill, version = source.bill, source.bill.version
    sale = [line for line in source.new_lines if line.group is Group.SALE]
    indexed = [rule for rule in version.terms.rules if isinstance(rule, IndexedPrice)]
    in_use = [rule for rule in indexed if any(line.code == rule.code for line in sale)] or indexed
    is_business = source.supply is not None and not source.supply.is_household
    began_date = _began_date(source)
    end_date = end_of_terms(version, began_date, bill.period.last_day)
    by_quota = {quota: [line for line in sale if line.quota is quota] for quota in Quota}
    return OfferBox(
        name=version.name,
        code=version.code_for(business=is_business),
        indices=tuple(dict.fromkeys(rule.index.value for rule in in_use)),
        is_fixed_price=all(rule.above_yearly for rule in indexed),
        is_by_band=any(each.line.band for each in source.lines),
        is_pcs_adjusted=version.terms.pcs_adjusted,
        first_date=began_date,
        last_date=end_date and end_date - DAY,
        contract_last_date=source.parties.end_date and source.parties.end_date - DAY,
        quotas=tuple(
            QuotaSpend(quota.value, str(QUOTA_NAMES[quota]), tuple(merged_charges(lines)), total_of(lines))
            for quota, lines in by_quota.items()
            if lines
        ),
        total=total_of(sale),
    )


def _began_date(source: Source) -> date:
    """Later terms never move the start of earlier ones, and the first start with the frozen supply."""
    bill = source.bill
    terms = [each for each in terms_in_brief([bill.contract_id]) if each.start_date < bill.end_date]
    if len(terms) > 1 or any(each.duration_from_date for each in terms):
        return terms[-1].began_date
    return source.parties.start_date
