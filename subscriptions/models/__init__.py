from subscriptions.models.application import Application, Consent
from subscriptions.models.contract import Contract, ContractTerms, FeeEvent
from subscriptions.models.start_rule import StartRule
from subscriptions.models.supply_point import SupplyPoint
from subscriptions.models.technical_request import TechnicalRequest
from subscriptions.models.terms_change import TermsChange
from subscriptions.models.timeline import Happening, TimelineEvent

__all__ = [
    "Application",
    "Consent",
    "Contract",
    "ContractTerms",
    "FeeEvent",
    "Happening",
    "StartRule",
    "SupplyPoint",
    "TechnicalRequest",
    "TermsChange",
    "TimelineEvent",
]
